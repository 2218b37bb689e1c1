namespace Gf.Typed.IO;

/// <summary>The tables in a file of text or of NumPy, packed or not. The kind goes by the content.</summary>
internal static class TableFile
{
    /// <summary>One table, or several for an archive of NumPy.</summary>
    public static List<NumberTable> Tables(string file)
    {
        ArraySegment<byte> bytes = FileBytes.Read(file);
        return NpyArray.HasSignature(bytes) ? [NumpyTables.OfArray(NpyArray.Parse(bytes, "the array"))]
            : NumpyTables.IsZip(bytes) ? NumpyTables.OfArchive(bytes)
            : [NumberTable.Of(TextLines.Of(bytes))];
    }
}
