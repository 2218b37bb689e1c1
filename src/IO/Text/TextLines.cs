using System.Text;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>The lines of a text file in any usual encoding and with any line ending, plain or packed by gzip.</summary>
internal static class TextLines
{
    private const int LongestLine = 1 << 24;

    /// <summary>Text never takes the place of an archive, whatever its name.</summary>
    public static void Write(string file, Action<TextWriter> write)
    {
        if (File.Exists(file) && Hdf5Node.HasSignature(file))
            throw new FileProblem("this is an HDF5 archive, which would be lost. Choose another name.");
        AtomicFile.Write(file, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        });
    }

    public static Fin<Unit> Save(string file, IEnumerable<string> lines) => FileProblem.Writing(file, () =>
        {
            Write(file, writer => lines.ToList().ForEach(writer.WriteLine));
            return Unit.Default;
        });

    /// <summary>A row of numbers that keep every bit, and have one length so that a cut shows.</summary>
    public static string Row(IEnumerable<double> numbers, char separator = ' ') =>
        string.Join(separator, numbers.Select(x => Invariant($"{x:e16}")));

    /// <summary>The last entry is empty if the file ends with a line break.</summary>
    public static string[] Read(string file) => Of(FileBytes.Read(file));

    /// <summary>The lines of the content of a file. The last entry is empty if it ends with a line break.</summary>
    public static string[] Of(ArraySegment<byte> bytes)
    {
        using var reader = new StreamReader(
            new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count),
            WithoutMark(bytes),
            detectEncodingFromByteOrderMarks: true
        );
        string text = reader.ReadToEnd().TrimEnd('\x1a');
        if (string.IsNullOrWhiteSpace(text))
            throw new FileProblem("the file is empty.");
        if (text.Contains('\0', StringComparison.Ordinal))
            throw new FileProblem("this is neither text nor HDF5: it holds zero bytes.");

        // Word processors and web pages bring their own minus sign and invisible characters.
        string[] lines = new StringBuilder(text)
            .Replace('\u2212', '-')
            .Replace('\u2013', '-')
            .Replace("\uFEFF", "")
            .Replace("\u200B", "")
            .Replace("\r\r\n", "\n")
            .ToString()
            .ReplaceLineEndings("\n")
            .Split('\n');
        return Array.FindIndex(lines, line => line.Length > LongestLine) is var index and >= 0
            ? throw new FileProblem($"line {index + 1}: a line can have up to {LongestLine >> 20} million characters.")
            : lines;
    }

    /// <summary>Digits in UTF-16 have a zero in every other byte. Legacy code pages agree on numbers, and those of Windows on the dash.</summary>
    private static Encoding WithoutMark(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
}
