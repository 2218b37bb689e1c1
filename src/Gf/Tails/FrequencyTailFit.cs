namespace Gf.Typed;

/// <summary>
/// The tail of a Matsubara function. The even and the odd part in w are polynomials in 1 / w^2, each fitted over two
/// octaves with as many terms as stand out of the residual. Exact data are fitted at the top of the mesh. Noisy data
/// often determine the moments better lower down, but there a distant pole looks like a constant; so a lower window is
/// taken only while it agrees with all above it (Lepski's rule).
/// </summary>
internal static class FrequencyTailFit
{
    private const int MostTerms = 8;
    private const int PointsOfExactData = 48;
    private const int PointsOfNoisyData = 4096;

    /// <summary>A term stays if it lowers the squared residual by this many variances.</summary>
    private const double Significance = 7;

    public static Tail Of<TStatistic>(Gf<Matsubara<TStatistic>> g, Tail? known)
        where TStatistic : struct, IStatistic
    {
        int top = g.Mesh.Count - 1;
        if (g.Mesh.Frequency(top) == 0)
            return known ?? new([g[0]], [double.PositiveInfinity]);

        // A constant function gets its value to the last bit, so that nothing is left when that is taken out.
        if (known is null && g.Values[g.Area..].SequenceEqual(g.Values[..^g.Area]))
            return new([g[0], 0 * g[0]], [0, 0]);

        (Tail best, double residual) = InWindow(g, known, top, PointsOfExactData);
        if (residual < 1e-13)
            return best;

        int firstFree = known is null ? 0 : known.Order + 1,
            judge = Math.Max(1, firstFree);
        List<Tail> higher = [best = InWindow(g, known, top, PointsOfNoisyData).Tail];
        for (top /= 2; top >= 15; top /= 2)
        {
            Tail lower = InWindow(g, known, top, PointsOfNoisyData).Tail;
            bool Agrees(Tail other, int k) => (other.Moment(k) - lower.Moment(k)).MaxNorm() <= 4 * (other.Error(k) + lower.Error(k));
            if (!higher.All(other => Agrees(other, firstFree) && Agrees(other, judge)))
                break;
            higher.Add(lower);
            if (lower.Error(judge) < best.Error(judge) / 1.5)
                best = lower;
        }
        return best;
    }

    /// <summary>The fit to indices from top / 4 to top, and its residual relative to the data.</summary>
    private static (Tail Tail, double Residual) InWindow<TStatistic>(Gf<Matsubara<TStatistic>> g, Tail? known, int top, int mostPoints)
        where TStatistic : struct, IStatistic
    {
        Matsubara<TStatistic> mesh = g.Mesh;
        int bottom = Math.Max(top / 4, mesh.Frequency(0) == 0 ? 1 : 0),
            firstFree = known is null ? 0 : known.Order + 1;
        int[] indices =
            top - bottom < mostPoints
                ? [.. Enumerable.Range(bottom, top - bottom + 1)]
                :
                [
                    .. Enumerable
                        .Range(0, mostPoints)
                        .Select(i => (int)Math.Round(bottom * Math.Pow((double)top / bottom, i / (mostPoints - 1.0))))
                        .Distinct(),
                ];
        double[] w = [.. indices.Select(mesh.Frequency)];
        double size = Vectors.Norm(g.Point(bottom - mesh.FirstIndex)),
            residual = 0;

        SortedDictionary<int, (Matrix Moment, double Error)> terms = [];
        for (int k = 0; k < firstFree; k++)
            terms[k] = (known!.Moment(k), known.Error(k));
        foreach (int first in (ReadOnlySpan<int>)[firstFree, firstFree + 1])
        {
            // Even: (G(iw) + G(-iw)) / 2. Odd: i (G(iw) - G(-iw)) / 2. Either is the sum of Sign(k) m_k / w^k.
            var data = new Dense<double>(w.Length, 2 * g.Area);
            Complex half = first % 2 == 0 ? 0.5 : new Complex(0, 0.5);
            for (int i = 0; i < w.Length; i++)
            {
                Span<Complex> row = System.Runtime.InteropServices.MemoryMarshal.Cast<double, Complex>(data.Row(i));
                Vectors.AddScaled(half, g.Point(indices[i] - mesh.FirstIndex), row);
                Vectors.AddScaled(Complex.Conjugate(half), g.Point(mesh.Mirror(indices[i]) - mesh.FirstIndex), row);
                for (int k = first % 2; k < firstFree; k += 2)
                    Vectors.AddScaled<Complex>(-Sign(k) / Math.Pow(w[i], k), terms[k].Moment.Data, row);
            }

            (Dense<double> coefficients, double[] errors, double scatter) = Polynomial(
                data,
                [.. w.Select(x => w[0] / x)],
                first,
                1e-16 * size
            );
            residual = Math.Max(residual, scatter);
            for (int term = 0, k = first; term < coefficients.Rows; term++, k += 2)
            {
                double unit = Math.Pow(w[0], k);
                terms[k] = (
                    Matrix.Create(
                        g.Rows,
                        g.Columns,
                        (a, b) =>
                            Sign(k)
                            * unit
                            * new Complex(coefficients[term, 2 * (a * g.Columns + b)], coefficients[term, 2 * (a * g.Columns + b) + 1])
                    ),
                    unit * errors[term]
                );
            }
        }

        (Matrix Moment, double Error) unresolved = (Matrix.Zero(g.Rows, g.Columns), double.PositiveInfinity);
        (Matrix Moment, double Error)[] all =
        [
            .. Enumerable.Range(0, terms.Keys.Max() + 1).Select(k => terms.GetValueOrDefault(k, unresolved)),
        ];
        return (new([.. all.Select(term => term.Moment)], [.. all.Select(term => term.Error)]), size == 0 ? 0 : residual / size);
    }

    private static int Sign(int k) => k / 2 % 2 == 0 ? 1 : -1;

    /// <summary>Noise that sits at the ends of the time axis is smooth in frequency. Such residuals count for fewer.</summary>
    private static double Independent(Dense<double> residuals, int freedom)
    {
        double rho = Math.Max(0, Vectors.Correlation(residuals.Data, residuals.Columns));
        return Vectors.IndependentCount(freedom, rho, least: 4);
    }

    /// <summary>Least squares in x^first, x^(first + 2), ... for all columns of the data, with one order for all.</summary>
    private static (Dense<double> Coefficients, double[] Errors, double Scatter) Polynomial(
        Dense<double> data,
        double[] x,
        int first,
        double rounding
    )
    {
        var powers = new Dense<double>(Math.Clamp(2 * x.Length / 3, 1, MostTerms), x.Length);
        for (int i = 0; i < x.Length; i++)
            for (int term = 0; term < powers.Rows; term++)
                powers[term, i] = term == 0 ? Math.Pow(x[i], first) : powers[term - 1, i] * x[i] * x[i];
        RowBasis basis = RowBasis.InOrder(powers);
        int most = basis.Rank;

        // The second sweep recovers what rounding in the first left in the residual.
        Dense<double> overlaps = new(most, data.Columns),
            columns = basis.Basis.Adjoint();
        for (int sweep = 0; sweep < 2; sweep++)
        {
            Dense<double> part = Product.Of(basis.Basis, data);
            Product.Accumulate(-1, columns, part, data);
            Vectors.AddScaled<double>(1, part.Data, overlaps.Data);
        }
        double scatter =
            x.Length > most
                ? Math.Max(rounding, Vectors.Norm<double>(data.Data) / Math.Sqrt(Independent(data, x.Length - most)))
                : double.PositiveInfinity;

        // Summed from the last term, because the first ones would drown it in rounding.
        int order = most;
        double loss = 0,
            leastLoss = 0;
        for (int term = most - 1; term > 0; term--)
            if ((loss += Vectors.NormSquared<double>(overlaps.Row(term)) - Significance * scatter * scatter) <= leastLoss)
                (leastLoss, order) = (loss, term);

        // The error includes what the next term could change; if the terms ran out, what the last one did.
        int wider = Math.Min(order + 1, most);
        Dense<double> triangle = basis.Coefficients.Part(0, 0, wider, wider).Adjoint(),
            response = Dense<double>.Identity(wider),
            coefficients = overlaps.RowRange(0, order);
        double truncation = order == most && most > 1 ? Vectors.Norm<double>(overlaps.Row(most - 1)) : 0;
        Triangular.SolveUpper(triangle, response);
        Triangular.SolveUpper(triangle.Part(0, 0, order, order), coefficients);
        return (
            coefficients,
            [.. Enumerable.Range(0, order).Select(term => (scatter + truncation) * Vectors.Norm<double>(response.Row(term)))],
            scatter
        );
    }
}
