namespace Gf.Typed.IO;

/// <summary>All that the caller and the header say about the mesh of a table. A flag beats the header.</summary>
internal sealed record MeshHints
{
    public Axis? Axis { get; init; }

    public StatedBeta? Beta { get; init; }

    public Statistic? Statistic { get; init; }

    /// <summary>The role of the axis by a flag.</summary>
    public ColumnRole? Role { get; init; }

    /// <summary>The role that the name of the axis suggests.</summary>
    public ColumnRole? NamedRole { get; init; }

    /// <summary>Whether the axis is known to be whole numbers that count something.</summary>
    public bool Counts { get; init; }

    /// <summary>Whether whole numbers in the axis, if they count Matsubara frequencies, count those of both signs.</summary>
    public bool RowsMirror { get; init; }

    /// <summary>The axis that a typed read expects, or that the header speaks of. It only breaks ties.</summary>
    public Axis? LikelyAxis { get; init; }

    /// <summary>The statistics that a typed read expects, or that the header speaks of. It only breaks ties.</summary>
    public Statistic? LikelyStatistic { get; init; }

    /// <summary>Whether a flag or the header says what the axis is. What is then still open follows the usual convention.</summary>
    public bool DescribesAxis => Role is not null || NamedRole is not null;

    public bool SuggestsBoson => (Statistic ?? LikelyStatistic) == Typed.Statistic.Boson;

    public Statistic[] Statistics => Statistic is { } stated ? [stated] : [Typed.Statistic.Fermion, Typed.Statistic.Boson];

    public static MeshHints Of(AxisHints hints, HeaderRemarks header, TableParts table) =>
        new()
        {
            Axis = hints.Axis,
            Beta = hints.Beta is { } beta ? new(beta) : header.Beta,
            Statistic = hints.Statistic ?? header.Statistic,
            Role = table.FlaggedAxis,
            NamedRole = table.AxisName.Role,
            RowsMirror = table.Column.IsWhole && table.RowsMirror(),
            Counts = table.AxisName.Counts,
            LikelyAxis = hints.LikelyAxis ?? (table.AxisName.Kind == NameKind.Energy ? IO.Axis.RealFrequency : header.MentionedAxis),
            LikelyStatistic = hints.LikelyStatistic
                ?? header.MentionedStatistic
                ?? table.Names.Select(name => name.Statistic).FirstOrDefault(statistic => statistic is not null),
        };

    /// <summary>Whether a flag or the name of the axis asks for this role.</summary>
    public bool Expects(ColumnRole role) => (Role ?? NamedRole) == role;

    public bool Allows(Abscissa abscissa) => (Axis ?? abscissa.Axis) == abscissa.Axis && (Role ?? abscissa.Role) == abscissa.Role;
}
