using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Lattices;

/// <summary>
/// With unit hopping, h(u) = u / M(sqrt((u - 1)^3 (u + 3)), sqrt((u + 1)^3 (u - 3))) (Horiguchi, J. Math. Phys. 13, 1411). The
/// other shapes of this file are h at an algebraic function of z.
/// </summary>
internal readonly struct HoneycombBands : IBandShape
{
    public Landmarks Landmarks => new([-1, 1], [-1.0 / 3, 1.0 / 3]);

    /// <summary>h(u) / u at u = v + offset. The offset is kept apart so that a factor that vanishes with v keeps its digits.</summary>
    [MethodImpl(Simd.Hot)]
    public static ComplexLanes<TLanes> Reduced<TLanes>(ComplexLanes<TLanes> v, double offset = 0)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        // Near the Dirac point a + b cancels, and a / b is at the cut of the mean. So its first step is taken by hand.
        ComplexLanes<TLanes> below = v + (offset - 1),
            above = v + (offset + 1),
            first = (below * (v + (offset + 3))).UpperRoot(),
            second = (above * (v + (offset - 3))).UpperRoot(),
            a = below * first,
            b = above * second,
            arithmetic = ComplexLanes<TLanes>.Select(
                TLanes.GreaterThan(a.Dot(b), default),
                0.5 * (a + b),
                8 * (v + offset) * (a - b).Reciprocal()
            ),
            geometric = (below * above).UpperRoot() * (first * second).UpperRoot();
        return ArithmeticGeometricMean.Reciprocal(arithmetic, geometric);
    }

    [MethodImpl(Simd.Hot)]
    public ComplexLanes<TLanes> At<TLanes>(ComplexLanes<TLanes> z)
        where TLanes : unmanaged, ILanes<TLanes> => 9 * z * Reduced(3 * z);

    public double Moment(int m) => Walks.Scaled(Walks.Honeycomb(m), 3, m);
}

/// <summary>Two steps on the honeycomb lattice are one on the triangular one: u^2 = 9 z / 2 + 3.</summary>
internal readonly struct TriangularBand : IBandShape
{
    public Landmarks Landmarks => new([-2.0 / 3, 4.0 / 3], [-4.0 / 9], 1.0 / 3);

    [MethodImpl(Simd.Hot)]
    public ComplexLanes<TLanes> At<TLanes>(ComplexLanes<TLanes> z)
        where TLanes : unmanaged, ILanes<TLanes> => 4.5 * HoneycombBands.Reduced((4.5 * z + 3).UpperRoot());

    public double Moment(int m) => Walks.Scaled(Walks.Shifted(m, -3, k => Walks.Honeycomb(2 * k)) << m, 9, m);
}

/// <summary>The dispersive bands are the honeycomb's at u = 3z - 1.</summary>
internal readonly struct KagomeBands : IBandShape
{
    public Landmarks Landmarks => new([-2.0 / 3, 4.0 / 3], [0, 2.0 / 3], 1.0 / 3, -2.0 / 3);

    [MethodImpl(Simd.Hot)]
    public ComplexLanes<TLanes> At<TLanes>(ComplexLanes<TLanes> z)
        where TLanes : unmanaged, ILanes<TLanes> => 2 * (3 * z - 1) * HoneycombBands.Reduced(3 * z, -1);

    public double Moment(int m) => Walks.Scaled(2 * Walks.Shifted(m, 1, Walks.Honeycomb) + BigInteger.Pow(-2, m), 3, m + 1);
}

/// <summary>
/// G = 18 (p + q) h(u)^2 with p = sqrt(z^2 - 1/9), q = sqrt(z^2 - 1) and u^2 = 9 (z + p)(z + q). This is the product form of Joyce,
/// J. Phys. A 31, 5105, with the factor that vanishes at z = 0 divided out.
/// </summary>
internal readonly struct SimpleCubicBand : IBandShape
{
    public Landmarks Landmarks => new([], []);

    [MethodImpl(Simd.Hot)]
    public ComplexLanes<TLanes> At<TLanes>(ComplexLanes<TLanes> z)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        ComplexLanes<TLanes> p = Tree.Root(z, 1.0 / 3),
            q = Tree.Root(z, 1),
            u = 3 * ((z + p) * (z + q)).UpperRoot(),
            h = u * HoneycombBands.Reduced(u);
        return 18 * (p + q) * h * h;
    }

    public double Moment(int m) => Walks.Scaled(Walks.OfSum(m, Walks.Chain, Walks.Square), 6, m);
}

/// <summary>G = 8 (p + q)^2 h(u)^2 with r = sqrt(2z), p = sqrt(2z + 1), q = sqrt(2z - 3) and u = (r + p)(r + q), from the same paper.</summary>
internal readonly struct FccBand : IBandShape
{
    public Landmarks Landmarks => new([], [-0.5], 0.5);

    [MethodImpl(Simd.Hot)]
    public ComplexLanes<TLanes> At<TLanes>(ComplexLanes<TLanes> z)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        // u + 3 = (r + q)(r + p) + (r + q)(r - q) vanishes at the lower edge, with 2r + p - q = p + 3 p^2 / (2r + q).
        ComplexLanes<TLanes> r = (2 * z).UpperRoot(),
            p = (2 * z + 1).UpperRoot(),
            q = (2 * z - 3).UpperRoot(),
            v = (r + q) * (p + 3 * (2 * z + 1) * (2 * r + q).Reciprocal()),
            root = (p + q) * (v - 3) * HoneycombBands.Reduced(v, -3);
        return 8 * root * root;
    }

    public double Moment(int m) => Walks.Scaled(Walks.Shifted(m, -4, k => Walks.Diamond(2 * k)), 8, m);
}
