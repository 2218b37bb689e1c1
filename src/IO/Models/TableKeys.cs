using System.Text.RegularExpressions;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>
/// The keys that say how to read a table that a model names. They stand for the flags that a command has for its own tables.
/// </summary>
/// <param name="table">The table of the model that has the keys.</param>
/// <param name="prefix">What each key starts with.</param>
internal sealed partial class TableKeys(ModelTable table, string prefix = "")
{
    /// <summary>The names of the blocks, in their order.</summary>
    public string[]? BlockNames => Text("blocks")?.Split(',', StringSplitOptions.TrimEntries);

    public string? Text(string name) => table.Text(prefix + name);

    /// <summary>
    /// Reads with the hints of the keys. The beta of the model is a hint only for a table that cannot be read without one.
    /// </summary>
    public T Read<T>(double? beta, Func<AxisHints, Fin<T>> read)
    {
        AxisHints hints = Hints();
        Fin<T> result = read(hints);
        bool asksForBeta = result.Match(_ => false, failure => failure.Message.Contains("--beta", StringComparison.Ordinal));
        return OrProblem(asksForBeta && beta is not null ? read(hints with { Beta = beta }) : result);
    }

    /// <summary>The value, or the failure as a fault of the model that names its keys.</summary>
    public T OrProblem<T>(Fin<T> result) => result.IfFail(failure => throw new FileProblem(InTermsOfKeys(failure.Message)));

    /// <summary>The text with each flag, and its value if it has one, written as the key of the model.</summary>
    public string InTermsOfKeys(string text) =>
        Flag()
            .Replace(text, match =>
            {
                string name = match.Groups["name"].Value;
                string key = name == "beta" ? name : table.NameOf(prefix + name.Replace('-', '_'));
                return match.Groups["value"].Success ? $"{key} = \"{match.Groups["value"].Value}\""
                    : name == "negate" ? $"{key} = true"
                    : key;
            });

    private AxisHints Hints() =>
        new()
        {
            Axis = table.Choice(
                prefix + "axis",
                ("matsubara", Axis.Matsubara),
                ("imaginary-time", Axis.ImaginaryTime),
                ("real-frequency", Axis.RealFrequency),
                ("real-time", Axis.RealTime),
                ("legendre", Axis.Legendre)
            ),
            Statistic = table.Choice(prefix + "statistic", ("fermion", Statistic.Fermion), ("boson", Statistic.Boson)),
            Columns = Text("columns") is { } roles
                ? ColumnRoles
                    .Parse(roles)
                    .IfFail(failure => throw table.Problem(prefix + "columns", $"is wrong: {failure.Message.TrimEnd('.')}"))
                : null,
            Negate = table.Flag(prefix + "negate") ?? false,
        };

    /// <summary>
    /// A flag of the reader of tables or of self-energies. A value is a list with commas, or one of the words that a flag takes.
    /// </summary>
    [GeneratedRegex(
        @"(?<![\w/-])--(?<name>axis|statistic|columns|negate|beta|blocks|block-structure|path)(?![\w-])"
            + @"(?: (?<value>\w+(?:,\w+)+|matsubara|imaginary-time|real-frequency|real-time|legendre|fermion|boson|none|/GROUP/NAME))?"
    )]
    private static partial Regex Flag();
}
