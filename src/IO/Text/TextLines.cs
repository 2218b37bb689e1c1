using System.Text;

namespace Gf.Typed.IO;

/// <summary>The lines of a text file in any usual encoding and with any line ending.</summary>
internal static class TextLines
{
    /// <summary>The last entry is empty if the file ends with a line break.</summary>
    public static string[] Read(string file)
    {
        using var bytes = new MemoryStream();
        using (FileStream stream = File.OpenRead(file))
            stream.CopyTo(bytes);
        bytes.Position = 0;
        using var reader = new StreamReader(
            bytes,
            WithoutMark(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)),
            detectEncodingFromByteOrderMarks: true
        );
        string text = reader.ReadToEnd().TrimEnd('\x1a');
        if (string.IsNullOrWhiteSpace(text))
            throw new FileProblem("the file is empty.");
        if (text.Contains('\0', StringComparison.Ordinal))
            throw new FileProblem("this is neither text nor HDF5: it holds zero bytes.");

        // Word processors and web pages bring their own minus sign and invisible characters.
        return new StringBuilder(text)
            .Replace('\u2212', '-')
            .Replace('\u2013', '-')
            .Replace("\uFEFF", "")
            .Replace("\u200B", "")
            .Replace("\r\r\n", "\n")
            .ToString()
            .ReplaceLineEndings("\n")
            .Split('\n');
    }

    /// <summary>Digits in UTF-16 have a zero in every other byte. Any single-byte code page agrees with Latin-1 on numbers.</summary>
    private static Encoding WithoutMark(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };
}
