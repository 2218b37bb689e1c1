using System.Runtime.CompilerServices;

namespace Gf.Typed.Lattices;

/// <summary>The Bethe lattice of any coordination Z, from the chain at 2 to the semicircle at infinity.</summary>
internal readonly struct Tree(double coordination) : IBandShape
{
    /// <summary>(1 + 1 / (Z - 1)) / 2: the weight of the first step against that of all later ones, halved.</summary>
    private readonly double share = (1 + 1 / (coordination - 1)) / 2;

    public Landmarks Landmarks => new([], share == 1 ? [-1, 1] : []);

    /// <summary>sqrt(z^2 - edge^2), which tends to z.</summary>
    [MethodImpl(Simd.Inline)]
    public static ComplexLanes<TLanes> Root<TLanes>(ComplexLanes<TLanes> z, double edge)
        where TLanes : unmanaged, ILanes<TLanes> =>
        new ComplexLanes<TLanes>((z.Re - TLanes.All(edge)) * (z.Re + TLanes.All(edge)) - z.Im * z.Im, (z.Re + z.Re) * z.Im).UpperRoot();

    [MethodImpl(Simd.Hot)]
    public ComplexLanes<TLanes> At<TLanes>(ComplexLanes<TLanes> z)
        where TLanes : unmanaged, ILanes<TLanes> => ((1 - share) * z + share * Root(z, 1)).Reciprocal();

    /// <summary>The walks by their distance from the start, with the hopping 1/2 between all shells but the first two.</summary>
    public double Moment(int m)
    {
        double[] walks = [1, .. new double[m + 1]];
        for (int step = 0; step < m; step++)
        {
            double[] next = new double[m + 2];
            for (int d = 0; d <= step; d++)
            {
                next[d + 1] += walks[d] * (d == 0 ? share : 0.5);
                if (d > 0)
                    next[d - 1] += walks[d] / 2;
            }
            walks = next;
        }
        return walks[0];
    }
}
