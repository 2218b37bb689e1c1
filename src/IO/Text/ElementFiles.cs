using System.Text.RegularExpressions;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>
/// A matrix with one text file for each element, as dft_tools keeps self-energies. In a pattern such as <c>Sigma_up_{i}_{j}.dat</c>,
/// <c>{i}</c> stands for the row and <c>{j}</c> for the column; with <c>{i}</c> alone the matrix is diagonal. <see cref="GfFile"/>
/// reads a pattern in place of a file name.
/// </summary>
public static class ElementFiles
{
    private const string Row = "{i}",
        Column = "{j}";

    /// <summary>The matrix of these files, row after row. Null is an element that vanishes.</summary>
    public static Fin<Gf<TMesh>> Read<TMesh>(IReadOnlyList<IReadOnlyList<string?>> files, AxisHints? hints = null)
        where TMesh : IMesh
    {
        string?[] all = [.. files.SelectMany(row => row)];
        if (all.All(file => file is null) || files.Any(row => row.Count != files[0].Count))
            throw new ArgumentException("The rows must be of one length, and name at least one file.", nameof(files));
        return FileProblem.Catch("the elements", Cause.Unreadable, () =>
            GfFile.Typed<TMesh>(Assembled(all, files.Count, (hints ?? new()).Expecting(typeof(TMesh))))
        );
    }

    /// <summary>Writes columns of the point, Re and Im for every element, counted from 0.</summary>
    public static Fin<Unit> Write<TMesh>(string pattern, Gf<TMesh> g)
        where TMesh : IAxis
    {
        if (!IsPattern(pattern) || !pattern.Contains(Column, StringComparison.Ordinal))
            throw new ArgumentException($"The file name must hold {Row} and {Column}.", nameof(pattern));
        (string File, int Row, int Column)[] elements =
        [
            .. from i in Enumerable.Range(0, g.Rows)
            from j in Enumerable.Range(0, g.Columns)
            select (
                pattern
                    .Replace(Row, Invariant($"{i}"), StringComparison.Ordinal)
                    .Replace(Column, Invariant($"{j}"), StringComparison.Ordinal),
                i,
                j
            ),
        ];
        return elements.DistinctBy(element => element.File).Count() < elements.Length
            ? throw new ArgumentException($"Two elements would share a file. Put something between {Row} and {Column}.", nameof(pattern))
            : Failure
                .FirstOf(
                    elements.Select(e =>
                        TextLines.Save(
                            e.File,
                            g.Mesh.Points()
                                .Select((x, n) => TextLines.Row([x, g[n, e.Row, e.Column].Real, g[n, e.Row, e.Column].Imaginary]))
                        )
                    )
                )
                .Map(_ => Unit.Default);
    }

    /// <summary>The existing files that a pattern names; for any other name, that name.</summary>
    internal static ImmutableArray<string> Expand(string pattern) =>
        IsPattern(pattern) ? [.. Found(pattern).Select(found => found.File)] : [pattern];

    internal static bool IsPattern(string name) => Path.GetFileName(name).Contains(Row, StringComparison.Ordinal) && !File.Exists(name);

    /// <summary>Counting starts at 0 or 1. An element may be missing only off the diagonal, and only together with its mirror image.</summary>
    internal static StoredFunction Matching(string pattern, AxisHints hints)
    {
        (string File, int Row, int Column)[] found = [.. Found(pattern)];
        if (found.Length == 0)
            throw new FileProblem("no file has a name of this pattern.");
        if (found.GroupBy(each => (each.Row, each.Column)).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw new FileProblem($"{string.Join(" and ", twice.Select(each => each.File))} are the same element.");
        var files = found.ToDictionary(each => (each.Row, each.Column), each => each.File);
        int first = Math.Min(1, found.Min(each => Math.Min(each.Row, each.Column))),
            size = found.Max(each => Math.Max(each.Row, each.Column)) + 1 - first;
        IEnumerable<int> orbitals = Enumerable.Range(first, size);
        foreach ((int, int) needed in orbitals.Select(i => (i, i)).Concat(found.Select(each => (each.Column, each.Row))))
            if (!files.ContainsKey(needed))
                throw new FileProblem($"the file of the element {needed} is missing.");
        return Assembled([.. from i in orbitals from j in orbitals select files.GetValueOrDefault((i, j))], size, hints);
    }

    private static IEnumerable<(string File, int Row, int Column)> Found(string pattern)
    {
        string folder = Path.GetDirectoryName(pattern) is { Length: > 0 } named ? named : ".";
        var name = new Regex($"^{Regex.Replace(Regex.Escape(Path.GetFileName(pattern)), @"\\\{([ij])}", "(?<$1>[0-9]{1,4})")}$");
        return from file in Directory.Exists(folder) ? Directory.GetFiles(folder) : []
               let match = name.Match(Path.GetFileName(file))
               let rows = match.Groups["i"].Captures
               where match.Success && rows.All(row => row.Value == rows[0].Value)
               select (file, (int)Cells.Number(rows[0].Value)!, (int)Cells.Number(match.Groups[match.Groups["j"].Success ? "j" : "i"].Value)!);
    }

    /// <summary>
    /// Elements off the diagonal have no shape that would tell their reading, so the first file, a diagonal one, tells it for all.
    /// </summary>
    private static StoredFunction Assembled(string?[] files, int rows, AxisHints hints)
    {
        if (hints.ErrorsFile is not null)
            throw new FileProblem("the error bars of elements stand in the file of each. Leave out --errors.");
        var elements = new StoredFunction?[files.Length];
        (string File, StoredFunction Element, AxisHints Settled)? first = null;
        foreach ((int position, string? file) in files.Index().Where(each => each.Item is not null))
        {
            try
            {
                (StoredFunction element, AxisHints settled) = Element(file!, hints, first?.Settled);
                first ??= (file!, element, settled);
                if (first.Value.Element.Function.Mesh is var mesh && !element.Function.Mesh.Equals(mesh))
                    throw new FileProblem($"this is on {element.Function.Mesh}, but {first.Value.File} is on {mesh}.");
                elements[position] = element;
            }
            catch (FileProblem problem)
            {
                throw new FileProblem($"{file}: {problem.Message}");
            }
        }

        StoredFunction matrix = Matrices.Assembled(elements, rows);
        bool losesErrors = matrix.Errors is null && elements.Any(element => element?.Errors is not null);
        return matrix with
        {
            ReadAs =
                $"the elements of a {rows}x{files.Length / rows} matrix in {files.Count(file => file is not null)} files, each with "
                + first!.Value.Element.ReadAs
                + (losesErrors ? "; the error bars are left out, since only some elements have them" : ""),
        };
    }

    /// <summary>One element. A file with names of its own, or with other columns than the first, takes only the axis from that.</summary>
    private static (StoredFunction Element, AxisHints Settled) Element(string file, AxisHints hints, AxisHints? ofFirst)
    {
        NumberTable table = NumberTable.Read(file);
        if (ofFirst is not null)
        {
            bool alike = ofFirst.Columns?.Roles.Length == table.Columns && HeaderNames.Of(table).All(name => name.Text == "");
            hints = alike ? ofFirst : ofFirst with { Columns = hints.Columns };
        }
        (List<StoredFunction> functions, AxisHints settled) = TableReader.Foreign(table, hints);
        return functions is [{ Function.Rows: 1 } only]
            ? (only, settled)
            : throw table.Rows[0].Problem($"an element is one function, such as a point, Re and Im, and here are {table.Columns} columns");
    }
}
