namespace Gf.Typed.Impurity;

/// <summary>
/// Replaces the self-energy, from the start of a window on, by sum_k m_k / (iw)^k with Hermitian m_k. The constant and m_1 come from the
/// local density matrix, and the others are fitted in the window with the errors as weights.
/// </summary>
public sealed record TailFit
{
    /// <summary>The highest power of 1 / iw, from 1 to 12.</summary>
    public int Order
    {
        get;
        init => field = Require.Between(value, 1, 12, nameof(Order));
    } = 5;

    /// <summary>The frequencies of the fit; by default all from an octave above the lowest that the series can describe within the errors.</summary>
    public (double Min, double Max)? Window
    {
        get;
        init =>
            field =
                value is not var (min, max) || (min >= 0 && max > min)
                    ? value
                    : throw new ArgumentOutOfRangeException(
                        nameof(Window),
                        $"A window has two rising frequencies from 0 on, unlike {value}."
                    );
    }

    /// <summary>For each block the constant, m_1 and so on, as far as they are to be held at these values.</summary>
    public Blocks<ImmutableArray<Matrix>>? KnownMoments { get; init; }

    internal Failure? Unsuited(ImpurityProblem problem)
    {
        if (
            KnownMoments is { } known
            && !(
                known.Names.Length == problem.Levels.Names.Length
                && problem.Levels.All(h => known.Names.Contains(h.Name) && known[h.Name].All(m => m.Shape == h.Value.Shape))
            )
        )
            return new(
                Cause.UnsuitableData,
                $"The known moments must have the blocks and shapes of the problem, whose flavours are {string.Join(", ", problem.Flavours)}."
            );
        return Indices(problem.Mesh) is var (first, end) && end - first < Order
            ? new(
                Cause.UnsuitableData,
                Invariant(
                    $"A tail of order {Order} cannot be fitted to {end - first} frequencies. The mesh runs from {problem.Mesh.Frequency(0):G4} to {problem.Mesh.Frequency(problem.Mesh.Count - 1):G4}."
                )
            )
            : null;
    }

    /// <summary>The fit for one block, whose window and weights are chosen once for all samples of the jackknife.</summary>
    internal Func<SelfEnergy<Matsubara<Fermion>>, Matrix, SelfEnergy<Matsubara<Fermion>>> For(
        string block,
        SelfEnergy<Matsubara<Fermion>> mean,
        Matrix meanMoment,
        Gf<Matsubara<Fermion>> errors
    )
    {
        Matsubara<Fermion> mesh = mean.Mesh;
        ImmutableArray<Matrix> given = KnownMoments?[block] ?? [];
        Matrix[] Known(Matrix constant, Matrix moment) => [.. given, .. ((Matrix[])[constant, moment]).Skip(given.Length)];

        // Errors that are estimated from the data themselves would favour the points where they happen to be small.
        double[] raw = [.. Enumerable.Range(mesh.Count, mesh.Count).Select(i => Vectors.NormSquared(errors.Point(i)))];
        double least = Math.Pow(1e-10 * (mean.Static.MaxNorm() + mean.Dynamic.MaxNorm() + 1 / mesh.Beta), 2);
        double[] variances = [.. raw.Select((_, n) => least + raw[(n - n / 8)..Math.Min(raw.Length, n + n / 8 + 1)].Average())];

        (int first, int end) = Indices(mesh);
        if (Window is null)
        {
            Gf<Matsubara<Fermion>> total = mean.Total();
            bool Fits(int from)
            {
                Matrix[] moments = Moments(total, Known(mean.Static, meanMoment), variances, from, end);
                int count = Math.Min(from + 2, end - from);
                return Enumerable
                        .Range(from, count)
                        .Sum(n => Vectors.NormSquared((total.AtIndex(n) - Sum(moments, mesh.Frequency(n))).Elements) / variances[n])
                    < count + 3 * Math.Sqrt(2.0 * count);
            }
            while (2 * first + Order < end && !Fits(first))
                first += 1 + first / 4;
            first = Math.Min(2 * first + 1, end - Order);
        }

        return (sigma, moment) =>
        {
            Gf<Matsubara<Fermion>> total = sigma.Total();
            Matrix[] moments = Moments(total, Known(sigma.Static, moment), variances, first, end);
            var values = (Complex[])total.Data.Clone();
            for (int n = first; n < mesh.Count; n++)
                foreach (int index in (ReadOnlySpan<int>)[n, mesh.Mirror(n)])
                    Sum(moments, mesh.Frequency(index), values.AsSpan((mesh.Count + index) * total.Area, total.Area));
            return SelfEnergy.Of(moments[0], new Gf<Matsubara<Fermion>>(mesh, total.Rows, total.Rows, values) - moments[0]);
        };
    }

    private static Matrix Sum(Matrix[] moments, double w)
    {
        var sum = new Complex[moments[0].Data.Length];
        Sum(moments, w, sum);
        return new(sum, moments[0].Rows, moments[0].Rows);
    }

    private static void Sum(Matrix[] moments, double w, Span<Complex> sum)
    {
        sum.Clear();
        for (int k = moments.Length - 1; k >= 0; k--)
            for (int e = 0; e < sum.Length; e++)
                sum[e] = sum[e] * new Complex(0, -1 / w) + moments[k].Data[e];
    }

    private (int First, int End) Indices(Matsubara<Fermion> mesh)
    {
        int Below(Func<double, bool> test) => Enumerable.Range(0, mesh.Count).Count(n => test(mesh.Frequency(n)));
        return Window is var (min, max) ? (Below(w => w < min), Below(w => w <= max)) : (0, mesh.Count);
    }

    /// <summary>A fit to both signs of the frequency gives Hermitian moments.</summary>
    private Matrix[] Moments(Gf<Matsubara<Fermion>> total, Matrix[] known, double[] variances, int first, int end)
    {
        int free = Order + 1 - known.Length;
        if (free <= 0)
            return known;
        double unit = total.Mesh.Frequency(first);
        Dense<Complex> powers = new(2 * (end - first), free),
            rests = new(powers.Rows, total.Area);
        for (int row = 0; row < powers.Rows; row++)
        {
            int n = first + row / 2,
                index = row % 2 == 0 ? n : total.Mesh.Mirror(n);
            (double w, double weight) = (total.Mesh.Frequency(index), Math.Sqrt(variances[first] / variances[n]));
            Sum(known, w, rests.Row(row));
            Vectors.AddScaled(-Complex.One, total.Point(total.Mesh.Count + index), rests.Row(row));
            Vectors.Scale<Complex>(rests.Row(row), -weight);
            Complex power = weight;
            for (int k = 0; k <= Order; k++, power *= new Complex(0, -unit / w))
                if (k >= known.Length)
                    powers[row, k - known.Length] = power;
        }
        var fit = new LeastSquares<Complex>(free, total.Area);
        fit.Add(powers, rests);
        Dense<Complex> solved = fit.Solve();
        return
        [
            .. known,
            .. Enumerable
                .Range(0, free)
                .Select(k =>
                    Math.Pow(unit, known.Length + k) * new Matrix(solved.Row(k).ToArray(), total.Rows, total.Rows).HermitianPart()
                ),
        ];
    }
}
