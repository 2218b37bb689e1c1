using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>An array in the .npy format of NumPy, versions 1 to 3: numbers of one type, or records of named numbers.</summary>
internal sealed partial class NpyArray
{
    /// <summary>The most real numbers in an array. As a table, each takes some 80 bytes.</summary>
    public const int MostNumbers = 1 << 24;

    private const int LongestHeader = 1 << 16;

    private readonly ArraySegment<byte> data;
    private readonly bool fortranOrder;

    private NpyArray(int[] shape, NpyField[] fields, bool fortranOrder, ArraySegment<byte> data) =>
        (Shape, Fields, this.fortranOrder, this.data) = (shape, fields, fortranOrder, data);

    public int[] Shape { get; }

    /// <summary>One field without a name, or those of a record.</summary>
    public NpyField[] Fields { get; }

    public long Count => Shape.Aggregate(1L, (count, length) => count * length);

    private static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static bool HasSignature(ReadOnlySpan<byte> bytes) => bytes.StartsWith(Signature);

    /// <param name="bytes">The content of the file.</param>
    /// <param name="name">What to call the array in a problem.</param>
    public static NpyArray Parse(ArraySegment<byte> bytes, string name)
    {
        var damaged = new FileProblem($"the NumPy header of {name} is damaged.");
        if (!HasSignature(bytes) || bytes.Count < 12)
            throw damaged;
        if (bytes[6] is not (1 or 2 or 3))
            throw new FileProblem($"{name} is in version {bytes[6]} of NumPy's format, and versions 1 to 3 are read.");
        int start = bytes[6] == 1 ? 10 : 12;
        long length =
            bytes[6] == 1 ? BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]) : BinaryPrimitives.ReadUInt32LittleEndian(bytes[8..]);
        if (length > Math.Min(LongestHeader, bytes.Count - start))
            throw damaged;
        string header = Encoding.UTF8.GetString(bytes.Slice(start, (int)length));

        Match type = TypePattern().Match(header),
            shapeText = ShapePattern().Match(header),
            order = OrderPattern().Match(header);
        if (!shapeText.Success || !order.Success || !header.Contains("'descr'", StringComparison.Ordinal))
            throw damaged;
        if (!type.Success)
            throw new FileProblem($"{name} has records with arrays or records in them. Save plain columns.");
        NpyField[] fields = FieldsOf(type, name);
        int[] shape = [.. shapeText.Groups["length"].Captures.Select(capture => (int)Cells.Number(capture.Value)!)];

        double count = shape.Aggregate(1.0, (product, size) => product * size);
        if (count * fields.Sum(field => field.Parts) > MostNumbers)
            throw new FileProblem($"an array can have up to {MostNumbers} numbers, and {name} has more. Use an HDF5 archive.");
        ArraySegment<byte> data = bytes[(start + (int)length)..];
        double expected = count * fields.Sum(field => field.Size);
        return data.Count == expected
            ? new(shape, fields, order.Groups[1].Value == "True", data)
            : throw new FileProblem(
                Invariant($"{name} should have {expected} bytes of data, and has {data.Count}. ")
                    + (data.Count < expected ? "The file looks truncated." : "The file may hold several arrays; save them with savez.")
            );
    }

    /// <summary>The numbers of the item at some indices, as text that keeps every bit: field after field, Re before Im.</summary>
    public IEnumerable<string> CellsAt(params int[] indices)
    {
        long position = 0;
        for (int k = 0; k < Shape.Length; k++)
        {
            int axis = fortranOrder ? Shape.Length - 1 - k : k;
            position = position * Shape[axis] + indices[axis];
        }
        int offset = (int)position * Fields.Sum(field => field.Size);
        foreach (NpyField field in Fields)
        {
            for (int part = 0; part < field.Parts; part++)
                yield return field.Text(data.Slice(offset + part * field.Size / field.Parts, field.Size / field.Parts));
            offset += field.Size;
        }
    }

    private static NpyField[] FieldsOf(Match type, string name) =>
        [
            .. type.Groups["type"]
                .Captures.Select(
                    (code, k) =>
                        NpyField.Of(type.Groups["name"].Captures.ElementAtOrDefault(k)?.Value ?? "", code.Value)
                        ?? throw new NotNumbers(
                            code.Value.Contains('O', StringComparison.Ordinal)
                                ? $"{name} holds pickled Python objects, which are never run. Save arrays of numbers."
                                : $"{name} has the type '{code.Value}', which is not read. Save it as float64 or complex128."
                        )
                ),
        ];

    [GeneratedRegex(@"'descr':\s*(?:'(?<type>[^']{1,20})'|\[(?:\s*\('(?<name>[^']*)',\s*'(?<type>[^']{1,20})'\),?)+\s*\])")]
    private static partial Regex TypePattern();

    [GeneratedRegex(@"'shape':\s*\((?:(?<length>(?>[0-9]{1,9}))L?(?:,\s*|(?=\)))){0,32}\)")]
    private static partial Regex ShapePattern();

    [GeneratedRegex(@"'fortran_order':\s*(True|False)")]
    private static partial Regex OrderPattern();

    /// <summary>An array of text or objects, which an archive may well hold beside its numbers.</summary>
    internal sealed class NotNumbers(string message) : FileProblem(message);
}
