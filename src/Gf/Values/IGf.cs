namespace Gf.Typed;

/// <summary>
/// A function whose mesh is known only at run time, as when browsing a file. Match it against a
/// <see cref="Gf{TMesh}"/> to compute with it.
/// </summary>
public interface IGf
{
    /// <summary>The mesh.</summary>
    IMesh Mesh { get; }

    /// <summary>The number of rows of each value.</summary>
    int Rows { get; }

    /// <summary>The number of columns of each value.</summary>
    int Columns { get; }

    /// <summary>All numbers, by point, then row, then column.</summary>
    ReadOnlySpan<Complex> Values { get; }

    /// <summary>The same without a copy: a row for each point, and a column for each element.</summary>
    internal Dense<Complex> Table { get; }
}

/// <summary>
/// A function seen through a base type of its mesh: every <c>Gf&lt;Ir&lt;Fermion&gt;&gt;</c> is an
/// <c>IGf&lt;ICompactMesh&lt;Fermion&gt;&gt;</c>. So one method serves a family of meshes and still knows the statistics.
/// </summary>
/// <typeparam name="TMesh">The mesh, or a base type of it.</typeparam>
public interface IGf<out TMesh> : IGf
    where TMesh : IMesh
{
    /// <summary>The mesh.</summary>
    new TMesh Mesh { get; }
}

internal static class Rebuilding
{
    /// <summary>The function with the shape of this one, and another mesh and table. The table is taken over.</summary>
    public static Gf<TMesh> With<TMesh>(this IGf shape, TMesh mesh, Dense<Complex> table)
        where TMesh : IMesh => new(mesh, shape.Rows, shape.Columns, table.Data);

    /// <summary>The same numbers on a mesh of equal size.</summary>
    public static Gf<TMesh> Relabelled<TMesh>(this IGf g, TMesh mesh)
        where TMesh : IMesh => new(mesh, g.Rows, g.Columns, g.Table.Data, knownFinite: true);
}
