using System.Globalization;

namespace Gf.Typed.IO;

/// <summary>A line of words and numbers that is not empty, without its comment.</summary>
/// <param name="Number">Counted from 1.</param>
/// <param name="Words">Its cells.</param>
internal sealed record ChemistryLine(int Number, string[] Words)
{
    public static ChemistryLine[] Of(string[] lines) =>
        [.. lines.Select((line, i) => new ChemistryLine(i + 1, Cells.Split(line.Split('#', '!')[0]))).Where(line => line.Words.Length > 0)];

    public static string[] Read(string file, string kind) =>
        GfFile.IsArchive(file) ? throw new FileProblem($"this is an HDF5 file, and {kind} is text.") : TextLines.Read(file);

    public bool StartsWith(string word) => Words[0].Equals(word, StringComparison.OrdinalIgnoreCase);

    public bool Has(string word) => Words.Contains(word, StringComparer.OrdinalIgnoreCase);

    public double Real(int index) =>
        Cells.Number(Words[index]) is { } value && double.IsFinite(value) ? value : throw Problem($"'{Words[index]}' is no finite number");

    /// <summary>Null if the word is missing, or is not written as a whole number: 1.0 is not.</summary>
    public int? Integer(int index) =>
        index < Words.Length && int.TryParse(Words[index], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value)
            ? value
            : null;

    public bool HasNumbers(int start, int count) =>
        Words.Length >= start + count && Words.Skip(start).Take(count).All(word => Cells.Number(word) is not null);

    public T Checked<T>(Func<T> make) => Untyped.Checked(make, $"line {Number}");

    public FileProblem Problem(string what) => new($"line {Number}: {what}.");
}
