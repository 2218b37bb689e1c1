namespace Gf.Typed;

/// <summary>
/// The tail of a function on a uniform time mesh: m_(k+1) = (-1)^k (sign G^(k)(beta) - G^(k)(0)). The derivatives come
/// from Newton's series h d/dtau = ln(1 + Delta) in the differences at each end. Differences of a smooth function fall
/// with their order and those of noise double, so the series stops at its smallest term.
/// </summary>
internal static class TimeTailFit
{
    private const int MostDifferences = 12;

    public static Tail Of<TStatistic>(Gf<ImaginaryTime<TStatistic>> g, Tail? known)
        where TStatistic : struct, IStatistic
    {
        int last = g.Mesh.Size - 1,
            count = Math.Min(MostDifferences + 1, last / 2 + 1);
        Dense<Complex> start = Differences(g, count, i => i),
            end = Differences(g, count, i => last - i);
        double[] sizes =
        [
            .. Enumerable.Range(0, count).Select(k => Vectors.Norm<Complex>(start.Row(k)) + Vectors.Norm<Complex>(end.Row(k))),
        ];
        double Omitted(int terms) => Math.Max(sizes[Math.Min(terms, count - 1)], sizes[Math.Min(terms + 1, count - 1)]);
        int used = Enumerable.Range(1, Math.Max(1, count - 1)).MinBy(Omitted);

        known ??= Tail.Decaying(g.Rows, g.Columns);
        List<Matrix> moments = [.. Enumerable.Range(0, known.Order + 1).Select(known.Moment)];
        List<double> errors = [.. Enumerable.Range(0, known.Order + 1).Select(known.Error)];
        double[] series = new double[used];
        series[0] = 1;
        for (int k = 0; k < used; k++, series = TimesLogarithm(series))
        {
            if (k < known.Order)
                continue;
            double unit = Math.Pow(last / g.Mesh.Beta, k);
            var moment = new Complex[g.Area];
            for (int j = k; j < used; j++)
            {
                Vectors.AddScaled<Complex>(TStatistic.Sign * unit * series[j], end.Row(j), moment);
                Vectors.AddScaled<Complex>((k % 2 == 0 ? -unit : unit) * series[j], start.Row(j), moment);
            }
            moments.Add(new(moment, g.Rows, g.Columns));
            errors.Add(unit * Omitted(used) / (k == 0 ? Math.Pow(2, used) : 1));
        }
        return new([.. moments], [.. errors]);
    }

    /// <summary>Row k is the k-th difference of the points that <paramref name="position"/> lists.</summary>
    private static Dense<Complex> Differences<TMesh>(Gf<TMesh> g, int count, Func<int, int> position)
        where TMesh : IMesh
    {
        var table = new Dense<Complex>(count, g.Area);
        for (int i = 0; i < count; i++)
            g.Point(position(i)).CopyTo(table.Row(i));
        for (int k = 1; k < count; k++)
            for (int i = count - 1; i >= k; i--)
                Vectors.AddScaled<Complex>(-1, table.Row(i - 1), table.Row(i));
        return table;
    }

    /// <summary>A power series in x times ln(1 + x), to the same length.</summary>
    private static double[] TimesLogarithm(double[] series)
    {
        double[] product = new double[series.Length];
        for (int j = 1; j < series.Length; j++)
            for (int l = 1; l <= j; l++)
                product[j] += series[j - l] * (l % 2 == 1 ? 1.0 : -1.0) / l;
        return product;
    }
}
