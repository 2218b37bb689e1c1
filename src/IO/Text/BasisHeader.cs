namespace Gf.Typed.IO;

/// <summary>The lines of our text header that give a basis, and the first column that goes with them.</summary>
internal static class BasisHeader
{
    public static IEnumerable<string> Lines(IMesh mesh)
    {
        (MeshInfo info, StoredBasis basis) = (MeshInfo.Of(mesh), StoredBasis.Of(mesh));
        (string Key, double[]? Numbers)[] lines =
        [
            ("count", [basis.Count]),
            ("omega_max", info.OmegaMax is { } cutoff ? [cutoff] : null),
            ("epsilon", info.Epsilon is { } epsilon ? [epsilon] : null),
            ("poles", basis.Poles),
            (TriqsLayout.TimesMember, basis.Times),
            (TriqsLayout.IndicesMember, basis.Indices),
        ];
        return from line in lines
               where line.Numbers is not null
               select $"# {line.Key} = {string.Join(' ', line.Numbers!.Select(x => Invariant($"{x}")))}";
    }

    /// <summary>The time, the frequency, or the number of the coefficient.</summary>
    public static double FirstColumn(IMesh mesh, int position) => mesh is IAxis axis ? axis[position] : position;

    /// <summary>The mesh, with the first column checked against it.</summary>
    public static IMesh Mesh(MeshInfo info, ILookup<string, string> header, List<NumberRow> rows)
    {
        double[]? Numbers(string key) =>
            header[key].FirstOrDefault() is { } line
                ?
                [
                    .. line.Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries)
                        .Select(cell => Cells.Number(cell) ?? throw OwnText.Damaged(key)),
                ]
                : null;
        double Number(string key) => Numbers(key) is [> 0 and var only] ? only : throw OwnText.Damaged(key);
        if (StoredBasis.Family(info.Kind) is StoredBasis.Ir or StoredBasis.Dlr)
            info = info with { OmegaMax = Number("omega_max"), Epsilon = Number("epsilon") };
        IMesh mesh = Untyped.Checked(() =>
            new StoredBasis(
                (int)Number("count"),
                Numbers("poles"),
                Numbers(TriqsLayout.TimesMember),
                Numbers(TriqsLayout.IndicesMember)
            ).Mesh(info)
        );
        if (mesh.Size != rows.Count)
            throw rows[^1].Problem($"the mesh of the header has {mesh.Size} points, and there are {rows.Count} rows");
        foreach ((int position, NumberRow row) in rows.Index())
            if (FirstColumn(mesh, position) is var expected && Math.Abs(row.Values[0] - expected) > 1e-5 * Math.Abs(expected))
                throw row.Problem(Invariant($"the first column is {row.Cells[0]}, where the mesh of the header has {expected}"));
        return mesh;
    }
}
