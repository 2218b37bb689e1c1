using MathNet.Numerics.Distributions;

namespace Gf.Typed.Tests;

/// <summary>Seeded random values.</summary>
internal static class Draws
{
    public static Complex Gaussian(this Random random) => new(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1));

    public static Matrix Gaussian(this Random random, int rows, int columns) => Matrix.Create(rows, columns, (_, _) => random.Gaussian());

    public static Matrix Unitary(this Random random, int size) => Matrix.FromMathNet(random.Gaussian(size, size).ToMathNet().QR().Q);

    public static Gf<TMesh> WithNoise<TMesh>(this Gf<TMesh> g, double sigma, int seed = 1, bool real = false)
        where TMesh : IMesh
    {
        var random = new Random(seed);
        return g
            + sigma * g.Mesh.Tabulate(_ => Matrix.Create(g.Rows, g.Columns, (_, _) => real ? random.Gaussian().Real : random.Gaussian()));
    }
}
