using System.Runtime.CompilerServices;

namespace Gf.Typed.Embedding;

/// <summary>
/// Bands with a local self-energy: G(k, z) = [z + mu + h sigma - H(k) - sum_shells P^H (Sigma - V_dc) P]^-1. Make it with <c>bands.On(mesh)</c> or
/// <c>bands.With(selfEnergies)</c>, and change it with <c>with</c>.
/// </summary>
/// <typeparam name="TMesh">Matsubara or real frequencies.</typeparam>
public sealed record CorrelatedBands<TMesh>
    where TMesh : IFrequencyMesh
{
    internal CorrelatedBands(ProjectedBands bands, TMesh mesh, ImmutableArray<Blocks<SelfEnergy<TMesh>>> selfEnergies) =>
        (Bands, Mesh, SelfEnergies) = (bands, mesh, selfEnergies);

    /// <summary>The bands.</summary>
    public ProjectedBands Bands { get; }

    /// <summary>The frequencies, which count from <see cref="Mu"/>.</summary>
    public TMesh Mesh { get; internal init; }

    /// <summary>For each impurity, as whole spins in its local frame; empty if there is none.</summary>
    public ImmutableArray<Blocks<SelfEnergy<TMesh>>> SelfEnergies { get; internal init; }

    /// <summary>The potential V_dc of each impurity, as whole spins in its local frame; empty if there is none.</summary>
    /// <exception cref="ArgumentException">The blocks are not those of the impurities.</exception>
    public ImmutableArray<Blocks<Matrix>> DoubleCounting
    {
        get;
        init =>
            field =
                value.IsEmpty
                || (
                    value.Length == Bands.Impurities.Length
                    && value
                        .Index()
                        .All(one =>
                            one.Item.Map(v => v.Shape)
                                .Equals(Blocks.Of(Bands.Spins.Select(spin => (spin, Bands.Impurities[one.Index].Rotation.Shape))))
                        )
                )
                    ? value
                    : throw new ArgumentException(
                        $"The double counting has the blocks {string.Join("; ", value.Select(v => BlockStructure.Sizes(v.Map(m => m.Rows))))}, and the bands have {string.Join(" and ", Bands.Spins)} with impurities of {string.Join(", ", Bands.Impurities.Select(shell => shell.Size))} orbitals."
                    );
    } = [];

    /// <summary>The chemical potential.</summary>
    public double Mu
    {
        get;
        init => field = Require.Finite(value, nameof(Mu));
    }

    /// <summary>The magnetic field h as an energy, by which all bands of spin up fall and those of spin down rise.</summary>
    /// <exception cref="ArgumentException">The bands have spin-orbit coupling, and so no spin of their own.</exception>
    public double Field
    {
        get;
        init =>
            field =
                Require.Finite(value, nameof(Field)) == 0 || Bands.Spins.Length == 2
                    ? value
                    : throw new ArgumentException("Bands with spin-orbit coupling have no spin for a field to act on.");
    }

    /// <summary>The broadening on the real axis.</summary>
    public double Eta
    {
        get;
        init => field = Require.NonNegative(value, nameof(Eta));
    }

    /// <summary>What <c>with</c> does, for languages that lack it.</summary>
    public CorrelatedBands<TMesh> Changed(
        double? mu = null,
        double? field = null,
        double? eta = null,
        IEnumerable<Blocks<Matrix>>? doubleCounting = null
    ) => this with { Mu = mu ?? Mu, Field = field ?? Field, Eta = eta ?? Eta, DoubleCounting = [.. doubleCounting ?? DoubleCounting] };

    /// <summary>The local Green's function of each impurity, as whole spins in its local frame.</summary>
    /// <exception cref="ArithmeticException">G is singular, as on the real axis without any broadening.</exception>
    public ImmutableArray<Blocks<Gf<TMesh>>> LocalGreen() => Bands.OfImpurities(Local(Projection.Wannier).Shells);

    /// <summary>The trace and each shell, summed over the zone.</summary>
    internal (Blocks<Gf<TMesh>> Trace, ImmutableArray<Blocks<Gf<TMesh>>> Shells) Local(Projection projection)
    {
        ShellSet shells = Bands.ShellsOf(projection);
        return Shaped(
            BySpin(shells.Length, (channel, kernel) => shells.ToLocal(kernel.Sum(Bands.Pencils(channel, projection)), symmetrise: true)),
            shells
        );
    }

    /// <summary>Runs a sum for each spin, or once if both are alike. On a full Matsubara mesh the kernel has only the positive half.</summary>
    internal Blocks<T> BySpin<T>(int length, Func<int, ProjectedResolvents, T> sum)
    {
        bool alike =
            Bands.Kind == SpinKind.Unpolarised
            && Field == 0
            && SelfEnergies.All(sigma => sigma["up"] == sigma["down"])
            && DoubleCounting.All(v => v["up"].Equals(v["down"]));
        T first = sum(0, Kernel(Bands.Spins[0], length));
        return Blocks.Of(
            Bands.Spins.Select((spin, s) => (spin, s == 0 || alike ? first : sum(Bands.ChannelOf(spin), Kernel(spin, length))))
        );
    }

    internal (Blocks<Gf<TMesh>> Trace, ImmutableArray<Blocks<Gf<TMesh>>> Shells) Shaped(Blocks<Dense<Complex>> rows, ShellSet shells) =>
        (
            rows.Map(table => Part(table, 0, 1)),
            [.. shells.Shells.Select((shell, s) => rows.Map(table => Part(table, shells.Starts[s], shell.Size)))]
        );

    private int Mirrored => Mesh is Matsubara<Fermion> { PositiveOnly: false } full ? full.Count : 0;

    [MethodImpl(Simd.Hot)]
    private Gf<TMesh> Part(Dense<Complex> rows, int start, int size)
    {
        (var values, int half) = (new Dense<Complex>(Mesh.Size, size * size), Mirrored);
        rows.ColumnRange(start, size * size).CopyTo(values.RowRange(half, rows.Rows));
        for (int n = 0; n < half; n++)
            for (int a = 0; a < size; a++)
                for (int b = 0; b < size; b++)
                    values[half - 1 - n, a * size + b] = Complex.Conjugate(rows[n, start + b * size + a]);
        return Vectors.IndexOfNonFinite<Complex>(values.Data) is var bad and >= 0
            ? throw new ArithmeticException(
                Invariant($"G is singular for some k at the frequency {Mesh[bad / values.Columns]:G6}. Give it a broadening.")
            )
            : new(Mesh, size, size, values.Data, knownFinite: true);
    }

    [MethodImpl(Simd.Hot)]
    private ProjectedResolvents Kernel(string spin, int length)
    {
        Complex[] z = Mesh.Shifted(Mu + (spin == "down" ? -Field : Field), Eta)[Mirrored..];
        List<(int Row, int Column, Gf<TMesh> Sigma, int Element)> elements = [];
        for (
            int s = 0, first = 0;
            !(SelfEnergies.IsEmpty && DoubleCounting.IsEmpty) && s < Bands.CorrelatedShells.Length;
            first += Bands.CorrelatedShells[s++].Size
        )
        {
            (LocalShell shell, int i, int n) = (Bands.CorrelatedShells[s], Bands.ImpurityOf[s], Bands.CorrelatedShells[s].Size);
            Gf<TMesh> sigma = SelfEnergies.IsEmpty ? new(Mesh, n, n, new Complex[Mesh.Size * n * n]) : SelfEnergies[i][spin].Total();
            sigma = DoubleCounting.IsEmpty ? sigma : sigma - DoubleCounting[i][spin];
            sigma = shell.Rotation.Equals(Matrix.Identity(n)) ? sigma : sigma.InBasis(shell.Rotation.Adjoint());
            sigma = shell.IsTimeReversed ? sigma.Transpose() : sigma;
            for (int e = 0; e < n * n; e++)
                for (int at = e; at < sigma.Data.Length; at += n * n)
                    if (sigma.Data[at] != 0)
                    {
                        elements.Add((first + e / n, first + e % n, sigma, e));
                        break;
                    }
        }
        (var table, int half) = (new Dense<Complex>(z.Length, elements.Count), Mirrored);
        foreach ((int e, (_, _, Gf<TMesh> sigma, int element)) in elements.Index())
            for (int w = 0; w < z.Length; w++)
                table[w, e] = sigma.Data[(half + w) * sigma.Area + element];
        return new(z, [.. elements.Select(element => (element.Row, element.Column))], table, length);
    }
}
