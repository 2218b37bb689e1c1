using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>A table whose last title names every column, such as <c>tau G error</c> or <c>w,ImG,ReG</c>, put into the usual order.</summary>
/// <param name="Rows">The rows: time or frequency, real part, imaginary part, error bars.</param>
/// <param name="Axis">The axis, if its name tells.</param>
/// <param name="Parts">1 for real values, 2 for complex ones.</param>
/// <param name="Errors">The number of error columns.</param>
internal sealed partial record NamedColumns(List<NumberRow> Rows, Axis? Axis, int Parts, int Errors)
{
    private enum Role
    {
        Axis,
        Real,
        Imaginary,
        RealError,
        ImaginaryError,
        Unknown,
    }

    /// <summary>Null unless the names describe exactly one function.</summary>
    public static NamedColumns? Of(NumberTable table)
    {
        string[] names = Separator().Split(Preamble().Replace(table.Heading, "").Trim());
        Role[] roles = Array.ConvertAll(names, RoleOf);
        if (
            roles.Distinct().Count() < roles.Length
            || roles.Contains(Role.Unknown)
            || !roles.Contains(Role.Axis)
            || !roles.Contains(Role.Real)
        )
            return null;
        int parts = roles.Contains(Role.Imaginary) ? 2 : 1,
            errors = roles.Length - 1 - parts;
        if (table.Columns < 1 + parts)
            throw table.Rows[0].Problem($"the header names {roles.Length} columns, and only {table.Columns} have values");
        if (errors > parts || roles.Length != table.Columns)
            return null;

        int[] order = [.. Enumerable.Range(0, roles.Length).OrderBy(column => roles[column])];
        return new(
            table.Rows.ConvertAll(row => row.Picked(order)),
            names[order[0]].ToLowerInvariant() switch
            {
                "tau" or "τ" => IO.Axis.ImaginaryTime,
                ['i', ..] or [.., 'n'] => IO.Axis.Matsubara,
                _ => null,
            },
            parts,
            errors
        );
    }

    private static Role RoleOf(string name) =>
        ErrorName().IsMatch(name)
            ? (ImaginaryName().IsMatch(ErrorName().Replace(name, "").Trim('_', '(', ')')) ? Role.ImaginaryError : Role.RealError)
        : AxisName().IsMatch(name) ? Role.Axis
        : ImaginaryName().IsMatch(name) ? Role.Imaginary
        : RealName().IsMatch(name) ? Role.Real
        : Role.Unknown;

    [GeneratedRegex("""^\s*columns?\s*:|"|\s\([^)]*\)|\s\[[^\]]*\]""", RegexOptions.IgnoreCase)]
    private static partial Regex Preamble();

    [GeneratedRegex(@"[\s,;|]+")]
    private static partial Regex Separator();

    [GeneratedRegex(@"^(tau|τ|t|time|i?_?(w|omega|ω|nu)(_?n)?|freq(uency)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex AxisName();

    [GeneratedRegex(@"(?i:err(or)?|std(dev)?)|^(sigma|σ)$")]
    private static partial Regex ErrorName();

    [GeneratedRegex(@"^im|[_.]im(ag)?$", RegexOptions.IgnoreCase)]
    private static partial Regex ImaginaryName();

    [GeneratedRegex(@"^re|[_.]re(al)?$|^(value|[ga](_?tau|\(.*\))?)$", RegexOptions.IgnoreCase)]
    private static partial Regex RealName();
}
