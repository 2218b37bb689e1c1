using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using Gf.Typed.Numerics;

namespace Gf.Typed.Benchmarks;

/// <summary>The limits of one core: multiply-adds that never leave the registers, and a copy that fits no cache.</summary>
internal static class Machine
{
    private const int Steps = 10_000_000,
        Chains = 12;

    public static JsonObject Peaks()
    {
        (double[] sum, byte[] from, byte[] to) = (new double[1], new byte[1 << 28], new byte[1 << 28]);
        Array.Fill(from, (byte)1);
        double arithmetic =
                Measurement
                    .Best(
                        () =>
                        {
                            Simd.Run(new MultiplyAdds(sum));
                            return sum;
                        },
                        0.3
                    )
                    .Seconds,
            copy =
                Measurement
                    .Best(
                        () =>
                        {
                            from.CopyTo(to, 0);
                            return to;
                        },
                        0.3
                    )
                    .Seconds;
        return new() { ["operationsPerSecond"] = 2.0 * Chains * Simd.Lanes * Steps / arithmetic, ["bytesPerSecond"] = from.Length / copy };
    }

    private readonly struct MultiplyAdds(double[] sum) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            T x = T.All(0.5),
                y = T.All(0.25);
            (T a, T b, T c, T d, T e, T f) = (T.All(1), T.All(2), T.All(3), T.All(4), T.All(5), T.All(6));
            (T g, T h, T i, T j, T k, T l) = (-a, -b, -c, -d, -e, -f);
            for (int step = 0; step < Steps; step++)
            {
                (a, b, c) = (T.MultiplyAdd(x, y, a), T.MultiplyAdd(x, y, b), T.MultiplyAdd(x, y, c));
                (d, e, f) = (T.MultiplyAdd(x, y, d), T.MultiplyAdd(x, y, e), T.MultiplyAdd(x, y, f));
                (g, h, i) = (T.MultiplyAdd(x, y, g), T.MultiplyAdd(x, y, h), T.MultiplyAdd(x, y, i));
                (j, k, l) = (T.MultiplyAdd(x, y, j), T.MultiplyAdd(x, y, k), T.MultiplyAdd(x, y, l));
            }
            sum[0] = (a + b + c + d + e + f + g + h + i + j + k + l).Sum();
        }
    }
}
