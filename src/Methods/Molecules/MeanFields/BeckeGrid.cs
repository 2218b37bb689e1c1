namespace Gf.Typed.Molecules;

/// <summary>The points on which exchange and correlation are integrated: spheres around each nucleus, weighted by Becke's fuzzy cells.</summary>
public sealed record BeckeGrid
{
    private static readonly int[] PeriodEnds = [2, 10, 18, 36, 54, 86];

    /// <summary>The spheres of an atom from Li to Ne. Hydrogen has a quarter fewer, and each later period a quarter more.</summary>
    public int Spheres
    {
        get;
        init => field = Require.Between(value, 10, 1000, nameof(Spheres));
    } = 60;

    /// <summary>The spherical harmonics that are integrated exactly where bonds are. Near a nucleus and far out the degree is lower.</summary>
    public int Degree
    {
        get;
        init => field = Require.Between(value, 5, 131, nameof(Degree));
    } = 41;

    /// <summary>The rows x, y, z and weight of all points of one atom.</summary>
    internal Dense<double> Around(Molecule molecule, int index, double[][] frame)
    {
        Atom atom = molecule.Atoms[index];
        int period = 1 + PeriodEnds.Count(end => end < atom.Element.Number),
            count = Spheres * (period + 2) / 4;
        double bond = molecule.Atoms.Where(other => !ReferenceEquals(other, atom)).Select(atom.DistanceTo).DefaultIfEmpty(2).Min(),
            scale = atom.Element.Number is 3 or 4 or 11 or 12 or 19 or 20 ? 7 : 5;

        // The radii of Mura and Knowles.
        (double R, double Weight, SphereRule.Node[] Nodes)[] spheres =
        [
            .. from i in Enumerable.Range(0, count)
            let x = (i + 0.5) / count
            let r = -scale * Math.Log(1 - x * x * x)
            select (
                r,
                12 * Math.PI * r * r * scale * x * x / ((1 - x * x * x) * count),
                SphereRule.Of(DegreeAt(r / Math.Min(bond, 3), r, period))
            ),
        ];
        var points = new Dense<double>(4, spheres.Sum(sphere => sphere.Nodes.Length));
        int at = 0;
        foreach ((double r, double weight, SphereRule.Node[] nodes) in spheres)
        {
            Place(atom.Place, frame, r, weight, nodes, points.ColumnRange(at, nodes.Length));
            at += nodes.Length;
        }
        CellWeights.Apply(molecule, index, points);
        return points;
    }

    [System.Runtime.CompilerServices.MethodImpl(Simd.Hot)]
    private static void Place(double[] centre, double[][] frame, double r, double weight, SphereRule.Node[] nodes, Dense<double> points)
    {
        for (int i = 0; i < nodes.Length; i++)
        {
            for (int axis = 0; axis < 3; axis++)
                points[axis, i] =
                    centre[axis] + r * (nodes[i].X * frame[0][axis] + nodes[i].Y * frame[1][axis] + nodes[i].Z * frame[2][axis]);
            points[3, i] = weight * nodes[i].Weight;
        }
    }

    /// <summary>By the radius as a share of the shortest bond, and in bohr. With d electrons the density is not spherical even close in.</summary>
    private int DegreeAt(double ofBond, double r, int period) =>
        ofBond < 0.15 && period < 4 ? Degree * 11 / 41
        : ofBond < 0.3 ? Degree * 17 / 41
        : ofBond < 0.45 || r > 6.5 ? Degree * 23 / 41
        : Degree;
}
