using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Molecules;

/// <summary>Becke's partition of space among the atoms, with the walls moved towards hydrogen and helium. Other sizes gain nothing.</summary>
internal static class CellWeights
{
    private const double Shift = 0.12;

    /// <summary>Multiplies the weights, the last of four rows, by the share of one atom.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Apply(Molecule molecule, int own, Dense<double> points)
    {
        static double ShiftOf(Atom atom) => atom.Element.Number <= 2 ? Shift : 0;
        ImmutableArray<Atom> atoms = molecule.Atoms;
        var walls = new (double Inverse, double Shift)[atoms.Length * atoms.Length];
        for (int a = 0; a < atoms.Length; a++)
            for (int b = 0; b < a; b++)
                walls[a * atoms.Length + b] = (1 / atoms[a].DistanceTo(atoms[b]), ShiftOf(atoms[a]) - ShiftOf(atoms[b]));

        Vector<double>[] distances = new Vector<double>[atoms.Length],
            cells = new Vector<double>[atoms.Length];
        Vector<double> one = Vector<double>.One,
            half = new(0.5);
        var lanes = new Dense<double>(3, Vector<double>.Count);
        for (int at = 0; at < points.Columns; at += lanes.Columns)
        {
            int used = Math.Min(lanes.Columns, points.Columns - at);
            points.Part(0, at, 3, used).CopyTo(lanes);
            for (int a = 0; a < atoms.Length; a++)
            {
                Vector<double> x = new Vector<double>(lanes.Row(0)) - new Vector<double>(atoms[a].X),
                    y = new Vector<double>(lanes.Row(1)) - new Vector<double>(atoms[a].Y),
                    z = new Vector<double>(lanes.Row(2)) - new Vector<double>(atoms[a].Z);
                (distances[a], cells[a]) = (Vector.SquareRoot(x * x + y * y + z * z), one);
                for (int b = 0; b < a; b++)
                {
                    (double inverse, double shift) = walls[a * atoms.Length + b];
                    Vector<double> mu = (distances[a] - distances[b]) * inverse;
                    mu += (one - mu * mu) * shift;
                    for (int k = 0; k < 3; k++)
                        mu *= one + half - half * mu * mu;
                    cells[a] *= half - half * mu;
                    cells[b] *= half + half * mu;
                }
            }
            Vector<double> total = default;
            foreach (Vector<double> cell in cells)
                total += cell;
            for (int lane = 0; lane < used; lane++)
                points[3, at + lane] *= (cells[own] / total)[lane];
        }
    }
}
