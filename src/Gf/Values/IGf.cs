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
}
