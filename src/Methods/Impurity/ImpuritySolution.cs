using static Gf.Typed.Impurity.FermionOperator;

namespace Gf.Typed.Impurity;

/// <summary>What a solver found, with error bars. Each property is worked out when it is first read.</summary>
public abstract class ImpuritySolution
{
    private protected ImpuritySolution(ImpurityProblem problem, ManyBodySpectrum atom) => (Problem, Atom) = (problem, atom);

    /// <summary>The problem.</summary>
    public ImpurityProblem Problem { get; }

    /// <summary>The solver with its options.</summary>
    public abstract ImpuritySolver Solver { get; }

    /// <summary>The eigenstates of the local Hamiltonian.</summary>
    public ManyBodySpectrum Atom { get; }

    /// <summary>G(iw).</summary>
    public Estimate<Blocks<Gf<Matsubara<Fermion>>>> Green =>
        field ??= OfBlocks(
            name => GreenBatches[name].WithErrors(i => Resolution(name, i)),
            (name, numbers, _) => Mirrored(name, numbers),
            TimeOfGreen
        );

    /// <summary>G(tau).</summary>
    public abstract Estimate<Blocks<Gf<ImaginaryTime<Fermion>>>> GreenInTime { get; }

    /// <summary>G_l.</summary>
    public abstract Estimate<Blocks<Gf<Legendre<Fermion>>>> GreenInLegendre { get; }

    /// <summary>
    /// Sigma = G0^-1 - G^-1, with the static part &lt;{[c, H_int], c+}&gt; from the local density matrix. The dynamic part of the error is that
    /// of the whole Sigma. Without a <see cref="ImpuritySolver.TailFit"/> the noise grows with the frequency.
    /// </summary>
    public Estimate<Blocks<SelfEnergy<Matsubara<Fermion>>>> SelfEnergy =>
        field ??= OfBlocks(
            SelfEnergyOf,
            (name, numbers, errors) =>
            {
                Matrix constant = Square(name, numbers[..Area(name)]);
                Gf<Matsubara<Fermion>> total = Mirrored(name, numbers[Area(name)..]);
                return Typed.SelfEnergy.Of(constant, errors ? total : total - constant);
            },
            TimeOfGreen
        );

    /// <summary>The coefficient of 1 / iw in Sigma: &lt;{[c, H_int], [H_int, c+]}&gt; less the square of the static part.</summary>
    public Estimate<Blocks<Matrix>> SelfEnergyMoment =>
        field ??= OfBlocks(MomentOf, (name, numbers, _) => Square(name, numbers), TimeOfDensity);

    /// <summary>The one-body density matrix &lt;c+_b c_a&gt;, from the local density matrix.</summary>
    public Estimate<Blocks<Matrix>> Density =>
        field ??= OfBlocks(
            name =>
            {
                Batches n = Averages(Elements(name, (a, b) => CDagger(b) * C(a)));
                return n.WithErrors(i => i % (Size(name) + 1) == 0 || n.Mean[i] != 0 ? Step : 0);
            },
            (name, numbers, _) => Square(name, numbers),
            TimeOfDensity
        );

    /// <summary>The density matrix of the impurity without its bath: a matrix for each sector of <see cref="Atom"/>, between its eigenstates.</summary>
    public Estimate<ImmutableArray<Matrix>> LocalDensityMatrix =>
        field ??= Shaped(DensityBatches.Select(InEigenstates).WithErrors(_ => Step), BySector, TimeOfDensity);

    /// <summary>&lt;A(tau) B(0)&gt; for each pair in <see cref="ImpuritySolver.Correlations"/>, with nothing subtracted.</summary>
    public abstract ImmutableArray<Estimate<Gf<ImaginaryTime<Boson>>>> Correlations { get; }

    /// <summary>The mean number of hybridisation lines of all flavours together.</summary>
    public abstract Estimate<double> Order { get; }

    /// <summary>The reasons for which the numbers might not be trusted. None is a clean result unless all have passed.</summary>
    public virtual ImmutableArray<Check> Checks => [];

    /// <summary>G at the non-negative frequencies.</summary>
    private protected abstract Blocks<Batches> GreenBatches { get; }

    /// <summary>The matrices of the sectors between Fock states, one after another.</summary>
    private protected abstract Batches DensityBatches { get; }

    /// <summary>What a single sample weighs. Nothing rarer has been seen, so no error is smaller.</summary>
    private protected virtual double Step => 0;

    private protected virtual double TimeOfGreen => 0;

    private protected virtual double TimeOfDensity => 0;

    /// <summary>The static part of Sigma, and then its first moment plus the square of the static part.</summary>
    private Blocks<Batches> Moments =>
        field ??= ByName(name =>
        {
            Dictionary<Flavour, FermionOperator> forces = Problem
                .Flavours.Where(a => a.Block == name)
                .ToDictionary(a => a, a => C(a).Commutator(Problem.Interaction));
            return Averages([
                .. Elements(name, (a, b) => forces[a].Anticommutator(CDagger(b))),
                .. Elements(name, (a, b) => forces[a].Anticommutator(forces[b].Adjoint())),
            ]);
        });

    /// <summary>The average of any operator on the flavours of the impurity.</summary>
    public Estimate<Complex> Average(FermionOperator a) =>
        Shaped(Averages([a]).WithErrors(_ => Step * a.MaxNorm()), one => one[0], TimeOfDensity);

    private protected static Estimate<T> Shaped<T>((Complex[] Values, Complex[] Errors) numbers, Func<Complex[], T> shape, double time) =>
        new(shape(numbers.Values), shape(numbers.Errors), time);

    private protected int Size(string block) => Problem.Levels[block].Rows;

    private protected Blocks<T> ByName<T>(Func<string, T> of) => new(Problem.Levels.Names, [.. Problem.Levels.Names.Select(of)]);

    /// <summary>Shapes the numbers of each block, and is told whether they are the errors.</summary>
    private protected Estimate<Blocks<T>> OfBlocks<T>(
        Func<string, (Complex[] Values, Complex[] Errors)> measured,
        Func<string, Complex[], bool, T> shaped,
        double time
    )
    {
        Blocks<(Complex[] Values, Complex[] Errors)> numbers = ByName(measured);
        return new(
            ByName(name => shaped(name, numbers[name].Values, false)),
            ByName(name => shaped(name, numbers[name].Errors, true)),
            time
        );
    }

    private int Area(string block) => Size(block) * Size(block);

    private Matrix Square(string block, Complex[] numbers) => new(numbers, Size(block), Size(block));

    private Gf<Matsubara<Fermion>> Mirrored(string block, Complex[] positive)
    {
        var half = new Matsubara<Fermion>(Problem.Beta, Problem.Mesh.Count, positiveOnly: true);
        return new Gf<Matsubara<Fermion>>(half, Size(block), Size(block), positive).Unfolded();
    }

    /// <summary>
    /// One event that was not seen changes G by G0 U G, and an off-diagonal element by as much as one worm weighs. Delta(tau) is good to nine digits.
    /// </summary>
    private double Resolution(string block, int element)
    {
        (Complex value, int point) = (GreenBatches[block].Mean[element], Problem.Mesh.Count + element / Area(block));
        if (value != 0 && element % Area(block) % (Size(block) + 1) != 0)
            return (1e-9 + Step * Problem.Flavours.Length)
                * Vectors.Norm<Complex>(GreenBatches[block].Mean.AsSpan(element - element % Area(block), Area(block)));
        return value.Magnitude
            * (1e-9 + Step * Math.Min(1, Problem.Interaction.MaxNorm() * Vectors.Norm(Problem.WeissField[block].Point(point))));
    }

    private FermionOperator[] Elements(string block, Func<Flavour, Flavour, FermionOperator> of) =>
        [.. Enumerable.Range(0, Area(block)).Select(e => of(new(block, e / Size(block)), new(block, e % Size(block))))];

    private Batches Averages(FermionOperator[] operators)
    {
        ImmutableArray<Complex[]> transposed = Threads.Map(operators, Atom.Transposed);
        return DensityBatches.Select(rho => [.. transposed.Select(a => Vectors.Dot<Complex>(rho, a))]);
    }

    private Complex[] InEigenstates(Complex[] rho) =>
        [
            .. BySector(rho)
                .SelectMany(
                    (part, s) => part.Rows == 1 ? part.Data : (Atom.Sectors[s].Vectors.Adjoint() * part * Atom.Sectors[s].Vectors).Data
                ),
        ];

    private ImmutableArray<Matrix> BySector(Complex[] numbers)
    {
        int end = 0;
        return [.. Atom.Sectors.Select(sector => new Matrix(numbers[end..(end += sector.Size * sector.Size)], sector.Size, sector.Size))];
    }

    private (Matrix Constant, Matrix Moment) Split(string block, Complex[] both)
    {
        Matrix constant = Square(block, both[..Area(block)]).HermitianPart();
        return (constant, (Square(block, both[Area(block)..(2 * Area(block))]) - constant * constant).HermitianPart());
    }

    /// <summary>At half filling the moment is stationary in the static part, whose error then enters in second order.</summary>
    private (Complex[] Values, Complex[] Errors) MomentOf(string block)
    {
        (Complex[] values, Complex[] errors) = Moments[block].Jackknife(both => Split(block, both).Moment.Data);
        double least =
            2 * Vectors.NormSquared<Complex>(Moments[block].WithErrors().Errors.AsSpan(0, Area(block)))
            + Step * Math.Pow(Problem.Interaction.MaxNorm(), 2);
        return (values, [.. errors.Select((error, e) => values[e] == 0 ? error : double.Hypot(error.Real, least))]);
    }

    /// <summary>The static part, and then the whole at the non-negative frequencies.</summary>
    private (Complex[] Values, Complex[] Errors) SelfEnergyOf(string block)
    {
        (Batches moments, Batches green, int area) = (Moments[block], GreenBatches[block], Area(block));
        var together = new Batches(green.Norms, [.. green.Rows.Select((row, b) => (Complex[])[.. moments.Rows[b], .. row])]);
        SelfEnergy<Matsubara<Fermion>> Raw(Complex[] all)
        {
            Matrix constant = Split(block, all).Constant;
            return Typed.SelfEnergy.Of(
                constant,
                Problem.InverseWeissField[block] - Mirrored(block, all[(2 * area)..]).Inverse() - constant
            );
        }
        Complex[] Numbers(SelfEnergy<Matsubara<Fermion>> sigma) =>
            [.. sigma.Static.Data, .. sigma.Total().Values[(Problem.Mesh.Count * area)..]];

        (Complex[] Values, Complex[] Errors) raw = together.Jackknife(all => Numbers(Raw(all)));
        if (Solver.TailFit is not { } options)
            return raw;
        var fitted = options.For(block, Raw(together.Mean), Split(block, together.Mean).Moment, Mirrored(block, raw.Errors[area..]));
        return together.Jackknife(all => Numbers(fitted(Raw(all), Split(block, all).Moment)));
    }
}
