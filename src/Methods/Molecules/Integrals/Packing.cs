using System.Runtime.CompilerServices;

namespace Gf.Typed.Molecules;

/// <summary>A matrix as its lower triangle, row after row. Its parity is 1 if it is symmetric, and -1 if antisymmetric.</summary>
internal static class Packing
{
    [MethodImpl(Simd.Inline)]
    public static int Count(int size) => checked((int)(size * (size + 1L) / 2));

    public static int ParityOf(PairForm form) => form is PairForm.Product or PairForm.Dot ? 1 : -1;

    public static Dense<double> Unpacked(ReadOnlySpan<double> packed, int size, int parity)
    {
        var whole = new Dense<double>(size, size);
        Unpack(packed, parity, whole);
        return whole;
    }

    /// <summary>Mirrors four rows at a time, so that each line of the upper triangle is visited less often.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Unpack(ReadOnlySpan<double> packed, double parity, Dense<double> whole)
    {
        int n = whole.Rows,
            stride = whole.Stride;
        Span<double> all = whole.Data.AsSpan(whole.Offset);
        for (int i = 0; i < n; i++)
            packed.Slice(Count(i), i + 1).CopyTo(all[(i * stride)..]);
        for (int i = 0; i < n; i += 4)
        {
            int done = i + 4 <= n ? i : 0;
            if (done > 0)
            {
                ReadOnlySpan<double> r0 = packed.Slice(Count(i), i),
                    r1 = packed.Slice(Count(i + 1), i),
                    r2 = packed.Slice(Count(i + 2), i),
                    r3 = packed.Slice(Count(i + 3), i);
                for (int j = 0; j < r0.Length; j++)
                {
                    Span<double> four = all.Slice(j * stride + i, 4);
                    (four[0], four[1], four[2], four[3]) = (parity * r0[j], parity * r1[j], parity * r2[j], parity * r3[j]);
                }
            }
            for (int row = i; row < Math.Min(i + 4, n); row++)
                for (int j = done; j < row; j++)
                    all[j * stride + row] = parity * all[row * stride + j];
        }
    }

    /// <summary>The numbers whose dot product with a packed B is the trace of B D.</summary>
    [MethodImpl(Simd.Hot)]
    public static double[] Folded(Dense<double> d, int parity)
    {
        double[] folded = new double[Count(d.Rows)];
        for (int i = 0, at = 0; i < d.Rows; i++)
            for (int j = 0; j <= i; j++)
                folded[at++] = i == j ? d[i, i] : d[j, i] + parity * d[i, j];
        return folded;
    }
}
