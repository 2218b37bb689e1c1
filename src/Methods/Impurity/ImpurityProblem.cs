using Gf.Typed.Lattices;
using LanguageExt;

namespace Gf.Typed.Impurity;

/// <summary>
/// Interacting orbitals in a bath: H_local = sum h_ab c+_a c_b + H_int, and G0^-1 = iw - h - Delta(iw) in each block. The levels h include
/// the chemical potential. Blocks may be of any size, with off-diagonal and complex elements, and hold up to 16 flavours together.
/// </summary>
public sealed class ImpurityProblem
{
    /// <summary>Elements below this part of the largest are rounding, and couple no flavours.</summary>
    internal const double Negligible = 1e-10;

    private const int DefaultFrequencies = 1025,
        LeastTimes = 10001;

    private ImpurityProblem(
        Blocks<Matrix> levels,
        FermionOperator interaction,
        Blocks<Gf<Matsubara<Fermion>>> delta,
        Blocks<Gf<ImaginaryTime<Fermion>>> inTime,
        Blocks<AndersonModel>? bath
    )
    {
        (Levels, Interaction, Hybridization, HybridizationInTime, Bath) = (levels, interaction, delta, inTime, bath);
        Flavours = Flavour.Of(levels.Map(h => h.Rows));
    }

    /// <summary>The one-body matrix h of each block.</summary>
    public Blocks<Matrix> Levels { get; }

    /// <summary>H_int.</summary>
    public FermionOperator Interaction { get; }

    /// <summary>Delta(iw).</summary>
    public Blocks<Gf<Matsubara<Fermion>>> Hybridization { get; }

    /// <summary>Delta(tau).</summary>
    public Blocks<Gf<ImaginaryTime<Fermion>>> HybridizationInTime { get; }

    /// <summary>The levels and the sites of each block, if the bath is discrete.</summary>
    public Blocks<AndersonModel>? Bath { get; }

    /// <summary>The flavours, block after block.</summary>
    public ImmutableArray<Flavour> Flavours { get; }

    /// <summary>The frequencies of the problem and of its solution, with both signs.</summary>
    public Matsubara<Fermion> Mesh => Hybridization.Values[0].Mesh;

    /// <summary>The inverse temperature.</summary>
    public double Beta => Mesh.Beta;

    /// <summary>G0(iw).</summary>
    public Blocks<Gf<Matsubara<Fermion>>> WeissField => field ??= InverseWeissField.Inverse();

    /// <summary>H_local.</summary>
    public FermionOperator LocalHamiltonian => field ??= FermionOperator.OneBody(Levels) + Interaction;

    internal Blocks<Gf<Matsubara<Fermion>>> InverseWeissField =>
        field ??= Hybridization.Zip(Levels, (delta, h) => Frequency(delta) - h - delta);

    /// <summary>The pairs of different flavours between which the bath carries electrons.</summary>
    internal (int A, int B)[] Links =>
        field ??= [
            .. from block in HybridizationInTime
            let first = FirstOf(block.Name)
            let least = Negligible * block.Value.MaxNorm()
            from a in Enumerable.Range(0, block.Value.Rows)
            from b in Enumerable.Range(0, block.Value.Rows)
            where a != b && block.Value.Element(a, b).MaxNorm() > least
            select (first + a, first + b),
        ];

    /// <summary>From G0(iw). The levels are its fitted moment, so the mesh must reach well past the spectrum.</summary>
    public static Fin<ImpurityProblem> FromWeissField(Blocks<Gf<Matsubara<Fermion>>> g0, FermionOperator interaction) =>
        from parts in g0.Traverse(Split)
        from problem in FromHybridization(parts.Map(part => part.Dynamic), parts.Map(part => part.Static), interaction)
        select problem;

    /// <summary>From Delta(iw), which vanishes at high frequency, and the levels.</summary>
    public static Fin<ImpurityProblem> FromHybridization(
        Blocks<Gf<Matsubara<Fermion>>> delta,
        Blocks<Matrix> levels,
        FermionOperator interaction
    ) =>
        delta
            .Traverse(one => Passed(one.Unfolded(), one.CheckHermiticity(), one.CheckCausality()).Bind(Decaying))
            .Bind(whole => InFrequency(whole, levels, interaction));

    /// <summary>From Delta(tau) and the levels, for a solution at so many non-negative frequencies.</summary>
    public static Fin<ImpurityProblem> FromHybridization(
        Blocks<Gf<ImaginaryTime<Fermion>>> delta,
        Blocks<Matrix> levels,
        FermionOperator interaction,
        int frequencies = DefaultFrequencies
    ) =>
        from even in delta.Traverse(one => Passed(one.OnUniformMesh(), one.CheckHermiticity(), one.CheckCausality()))
        from problem in Of(levels, interaction, even.ToMatsubara(frequencies), even, null)
        select problem;

    /// <summary>From the levels and the discrete bath of each block, for a solution at so many non-negative frequencies.</summary>
    public static Fin<ImpurityProblem> FromBath(
        double beta,
        Blocks<AndersonModel> blocks,
        FermionOperator interaction,
        int frequencies = DefaultFrequencies
    )
    {
        double reach = blocks.Values.SelectMany(model => model.Hybridization.Positions).Select(e => e.Magnitude).DefaultIfEmpty().Max();
        var mesh = new Matsubara<Fermion>(beta, frequencies);
        var times = new ImaginaryTime<Fermion>(beta, (int)Math.Clamp(40 * beta * reach, LeastTimes, 1 << 20));
        return Of(
            blocks.Map(model => new Matrix(model.Hamiltonian.View.Part(0, 0, model.Green.Constant.Rows, model.Green.Constant.Rows).Copy())),
            interaction,
            blocks.Map(model => mesh.Sample(model.Hybridization.At)),
            blocks.Map(model => model.Hybridization.ToImaginaryTime(times)),
            blocks
        );
    }

    /// <summary>Inside DMFT, where G0 has the noise of the iteration before, and is causal as far as that allows.</summary>
    internal static Fin<ImpurityProblem> OfInverseWeissField(Blocks<Gf<Matsubara<Fermion>>> inverse, FermionOperator interaction)
    {
        Blocks<SelfEnergy<Matsubara<Fermion>>> parts = inverse.Map(Parts);
        return parts
            .Traverse(part => Decaying(part.Dynamic))
            .Bind(delta => InFrequency(delta, parts.Map(part => part.Static), interaction));
    }

    internal int FirstOf(string block) => Flavours.IndexOf(new(block));

    /// <summary>The eigenstates of H_local, in sectors that hold the whole local density matrix.</summary>
    internal Fin<ManyBodySpectrum> Atom() =>
        ManyBodySpectrum.Of(LocalHamiltonian, Flavours, [.. Links.Select(link => new Monomial(1UL << link.A, 1UL << link.B))]);

    private static Gf<Matsubara<Fermion>> Frequency(Gf<Matsubara<Fermion>> like)
    {
        Matrix one = Matrix.Identity(like.SquareSize("An impurity"));
        return like.Mesh.Sample(z => z * one);
    }

    private static Fin<SelfEnergy<Matsubara<Fermion>>> Split(Gf<Matsubara<Fermion>> g0)
    {
        if (g0.CheckSumRule() is { Passed: false } rule)
            return Unsuitable($"G0 does not fall as 1 / iw: {rule}. Its mesh may end too early.");
        if (g0.CheckHermiticity() is { Passed: false } mirror)
            return Unsuitable($"G0 does not belong to a Hermitian Hamiltonian: {mirror}.");
        return Parts(g0.Inverse());
    }

    /// <summary>The levels and Delta. Without a bath only the rounding of the inversion is left, which no check would pass.</summary>
    private static SelfEnergy<Matsubara<Fermion>> Parts(Gf<Matsubara<Fermion>> inverse)
    {
        SelfEnergy<Matsubara<Fermion>> parts = (Frequency(inverse) - inverse).AsSelfEnergy();
        return parts.Dynamic.MaxNorm() > 1e-13 * inverse.Mesh[inverse.Mesh.Size - 1] ? parts : parts.MapDynamic(delta => 0 * delta);
    }

    private static Fin<Gf<Matsubara<Fermion>>> Decaying(Gf<Matsubara<Fermion>> delta) =>
        delta.ClearConstant() is { } constant
            ? Unsuitable($"Delta tends to the constant {constant}. That belongs to the levels; or else the mesh ends before Delta decays.")
            : delta;

    private static Fin<ImpurityProblem> InFrequency(
        Blocks<Gf<Matsubara<Fermion>>> delta,
        Blocks<Matrix> levels,
        FermionOperator interaction
    ) => Of(levels, interaction, delta, delta.ToImaginaryTime(Math.Max(LeastTimes, 6 * delta.Values[0].Mesh.Count + 1)), null);

    private static Fin<T> Passed<T>(T delta, params Check[] checks) =>
        Array.Find(checks, check => !check.Passed) is { } failed ? Unsuitable($"Delta is that of no bath, since {failed}.") : delta;

    private static Fin<ImpurityProblem> Of(
        Blocks<Matrix> levels,
        FermionOperator interaction,
        Blocks<Gf<Matsubara<Fermion>>> delta,
        Blocks<Gf<ImaginaryTime<Fermion>>> inTime,
        Blocks<AndersonModel>? bath
    )
    {
        levels = delta.Zip(levels, (_, h) => h);
        foreach ((string name, Gf<Matsubara<Fermion>> one) in delta)
        {
            if (one.Mesh != delta.Values[0].Mesh)
                return Unsuitable(
                    $"The blocks differ in their meshes: {name} has {one.Mesh}, and {delta.Names[0]} has {delta.Values[0].Mesh}."
                );
            if (levels[name].Shape != one.Shape)
                return Unsuitable($"In block {name} the levels are {levels[name].Shape}, and Delta is {one.Shape}.");
            if (levels[name].ImaginaryPart().MaxNorm() > Negligible * levels[name].MaxNorm())
                return Unsuitable($"The levels of block {name} are not Hermitian: {levels[name]}.");
        }
        ImmutableArray<Flavour> flavours = Flavour.Of(levels.Map(h => h.Rows));
        if (flavours.Length > ManyBodySpectrum.MostFlavours)
            return Unsuitable($"The impurity has {flavours.Length} flavours, and may have {ManyBodySpectrum.MostFlavours}.");
        if (interaction.Flavours.Except(flavours).ToArray() is [var foreign, ..])
            return Unsuitable($"The interaction acts on {foreign}, and the impurity has only {string.Join(", ", flavours)}.");
        if (interaction.WhyNoHamiltonian() is { } fault)
            return Unsuitable($"The interaction {fault}.");
        foreach ((_, ImmutableArray<Flavour> created, ImmutableArray<Flavour> annihilated) in interaction.Terms)
            if (created is [var a] && annihilated is [var b] && a.Block != b.Block)
                return Unsuitable($"The interaction has a hopping from {b} to {a}, so those two must be in one block.");

        double least = Negligible * Math.Max(levels.Values.Max(h => h.MaxNorm()), 1 / delta.Values[0].Mesh.Beta);
        double Clean(double x) => Math.Abs(x) > least ? x : 0;
        return new ImpurityProblem(
            levels
                .Map(h => h.HermitianPart())
                .Map(h => Matrix.Create(h.Rows, h.Rows, (a, b) => a == b ? h[a, a] : new(Clean(h[a, b].Real), Clean(h[a, b].Imaginary)))),
            interaction,
            delta,
            inTime,
            bath
        );
    }

    private static Failure Unsuitable(string message) => new(Cause.UnsuitableData, message);
}
