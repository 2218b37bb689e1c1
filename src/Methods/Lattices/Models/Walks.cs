using System.Numerics;

namespace Gf.Typed.Lattices;

/// <summary>Closed walks on lattices, counted exactly. Walks of m steps are the moment m of a band with unit hopping.</summary>
internal static class Walks
{
    public static BigInteger Binomial(int n, int k) =>
        Enumerable.Range(0, k).Aggregate(BigInteger.One, (product, j) => product * (n - j) / (j + 1));

    public static BigInteger Chain(int m) => m % 2 == 0 ? Binomial(m, m / 2) : 0;

    public static BigInteger Square(int m) => Chain(m) * Chain(m);

    public static BigInteger Honeycomb(int m) => m % 2 == 0 ? Sum(m / 2, k => BigInteger.Pow(Binomial(m / 2, k), 2) * Chain(2 * k)) : 0;

    public static BigInteger Diamond(int m) =>
        m % 2 == 0 ? Sum(m / 2, k => BigInteger.Pow(Binomial(m / 2, k), 2) * Chain(2 * k) * Chain(m - 2 * k)) : 0;

    /// <summary>The moment m of the sum of two independent energies.</summary>
    public static BigInteger OfSum(int m, Func<int, BigInteger> first, Func<int, BigInteger> second) =>
        Sum(m, k => Binomial(m, k) * first(k) * second(m - k));

    /// <summary>The moment m of a band that is moved by a constant.</summary>
    public static BigInteger Shifted(int m, int shift, Func<int, BigInteger> band) => OfSum(m, band, k => BigInteger.Pow(shift, k));

    /// <summary>walks / unit^m, although neither need fit a double.</summary>
    public static double Scaled(BigInteger walks, int unit, int m)
    {
        BigInteger divisor = BigInteger.Pow(unit, m);
        int shift = (int)Math.Max(0, 70 + divisor.GetBitLength() - walks.GetBitLength());
        return Math.ScaleB((double)((walks << shift) / divisor), -shift);
    }

    private static BigInteger Sum(int last, Func<int, BigInteger> term) =>
        Enumerable.Range(0, last + 1).Aggregate(BigInteger.Zero, (sum, k) => sum + term(k));
}
