using Gf.Typed.Gw;
using Gf.Typed.Numerics;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>Crystal archives: a periodic mean field with its fitted integrals, as <c>tools/export_pyscf.py</c> writes them.</summary>
public static class CrystalFile
{
    internal const string Format = "GfCrystal";
    private const int Version = 1;

    /// <summary>Whether a file calls itself one.</summary>
    internal static bool IsOne(string file) =>
        Archive.Reading(file, "/", root => root.TextAttribute("Format") == Format).IfFail(false);

    /// <summary>The mean field, after checks of every part. The integrals stay in the file, which must not change, and are read a block at a time.</summary>
    public static Fin<CrystalMeanField> Read(string file) => Archive.Reading(file, "/", root =>
        {
            if (root.TextAttribute("Format") != Format)
                throw new FileProblem("this is no crystal archive: its attribute Format is not GfCrystal.");
            if (root.NumberAttribute("version") is var version and not Version)
                throw new FileProblem(
                    Invariant($"the archive has version {version}, and this release reads version {Version}. Use a newer release.")
                );
            CrystalMeanField field = Field(root);
            field = field with { Stored = new CrystalBlocks(file, root["fitting"], field).Read };
            try
            {
                RequireConsistent(field, Matrices(root["vxc"], field.Size, field.Spins.Length, field.KPoints.Length));
            }
            catch (NotFiniteNumberException)
            {
                throw new FileProblem("the orbitals, the matrices or the integrals are so large that their products overflow.");
            }
            return field;
        });

    private static CrystalMeanField Field(Hdf5Node root)
    {
        if (root["energies"].Shape is not [(1 or 2) and var spins, > 0 and var count, > 0 and var n])
            throw root["energies"].Problem("the shape must be 1 or 2 spins by k-points by orbitals");
        double[][] units = Rows(root["lattice"], 3, 3),
            points = Rows(root["kpoints"], count, 3),
            energies = Rows(root["energies"], spins, count, n),
            occupations = Rows(root["occupations"], spins, count, n);
        if (occupations.SelectMany(row => row).Any(f => f is < -1e-6 or > 1 + 1e-6))
            throw root["occupations"].Problem("occupations are those of one spin, from 0 to 1");
        if (energies.Any(row => row.Zip(row.Skip(1), (a, b) => a > b + 1e-8).Contains(true)))
            throw root["energies"].Problem("the levels of a k-point must rise");
        IEnumerable<BlochOrbitals> orbitals = Matrices(root["orbitals"], n, spins, count)
            .Select((c, i) => new BlochOrbitals([.. energies[i]], [.. occupations[i].Select(f => Math.Clamp(f, 0, 1))], c));
        BravaisLattice lattice = Untyped.Checked(
            () => new BravaisLattice([.. units.Select(a => new Cartesian(a[0], a[1], a[2]))]),
            "/lattice"
        );
        return Untyped.Checked(() => new CrystalMeanField(lattice, [.. points.Select(k => new KPoint(k[0], k[1], k[2]))]), "/kpoints") with
        {
            Spins = [.. orbitals.Chunk(count).Select(spin => spin.ToImmutableArray())],
            Centres = root.Find("centres") is { } centres ? [.. Rows(centres, n, 3).Select(r => new Cartesian(r[0], r[1], r[2]))] : null,
            Overlap = [.. Matrices(root["overlap"], n, count)],
            Core = [.. Matrices(root["hcore"], n, count)],
            Gradient = [.. Matrices(root["gradient"], n, count, 3).Chunk(3)],
        };
    }

    private static void RequireConsistent(CrystalMeanField field, Matrix[] potentials)
    {
        ImmutableArray<Matrix> hartree = field.Hartree(field.Charges());
        foreach ((int c, BlochOrbitals own) in field.Spins.SelectMany(spin => spin).Index())
        {
            (int spin, int k) = Math.DivRem(c, hartree.Length);
            Matrix Between(Matrix m) => own.Coefficients.Adjoint() * m * own.Coefficients;
            if ((Between(field.Overlap[k]) - 1).MaxNorm() > 1e-5)
                throw new FileProblem(
                    $"the orbitals of spin {spin} at k-point {k} are not orthonormal. Each must be a column, and none may have been removed as linearly dependent."
                );
            if (
                (Between(field.Core[k] + hartree[k] + potentials[c]) - Matrix.Diagonal([.. own.Energies.Select(e => (Complex)e)])).MaxNorm()
                is var error
                    and > 3e-3
            )
                throw new FileProblem(
                    Invariant(
                        $"the orbitals of spin {spin} at k-point {k} miss diagonalising hcore + J + vxc by {error:G2} hartree. The field is not converged, or the integrals are not its own."
                    )
                );
        }
    }

    private static double[][] Rows(Hdf5Node node, params int[] shape) =>
        node.Content == Hdf5Content.Complex
            ? throw node.Problem("real numbers are expected here")
            : [.. Finite(node, Shaped(node, shape).Numbers()).Chunk(shape[^1])];

    private static Matrix[] Matrices(Hdf5Node node, int size, params int[] leading) =>
        [
            .. Finite(node, Shaped(node, [.. leading, size, size]).Complexes())
                .Chunk(size * size)
                .Select(values => new Matrix(values, size, size)),
        ];

    internal static Hdf5Node Shaped(Hdf5Node node, params int[] shape) =>
        node.ValueShape.SequenceEqual(shape)
            ? node
            : throw node.Problem($"the shape is [{string.Join(", ", node.ValueShape)}], where [{string.Join(", ", shape)}] belongs");

    private static T[] Finite<T>(Hdf5Node node, T[] values)
        where T : unmanaged, System.Numerics.INumberBase<T> =>
        Vectors.IndexOfNonFinite<T>(values) < 0 ? values : throw node.Problem("there is NaN or infinity here");
}
