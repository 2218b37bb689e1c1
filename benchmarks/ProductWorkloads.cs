using System.Numerics;
using System.Text.Json.Nodes;
using Gf.Typed.Numerics;

namespace Gf.Typed.Benchmarks;

/// <summary>C = A B at n = 1000 into an existing matrix, as peers/time_openblas.py.</summary>
internal static class ProductWorkloads
{
    public static JsonObject Run<T>(int scale, Func<Random, T> draw)
        where T : unmanaged, INumberBase<T>
    {
        (var random, int size) = (new Random(1), (int)(1000 * Math.Sqrt(scale)));
        T[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => draw(random))];
        Dense<T> a = new(Numbers(size * size), size, size),
            b = new(Numbers(size * size), size, size),
            c = new(size, size);
        double seconds = Measurement
            .Best(() =>
            {
                Array.Clear(c.Data);
                Product.Accumulate(1, a, b, c);
                return c;
            })
            .Seconds;

        T[] x = Numbers(size);
        return Measurement
            .Report(seconds, ("error", c.Times(x).Zip(a.Times(b.Times(x)), (p, q) => Scalar.Abs(p - q)).Max(), 1e-11))
            .Doing((typeof(T) == typeof(double) ? 2 : 8) * Math.Pow(size, 3));
    }
}
