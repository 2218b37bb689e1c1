namespace Gf.Typed.Cli;

/// <summary>The flags that say how to read a table. A command offers those that make sense for its tables.</summary>
internal sealed class TableFlags
{
    public Option<Axis?> Axis { get; } =
        Flags.Choice(
            "--axis",
            "The axis of a table, if its first column is ambiguous.",
            ("matsubara", IO.Axis.Matsubara),
            ("imaginary-time", IO.Axis.ImaginaryTime),
            ("real-frequency", IO.Axis.RealFrequency),
            ("real-time", IO.Axis.RealTime),
            ("legendre", IO.Axis.Legendre)
        );

    public Option<Statistic?> Statistic { get; } =
        Flags.Choice("--statistic", "The statistics of a table.", ("fermion", Typed.Statistic.Fermion), ("boson", Typed.Statistic.Boson));

    public Option<ColumnRoles?> Columns { get; } =
        Flags.Checked(
            "--columns",
            "w,re,err,im,err",
            "What each column of a table is: w, n, tau, x (tau / beta), slice, l, flavour, re, im, err or skip.",
            ColumnRoles.Parse
        );

    public Option<string?> Errors { get; } = new("--errors") { Description = "A second table with the error bars.", HelpName = "FILE" };

    public Option<bool> Negate { get; } = new("--negate") { Description = "The values have the opposite sign convention." };

    public Option[] Options => [Axis, Statistic, Columns, Errors, Negate];

    /// <summary>The files that the flags name, which no output may replace.</summary>
    public IEnumerable<string> Inputs(ParseResult call) => new[] { call.GetValue(Errors) }.OfType<string>();

    /// <summary>The hints of the flags. Beta is the command's own, since it means more than a hint to some.</summary>
    public AxisHints Hints(ParseResult call, double? beta = null) =>
        new()
        {
            Axis = call.GetValue(Axis),
            Beta = beta,
            Statistic = call.GetValue(Statistic),
            Columns = call.GetValue(Columns),
            ErrorsFile = call.GetValue(Errors),
            Negate = call.GetValue(Negate),
        };
}
