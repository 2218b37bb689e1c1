using Gf.Typed.Molecules;

namespace Gf.Typed.IO;

/// <summary>What a reader of either format has found so far.</summary>
internal sealed class BasisContent
{
    private readonly List<(Element Element, Shell Shell)> shells = [];

    public List<Element> ValenceOnly { get; } = [];

    /// <summary>The line that asks for Cartesian functions, if there is one.</summary>
    public ChemistryLine? Cartesian { get; set; }

    public static Element ElementOf(ChemistryLine line, string word) =>
        Element.Find(word) ?? throw line.Problem($"'{word}' is no chemical element");

    /// <summary>Rows of an exponent and coefficients: one for s and one for p in an SP shell, and else one for each contraction.</summary>
    /// <param name="element">Whose shell it is.</param>
    /// <param name="head">The line that starts the shell.</param>
    /// <param name="letters">Its kind, such as D or SP.</param>
    /// <param name="rows">Its primitives, which may be numbered.</param>
    /// <param name="scale">Its square multiplies the exponents.</param>
    public void Add(Element element, ChemistryLine head, string letters, ChemistryLine[] rows, double scale = 1)
    {
        string kind = letters.ToLowerInvariant();
        bool both = kind is "sp" or "l";
        if (!both && (kind.Length != 1 || !Shell.Letters.Contains(kind[0], StringComparison.Ordinal)))
            throw head.Problem(
                $"'{letters}' is no kind of shell; those are SP and {string.Join(", ", Shell.Letters.ToUpperInvariant().ToArray())}"
            );
        if (rows.Length == 0)
            throw head.Problem("this shell has no primitives");
        rows = WithoutNumbering(head, rows, both);
        int columns = both ? 3 : Math.Max(2, rows[0].Words.Length);
        if (Array.Find(rows, row => row.Words.Length != columns) is { } odd)
            throw odd.Problem($"a primitive of this shell is an exponent and {columns - 1} coefficient{(columns > 2 ? "s" : "")}");
        if (!both && columns - 1 > rows.Length)
            throw head.Problem($"{columns - 1} contractions cannot be made of {rows.Length} primitives, so a column is something else");
        for (int column = 1; column < columns; column++)
        {
            (double, double)[] primitives =
            [
                .. rows.Select(row => (scale * scale * row.Real(0), row.Real(column))).Where(one => one.Item2 != 0),
            ];
            int l = both ? column - 1 : Shell.Letters.IndexOf(kind[0], StringComparison.Ordinal);
            shells.Add((element, head.Checked(() => new Shell(l, primitives))));
        }
    }

    /// <summary>
    /// GAMESS numbers the primitives, from 1 in its input and throughout in its output. Exponents are not consecutive integers, so such a
    /// column is the numbering. A lone "1 0.5 1.0" is numbered too: as two contractions it would be one function twice.
    /// </summary>
    private static ChemistryLine[] WithoutNumbering(ChemistryLine head, ChemistryLine[] rows, bool isSp)
    {
        bool hasRoom = rows.All(row => row.Words.Length > (isSp ? 3 : 2));
        if (!hasRoom || !rows.All(row => double.IsInteger(row.Real(0)) && row.Real(1) > 0))
            return rows;
        double[] steps = [.. rows.Zip(rows.Skip(1), (row, next) => next.Real(0) - row.Real(0))];
        if (steps.Any(step => step < 0))
            return rows;
        return isSp || (steps.All(step => step == 1) && rows.All(row => row.Integer(0) is not null))
            ? [.. rows.Select(row => row with { Words = row.Words[1..] })]
            : throw head.Problem(
                "the first column of this shell may number the primitives or hold their exponents. Number them 1, 2, 3, "
                    + "or put the exponents in falling order"
            );
    }

    public BasisSet ToSet(string name) =>
        shells.Count == 0 ? throw new FileProblem("there is no shell here, in the format of either Gaussian94 or NWChem.")
        : Cartesian is { } line && shells.Any(one => one.Shell.AngularMomentum > 1)
            ? throw line.Problem(
                "this basis asks for Cartesian functions, and only spherical ones are used here. Remove the word to take it as spherical"
            )
        : Untyped.Checked(() => new BasisSet(name, shells, ValenceOnly));
}
