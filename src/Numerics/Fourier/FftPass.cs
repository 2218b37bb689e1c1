using static Gf.Typed.Numerics.Interleaved;

namespace Gf.Typed.Numerics;

/// <summary>
/// One Stockham pass: y[r p + k] = w^(p k) sum_j x[p + j n / r] exp(-2 pi i j k / r) with w = exp(-2 pi i / n), where
/// each x and y is a row. It leaves transforms of length n / r on rows r times as long, so no pass reorders anything
/// and all vectorise along the row.
/// </summary>
internal sealed unsafe class FftPass
{
    private readonly int groups;
    private readonly Complex[] twiddles,
        roots;

    [MethodImpl(Simd.Hot)]
    public FftPass(int length, int radix)
    {
        (Radix, groups) = (radix, length / radix);
        (twiddles, roots) = (new Complex[groups * (radix - 1)], new Complex[radix]);
        for (int k = 0; k < radix; k++)
            roots[k] = Fft.Root(k, radix);
        for (int p = 0; p < groups; p++)
            for (int k = 1; k < radix; k++)
                twiddles[p * (radix - 1) + k - 1] = Fft.Root((long)p * k, length);
    }

    private interface IButterfly
    {
        static abstract void Apply<TLanes>(double* x, nint from, double* y, nint to, double* w, double* roots, int radix)
            where TLanes : unmanaged, ILanes<TLanes>;
    }

    public int Radix { get; }

    /// <summary>Runs the pass on rows of <paramref name="row"/> doubles.</summary>
    public void Apply(double* source, double* target, int row)
    {
        switch (Radix)
        {
            case 8:
                Simd.Run(new Sweep<Eight>(this, source, target, row), row);
                break;
            case 4:
                Simd.Run(new Sweep<Four>(this, source, target, row), row);
                break;
            case 2:
                Simd.Run(new Sweep<Two>(this, source, target, row), row);
                break;
            case 3:
                Simd.Run(new Sweep<Three>(this, source, target, row), row);
                break;
            default:
                Simd.Run(new Sweep<Odd>(this, source, target, row), row);
                break;
        }
    }

    [MethodImpl(Simd.Inline)]
    private static void Put<TLanes>(TLanes value, int k, double* y, nint to, double* w)
        where TLanes : unmanaged, ILanes<TLanes> => Times(value, w[2 * k - 2], w[2 * k - 1]).Store(y + k * to);

    private readonly struct Sweep<TButterfly>(FftPass pass, double* source, double* target, nint row) : IKernel
        where TButterfly : struct, IButterfly
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int radix = pass.Radix,
                groups = pass.groups;
            nint to = row,
                from = groups * to,
                last = to - TLanes.Count;
            fixed (
                Complex* twiddles = pass.twiddles,
                    roots = pass.roots
            )
            {
                double* x = source,
                    y = target,
                    w = (double*)twiddles;
                for (int p = 0; p < groups; p++, x += to, y += radix * to, w += 2 * (radix - 1))
                {
                    // A row that is no multiple of the register ends with an overlapping one, which writes the same values again.
                    for (nint q = 0; q < to; q += TLanes.Count)
                    {
                        nint at = q < last ? q : last;
                        TButterfly.Apply<TLanes>(x + at, from, y + at, to, w, (double*)roots, radix);
                    }
                }
            }
        }
    }

    private readonly struct Two : IButterfly
    {
        [MethodImpl(Simd.Inline)]
        public static void Apply<TLanes>(double* x, nint from, double* y, nint to, double* w, double* roots, int radix)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes a = TLanes.Load(x),
                b = TLanes.Load(x + from);
            (a + b).Store(y);
            Put(a - b, 1, y, to, w);
        }
    }

    private readonly struct Three : IButterfly
    {
        [MethodImpl(Simd.Inline)]
        public static void Apply<TLanes>(double* x, nint from, double* y, nint to, double* w, double* roots, int radix)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes a = TLanes.Load(x),
                b = TLanes.Load(x + from),
                c = TLanes.Load(x + 2 * from);
            TLanes even = TLanes.MultiplyAdd(TLanes.All(-0.5), b + c, a),
                odd = TimesI(b - c) * TLanes.All(roots[3]);
            (a + (b + c)).Store(y);
            Put(even + odd, 1, y, to, w);
            Put(even - odd, 2, y, to, w);
        }
    }

    private readonly struct Four : IButterfly
    {
        [MethodImpl(Simd.Inline)]
        public static void Apply<TLanes>(double* x, nint from, double* y, nint to, double* w, double* roots, int radix)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes a = TLanes.Load(x),
                b = TLanes.Load(x + from),
                c = TLanes.Load(x + 2 * from),
                d = TLanes.Load(x + 3 * from);
            TLanes sum = a + c,
                difference = a - c,
                otherSum = b + d,
                turned = TimesI(b - d);
            (sum + otherSum).Store(y);
            Put(difference - turned, 1, y, to, w);
            Put(sum - otherSum, 2, y, to, w);
            Put(difference + turned, 3, y, to, w);
        }
    }

    private readonly struct Eight : IButterfly
    {
        [MethodImpl(Simd.Hot)]
        public static void Apply<TLanes>(double* x, nint from, double* y, nint to, double* w, double* roots, int radix)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes x0 = TLanes.Load(x),
                x4 = TLanes.Load(x + 4 * from),
                s0 = x0 + x4,
                d0 = x0 - x4;
            TLanes x1 = TLanes.Load(x + from),
                x5 = TLanes.Load(x + 5 * from),
                s1 = x1 + x5,
                d1 = x1 - x5;
            TLanes x2 = TLanes.Load(x + 2 * from),
                x6 = TLanes.Load(x + 6 * from),
                s2 = x2 + x6,
                d2 = TimesI(x2 - x6);
            TLanes x3 = TLanes.Load(x + 3 * from),
                x7 = TLanes.Load(x + 7 * from),
                s3 = x3 + x7,
                d3 = x3 - x7;

            TLanes sum = s0 + s2,
                difference = s0 - s2,
                otherSum = s1 + s3,
                turned = TimesI(s1 - s3);
            (sum + otherSum).Store(y);
            Put(difference - turned, 2, y, to, w);
            Put(sum - otherSum, 4, y, to, w);
            Put(difference + turned, 6, y, to, w);

            TLanes half = TLanes.All(0.70710678118654752440),
                along = (d1 - d3) * half,
                across = TimesI(d1 + d3) * half;
            TLanes minus = d0 - d2,
                plus = d0 + d2,
                first = along - across,
                second = along + across;
            Put(minus + first, 1, y, to, w);
            Put(plus - second, 3, y, to, w);
            Put(minus - first, 5, y, to, w);
            Put(plus + second, 7, y, to, w);
        }
    }

    /// <summary>Any odd radix, with outputs k and r - k formed together.</summary>
    private readonly struct Odd : IButterfly
    {
        [MethodImpl(Simd.Hot)]
        public static void Apply<TLanes>(double* x, nint from, double* y, nint to, double* w, double* roots, int radix)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes total = TLanes.Load(x);
            for (int j = 1; j < radix; j++)
                total += TLanes.Load(x + j * from);
            total.Store(y);
            for (int k = 1; 2 * k < radix; k++)
            {
                TLanes even = TLanes.Load(x),
                    odd = default;
                for (int j = 1, power = k; 2 * j < radix; j++, power += power + k < radix ? k : k - radix)
                {
                    TLanes a = TLanes.Load(x + j * from),
                        b = TLanes.Load(x + (radix - j) * from);
                    even = TLanes.MultiplyAdd(TLanes.All(roots[2 * power]), a + b, even);
                    odd = TLanes.MultiplyAdd(TLanes.All(roots[2 * power + 1]), a - b, odd);
                }
                odd = TimesI(odd);
                Put(even + odd, k, y, to, w);
                Put(even - odd, radix - k, y, to, w);
            }
        }
    }
}
