using static Gf.Typed.IO.TriqsLayout;

namespace Gf.Typed.IO;

/// <summary>One mesh group of any TRIQS generation: what it says, and the mesh itself.</summary>
internal static class TriqsMeshReader
{
    /// <param name="mesh">The group.</param>
    /// <param name="tag">Its tag, or in TRIQS 1 that of the function.</param>
    /// <param name="size">The length of the data along this axis.</param>
    public static MeshInfo Describe(Hdf5Node mesh, string tag, int size)
    {
        string kind = KindOf(tag);
        if ((mesh.Find("size") ?? mesh.Find("n_tau"))?.Number() is { } stated && stated != size)
            throw mesh.Problem(Invariant($"the mesh has {stated} points, but the data have {size}"));

        Hdf5Node domain = mesh.Find("domain") ?? mesh;
        var axis = new MeshInfo(kind, size);
        if (
            kind is MeshInfo.MatsubaraKind or MeshInfo.ImaginaryTimeKind
            || StoredBasis.Family(kind) is not null
            || domain.Find("statistic") is not null
        )
        {
            axis = axis with
            {
                Beta = Finite(domain["beta"]),
                Statistic = domain["statistic"].Text() switch
                {
                    "F" or "Fermion" => Statistic.Fermion,
                    "B" or "Boson" => Statistic.Boson,
                    var other => throw domain.Problem($"the statistic '{other}' is neither F nor B"),
                },
            };
        }
        if (StoredBasis.Family(kind) is StoredBasis.Ir or StoredBasis.Dlr)
            return axis with { OmegaMax = Finite(mesh["w_max"]), Epsilon = Finite(mesh["eps"]) };
        return kind switch
        {
            MeshInfo.MatsubaraKind => axis with
            {
                PositiveOnly = ((mesh.Find("positive_freq_only") ?? mesh.Find("start_at_0"))?.Number() ?? 0) != 0,
            },
            MeshInfo.ImaginaryTimeKind => axis with
            {
                Uniform = (mesh.Find("kind")?.Number() ?? 1) == 1,
                HalfBins = mesh.Find("kind")?.Number() == 0,
            },
            MeshInfo.RealFrequencyKind or MeshInfo.RealTimeKind => axis with
            {
                Uniform = true,
                Min = Finite(mesh["min"]),
                Max = Finite(mesh["max"]),
            },
            _ => (mesh.Find("dims") ?? mesh.Find("periodization_matrix"))?.Numbers() switch
            {
                [var a, var b, var c] => axis with { Dims = ((int)a, (int)b, (int)c) },
                [var a, _, _, _, var b, _, _, _, var c] => axis with { Dims = ((int)a, (int)b, (int)c) },
                _ => axis,
            },
        };
    }

    public static IMesh Read(Hdf5Node group, MeshInfo axis)
    {
        try
        {
            IMesh mesh = Untyped.Checked(() =>
                axis.Kind switch
                {
                    MeshInfo.ZoneKind => new BrillouinZone(TorusOf(group, axis)),
                    MeshInfo.LatticeKind => new PeriodicLattice(TorusOf(group, axis)),
                    MeshInfo.PathKind => PathOf(group, axis),
                    _ when StoredBasis.Family(axis.Kind) is not null => BasisOf(group, axis).Mesh(axis),

                    // TRIQS 1 has times at the centres (kind 0) or the starts (kind 2) of bins.
                    _ => axis.Mesh(
                        axis.Uniform == false
                            ?
                            [
                                .. Enumerable
                                    .Range(0, axis.Size)
                                    .Select(i => (i + (axis.HalfBins ? 0.5 : 0)) * axis.Beta!.Value / axis.Size),
                            ]
                            : null
                    ),
                }
            );
            return mesh.Size == axis.Size ? mesh : throw group.Problem($"the mesh has {mesh.Size} points, but the data have {axis.Size}");
        }
        catch (FileProblem problem) when (!problem.Message.StartsWith(group.Path, StringComparison.Ordinal))
        {
            throw new FileProblem($"{group.Path}: {problem.Message}");
        }
    }

    private static StoredBasis BasisOf(Hdf5Node group, MeshInfo axis)
    {
        if (StoredBasis.Family(axis.Kind) == StoredBasis.Dlr)
        {
            double[] poles = group["dlr_freq"].Numbers();
            return new(poles.Length, poles, group["dlr_it"]["it"].Numbers(), group["dlr_if"]["if"].Numbers());
        }
        Hdf5Node domain = group.Find("domain") ?? group;
        return new(
            (int?)(domain.Find("max_n") ?? domain.Find("n_max"))?.Number() ?? axis.Size,
            null,
            group.Find(TimesMember)?.Numbers(),
            group.Find(IndicesMember)?.Numbers()
        );
    }

    private static Torus TorusOf(Hdf5Node group, MeshInfo axis)
    {
        if (axis.Dims is not var (a, b, c))
            throw group.Problem("the member 'dims' is missing");
        if (group.Find("periodization_matrix")?.Numbers().Where((_, i) => i % 4 != 0).Any(entry => entry != 0) == true)
            throw group.Problem("a periodization matrix that is not diagonal cannot be read");
        int[] counts = [a, b, c];
        BravaisLattice lattice =
            LatticeOf(
                group,
                least: c > 1 ? 3
                    : b > 1 ? 2
                    : 1
            ) ?? FromSteps(group, counts, axis.Kind == MeshInfo.ZoneKind);
        Torus torus = Torus.Of(lattice, counts[..lattice.Dimension]);
        return group.Find(ShiftMember) is { } shift
            ? torus.WithShift(Points(shift) is [var steps] ? steps : throw shift.Problem("three numbers are expected here"))
            : torus;
    }

    /// <summary>Null if the file has none. A mesh can have more dimensions than its lattice, which then gets Cartesian units.</summary>
    private static BravaisLattice? LatticeOf(Hdf5Node group, int least)
    {
        Hdf5Node holder = group.Find("brillouin_zone") ?? group.Find("bz") ?? group;
        if ((holder.Find("bravais_lattice") ?? holder.Find("bl"))?["units"] is not { } stored)
            return null;
        return new BravaisLattice(Vectors(stored)).Completed(least);
    }

    /// <summary>Early files have only the steps between neighbouring points.</summary>
    private static BravaisLattice FromSteps(Hdf5Node group, int[] counts, bool zone) =>
        zone
            ? new([.. new BravaisLattice([.. Vectors(group["units"]).Select((step, axis) => counts[axis] * step)]).ReciprocalUnits])
            : new(Vectors(group["units"]));

    private static KPath PathOf(Hdf5Node group, MeshInfo axis)
    {
        (string[] labels, KPoint[] corners) = (
            [.. InOrder(group["labels"].Children).Select(label => label.Text())],
            Points(group["corners"])
        );
        return labels.Length == corners.Length && LatticeOf(group, 1) is { } lattice
            ? new(lattice, labels.Zip(corners, (label, k) => (label, k)), axis.Size)
            : throw group.Problem("the lattice or a label is missing");
    }

    private static Cartesian[] Vectors(Hdf5Node rows) =>
        rows.Shape is [> 0, >= 1 and <= 3 and var width]
            ? [.. rows.Numbers().Chunk(width).Select(x => new Cartesian(x[0], x.ElementAtOrDefault(1), x.ElementAtOrDefault(2)))]
            : throw rows.Problem("rows of up to three numbers are expected here");

    private static KPoint[] Points(Hdf5Node rows) => [.. Vectors(rows).Select(k => new KPoint(k.X, k.Y, k.Z))];

    private static double Finite(Hdf5Node node) =>
        node.Number() is var value && double.IsFinite(value) ? value : throw node.Problem("the value is NaN or infinite");
}
