using System.Runtime.Intrinsics.X86;

namespace Gf.Typed.Numerics;

/// <summary>The innermost step of the matrix product: a tile of C that stays in registers while packed panels stream by.</summary>
internal static unsafe class ProductTile<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public static int Rows
    {
        [MethodImpl(Simd.Inline)]
        get => TLanes.HasManyRegisters ? 8 : 4;
    }

    public static int Columns
    {
        [MethodImpl(Simd.Inline)]
        get => 3 * TLanes.Count;
    }

    /// <summary>c += factor a b, with a packed as depth x Rows and b as depth x Columns.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Accumulate(int depth, double factor, double* a, double* b, double* c, nint stride)
    {
        for (int i = 0; Sse.IsSupported && i < Rows; i++)
            for (int j = 0; j <= Columns; j += 8)
                Sse.Prefetch0(c + i * stride + j);

        TLanes c00 = default,
            c01 = default,
            c02 = default;
        TLanes c10 = default,
            c11 = default,
            c12 = default;
        TLanes c20 = default,
            c21 = default,
            c22 = default;
        TLanes c30 = default,
            c31 = default,
            c32 = default;
        TLanes c40 = default,
            c41 = default,
            c42 = default;
        TLanes c50 = default,
            c51 = default,
            c52 = default;
        TLanes c60 = default,
            c61 = default,
            c62 = default;
        TLanes c70 = default,
            c71 = default,
            c72 = default;
        for (double* end = b + depth * Columns; b < end; a += Rows, b += Columns)
        {
            TLanes b0 = TLanes.Load(b),
                b1 = TLanes.Load(b + TLanes.Count),
                b2 = TLanes.Load(b + 2 * TLanes.Count),
                x;
            x = TLanes.All(a[0]);
            c00 = TLanes.MultiplyAdd(x, b0, c00);
            c01 = TLanes.MultiplyAdd(x, b1, c01);
            c02 = TLanes.MultiplyAdd(x, b2, c02);
            x = TLanes.All(a[1]);
            c10 = TLanes.MultiplyAdd(x, b0, c10);
            c11 = TLanes.MultiplyAdd(x, b1, c11);
            c12 = TLanes.MultiplyAdd(x, b2, c12);
            x = TLanes.All(a[2]);
            c20 = TLanes.MultiplyAdd(x, b0, c20);
            c21 = TLanes.MultiplyAdd(x, b1, c21);
            c22 = TLanes.MultiplyAdd(x, b2, c22);
            x = TLanes.All(a[3]);
            c30 = TLanes.MultiplyAdd(x, b0, c30);
            c31 = TLanes.MultiplyAdd(x, b1, c31);
            c32 = TLanes.MultiplyAdd(x, b2, c32);
            if (!TLanes.HasManyRegisters)
                continue;
            x = TLanes.All(a[4]);
            c40 = TLanes.MultiplyAdd(x, b0, c40);
            c41 = TLanes.MultiplyAdd(x, b1, c41);
            c42 = TLanes.MultiplyAdd(x, b2, c42);
            x = TLanes.All(a[5]);
            c50 = TLanes.MultiplyAdd(x, b0, c50);
            c51 = TLanes.MultiplyAdd(x, b1, c51);
            c52 = TLanes.MultiplyAdd(x, b2, c52);
            x = TLanes.All(a[6]);
            c60 = TLanes.MultiplyAdd(x, b0, c60);
            c61 = TLanes.MultiplyAdd(x, b1, c61);
            c62 = TLanes.MultiplyAdd(x, b2, c62);
            x = TLanes.All(a[7]);
            c70 = TLanes.MultiplyAdd(x, b0, c70);
            c71 = TLanes.MultiplyAdd(x, b1, c71);
            c72 = TLanes.MultiplyAdd(x, b2, c72);
        }

        TLanes scale = TLanes.All(factor);
        AddRow(c, scale, c00, c01, c02);
        AddRow(c + stride, scale, c10, c11, c12);
        AddRow(c + 2 * stride, scale, c20, c21, c22);
        AddRow(c + 3 * stride, scale, c30, c31, c32);
        if (!TLanes.HasManyRegisters)
            return;
        AddRow(c + 4 * stride, scale, c40, c41, c42);
        AddRow(c + 5 * stride, scale, c50, c51, c52);
        AddRow(c + 6 * stride, scale, c60, c61, c62);
        AddRow(c + 7 * stride, scale, c70, c71, c72);
    }

    [MethodImpl(Simd.Inline)]
    private static void AddRow(double* c, TLanes scale, TLanes first, TLanes second, TLanes third)
    {
        TLanes.MultiplyAdd(scale, first, TLanes.Load(c)).Store(c);
        TLanes.MultiplyAdd(scale, second, TLanes.Load(c + TLanes.Count)).Store(c + TLanes.Count);
        TLanes.MultiplyAdd(scale, third, TLanes.Load(c + 2 * TLanes.Count)).Store(c + 2 * TLanes.Count);
    }
}
