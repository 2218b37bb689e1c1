namespace Gf.Typed.Impurity;

/// <summary>Where each sum stands in the row of a batch.</summary>
internal sealed class Layout
{
    public const int NormAt = 0,
        CyclesAt = 1;

    /// <summary>Among the probes, which are the few numbers that are also followed cycle by cycle.</summary>
    public const int ModulusProbe = 0,
        OrderProbe = 1;

    private readonly (string Name, int? Length)[] sums;

    public Layout(Diagrams diagrams)
    {
        (ImpurityProblem problem, CtHyb options, int n) = (diagrams.Problem, diagrams.Options, diagrams.Flavours);
        (FillingProbes, GreenProbes) = (2..(2 + n), (2 + n)..(2 + 2 * n));
        CorrelationProbes = (2 + 2 * n)..(2 + 2 * n + options.Correlations.Length);
        TwoParticleProbe = CorrelationProbes.End.Value;

        Length = 2;
        Range Next(int length) => Length..(Length = checked(Length + length));
        Blocks<Range> ByBlock(int points) => problem.Levels.Map(h => Next(points * h.Data.Length));
        Probes = Next(TwoParticleProbe + 1);
        (Direct, Improved, Legendre) = (ByBlock(problem.Mesh.Count), ByBlock(problem.Mesh.Count), ByBlock(options.LegendreCount));
        Density = Next(diagrams.Atom.Starts[^1]);
        Correlations = [.. options.Correlations.Select(_ => Next(options.CorrelationTimes))];

        Elements = [.. from members in diagrams.Groups.Members from a in members from b in members select (a, b)];
        ElementOf = [.. Enumerable.Range(0, n * n).Select(pair => Array.IndexOf(Elements, (pair / n, pair % n)))];

        sums =
        [
            (SumNames.Moves, 2 * Enum.GetValues<Move>().Length),
            (SumNames.Drift, 2),
            (SumNames.Seconds, 3),
            (SumNames.Probes, Tally.SumsOf(TwoParticleProbe + 1)),
            (SumNames.Times, Tally.SumsOf(Elements.Length * options.Times * (diagrams.IsComplex ? 2 : 1))),
            .. Enumerable.Range(0, problem.Levels.Names.Length + 1).Select(block => (SumNames.Orders(block), (int?)null)),
            .. from form in options.TwoParticle?.Each ?? []
            from pair in options.TwoParticle!.Pairs(problem)
            select (
                SumNames.Of(form, pair.First, pair.Second),
                Tally.SumsOf(2 * (int)options.TwoParticle!.Numbers(problem, form, pair.First, pair.Second))
            ),
        ];

        // Any change of a coefficient changes these sums, and rounding does not.
        double Checksum(IEnumerable<Complex> numbers) =>
            numbers.Select((z, i) => (1.5 + Math.Sin(i)) * z.Real + (1.5 + Math.Cos(i)) * z.Imaginary).Sum();
        double OfOperator(FermionOperator a) => Checksum(diagrams.Atom.Transposed(a));
        Signature =
        [
            n,
            Length,
            problem.Beta,
            options.Times,
            options.LegendreCount,
            diagrams.IsComplex ? 1 : 0,
            Elements.Length,
            OfOperator(problem.LocalHamiltonian),
            OfOperator(problem.Interaction),
            .. problem.Hybridization.Values.Select(delta => Checksum(delta.Data)),
            .. options.Correlations.SelectMany(pair => new[] { OfOperator(pair.A), OfOperator(pair.B) }),
            .. options.TwoParticle?.Signature(problem) ?? [],
        ];
    }

    public int Length { get; private set; }

    public Range Probes { get; }

    public Range FillingProbes { get; }

    public Range GreenProbes { get; }

    public Range CorrelationProbes { get; }

    public int TwoParticleProbe { get; }

    /// <summary>G at the non-negative frequencies, as measured.</summary>
    public Blocks<Range> Direct { get; }

    /// <summary>The same from the equation of motion.</summary>
    public Blocks<Range> Improved { get; }

    public Blocks<Range> Legendre { get; }

    public Range Density { get; }

    public Range[] Correlations { get; }

    /// <summary>The pairs of flavours for which G is measured.</summary>
    public (int A, int B)[] Elements { get; }

    /// <summary>By both flavours, the place among those, or -1.</summary>
    public int[] ElementOf { get; }

    public ImmutableArray<double> Signature { get; }

    public bool Suits(MonteCarloSamples samples) =>
        samples.Signature.Length == Signature.Length
        && samples.Batches.All(row => row.Length == Length)
        && sums.All(sum => samples.Sums.TryGetValue(sum.Name, out double[]? found) && (sum.Length ?? found.Length) == found.Length)
        && Signature.Index().All(mine => Math.Abs(mine.Item - samples.Signature[mine.Index]) <= 1e-9 * (1 + Math.Abs(mine.Item)));
}
