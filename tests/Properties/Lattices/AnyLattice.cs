using Gf.Typed.Lattices;

namespace Gf.Typed.Tests.Lattices;

/// <summary>Every model lattice, with the bands of those that have a dispersion.</summary>
internal static class AnyLattice
{
    public static readonly ImmutableDictionary<
        string,
        (Func<double, ModelLattice> Make, Func<double, double, double, double[]>? Bands)
    > Kinds = new Dictionary<string, (Func<double, ModelLattice>, Func<double, double, double, double[]>?)>
    {
        ["bethe"] = (ModelLattice.Bethe, null),
        ["bethe-5"] = (d => ModelLattice.FiniteBethe(d, 5), null),
        ["box"] = (ModelLattice.Box, null),
        ["table"] = (
            d =>
                ModelLattice.Tabulated(
                    new(new RealFrequency(-0.6 * d, 1.4 * d, 21).Sample(w => Math.Max(0, 0.3 + Math.Sin(5 * w.Real / d))))
                ),
            null
        ),
        ["chain"] = (ModelLattice.Chain, (x, _, _) => [Math.Cos(x)]),
        ["square"] = (ModelLattice.Square, (x, y, _) => [(Math.Cos(x) + Math.Cos(y)) / 2]),
        ["rectangular"] = (d => ModelLattice.Rectangular(d, 0.3), (x, y, _) => [(Math.Cos(x) + (0.3 * Math.Cos(y))) / 1.3]),
        ["lieb"] = (ModelLattice.Lieb, (x, y, _) => [0, .. Pair(Math.Sqrt(2 + Math.Cos(x) + Math.Cos(y)) / 2)]),
        ["triangular"] = (ModelLattice.Triangular, (x, y, _) => [4 * Hexagonal(x, y) / 9]),
        ["honeycomb"] = (ModelLattice.Honeycomb, (x, y, _) => Pair(Math.Sqrt(3 + 2 * Hexagonal(x, y)) / 3)),
        ["kagome"] = (ModelLattice.Kagome, (x, y, _) => [-2.0 / 3, .. Pair(Math.Sqrt(3 + 2 * Hexagonal(x, y))).Select(f => (1 + f) / 3)]),
        ["sc"] = (ModelLattice.SimpleCubic, (x, y, z) => [(Math.Cos(x) + Math.Cos(y) + Math.Cos(z)) / 3]),
        ["bcc"] = (ModelLattice.Bcc, (x, y, z) => [Math.Cos(x) * Math.Cos(y) * Math.Cos(z)]),
        ["fcc"] = (ModelLattice.Fcc, (x, y, z) => [(Math.Cos(x) * Math.Cos(y) + Math.Cos(z) * (Math.Cos(x) + Math.Cos(y))) / 2]),
    }.ToImmutableDictionary();

    public static ModelLattice Model(this Random random, double halfBandwidth = 1) =>
        Kinds[Kinds.Keys.Order(StringComparer.Ordinal).ElementAt(random.Next(Kinds.Count))].Make(halfBandwidth);

    private static double Hexagonal(double x, double y) => Math.Cos(x) + Math.Cos(y) + Math.Cos(x + y);

    private static double[] Pair(double energy) => [-energy, energy];
}
