namespace Gf.Typed.IO;

/// <summary>The tables in a file of text or of NumPy, packed or not. The kind goes by the content.</summary>
internal static class TableFile
{
    /// <summary>One table, or several for an archive of NumPy.</summary>
    /// <param name="file">The file.</param>
    /// <param name="columns">The roles of the columns if they are known, which lets text have words in those that are no numbers.</param>
    public static List<NumberTable> Tables(string file, ColumnRoles? columns = null)
    {
        ArraySegment<byte> bytes = FileBytes.Read(file);
        return NpyArray.HasSignature(bytes) ? [NumpyTables.OfArray(NpyArray.Parse(bytes, "the array"))]
            : NpzFile.IsZip(bytes) ? NpzFile.Tables(bytes)
            : [NumberTable.Of(TextLines.Of(bytes), columns)];
    }
}
