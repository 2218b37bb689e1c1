namespace Gf.Typed.IO;

/// <summary>What an archive holds at one path.</summary>
/// <param name="Path">The path.</param>
/// <param name="Kind">
/// <c>function</c>, <c>blocks</c>, <c>tail</c>, <c>histogram</c>, <c>configuration</c>, <c>pool</c>, <c>samples</c>, <c>list</c> or <c>group</c>; <c>text</c>, <c>bool</c>,
/// <c>integer</c>, <c>real</c> or <c>complex</c>; <c>link</c> if it leads nowhere or to another file; else <c>other</c>.
/// </param>
/// <param name="Shape">Of the values, and empty for a single one; of blocks, a list or a group, the number of members.</param>
/// <param name="Tag">The type that TRIQS noted, if any.</param>
public sealed record ArchiveEntry(string Path, string Kind, ImmutableArray<int> Shape, string? Tag)
{
    /// <inheritdoc/>
    public bool Equals(ArchiveEntry? other) =>
        other is not null && (Path, Kind, Tag) == (other.Path, other.Kind, other.Tag) && Shape.SequenceEqual(other.Shape);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Path, Kind);

    /// <summary>The kind, the shape and the tag.</summary>
    public override string ToString() =>
        $"{Kind}{(Shape.IsEmpty ? "" : $" [{string.Join(", ", Shape)}]")}{(Tag is null ? "" : $" ({Tag})")}";
}
