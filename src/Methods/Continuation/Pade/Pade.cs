using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// The average of Padé approximants of many orders, without the acausal ones and the outliers. It resolves far more than
/// MaxEnt in exact data, and is unreliable in noisy data. Its error bars are the spread of the approximants.
/// </summary>
public sealed record Pade : ContinuationMethod
{
    private const int ProbePoints = 3001;

    /// <summary>The most frequencies that an approximant passes through, if there are that many; 200 by default.</summary>
    public int HighestOrder
    {
        get;
        init => field = Require.Between(value, 2, 10_000, nameof(HighestOrder));
    } = 200;

    /// <summary>The fewest; by default a quarter of the highest.</summary>
    public int? LowestOrder
    {
        get;
        init => field = value is { } order ? Require.Between(order, 1, 10_000, nameof(LowestOrder)) : null;
    }

    /// <summary>The distance from the real axis at which the approximants are judged; by default a thousandth of the width of the spectrum.</summary>
    public double? Eta
    {
        get;
        init => field = value is { } eta ? Require.Positive(eta, nameof(Eta)) : null;
    }

    /// <summary>Whether to drop acausal approximants; true by default.</summary>
    public bool CausalOnly { get; init; } = true;

    /// <summary>The share of the remaining approximants that is kept when outliers are dropped; 0.75 by default, and 1 keeps all.</summary>
    public double KeptShare
    {
        get;
        init => field = Require.Positive(value, nameof(KeptShare));
    } = 0.75;

    internal override Fin<Approximation> Continue(Problem problem)
    {
        Series series = problem.Series;
        double constant = series.Constant ?? 0,
            eta = Eta ?? problem.Bulk.Width / 1000;
        Gf<Matsubara<Fermion>> data = series.OnMatsubara() + constant;
        int highest = Math.Min(HighestOrder, data.Mesh.Size),
            lowest = Math.Min(LowestOrder ?? (highest + 3) / 4, highest - 1);
        if (highest < 2)
            return new Failure(Cause.UnsuitableData, "the time mesh is too coarse to give Padé two Matsubara frequencies.");

        Complex[] points = [.. Enumerable.Range(0, data.Mesh.Size).Select(data.Mesh.Z)];
        PadeApproximants family = PadeApproximants.Through(
            points,
            data.Values,
            series.Constant is null ? Asymptotics.GreensFunction : Asymptotics.SelfEnergy,
            lowest,
            highest
        );

        (double min, double max) = problem.Bulk.Widened(1);
        Complex[] probe = [.. new RealFrequency(min, max, ProbePoints).Points().Select(w => new Complex(w, eta))];
        if (CausalOnly)
            family = family.Causal(probe);
        family = family.LowVariance(probe, KeptShare);

        Complex[] Values(Complex[] z) => [.. family.Average(z).Mean];
        var evidence = new Evidence("pade", problem)
        {
            Approximants = family.Orders.Length,
            Misfit = Misfit(problem, data, Values(points)),
        };
        Complex far = new(0, 1e3 * (Math.Max(problem.Support.Max, -problem.Support.Min) + problem.Support.Width));
        Complex[] tail = Values([far, 2 * far]);
        evidence = evidence with { Weight = (2 * far * (tail[0] - tail[1])).Real };
        if (family.Violations(probe).Max() > 0)
            evidence = evidence.With("the Padé average includes acausal approximants; MaxEnt suits these data better");
        else if (evidence.Misfit > 3)
            evidence = evidence.With("the Padé average misses the input by more than its noise; MaxEnt suits these data better");

        return new Approximation(
            evidence,
            series.Constant is null ? 0 : (2 * tail[1] - tail[0]).Real,
            problem.Bulk.Widened(0.25),
            eta,
            Values,
            z => [.. family.Average(z).Variance.Select(variance => Math.Sqrt(variance.Imaginary) / Math.PI)]
        );
    }

    /// <summary>For input in time, against the white noise that its error bars leave in the transform.</summary>
    private static double Misfit(Problem problem, Gf<Matsubara<Fermion>> data, Complex[] model)
    {
        double[] residuals = Vectors.Doubles((data - data.Mesh.WithValues(model)).Values).ToArray();
        if (problem.OnFrequencies)
            return problem.Chi2.Misfit(residuals);
        double noise = data.Mesh.Beta / problem.Chi2.Rows * Vectors.Norm<double>(problem.Chi2.Errors) / Math.Sqrt(2);
        return Vectors.Norm<double>(residuals) / Math.Sqrt(residuals.Length) / noise;
    }
}
