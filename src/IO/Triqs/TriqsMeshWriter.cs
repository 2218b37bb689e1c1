using System.Numerics;
using Gf.Typed.Numerics;
using static Gf.Typed.IO.TriqsLayout;

namespace Gf.Typed.IO;

/// <summary>A mesh as TRIQS stores it. One that TRIQS lacks gets a tag of ours, so that TRIQS cannot take it for another.</summary>
internal static class TriqsMeshWriter
{
    /// <summary>Whether TRIQS has every axis of the mesh.</summary>
    public static bool IsKnownToTriqs(IMesh mesh) => !Untyped.Axes(mesh).Any(axis => IsOwn(TagOfAxis(axis)));

    public static void Write(Hdf5Tree group, IMesh mesh)
    {
        if (mesh is IProduct<IMesh, IMesh>)
        {
            group.Attribute(TagAttribute, "MeshProduct");
            foreach ((int index, IMesh axis) in Untyped.Axes(mesh).Index())
                Write(group.Group(Invariant($"MeshComponent{index}")), axis);
            return;
        }

        var info = MeshInfo.Of(mesh);
        if (
            info.Uniform == false
            || (
                AxisHints.AxisOf(info.Kind) is null
                && StoredBasis.Family(info.Kind) is null
                && mesh is not (IMomentumMesh or PeriodicLattice)
            )
        )
            throw new FileProblem($"TRIQS has no such mesh ({info}). Write text, or interpolate to a uniform mesh first (--points).");
        if (info.PositiveOnly == true)
            throw new FileProblem("a product of meshes is stored with frequencies of both signs, and this one is positive-only.");
        Torus? torus = TorusOf(mesh);
        StoredBasis? basis = StoredBasis.Family(info.Kind) is null ? null : StoredBasis.Of(mesh);
        group.Attribute(TagAttribute, TagOfAxis(mesh));

        // The DLR came with TRIQS 3.2, which has no domain.
        Hdf5Tree? domain = info.Beta is { } beta
            ? (basis?.Poles is null ? group.Group("domain") : group)
                .Scalar("beta", beta)
                .Scalar("statistic", info.Statistic == Statistic.Fermion ? "F" : "B")
            : null;
        if (info is { OmegaMax: { } cutoff, Epsilon: { } epsilon })
            group.Scalar("w_max", cutoff).Scalar("eps", epsilon);

        if (torus is not null)
            WriteTorus(group, torus, mesh is BrillouinZone);
        else if (mesh is KPath path)
            WritePath(group, path);
        else if (basis?.Poles is not null)
            WriteDlr(group, StoredBasis.BasisOf(mesh)!, basis);
        else if (basis is not null)
            WriteBasis(group, domain!, basis);
        else if (info.Kind == MeshInfo.MatsubaraKind)
            group.Scalar("size", (long)info.Size).Scalar("positive_freq_only", 0);
        else
            group.Scalar("size", (long)info.Size).Scalar("min", info.Min ?? 0).Scalar("max", info.Max ?? info.Beta!.Value);
    }

    private static Torus? TorusOf(IMesh axis) => (axis as BrillouinZone)?.Torus ?? (axis as PeriodicLattice)?.Torus;

    private static string TagOfAxis(IMesh axis) => TagOf(MeshInfo.Of(axis).Kind, own: (TorusOf(axis)?.Shift ?? default) != default);

    private static void WriteBasis(Hdf5Tree group, Hdf5Tree domain, StoredBasis basis)
    {
        domain.Scalar("n_max", (ulong)basis.Count);
        if (basis is { Times: { } times, Indices: { } indices })
            group.Array(TimesMember, times).Array(IndicesMember, Array.ConvertAll(indices, n => (int)n));
    }

    private static void WriteDlr(Hdf5Tree group, IBasis mesh, StoredBasis basis)
    {
        Hdf5Tree Operators(string name, string tag) =>
            group.Group(name).Attribute(TagAttribute, tag).Scalar("lambda", mesh.Points.Functions.Cutoff).Array("rf", basis.Poles!);
        Hdf5Tree inTime = Operators("dlr_it", "cppdlr::imtime_ops").Array("it", basis.Times!),
            inFrequency = Operators("dlr_if", "cppdlr::imfreq_ops")
                .Scalar("statistic", mesh.Parity)
                .Array("if", Array.ConvertAll(basis.Indices!, n => (int)n));
        group.Array("dlr_freq", basis.Poles!);
        WithFactors(inTime, "it", mesh.Points.Functions.AtTimes(basis.Times), (name, m) => inTime.Array(name, m.Data, m.Rows, m.Columns));
        WithFactors(
            inFrequency,
            "if",
            mesh.Points.InFrequency(mesh.Parity).Rows,
            (name, m) => inFrequency.ComplexArray(name, m.Data, [m.Rows, m.Columns])
        );
    }

    /// <summary>TRIQS reads the matrix from coefficients to values, and LAPACK's factors of it, for which rows are columns.</summary>
    private static void WithFactors<T>(Hdf5Tree group, string axis, Dense<T> matrix, Action<string, Dense<T>> write)
        where T : unmanaged, INumberBase<T>
    {
        write($"cf2{axis}", matrix);
        var transposed = new Dense<T>(matrix.Columns, matrix.Rows);
        matrix.TransposeTo(transposed);
        if (matrix.Rows != matrix.Columns || Lu<T>.Of(transposed)?.Packed is not var (factors, swaps))
            return;
        factors.TransposeTo(transposed);
        write($"{axis}2cf_lu", transposed);
        group.Array($"{axis}2cf_piv", Array.ConvertAll(swaps, row => row + 1));
    }

    private static void WriteTorus(Hdf5Tree group, Torus torus, bool zone)
    {
        BravaisLattice space = torus.Lattice.Completed(3);
        group
            .Array(
                "units",
                Components(zone ? space.ReciprocalUnits.Select((unit, axis) => 1.0 / torus.Counts[axis] * unit) : space.Units, 3),
                3,
                3
            )
            .Array<long>("periodization_matrix", [torus.Counts.A, 0, 0, 0, torus.Counts.B, 0, 0, 0, torus.Counts.C], 3, 3);
        WriteLattice(zone ? group.Group("brillouin_zone") : group, torus.Lattice);
        if (torus.Shift != default)
            group.Array(ShiftMember, [torus.Shift.A, torus.Shift.B, torus.Shift.C], 1, 3);
    }

    private static void WritePath(Hdf5Tree group, KPath path)
    {
        WriteLattice(group, path.Lattice);
        group.Array(
            "corners",
            [.. path.Corners.SelectMany(corner => new[] { corner.K.A, corner.K.B, corner.K.C })],
            path.Corners.Length,
            3
        );
        foreach ((int index, (string label, _, _)) in path.Corners.Index())
            group.Group("labels").Attribute(TagAttribute, "List").Scalar(Invariant($"{index}"), label);
    }

    private static void WriteLattice(Hdf5Tree parent, BravaisLattice lattice) =>
        parent.Group("bravais_lattice").Array("units", Components(lattice.Units, lattice.Dimension), lattice.Dimension, lattice.Dimension);

    private static double[] Components(IEnumerable<Cartesian> vectors, int count) =>
        [.. from vector in vectors from axis in Enumerable.Range(0, count) select vector[axis]];
}
