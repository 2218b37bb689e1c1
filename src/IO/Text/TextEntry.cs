using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>One function, with no shape if it is a scalar. Each element has one or two parts, and up to as many error bars.</summary>
internal sealed partial record TextEntry(string? Block, (int Rows, int Columns)? Shape, int Parts, int Errors)
{
    public long Width => (Shape is var (rows, columns) ? (long)rows * columns : 1) * (Parts + Errors);

    public static TextEntry Of(StoredFunction stored, MeshInfo mesh)
    {
        static bool IsComplex(IGf? f) => f is not null && f.Values.ToArray().Any(value => value.Imaginary != 0);
        int parts = mesh.Kind == MeshInfo.MatsubaraKind || IsComplex(stored.Function) || IsComplex(stored.Errors) ? 2 : 1;
        return new(
            stored.Block,
            stored.ScalarTarget ? null : (stored.Function.Rows, stored.Function.Columns),
            parts,
            stored.Errors is null ? 0 : parts
        );
    }

    public static TextEntry? Parse(string text)
    {
        if (EntryPattern().Match(text) is not { Success: true, Groups: var found })
            return null;
        int parts = found[3].Value == "real" ? 1 : 2;
        return new(
            found[5].Success ? Uri.UnescapeDataString(found[5].Value) : null,
            found[1].Success ? ((int)Cells.Number(found[1].Value)!, (int)Cells.Number(found[2].Value)!) : null,
            parts,
            found[4].Success ? parts : 0
        );
    }

    public IEnumerable<string> ColumnNames()
    {
        (int rows, int columns) = Shape ?? (1, 1);
        string block = Block is null ? "" : string.Concat(Block.Select(c => char.IsLetterOrDigit(c) ? c : '_')) + "_";
        string[] parts = Parts == 1 ? ["value", "error"] : ["re", "im", "re_error", "im_error"];
        return from element in Enumerable.Range(0, rows * columns)
               from part in parts.Take(Parts + Errors)
               select block + (rows * columns == 1 ? part : $"{element / columns}_{element % columns}_{part}");
    }

    public List<double> Numbers(StoredFunction stored, int position)
    {
        List<double> numbers = [];
        for (int area = stored.Function.Rows * stored.Function.Columns, i = position * area; i < (position + 1) * area; i++)
        {
            numbers.AddRange(Numerics.Vectors.Doubles(stored.Function.Values.Slice(i, 1))[..Parts]);
            if (stored.Errors is not null)
                numbers.AddRange(Numerics.Vectors.Doubles(stored.Errors.Values.Slice(i, 1))[..Errors]);
        }
        return numbers;
    }

    public override string ToString() =>
        $"{(Shape is var (rows, columns) ? $"{rows}x{columns}" : "scalar")} {(Parts == 1 ? "real" : "complex")}{(Errors > 0 ? " with errors" : "")}{(Block is null ? "" : $" as {OwnText.Escaped(Block)}")}";

    [GeneratedRegex(@"^(?:scalar|([1-9]\d{0,4})x([1-9]\d{0,4})) (real|complex)( with errors)?(?: as (.+))?$")]
    private static partial Regex EntryPattern();
}
