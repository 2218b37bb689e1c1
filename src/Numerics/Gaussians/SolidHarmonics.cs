using static MathNet.Numerics.SpecialFunctions;

namespace Gf.Typed.Numerics;

/// <summary>
/// The polynomials r^l Y_lm with real Y of norm 1 and no Condon-Shortley sign: x, y, z for l = 1, and else m from -l to l.
/// </summary>
internal static class SolidHarmonics
{
    public const int MostDegree = 7;

    private static readonly Term[][]?[] Known = new Term[MostDegree + 1][][];

    /// <summary>The terms of each of the 2l + 1 polynomials.</summary>
    public static Term[][] Of(int l) =>
        Known[l] ??= [.. (l == 1 ? [1, -1, 0] : Enumerable.Range(-l, 2 * l + 1)).Select(m => Polynomial(l, m))];

    /// <summary>The real or imaginary part of (x + iy)^|m|, times a sum over powers of x^2 + y^2 and z.</summary>
    private static Term[] Polynomial(int l, int signed)
    {
        int m = Math.Abs(signed);
        double norm =
            Math.Sqrt((2 * l + 1) / (4 * Math.PI) * (m == 0 ? 1 : 2) * Factorial(l + m) * Factorial(l - m)) / Math.ScaleB(Factorial(l), m);
        List<Term> terms = [];
        for (int t = 0; 2 * t <= l - m; t++)
        {
            for (int y = signed < 0 ? 1 : 0; y <= m + 2 * t; y += 2)
            {
                double sum = 0;
                for (int u = 0; u <= t; u++)
                    if (y - 2 * u is var v and >= 0 && v <= m)
                        sum += ((t + v / 2) % 2 == 0 ? 1 : -1) * Binomial(t, u) * Binomial(m, v);
                if (sum != 0)
                    terms.Add(
                        new(m + 2 * t - y, y, l - m - 2 * t, norm * Math.ScaleB(sum * Binomial(l, t) * Binomial(l - t, m + t), -2 * t))
                    );
            }
        }
        return [.. terms];
    }

    /// <summary>Factor x^X y^Y z^Z.</summary>
    public readonly record struct Term(int X, int Y, int Z, double Factor);
}
