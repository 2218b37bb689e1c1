namespace Gf.Typed.Numerics;

/// <summary>The numbering of the powers (t, u, v) of monomials and of Hermite Gaussians: by rising degree, so that lists nest.</summary>
internal static class Hermite
{
    /// <summary>Three shells of l = 7 and two derivatives.</summary>
    public const int MostDegree = 23;

    /// <summary>For each power, the way down to it along one axis.</summary>
    public static readonly Step[] Steps = Tabulate();

    /// <summary>The number of powers up to a degree.</summary>
    [MethodImpl(Simd.Inline)]
    public static int Count(int degree) => (degree + 1) * (degree + 2) * (degree + 3) / 6;

    [MethodImpl(Simd.Inline)]
    public static int Index(int t, int u, int v) => Count(t + u + v - 1) + (u + v) * (u + v + 1) / 2 + v;

    private static Step[] Tabulate()
    {
        var steps = new Step[Count(MostDegree)];
        for (int t = 0; t <= MostDegree; t++)
        {
            for (int u = 0; t + u <= MostDegree; u++)
            {
                for (int v = t + u == 0 ? 1 : 0; t + u + v <= MostDegree; v++)
                    steps[Index(t, u, v)] =
                        t > 0 ? new(t, u, v, 0, Index(t - 1, u, v), Index(Math.Max(t - 2, 0), u, v), t - 1)
                        : u > 0 ? new(t, u, v, 1, Index(0, u - 1, v), Index(0, Math.Max(u - 2, 0), v), u - 1)
                        : new(t, u, v, 2, Index(0, 0, v - 1), Index(0, 0, Math.Max(v - 2, 0)), v - 1);
            }
        }
        return steps;
    }

    /// <summary>A power, the indices of those that are one and two lower along an axis, and the exponent of the first there.</summary>
    public readonly record struct Step(int T, int U, int V, int Axis, int Lower, int Lowest, double Exponent);
}
