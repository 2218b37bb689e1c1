using LanguageExt;

namespace Gf.Typed.Impurity;

/// <summary>The result of Monte Carlo. Look at <see cref="ImpuritySolution.Checks"/> before using it.</summary>
public sealed partial class CtHybSolution : ImpuritySolution
{
    /// <summary>With fewer batches the two estimators of G cannot be weighed against each other.</summary>
    private const int FewestToMix = 8;

    private readonly Diagrams diagrams;
    private readonly Layout layout;

    private CtHybSolution(Diagrams diagrams, Layout layout, MonteCarloSamples samples, RunStatus status)
        : base(diagrams.Problem, diagrams.Atom) => (this.diagrams, this.layout, Samples, Status) = (diagrams, layout, samples, status);

    /// <inheritdoc/>
    public override CtHyb Solver => diagrams.Options;

    /// <summary>The raw sums, to store, to merge, or to start another run from.</summary>
    public MonteCarloSamples Samples { get; }

    /// <summary>Why the run ended.</summary>
    public RunStatus Status { get; }

    /// <summary>Whether the segment algorithm was used, as it is when H_local and Delta are both diagonal.</summary>
    public bool UsesSegments => diagrams.UsesSegments;

    /// <summary>The mean over the bin around each time. The two ends come from the local density matrix.</summary>
    public override Estimate<Blocks<Gf<ImaginaryTime<Fermion>>>> GreenInTime =>
        field ??= On(new ImaginaryTime<Fermion>(Problem.Beta, Solver.Times), Binned);

    /// <inheritdoc/>
    public override Estimate<Blocks<Gf<Legendre<Fermion>>>> GreenInLegendre =>
        field ??= On(new Legendre<Fermion>(Problem.Beta, Solver.LegendreCount), Coefficients);

    /// <inheritdoc/>
    public override ImmutableArray<Estimate<Gf<ImaginaryTime<Boson>>>> Correlations =>
        field.IsDefault
            ? field = [
                .. layout.Correlations.Select(
                    (range, pair) =>
                        Shaped(
                            Part(range)
                                .WithErrors(_ => Step * Solver.Correlations[pair].A.MaxNorm() * Solver.Correlations[pair].B.MaxNorm()),
                            numbers => new Gf<ImaginaryTime<Boson>>(new(Problem.Beta, numbers.Length), 1, 1, numbers),
                            AutocorrelationTimes[layout.CorrelationProbes][pair]
                        )
                ),
            ]
            : field;

    /// <summary>The two-particle function, if it was asked for.</summary>
    public TwoParticleResults? TwoParticle =>
        field ??= Solver.TwoParticle is { } options
            ? new(Problem, options, Samples, Math.Max(TimeOfGreen, AutocorrelationTimes[layout.TwoParticleProbe]))
            : null;

    private protected override Blocks<Batches> GreenBatches =>
        field ??= ByName(name =>
            Part(layout.Direct[name]) is var direct && Solver.ImprovedEstimator && Samples.Batches.Length >= FewestToMix
                ? direct.MixedWith(Part(layout.Improved[name]))
                : direct
        );

    private protected override Batches DensityBatches => field ??= Part(layout.Density);

    private protected override double Step => 1.0 / Samples.Cycles;

    private protected override double TimeOfGreen => AutocorrelationTimes[layout.GreenProbes].Max();

    private protected override double TimeOfDensity => AutocorrelationTimes[layout.FillingProbes].Max();

    /// <summary>The result of this run and another together. The other must be of the same problem and measurements, with another seed.</summary>
    public Fin<CtHybSolution> Merge(CtHybSolution other) =>
        !layout.Suits(other.Samples) ? new Failure(Cause.UnsuitableData, "The two runs differ in their problems, meshes or measurements.")
        : MonteCarloSamples.Repeated([Samples, other.Samples]) is { } repeated ? repeated
        : Of(diagrams, layout, [Samples, other.Samples], Status == RunStatus.Finished ? other.Status : Status);

    internal static Fin<CtHybSolution> Of(Diagrams diagrams, Layout layout, ImmutableArray<MonteCarloSamples> runs, RunStatus status)
    {
        double[] norms = [.. runs.SelectMany(run => run.Batches).Select(row => row[Layout.NormAt].Real)];
        long cycles = runs.Sum(run => run.Cycles);
        return norms.Length < 2
                ? new Failure(
                    Cause.NoSolution,
                    $"The run ended after {cycles} cycles, too few for an error bar. Give it more cycles or time."
                )
            : !(norms.Sum() > 1.001 * Math.Max(0, norms.Max()))
                ? new Failure(
                    Cause.NoSolution,
                    $"After {cycles} cycles the mean sign cannot be told from zero. Give it more cycles, or choose a basis in which Delta is diagonal."
                )
            : new CtHybSolution(diagrams, layout, MonteCarloSamples.Merged(runs), status);
    }

    private Batches Part(System.Range range) =>
        new([.. Samples.Batches.Select(row => row[Layout.NormAt].Real)], [.. Samples.Batches.Select(row => row[range])]);

    private Estimate<Blocks<Gf<TMesh>>> On<TMesh>(TMesh mesh, Func<string, (Complex[], Complex[])> measured)
        where TMesh : IMesh => OfBlocks(measured, (name, numbers, _) => new Gf<TMesh>(mesh, Size(name), Size(name), numbers), TimeOfGreen);

    private (Complex[] Values, Complex[] Errors) Coefficients(string block)
    {
        Batches batches = Part(layout.Legendre[block]);
        double oneWorm = Step * diagrams.Flavours * Vectors.LargestModulus<Complex>(batches.Mean);
        return batches.WithErrors(i => batches.Mean[i] == 0 ? 0 : oneWorm);
    }

    private (Complex[] Values, Complex[] Errors) Binned(string block)
    {
        (var tally, int times, int n, int first) = (
            new Tally(Samples.Sums[SumNames.Times]),
            Solver.Times,
            Size(block),
            Problem.FirstOf(block)
        );
        (Dense<Complex> values, Dense<Complex> errors) = (new(times, n * n), new(times, n * n));

        // Where G is too small to have been seen, the error is a tenth of what one worm would add.
        double least =
            0.1 * (times - 1) / (Samples.Chains.Average(chain => chain.Tuning.OneWorm) * Problem.Beta * Problem.Beta * tally.Sums[0]);
        for (int e = 0; e < n * n; e++)
        {
            int element = layout.ElementOf[(first + e / n) * diagrams.Flavours + first + e % n];
            if (element < 0)
                continue;
            (Complex Value, double Error)[] bins =
            [
                .. Enumerable.Range(element * times, times).Select(i => tally.At(i, diagrams.IsComplex)),
            ];

            // A bin that happens to have had few hits is not known better than its neighbours.
            for (int t = 1, reach = Math.Min(times / 200, 50); t < times - 1; t++)
            {
                (Complex Value, double Error)[] near = bins[Math.Max(1, t - reach)..Math.Min(times - 1, t + reach + 1)];
                (values[t, e], errors[t, e]) = (
                    bins[t].Value,
                    Math.Max(Math.Max(bins[t].Error, least), Math.Sqrt(near.Average(bin => bin.Error * bin.Error)))
                );
            }
            Complex density = Density.Value[block].Data[e];
            (values[0, e], values[times - 1, e]) = (density - (e % (n + 1) == 0 ? 1 : 0), -density);
            errors[0, e] = errors[times - 1, e] = Density.Error[block].Data[e];
        }
        return (values.Data, errors.Data);
    }
}
