using System.Runtime.CompilerServices;

namespace Gf.Typed.Disorder;

/// <summary>The mean G of the resolvents G_j = (z - X - h_j)^-1, and the one level h with G = (z - X - h)^-1.</summary>
/// <param name="n">The rows of each matrix.</param>
/// <param name="levels">The h_j, one after another.</param>
/// <param name="weights">Their weights, which sum to 1.</param>
/// <param name="kept">Where to put the G_j.</param>
internal sealed class ResolventMean(int n, Complex[] levels, double[] weights, Complex[]? kept = null)
{
    private readonly Complex[] resolvents = kept ?? new Complex[levels.Length],
        work = new Complex[levels.Length],
        inverse = new Complex[n * n];

    private int Area => n * n;

    /// <summary>h = G^-1 mean(G_j h_j), which has no cancellation at large z. Returns false if a matrix is singular.</summary>
    [MethodImpl(Simd.Hot)]
    public bool EffectiveLevel(Complex z, ReadOnlySpan<Complex> x, Span<Complex> level)
    {
        var diagonal = new Complex[Area];
        for (int i = 0; i < Area; i++)
            diagonal[i] = i % (n + 1) == 0 ? z - x[i] : -x[i];
        for (int start = 0; start < levels.Length; start += Area)
            for (int i = 0; i < diagonal.Length; i++)
                work[start + i] = diagonal[i] - levels[start + i];
        if (SmallMatrices.Invert(work, n, resolvents) >= 0)
            return false;

        Tiny.Identity(n, inverse);
        if (!Tiny.Solve(n, Mean(resolvents), inverse))
            return false;
        Tiny.Multiply(n, inverse, Mean(SmallMatrices.Multiply(resolvents, levels, n, n, n)), level);
        return true;
    }

    /// <summary>dh = mean(A_j dX B_j), with the deviations A_j = G^-1 G_j - 1 and B_j = G_j G^-1 - 1.</summary>
    public Dense<Complex> Derivative()
    {
        Dense<Complex> left = new(SmallMatrices.Multiply(inverse, resolvents, n, n, n), weights.Length, Area),
            right = new(SmallMatrices.Multiply(resolvents, inverse, n, n, n), weights.Length, Area),
            transposed = new(work, Area, weights.Length),
            derivative = new(Area, Area);
        for (int j = 0; j < weights.Length; j++)
        {
            for (int i = 0; i < Area; i += n + 1)
                (left[j, i], right[j, i]) = (left[j, i] - 1, right[j, i] - 1);
            Vectors.Scale(Vectors.Doubles(left.Row(j)), weights[j]);
        }
        left.TransposeTo(transposed);
        Dense<Complex> pairs = Product.Of(transposed, right);
        for (int ac = 0; ac < Area; ac++)
            for (int db = 0; db < Area; db++)
                derivative[ac / n * n + db % n, ac % n * n + db / n] = pairs[ac, db];
        return derivative;
    }

    [MethodImpl(Simd.Hot)]
    private Complex[] Mean(Complex[] matrices)
    {
        var sum = new Complex[Area];
        for (int j = 0; j < weights.Length; j++)
            for (int i = 0; i < sum.Length; i++)
                sum[i] += weights[j] * matrices[j * sum.Length + i];
        return sum;
    }
}
