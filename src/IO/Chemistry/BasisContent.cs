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
        int columns = both ? 3 : Math.Max(2, rows[0].Words.Length);
        if (Array.Find(rows, row => row.Words.Length != columns) is { } odd)
            throw odd.Problem($"a primitive of this shell is an exponent and {columns - 1} coefficient{(columns > 2 ? "s" : "")}");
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

    public BasisSet ToSet(string name) =>
        shells.Count == 0 ? throw new FileProblem("there is no shell here, in the format of either Gaussian94 or NWChem.")
        : Cartesian is { } line && shells.Any(one => one.Shell.AngularMomentum > 1)
            ? throw line.Problem(
                "this basis asks for Cartesian functions, and only spherical ones are used here. Remove the word to take it as spherical"
            )
        : Untyped.Checked(() => new BasisSet(name, shells, ValenceOnly));
}
