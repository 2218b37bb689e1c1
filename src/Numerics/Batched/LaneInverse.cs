namespace Gf.Typed.Numerics;

/// <summary>Gauss-Jordan elimination with one matrix a lane. Each lane pivots for itself: rows are exchanged under a mask.</summary>
internal static unsafe class LaneInverse
{
    /// <summary>Inverts the n x n matrices in <paramref name="a"/>; <paramref name="exchanged"/> is room for n x n masks.</summary>
    [MethodImpl(Simd.Hot)]
    public static void InPlace<TLanes>(ComplexLanes<TLanes>* a, int n, TLanes* exchanged)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        bool anyExchange = false;
        for (int k = 0; k < n; k++)
        {
            ComplexLanes<TLanes>* pivotRow = a + k * n;
            for (int i = k + 1; i < n; i++)
            {
                // A pivot of half the largest modulus is nearly as stable, and saves most exchanges.
                TLanes mask = TLanes.GreaterThan(a[i * n + k].NormSquared(), TLanes.All(4) * pivotRow[k].NormSquared());
                exchanged[k * n + i] = mask;
                anyExchange |= Exchange(mask, pivotRow, a + i * n, 1, n);
            }

            ComplexLanes<TLanes> reciprocal = pivotRow[k].Reciprocal();
            pivotRow[k] = ComplexLanes<TLanes>.All(1);
            for (int j = 0; j < n; j++)
                pivotRow[j] *= reciprocal;
            for (ComplexLanes<TLanes>* row = a; row < a + n * n; row += n)
            {
                if (row == pivotRow)
                    continue;
                ComplexLanes<TLanes> factor = -row[k];
                row[k] = default;
                for (int j = 0; j < n; j++)
                    row[j] = ComplexLanes<TLanes>.MultiplyAdd(factor, pivotRow[j], row[j]);
            }
        }

        for (int k = n - 2; k >= 0 && anyExchange; k--)
            for (int i = n - 1; i > k; i--)
                Exchange(exchanged[k * n + i], a + k, a + i, n, n);
    }

    [MethodImpl(Simd.Inline)]
    private static bool Exchange<TLanes>(TLanes mask, ComplexLanes<TLanes>* x, ComplexLanes<TLanes>* y, int step, int length)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        if (!mask.AnySet())
            return false;
        for (int j = 0; j < length; j++, x += step, y += step)
            (*x, *y) = (ComplexLanes<TLanes>.Select(mask, *y, *x), ComplexLanes<TLanes>.Select(mask, *x, *y));
        return true;
    }
}
