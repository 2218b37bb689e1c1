namespace Gf.Typed;

/// <summary>
/// Values to be fitted, with a row for each point and a weight for each row: G at <see cref="Fraction"/>s, or G / beta at
/// frequencies k that are symmetric about zero.
/// </summary>
internal sealed record Samples(bool InTime, double[] Points, Dense<Complex> Values, double[] Weights)
{
    private const int Portion = 512;

    /// <summary>A cutoff beyond which the points tell no two poles apart.</summary>
    public double Resolution =>
        InTime
            ? 40
                / Points
                    .Select(Math.Abs)
                    .Zip(Points.Skip(1), (a, b) => Math.Abs(a - Math.Abs(b)))
                    .Concat(Points.Select(Math.Abs))
                    .Where(step => step > 1e-12)
                    .Append(0.5)
                    .Min()
            : 20 * (Points[^1] + 4);

    /// <summary>The largest value of the function, of which these may be some elements.</summary>
    public double Largest { get; init; } = Vectors.LargestModulus<Complex>(Values.Data);

    /// <summary>How many independent values the points are worth.</summary>
    public double Independent { get; init; } = Points.Length;

    /// <summary>Whether the weights come from error bars.</summary>
    public bool HasErrorBars { get; init; }

    /// <summary>Roughly the largest value in time, which is also the spectral weight.</summary>
    public double Weight =>
        Enumerable
            .Range(0, Points.Length)
            .Max(i => Vectors.LargestModulus<Complex>(Values.Row(i)) * (InTime ? 1 : 1 + Math.PI * Math.Abs(Points[i])));

    public static double[] PointsOf<TStatistic>(ImaginaryTime<TStatistic> mesh)
        where TStatistic : struct, IStatistic =>
        [.. Enumerable.Range(0, mesh.Size).Select(i => mesh.IsUniform ? Fraction.Of(i, mesh.Size - 1) : Fraction.Of(mesh[i], mesh.Beta))];

    public static double[] PointsOf<TStatistic>(Matsubara<TStatistic> mesh)
        where TStatistic : struct, IStatistic =>
        [.. Enumerable.Range(mesh.FirstIndex, mesh.Size).Select(n => 2.0 * n + Basis<TStatistic>.Parity)];

    public static double[] PointsOf<TStatistic>(ThinnedMatsubara<TStatistic> mesh)
        where TStatistic : struct, IStatistic => [.. Enumerable.Range(0, mesh.Size).Select(mesh.Multiple)];

    /// <summary>Dense data with equal weights.</summary>
    public static Samples Of<TStatistic>(IGf<IImaginaryMesh<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        if (g.Mesh is ImaginaryTime<TStatistic> times)
            return Unweighted(true, PointsOf(times), g.Table);
        if (g.Mesh is ThinnedMatsubara<TStatistic> thinned)
            return OfThinned(g.Relabelled(thinned));
        Gf<Matsubara<TStatistic>> full = g.Relabelled(
                g.Mesh as Matsubara<TStatistic> ?? throw new ArgumentException($"{g.Mesh} is not a mesh of this library.")
            )
            .Unfolded();
        return Unweighted(false, PointsOf(full.Mesh), ((IGf)full).Table.Copy().Scaled(1 / g.Mesh.Beta));
    }

    /// <summary>A function that is known everywhere, at fine times and both ends.</summary>
    public static Samples Of(Expanded function, FineTimes times)
    {
        double[] points = [0, .. times.Fractions, -0.0];
        return Unweighted(true, points, function.AtTimes(points));
    }

    /// <summary>
    /// The weighted equations for the coefficients of real functions, with the real and imaginary parts of the values as
    /// separate sides. The parts even and odd in the frequency are such equations too.
    /// </summary>
    public LeastSquares<double> Equations(Expansion functions)
    {
        var equations = new LeastSquares<double>(functions.Size, 2 * Values.Columns);
        // Times go from the middle outwards, since distant poles vanish there and cost nothing until they appear.
        int first = InTime ? 0 : Points.Length / 2;
        foreach (
            int start in Enumerable
                .Range(0, (Points.Length - first + Portion - 1) / Portion)
                .Select(i => first + i * Portion)
                .OrderBy(i => Math.Abs(2L * i + Portion - Points.Length))
        )
        {
            int count = Math.Min(Portion, Points.Length - start),
                each = InTime ? 1 : 2;
            ReadOnlySpan<double> points = Points.AsSpan(start, count);
            Dense<double> design = InTime ? functions.AtTimes(points) : functions.AtFrequencies(points).SplitRows();
            var sides = new Dense<Complex>(each * count, Values.Columns);
            for (int i = start, row = 0; i < start + count; i++)
            {
                int mirror = InTime ? i : Points.Length - 1 - i;
                double weight = mirror == i ? Weights[i] : 2 / double.Hypot(1 / Weights[i], 1 / Weights[mirror]);
                for (int part = 0; part < each; part++, row++)
                {
                    Complex half = part == 0 ? weight / 2 : new Complex(0, -weight / 2);
                    Vectors.Scale(design.Row(row), weight);
                    Vectors.AddScaled(half, Values.Row(i), sides.Row(row));
                    Vectors.AddScaled(Complex.Conjugate(half), Values.Row(mirror), sides.Row(row));
                }
            }
            equations.Add(design, sides.Split());
        }
        return equations;
    }

    /// <summary>How far a function is from the values.</summary>
    public Residuals From(Expanded function)
    {
        Dense<Complex> rest = Differences(function);
        double largest = Vectors.LargestModulus<Complex>(rest.Data);
        for (int i = 0; i < rest.Rows; i++)
            Vectors.Scale<Complex>(rest.Row(i), Weights[i]);
        return new(
            largest == 0 ? 0 : largest / Largest,
            Vectors.Norm<Complex>(rest.Data) / Math.Sqrt(rest.Data.Length),
            Vectors.Correlation(Vectors.Doubles<Complex>(rest.Data.AsSpan()), 2 * rest.Columns)
        );
    }

    public Dense<Complex> Differences(Expanded function)
    {
        Dense<Complex> rest = InTime ? function.AtTimes(Points) : function.AtFrequencies(Points);
        Vectors.AddScaled<Complex>(-1, Values.Data, rest.Data);
        return rest;
    }

    /// <summary>Negative frequencies that the mesh lacks follow from G(-iw) = G(iw)^H.</summary>
    private static Samples OfThinned<TStatistic>(Gf<ThinnedMatsubara<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        double[] stored = PointsOf(g.Mesh);
        int[] mirrored = g.Mesh.PositiveOnly ? [.. Enumerable.Range(0, stored.Length).Where(i => stored[i] > 0).Reverse()] : [];
        if (mirrored.Length > 0)
            g.SquareSize("A function on positive frequencies alone");
        double[] points = [.. mirrored.Select(i => -stored[i]), .. stored];
        Complex[] values = [.. mirrored.SelectMany(i => g[i].Adjoint().Data), .. g.Values];
        return Unweighted(false, points, new Dense<Complex>(values, points.Length, g.Area).Scaled(1 / g.Mesh.Beta));
    }

    private static Samples Unweighted(bool inTime, double[] points, Dense<Complex> values) =>
        new(inTime, points, values, [.. points.Select(_ => 1.0)]);
}

/// <param name="Residual">The largest difference, relative to the largest value.</param>
/// <param name="Spread">The root mean square of the weighted differences.</param>
/// <param name="Correlation">Of the differences at neighbouring points: near 0 for noise.</param>
internal readonly record struct Residuals(double Residual, double Spread, double Correlation)
{
    /// <summary>Whether the differences are neither rounding nor noise.</summary>
    public bool IsLargeAndSmooth => Residual > 1e-2 && Correlation > 0.9;
}
