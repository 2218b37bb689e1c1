using System.Numerics;
using System.Text.Json.Nodes;
using Gf.Typed.Numerics;

namespace Gf.Typed.Benchmarks;

/// <summary>C = A B at n = 1000 into an existing matrix, as peers/time_openblas.py.</summary>
internal static class ProductWorkloads
{
    private const int Size = 1000;

    public static JsonObject Run<T>(Func<Random, T> draw)
        where T : unmanaged, INumberBase<T>
    {
        var random = new Random(1);
        T[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => draw(random))];
        Dense<T> a = new(Numbers(Size * Size), Size, Size),
            b = new(Numbers(Size * Size), Size, Size),
            c = new(Size, Size);
        double seconds = Measurement
            .Best(() =>
            {
                Array.Clear(c.Data);
                Product.Accumulate(1, a, b, c);
                return c;
            })
            .Seconds;

        T[] x = Numbers(Size);
        return Measurement.Report(seconds, ("error", c.Times(x).Zip(a.Times(b.Times(x)), (p, q) => Scalar.Abs(p - q)).Max(), 1e-11));
    }
}
