namespace Gf.Typed.IO;

/// <summary>
/// What the columns after the first mean: for each function and each of its elements, row after row, the value and then
/// its error bars.
/// </summary>
internal sealed record TextLayout(string Path, ImmutableArray<TextEntry> Entries)
{
    public List<StoredFunction> Functions(List<NumberRow> rows, IMesh mesh)
    {
        List<StoredFunction> functions = [];
        int start = 1;
        foreach (TextEntry entry in Entries)
        {
            (int height, int width) = entry.Shape ?? (1, 1);
            IGf Gather(int offset, Func<NumberRow, int, Complex> read) =>
                Untyped.Function(
                    mesh,
                    height,
                    width,
                    [
                        .. rows.SelectMany(row =>
                            Enumerable
                                .Range(0, height * width)
                                .Select(element => read(row, start + element * (entry.Parts + entry.Errors) + offset))
                        ),
                    ]
                );
            static double Bar(NumberRow row, int column) =>
                row.Values[column] >= 0 ? row.Values[column] : throw row.NegativeErrorBar(column);

            functions.Add(
                new(Gather(0, (row, at) => new(row.Values[at], entry.Parts == 2 ? row.Values[at + 1] : 0)), Path, entry.Block)
                {
                    ScalarTarget = entry.Shape is null,
                    Errors =
                        entry.Errors == 0
                            ? null
                            : Gather(entry.Parts, (row, at) => new(Bar(row, at), entry.Parts == 2 ? Bar(row, at + entry.Errors - 1) : 0)),
                }
            );
            start += (int)entry.Width;
        }
        return functions;
    }
}
