namespace Gf.Typed.Continuation;

/// <summary>
/// How particular solutions are weighted for a smooth final one (Goulko et al., Phys. Rev. B 95, 014102). The shares minimise penalties on slopes,
/// curvatures, the distance from a default model, and their own spread. A steep place gets a lower penalty in the next round, so that sharp
/// features stay. No share is negative, which keeps the result non-negative and within the error bars.
/// </summary>
public sealed record ConsistentConstraints
{
    /// <summary>More solutions are first averaged in so many groups, since the time grows as the cube of their number.</summary>
    private const int MostShares = 500;

    private const int Rounds = 8;

    /// <summary>The bins in which solutions are compared. By default 201 span them all.</summary>
    public RealFrequency? Mesh { get; init; }

    /// <summary>The shape of an A(w) to draw the result towards, of any norm; by default none. It must not be negative.</summary>
    public Func<double, double>? DefaultModel { get; init; }

    /// <summary>How much the default model counts at each frequency; 10 by default. Smoothness counts about 1.</summary>
    public Func<double, double> ModelWeight { get; init; } = _ => 10;

    /// <summary>The penalty on the mean square of share / equal share - 1; 0.01 by default. A large one gives the plain average.</summary>
    public double EqualShares
    {
        get;
        init => field = Require.Between(value, 1e-8, 1e12, nameof(EqualShares));
    } = 0.01;

    /// <summary>Not negative, with the sum 1.</summary>
    internal double[] Shares(Configuration[] solutions)
    {
        RealFrequency mesh = Mesh ?? new(solutions.Min(one => one.Steps[0].From), solutions.Max(one => one.Steps[^1].To), 201);
        ImmutableArray<SpectralWindow> bins = SpectralWindow.Around(mesh);
        int[][] groups = [.. Enumerable.Range(0, solutions.Length).GroupBy(j => j % MostShares, (_, members) => members.ToArray())];
        var spectra = new Dense<double>(
            [
                .. Threads
                    .Map(bins, bin => groups.Select(group => group.Average(j => solutions[j].Integral(bin))).ToArray())
                    .SelectMany(row => row),
            ],
            bins.Length,
            groups.Length
        );

        double[] equal = [.. groups.Select(group => (double)group.Length / solutions.Length)],
            shares = equal;
        (Dense<double> fixedRows, double[] wanted) = Attraction(spectra, mesh, solutions.Average(one => one.Weight));
        Dense<double> slopes = Differences(spectra),
            curvatures = Differences(slopes);
        double[] pull = [.. fixedRows.CombineRows(wanted).Select(value => value + EqualShares)];
        for (int round = 0; round < Rounds; round++)
        {
            var form = new Dense<double>(groups.Length, groups.Length);
            foreach (Dense<double> rows in (Dense<double>[])[fixedRows, Priced(slopes, shares, equal), Priced(curvatures, shares, equal)])
                Product.Accumulate(1, rows.Adjoint(), rows, form);
            for (int g = 0; g < groups.Length; g++)
                form[g, g] += EqualShares / equal[g];
            shares = OnSimplex(form, pull) ?? shares;
        }
        return [.. solutions.Select((_, j) => shares[j % MostShares] / groups[j % MostShares].Length)];
    }

    private static Dense<double> Differences(Dense<double> rows)
    {
        Dense<double> differences = rows.RowRange(1, rows.Rows - 1).Copy();
        Vectors.AddScaled<double>(-1, rows.Data.AsSpan(0, differences.Data.Length), differences.Data);
        return differences;
    }

    /// <summary>Scales each row so that it pays no more than 1 / their number with these shares. What is steep is judged by the plain average.</summary>
    private static Dense<double> Priced(Dense<double> rows, double[] shares, double[] equal)
    {
        (Dense<double> priced, double[] sizes) = (rows.Copy(), rows.Times(shares));
        double usual = Vectors.NormSquared<double>(rows.Times(equal));
        for (int k = 0; k < rows.Rows; k++)
            Vectors.Scale(priced.Row(k), usual > 0 ? 1 / Math.Sqrt(usual + rows.Rows * sizes[k] * sizes[k]) : 0);
        return priced;
    }

    /// <summary>The minimum of c^T form c - 2 pull.c with the sum 1. Shares that come out negative are set to zero, until none does.</summary>
    private static double[]? OnSimplex(Dense<double> form, double[] pull)
    {
        int[] free = [.. Enumerable.Range(0, pull.Length)];
        while (Cholesky<double>.Of(form.Picked(free).Adjoint().Picked(free)) is { } factor)
        {
            Dense<double> both = factor.Solve(new([.. free.SelectMany(g => new[] { pull[g], 1 })], free.Length, 2)).Adjoint();
            Vectors.AddScaled<double>((1 - both.Row(0).ToArray().Sum()) / both.Row(1).ToArray().Sum(), both.Row(1), both.Row(0));
            double[] shares = new double[pull.Length];
            for (int i = 0; i < free.Length; i++)
                shares[free[i]] = both[0, i];
            if (shares.Min() >= 0)
                return shares;
            free = [.. free.Where(g => shares[g] > 0)];
        }
        return null;
    }

    /// <summary>The rows and the right side of the distance from the default model, relative to the size of that.</summary>
    private (Dense<double> Rows, double[] Wanted) Attraction(Dense<double> spectra, RealFrequency mesh, double norm)
    {
        if (DefaultModel is null)
            return (new(1, spectra.Columns), [0]);
        double[] Sampled(Func<double, double> function, string name) =>
            [.. mesh.Points().Select(w => Require.NonNegative(function(w), Invariant($"{name}({w:G6})")))];
        double[] model = Sampled(DefaultModel, nameof(DefaultModel)),
            weights = Sampled(ModelWeight, nameof(ModelWeight));
        double area = model.Select((value, k) => value * mesh.Grid.Weight(k)).Sum();
        if (area == 0)
            throw new ArgumentException(
                Invariant($"The default model is zero from {mesh.Min:G3} to {mesh.Max:G3}, where the solutions lie.")
            );
        Vectors.Scale(model.AsSpan(), norm / area);
        (Dense<double> rows, double size) = (spectra.Copy(), Vectors.Norm<double>(model));
        for (int k = 0; k < rows.Rows; k++)
        {
            Vectors.Scale(rows.Row(k), Math.Sqrt(weights[k]) / size);
            model[k] *= Math.Sqrt(weights[k]) / size;
        }
        return (rows, model);
    }
}
