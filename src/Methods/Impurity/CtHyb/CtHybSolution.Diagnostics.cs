namespace Gf.Typed.Impurity;

public sealed partial class CtHybSolution
{
    /// <summary>The mean sign of the diagrams of the partition function.</summary>
    public Estimate<double> Sign =>
        field ??= Shaped(
            Part(layout.Probes).Jackknife(probes => [1 / probes[Layout.ModulusProbe]]),
            one => one[0].Real,
            AutocorrelationTimes[Layout.ModulusProbe]
        );

    /// <inheritdoc/>
    public override Estimate<double> Order =>
        field ??= Shaped(
            Part(layout.Probes).WithErrors(),
            probes => probes[Layout.OrderProbe].Real,
            AutocorrelationTimes[Layout.OrderProbe]
        );

    /// <summary>How often each number of lines occurred, scaled to the number of cycles.</summary>
    public Histogram OrderHistogram => Orders(Problem.Levels.Names.Length);

    /// <summary>The same for the lines of each block.</summary>
    public Blocks<Histogram> OrderHistograms => ByName(name => Orders(Problem.Levels.Names.IndexOf(name)));

    /// <summary>For each kind of move that was made, how often it was proposed and what part was accepted.</summary>
    public ImmutableArray<(Move Move, long Proposed, double Accepted)> Moves =>
        [
            .. from move in Enum.GetValues<Move>()
            let counts = Samples.Sums[SumNames.Moves]
            where counts[2 * (int)move] > 0
            select (move, (long)counts[2 * (int)move], counts[2 * (int)move + 1] / counts[2 * (int)move]),
        ];

    /// <summary>Where the time went, summed over the chains.</summary>
    public (double WarmUp, double Moves, double Measurements) Seconds =>
        (Samples.Sums[SumNames.Seconds][0], Samples.Sums[SumNames.Seconds][1], Samples.Sums[SumNames.Seconds][2]);

    /// <summary>The sign, the mixing of the chains, the drift of the fast updates, and the agreement of the two estimators of G.</summary>
    public override ImmutableArray<Check> Checks =>
        field.IsDefault ? field = [CheckSign(), CheckMixing(), CheckDrift(), CheckMotion()] : field;

    /// <summary>Of each probe: half the variance that the batches show, over that which independent cycles would have.</summary>
    private double[] AutocorrelationTimes
    {
        get
        {
            if (field is not null)
                return field;
            var cycles = new Tally(Samples.Sums[SumNames.Probes]);
            return field = [
                .. Part(layout.Probes)
                    .WithErrors()
                    .Errors.Select(
                        (error, p) =>
                            cycles.Variance(p) is > 0 and var variance ? Math.Max(0.5, 0.5 * error.Real * error.Real / variance) : 0.5
                    ),
            ];
        }
    }

    private Histogram Orders(int block)
    {
        double[] weights = Samples.Sums[SumNames.Orders(block)];
        (double scale, int last) = (Samples.Cycles / weights.Sum(), Math.Max(1, Array.FindLastIndex(weights, weight => weight > 0)));
        return new(0, last, [.. weights.Take(last + 1).Select(weight => scale * weight)], Samples.Cycles);
    }

    /// <summary>Below a tenth, or with an error above a tenth, ratios have tails that their error bars do not show.</summary>
    private Check CheckSign() =>
        new(
            "sign",
            Math.Max(0.1 / Sign.Value, 10 * Sign.Error / Sign.Value),
            1,
            Invariant($"the mean sign is {Sign.Value:G3} ± {Sign.Error:G2}, and should be above 0.1 and ten times its error")
        );

    /// <summary>Chains that stay apart make the autocorrelation time half a batch.</summary>
    private Check CheckMixing()
    {
        double batch = Samples.Batches.Sum(row => Math.Pow(row[Layout.CyclesAt].Real, 2)) / Samples.Cycles,
            slowest = AutocorrelationTimes.Max(),
            count = Samples.Cycles / batch;
        return new(
            "mixing",
            Math.Max(5 * slowest / batch, 6 / count),
            1,
            Invariant(
                $"{count:F0} batches of {batch:F0} cycles with an autocorrelation time of {slowest:G3} or more; error bars need six batches of five such times"
            )
        );
    }

    private Check CheckDrift() =>
        new(
            "drift",
            Samples.Sums[SumNames.Drift][1] / Math.Max(1, Samples.Sums[SumNames.Drift][0]),
            1e-4,
            "mean relative difference of the updated inverse of Delta from a new one"
        );

    /// <summary>Chains that have not reached equilibrium show here.</summary>
    private Check CheckMotion() =>
        Check.Worst(
            "equation-of-motion",
            6,
            Problem.Levels.Names.SelectMany(name =>
            {
                (Batches direct, Batches improved, int area) = (
                    Part(layout.Direct[name]),
                    Part(layout.Improved[name]),
                    Size(name) * Size(name)
                );
                int count = Math.Min(3, Problem.Mesh.Count) * area;
                var residual = new Batches(
                    direct.Norms,
                    [.. direct.Rows.Select((row, b) => row.Take(count).Select((z, i) => z - improved.Rows[b][i]).ToArray())]
                );
                double least = 10 * Step * Vectors.LargestModulus<Complex>(improved.Mean) + double.Epsilon;
                (Complex[] values, Complex[] errors) = residual.WithErrors(_ => least);
                return values.Select(
                    (z, i) =>
                        (
                            z.Magnitude / errors[i].Real,
                            6.0,
                            (FormattableString)$"G - G0 - G0 Sigma G in standard deviations, in block {name} at the frequency {i / area}"
                        )
                );
            })
        );
}
