namespace Gf.Typed.IO;

/// <summary>
/// Decides which columns hold the element and the position. Programs put indices, freeze flags and nuclear charges before the position,
/// and a person may write a coordinate as an integer. So every layout is tried, and one must stand out by its bond lengths or its digits.
/// </summary>
internal static class XyzColumns
{
    /// <summary>Readings whose distances differ by less, in the unit of the file, are the same molecule in another place.</summary>
    private const double SameDistance = 1e-4;

    /// <summary>The first word of a line, if only integers stand before it.</summary>
    public static int? LabelColumn(ChemistryLine line)
    {
        int column = Enumerable.Range(0, line.Words.Length).TakeWhile(i => line.Integer(i) is not null).Count();
        bool isWord = column < line.Words.Length && Cells.Number(line.Words[column]) is null;
        return isWord && column <= ColumnLayout.MostExtra ? column : null;
    }

    /// <param name="sections">The file.</param>
    /// <param name="xColumn">The hint, counted from 1.</param>
    /// <param name="unit">Null if it is not known.</param>
    /// <param name="notes">Gets the choices.</param>
    public static Site[] Read(XyzSections sections, int? xColumn, LengthUnit? unit, XyzNotes notes)
    {
        ChemistryLine[] atoms = sections.Atoms;
        ColumnLayout? declared = ColumnLayout.Declared(sections.Before);
        int[] labels = declared is null ? LabelColumns(atoms) : [declared.Label];
        if (declared is not null && xColumn is not null && xColumn != declared.X + 1)
            notes.Warnings.Add($"the file has x in column {declared.X + 1}, but {xColumn} was taken, as GeometryHints.XColumn asks.");
        ColumnLayout[] layouts =
            xColumn is { } x ? [.. labels.Where((label, i) => i == 0 || label < x - 1).Select(label => new ColumnLayout(label, x - 1))]
            : declared is not null ? [declared]
            : [.. labels.SelectMany(label => ColumnLayout.Candidates(atoms, label))];

        Reading[] readings = ReadingsOf(atoms, layouts, unit ?? LengthUnit.Angstrom);
        Reading chosen = readings is [var only] ? only : Choose(readings, unit, notes);
        if (chosen.Layout != new ColumnLayout(0, 1) || atoms.Any(line => line.Words.Length > 4))
            notes.Choices.Add(chosen.Layout.ToString());
        if (chosen.Names.Length > 0)
            notes.Choices.Add($"by their bonds {string.Join(", ", chosen.Names.Take(8))}{(chosen.Names.Length > 8 ? " and so on" : "")}");
        return chosen.Sites;
    }

    /// <summary>The column of the symbols; or, in a file without any, those that may hold atomic numbers.</summary>
    private static int[] LabelColumns(ChemistryLine[] atoms)
    {
        bool HasRoom(ChemistryLine line, int label) => line.Words.Length > label + 3;
        if (atoms.Select(line => LabelColumn(line) is { } at && HasRoom(line, at) ? at : (int?)null).Min() is { } word)
        {
            // A name may be followed by its element, as in "CA C".
            bool symbolFollows = atoms.All(line => HasRoom(line, word + 1) && Molecules.Element.Find(line.Words[word + 1]) is not null
                && line.Words[word].Contains(line.Words[word + 1], StringComparison.OrdinalIgnoreCase));
            return [symbolFollows ? word + 1 : word];
        }
        int[] possible =
        [
            .. Enumerable
                .Range(0, ColumnLayout.MostExtra)
                .TakeWhile(column => atoms.All(line => HasRoom(line, column) && line.Integer(column) is not null))
                .Where(column => atoms.All(line => line.Integer(column) is >= 1 and <= 118)),
        ];
        bool IsIndex(int column) => atoms.Index().All(atom => atom.Item.Integer(column) == atom.Index + 1);
        return possible.All(IsIndex) ? [possible.FirstOrDefault()] : [.. possible.Where(column => !IsIndex(column))];
    }

    /// <summary>The layouts that can be read at all. If there is none, the problem is that of the plainest.</summary>
    private static Reading[] ReadingsOf(ChemistryLine[] atoms, ColumnLayout[] layouts, LengthUnit unit)
    {
        List<Reading> readings = [];
        FileProblem? first = null;
        foreach (ColumnLayout layout in layouts)
        {
            try
            {
                double[][] positions = [.. atoms.Select(line => Array.ConvertAll(layout.ColumnsOn(line), line.Real))];
                (Site[] sites, string[] names) = AtomLabels.Resolve(atoms, layout.Label, positions, unit);
                readings.Add(new(layout, sites, names, layout.TakesOnlyDecimals(atoms), layout.TakesOneFormat(atoms)));
            }
            catch (FileProblem problem)
            {
                first ??= problem;
            }
        }
        return readings.Count > 0 ? [.. readings] : throw first!;
    }

    private static Reading Choose(Reading[] all, LengthUnit? unit, XyzNotes notes)
    {
        // Of readings that are one molecule, the one that looks most like the work of a program stands for all.
        List<Reading> distinct = [];
        foreach (Reading reading in all.OrderByDescending(reading => reading.HasOnlyDecimals))
            if (!HasCoincidentAtoms(reading.Sites) && !distinct.Any(known => AreCongruent(known.Sites, reading.Sites)))
                distinct.Add(reading);
        if (distinct.Count <= 1)
            return distinct.FirstOrDefault(all[0]);

        Reading[] bonded = [.. distinct.Where(reading => BondLengths.AreUsual(reading.Sites, unit ?? LengthUnit.Angstrom))];
        Reading? byDigits = distinct.Where(reading => reading.HasOnlyDecimals).ToArray() is [var only] ? only : null;
        if (bonded is [var byBonds])
        {
            if (byDigits is not null && byDigits != byBonds)
                notes.Warnings.Add(
                    $"the bond lengths speak for {byBonds.Layout}, which was taken, but the decimal marks for x in column "
                        + $"{byDigits.Layout.X + 1}. Settle it with GeometryHints.XColumn."
                );
            return byBonds;
        }
        if (byDigits is { HasOneFormat: true } && (bonded is [] || bonded.Contains(byDigits)))
            return byDigits;
        if (bonded is [] && byDigits is not null)
        {
            notes.Warnings.Add(
                $"no reading of the columns gives usual bond lengths. By the decimal marks {byDigits.Layout} were taken; "
                    + "confirm that with GeometryHints.XColumn."
            );
            return byDigits;
        }
        IEnumerable<Reading> open = bonded.Length > 0 ? bonded : distinct;
        throw new FileProblem(
            $"the columns can be read in several ways: with {string.Join(", or with ", open.Select(reading => reading.Layout))}. "
                + "Give the column of x with GeometryHints.XColumn, or remove the other columns."
        );
    }

    private static bool HasCoincidentAtoms(Site[] sites) => sites.DistinctBy(site => (site.X, site.Y, site.Z)).Count() < sites.Length;

    private static bool AreCongruent(Site[] one, Site[] other)
    {
        for (int a = 0; a < one.Length; a++)
        {
            if (one[a].Element != other[a].Element)
                return false;
            for (int b = 0; b < a; b++)
                if (Math.Abs(one[a].DistanceTo(one[b]) - other[a].DistanceTo(other[b])) > SameDistance)
                    return false;
        }
        return true;
    }

    /// <summary>The atoms by one layout, the labels that were read as names, and how the coordinates are written.</summary>
    private sealed record Reading(ColumnLayout Layout, Site[] Sites, string[] Names, bool HasOnlyDecimals, bool HasOneFormat);
}
