using MathNet.Numerics.Distributions;

namespace Gf.Typed.Tests;

/// <summary>Seeded random values.</summary>
internal static class Draws
{
    public static Complex Gaussian(this Random random) => new(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1));

    public static Matrix Gaussian(this Random random, int rows, int columns) => Matrix.Create(rows, columns, (_, _) => random.Gaussian());

    public static Matrix Unitary(this Random random, int size) => Matrix.FromMathNet(random.Gaussian(size, size).ToMathNet().QR().Q);

    /// <summary>Units of any lengths and angles.</summary>
    public static BravaisLattice Lattice(this Random random, int dimension)
    {
        double Component(int unit, int axis) =>
            axis >= dimension ? 0
            : axis == unit ? 1 + random.NextDouble()
            : 0.9 * random.NextDouble() - 0.45;
        return new([
            .. Enumerable.Range(0, dimension).Select(unit => new Cartesian(Component(unit, 0), Component(unit, 1), Component(unit, 2))),
        ]);
    }

    public static KPoint K(this Random random, int dimension) =>
        new(random.NextDouble(), dimension > 1 ? random.NextDouble() : 0, dimension > 2 ? random.NextDouble() : 0);

    public static Gf<TMesh> WithNoise<TMesh>(this Gf<TMesh> g, double sigma, int seed = 1, bool real = false)
        where TMesh : IMesh
    {
        var random = new Random(seed);
        return g
            + sigma * g.Mesh.Tabulate(_ => Matrix.Create(g.Rows, g.Columns, (_, _) => real ? random.Gaussian().Real : random.Gaussian()));
    }
}
