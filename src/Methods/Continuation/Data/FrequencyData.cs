using MathNet.Numerics.Distributions;

namespace Gf.Typed.Continuation;

/// <summary>
/// A causal function at points of the upper imaginary axis, for the methods that interpolate. For bosons it is (G(z) - G(0)) / z,
/// which has the spectrum A(x) / x.
/// </summary>
/// <param name="Z">The points, rising.</param>
/// <param name="Values">A row for each.</param>
/// <param name="Errors">The noise of each real and imaginary part, down to rounding.</param>
/// <param name="HasConstant">Whether the function may tend to a constant.</param>
internal sealed record FrequencyData(Complex[] Z, Dense<Complex> Values, double[] Errors, bool HasConstant)
{
    private const int Consecutive = 200;

    public int Size => (int)Math.Round(Math.Sqrt(Values.Columns));

    /// <summary>Whether the data were changed to test a result, for which a rough fit will do.</summary>
    public bool IsTrial { get; init; }

    /// <summary>For bosons, G(0).</summary>
    public Matrix? AtZero { get; private init; }

    /// <summary>The errors against which a misfit is told.</summary>
    public double[] Bars { get; private init; } = Errors;

    /// <summary>For exact data, the rational function that showed the noise of their trace.</summary>
    public Poles? Rational { get; private init; }

    public static FrequencyData Of(Problem problem)
    {
        (double[] w, Dense<Complex> table) = problem.Data.OnMatsubara.Value;
        double[] bars = problem.Data.OnFrequencies
            ? [.. problem.Chi2.Whitening.Errors.Chunk(2).Select(pair => double.Hypot(pair[0], pair[1]) / Math.Sqrt(2))]
            : Unexplained(problem, w, table);
        var data = new FrequencyData([.. w.Select(y => new Complex(0, y))], table, bars, problem.Data.HasConstant);
        if (problem.Bosonic)
            data = data.OverFrequency();

        // A series that was cut short is smooth, but only as exact as its last terms.
        double cut =
            problem.Data.Kernel.Kernel is LegendreKernel
                ? Vectors.LargestModulus<Complex>(problem.Data.Table.Data.AsSpan()[^(2 * table.Columns)..])
                : 0;
        return problem.IsExact ? data.WithFineErrors(z => problem.Bosonic ? cut / z.Imaginary : cut) : data;
    }

    /// <summary>Up to 200 points from the lowest on, and beyond them a geometric series.</summary>
    public FrequencyData Thinned() => Picked(ThinnedRows());

    /// <summary>Some of the points.</summary>
    public FrequencyData Picked(IReadOnlyList<int> rows) =>
        this with
        {
            Z = [.. rows.Select(i => Z[i])],
            Values = Values.Picked(rows),
            Errors = [.. rows.Select(i => Errors[i])],
            Bars = [.. rows.Select(i => Bars[i])],
        };

    /// <summary>With more noise, of a multiple of the errors; exact data then count as that much noisier.</summary>
    public FrequencyData Resampled(Random random, double factor)
    {
        Dense<Complex> values = Values.Copy();
        for (int i = 0; i < Z.Length; i++)
            foreach (ref double part in Vectors.Doubles(values.Row(i)))
                part += Normal.Sample(random, 0, factor * Errors[i]);
        return this with { IsTrial = true, Values = values, Errors = [.. Errors.Select(error => error * double.Hypot(1, factor))] };
    }

    /// <summary>The root mean square of (model - value) / error.</summary>
    public double Misfit(Dense<Complex> model, double[] errors)
    {
        double sum = 0;
        for (int i = 0; i < Z.Length; i++)
            for (int j = 0; j < Values.Columns; j++)
                sum += Math.Pow((model[i, j] - Values[i, j]).Magnitude / errors[i], 2);
        return Math.Sqrt(sum / (2 * Values.Data.Length));
    }

    /// <summary>A transform of noisy or truncated data has errors of its own. They are what it differs by from the causal fit.</summary>
    private static double[] Unexplained(Problem problem, double[] w, Dense<Complex> table)
    {
        (CausalFit fit, Complex[] trace) = (problem.Survey.Fit, Traces(table, problem.Size));
        Complex[] z = [.. w.Select(y => new Complex(0, y))],
            model =
                HilbertTransform
                    .Apply(
                        fit.Nodes,
                        new(
                            [.. fit.Weights.Zip(EnergyGrid.Widths(fit.Nodes), (weight, width) => (Complex)(weight / width))],
                            fit.Nodes.Length,
                            1
                        ),
                        z
                    )
                    .Data;
        return Profile(
            [.. trace.Select((value, i) => value - (problem.Bosonic ? z[i] * model[i] - fit.Weights.Sum() : model[i]))],
            1e-8 * Vectors.LargestModulus<Complex>(trace)
        );
    }

    private static Complex[] Traces(Dense<Complex> table, int n) => table.Times((Matrix.Identity(n) / Math.Sqrt(n)).Data);

    private static double[] Profile(Complex[] residuals, double least) =>
        [
            .. NoiseEstimate
                .Profile(Vectors.Doubles(residuals.AsSpan()).ToArray(), onFrequencies: true, 1.1, least)
                .Where((_, i) => i % 2 == 0),
        ];

    private List<int> ThinnedRows()
    {
        List<int> rows = [];
        for (int i = 0; i < Z.Length; i += i < Consecutive ? 1 : i / 20)
            rows.Add(i);
        return rows;
    }

    private FrequencyData OverFrequency()
    {
        Matrix atZero = new Matrix([.. Values.Row(0)], Size, Size).HermitianPart();
        Dense<Complex> values = Values.RowRange(1, Z.Length - 1).Copy();
        for (int i = 1; i < Z.Length; i++)
        {
            Vectors.AddScaled<Complex>(-1, atZero.Data, values.Row(i - 1));
            Vectors.Scale(values.Row(i - 1), 1 / Z[i]);
        }
        double[] errors = [.. Errors.Skip(1).Select((error, i) => double.Hypot(error, Errors[0]) / Z[i + 1].Imaginary)];
        return new(Z[1..], values, errors, HasConstant: false) { AtZero = atZero };
    }

    /// <summary>The noise of exact data is what the best rational function leaves of them.</summary>
    private FrequencyData WithFineErrors(Func<Complex, double> least)
    {
        List<int> rows = ThinnedRows();
        Complex[] all = Traces(Values, Size),
            z = [.. rows.Select(i => Z[i])],
            trace = [.. rows.Select(i => all[i])];
        double largest = Vectors.LargestModulus<Complex>(all);
        Poles fit = RationalFit.LeastSquares(
            z,
            trace,
            [.. trace.Select(value => Math.Sqrt((value.Magnitude + 1e-6 * largest) / largest))],
            HasConstant ? 0 : -1
        );
        double[] errors = Profile([.. z.Select((point, i) => fit.At(point).Scalar - trace[i])], 1e-17 * largest);
        return this with
        {
            Errors =
            [
                .. all.Select(
                    (value, i) =>
                        Math.Max(
                            1e-16 * value.Magnitude + least(Z[i]),
                            errors[rows.BinarySearch(i) is var at && at >= 0 ? at : ~at - 1]
                        )
                ),
            ],
            Rational = fit,
        };
    }
}
