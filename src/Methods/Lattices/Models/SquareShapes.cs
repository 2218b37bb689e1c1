using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Lattices;

/// <summary>G = 1 / M(sqrt(z^2 - v^2), sqrt(z^2 - 1)), with the van Hove peaks at ±v and Gauss' mean M.</summary>
internal readonly struct RectangularBand(double scale) : IBandShape
{
    private readonly double peak = Math.Abs(1 - scale) / (1 + scale);

    public Landmarks Landmarks => new([-1, 1], [-peak, peak]);

    [MethodImpl(Simd.Hot)]
    public ComplexLanes<TLanes> At<TLanes>(ComplexLanes<TLanes> z)
        where TLanes : unmanaged, ILanes<TLanes> => ArithmeticGeometricMean.Reciprocal(peak == 0 ? z : Tree.Root(z, peak), Tree.Root(z, 1));

    public double Moment(int m)
    {
        (double first, double second) = (1 / (1 + scale), scale / (1 + scale));
        return Enumerable
            .Range(0, m + 1)
            .Sum(k =>
                Walks.Scaled(Walks.Binomial(m, k) * Walks.Chain(k) * Walks.Chain(m - k), 2, m)
                * Math.Pow(first, k)
                * Math.Pow(second, m - k)
            );
    }
}

/// <summary>2 e^2 - 1 is the square lattice, so G = (4/3) z G_square(2 z^2 - 1).</summary>
internal readonly struct LiebBands : IBandShape
{
    public Landmarks Landmarks => new([-1, 1], [-Math.Sqrt(0.5), Math.Sqrt(0.5)], FlatBand: 0);

    [MethodImpl(Simd.Hot)]
    public ComplexLanes<TLanes> At<TLanes>(ComplexLanes<TLanes> z)
        where TLanes : unmanaged, ILanes<TLanes> => 2.0 / 3 * z * ArithmeticGeometricMean.Reciprocal(z * z - 0.5, z * Tree.Root(z, 1));

    public double Moment(int m) =>
        m == 0 ? 1
        : m % 2 == 1 ? 0
        : 2.0 / 3 * Walks.Scaled(Walks.Shifted(m / 2, 4, Walks.Square), 8, m / 2);
}

/// <summary>G = 1 / M(sqrt z, sqrt((z + sqrt(z^2 - 1)) / 2))^2 (Joyce, J. Math. Phys. 12, 1390).</summary>
internal readonly struct BccBand : IBandShape
{
    public Landmarks Landmarks => new([], [0]);

    [MethodImpl(Simd.Hot)]
    public ComplexLanes<TLanes> At<TLanes>(ComplexLanes<TLanes> z)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        ComplexLanes<TLanes> root = ArithmeticGeometricMean.Reciprocal(z.UpperRoot(), (0.5 * (z + Tree.Root(z, 1))).UpperRoot());
        return root * root;
    }

    public double Moment(int m) => Walks.Scaled(BigInteger.Pow(Walks.Chain(m), 3), 8, m);
}
