using System.Globalization;
using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>Walks through the lines of numbers of a file of Wannier90. Comments and empty lines are passed over.</summary>
internal sealed partial class WannierLines(string[] lines)
{
    /// <summary>The largest coordinate of a cell. Sums of two stay far from the range of an integer.</summary>
    private const int FarthestCell = 1_000_000;

    private int index = -1;

    /// <summary>The numbers of the current line.</summary>
    public double[] Values { get; private set; } = [];

    /// <summary>The numbers of the current line as they were written.</summary>
    public string[] Words { get; private set; } = [];

    /// <summary>Whether the file ends within the current line, without a line break.</summary>
    public bool IsUnfinished => index == lines.Length - 1;

    /// <summary>The most lines of numbers that can follow the current one.</summary>
    public int MostLeft => lines.Length - 1 - index;

    /// <summary>The time in a title such as "written on 24Dec2026 at 21:35:35", or null if the first line has none.</summary>
    public DateTime? Written =>
        TimeOfWriting().Match(lines[0]) is { Success: true } match
        && DateTime.TryParseExact(
            $"{match.Groups["day"].Value} {match.Groups["time"].Value}",
            "dMMMyyyy HH:mm:ss",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateTime time
        )
            ? time
            : null;

    /// <summary>The numbers of a line, or null if it holds anything else.</summary>
    public static double[]? NumbersOf(string line) => Split(line).Values is var values && values.All(double.IsFinite) ? values : null;

    /// <summary>The numbers of a line as they were written, with NaN for the value of each word that is no number.</summary>
    public static (string[] Words, double[] Values) Split(string line)
    {
        int comment = line.AsSpan().IndexOfAny('#', '!');
        line = comment < 0 ? line : line[..comment];

        // A file has up to millions of lines, nearly all of which are plain numbers between blanks.
        string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        double[] values = new double[words.Length];
        bool plain = true;
        for (int i = 0; plain && i < words.Length; i++)
            plain = double.TryParse(words[i], NumberStyles.Float, CultureInfo.InvariantCulture, out values[i]);
        if (plain)
            return (words, values);
        words = Cells.Split(TouchingNumber().Replace(line, " "));
        return (words, Array.ConvertAll(words, word => Cells.Number(word) ?? double.NaN));
    }

    /// <summary>
    /// Passes over the title, so that <see cref="MoveNext"/> finds the first line of so many numbers. Returns the lines passed.
    /// </summary>
    public string[] SkipTitle(int count)
    {
        int first = Array.FindIndex(lines, line => NumbersOf(line)?.Length == count);
        index = (first < 0 ? lines.Length : first) - 1;
        return lines[..(index + 1)];
    }

    /// <summary>Goes to the next line of numbers. At the end of the file the last such line stays the current one.</summary>
    public bool MoveNext()
    {
        for (int next = index + 1; next < lines.Length; next++)
        {
            (string[] words, double[] values) = Split(lines[next]);
            if (words.Length == 0)
                continue;
            (index, Words, Values) = (next, words, values);
            int bad = Array.FindIndex(values, value => !double.IsFinite(value));
            return bad < 0 ? true : throw Problem($"'{words[bad]}' is not a finite number");
        }
        return false;
    }

    /// <summary>Goes to the next line, which must have so many numbers.</summary>
    /// <param name="count">The numbers.</param>
    /// <param name="meaning">What they are, for the message.</param>
    public void Expect(int count, string meaning)
    {
        if (!MoveNext())
            throw Problem($"{meaning} should follow. The file looks truncated");
        if (Values.Length != count)
            throw Problem($"this should be {meaning}, which is {count} number{(count == 1 ? "" : "s")}, and the line has {Values.Length}");
    }

    public int Whole(int position, int least, int most) =>
        Values[position] is var value && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw Problem(
                $"'{Words[position]}' should be a whole number " + (most == int.MaxValue ? "above zero" : $"from {least} to {most}")
            );

    /// <summary>The cell that the first three numbers name.</summary>
    public Cell Cell() => new(Coordinate(0), Coordinate(1), Coordinate(2));

    /// <summary>The place in a square matrix, row after row, of the two orbitals that stand at a position and count from 1.</summary>
    public int Element(int position, int size) => (Whole(position, 1, size) - 1) * size + Whole(position + 1, 1, size) - 1;

    public FileProblem Problem(string what) => new($"line {index + 1}: {what}.");

    private int Coordinate(int axis) => Whole(axis, -FarthestCell, FarthestCell);

    /// <summary>Fortran lets a negative number that fills its field touch the one before.</summary>
    [GeneratedRegex(@"(?<=\d)(?=-\d+\.)")]
    private static partial Regex TouchingNumber();

    [GeneratedRegex(@"on\s*(?<day>\d{1,2}[A-Za-z]{3}\d{4})\s+at\s+(?<time>\d\d:\d\d:\d\d)")]
    private static partial Regex TimeOfWriting();
}
