namespace Gf.Typed.IO;

/// <summary>The axes as the physics tells them apart.</summary>
internal enum AxisKind
{
    FermionicFrequency,
    BosonicFrequency,
    ImaginaryTime,
    Legendre,
    RealFrequency,
    RealTime,
}

/// <summary>One meaning that the column of the axis can have.</summary>
/// <param name="Role">What the numbers in the column are.</param>
/// <param name="Axis">The axis that they are on.</param>
/// <param name="Statistic">The statistics; null on the real axis.</param>
/// <param name="Points">The frequencies or times, in any unit: the tests of the physics do not depend on it.</param>
internal sealed record Abscissa(ColumnRole Role, Axis Axis, Statistic? Statistic, double[] Points)
{
    /// <summary>Makes the mesh; null if beta is unknown, or there is a <see cref="Fault"/>.</summary>
    public Func<IMesh>? Mesh { get; init; }

    /// <summary>Null if neither the column nor a hint tells it.</summary>
    public double? Beta { get; init; }

    /// <summary>
    /// Why the column is not quite such a mesh. It still competes, so that a Matsubara table with a lost row is reported as that, and
    /// not taken for something else.
    /// </summary>
    public FileProblem? Fault { get; init; }

    /// <summary>Whether the column, by itself, gives the very beta that a flag or the header states.</summary>
    public bool ConfirmsBeta { get; init; }

    /// <summary>For times, beta in the unit of <see cref="Points"/>.</summary>
    public double Period { get; init; }

    /// <summary>For even times from 0 where only the values can tell: whether the last row is taken as one step before beta.</summary>
    public bool? EndsBeforeBeta { get; init; }

    /// <summary>Whether the rows are the times up to beta / 2, and the mesh also has their mirror images.</summary>
    public bool IsFirstHalf { get; init; }

    /// <summary>Whether the first row, numbered 1, is taken as the index 0.</summary>
    public bool CountsFromOne { get; init; }

    /// <summary>What else the user should know about this meaning.</summary>
    public string? Note { get; init; }

    public AxisKind Kind =>
        Axis switch
        {
            Axis.Matsubara => Statistic == Typed.Statistic.Boson ? AxisKind.BosonicFrequency : AxisKind.FermionicFrequency,
            Axis.ImaginaryTime => AxisKind.ImaginaryTime,
            Axis.Legendre => AxisKind.Legendre,
            Axis.RealFrequency => AxisKind.RealFrequency,
            _ => AxisKind.RealTime,
        };

    /// <summary>The first row whose point is not negative.</summary>
    public int FirstNonNegative => Math.Max(0, Array.FindIndex(Points, x => x >= 0));

    /// <summary>Every meaning that the grid, the flags and the name of the column leave.</summary>
    public static List<Abscissa> All(TableParts table, MeshHints hints)
    {
        if (table.Column.Points.Length < 2)
            throw table.Column.Problem(0, "one row is not enough to tell the mesh. The file may be truncated");
        IEnumerable<Abscissa> all =
        [
            .. MatsubaraAbscissas.Of(table.Column, hints),
            .. TimeAbscissas.Of(table.Column, hints),
            .. Legendre(table.Column, hints),
            .. OnRealAxis(table.Column, hints),
        ];
        List<Abscissa> allowed = [.. all.Where(hints.Allows)];

        // A flag beats the header, and a grid that confirms the stated beta beats one that contradicts it.
        if (hints.Axis is null || allowed.Any(table.AxisName.Allows))
            allowed.RemoveAll(abscissa => !table.AxisName.Allows(abscissa));
        if (allowed.Any(abscissa => abscissa.ConfirmsBeta))
            allowed.RemoveAll(abscissa => abscissa.Fault is not null);
        return allowed;
    }

    private static IEnumerable<Abscissa> Legendre(AxisColumn column, MeshHints hints)
    {
        bool stated = hints.Expects(ColumnRole.LegendreOrder) || hints.Axis == Axis.Legendre;
        int count = column.Points.Length,
            odd = Array.FindIndex([.. column.Points.Select((l, i) => l - i)], shift => shift != 0);
        bool suits = odd < 0 && count <= PolynomialExpansion.MostFunctions;
        if (!stated && !(suits && count >= AxisColumn.FewestCounts))
            return [];
        FileProblem? fault =
            suits ? null
            : odd < 0 ? column.Problem(count - 1, $"there can be up to {PolynomialExpansion.MostFunctions} Legendre coefficients")
            : column.Problem(odd, $"the order of this Legendre coefficient should be {odd}, not {column.Cell(odd)}");
        double? beta = hints.Beta?.Value;
        IMesh MeshOf(Statistic statistic) =>
            statistic == Typed.Statistic.Boson ? new Legendre<Boson>(beta!.Value, count) : new Legendre<Fermion>(beta!.Value, count);
        return hints.Statistics.Select(statistic => new Abscissa(ColumnRole.LegendreOrder, Axis.Legendre, statistic, column.Points)
        {
            Beta = beta,
            Fault = fault,
            Mesh = beta is null || fault is not null ? null : () => MeshOf(statistic),
        });
    }

    /// <summary>Any rising column can be on the real axis. Nothing in the data tells real times, so they need to be asked for.</summary>
    private static IEnumerable<Abscissa> OnRealAxis(AxisColumn column, MeshHints hints)
    {
        Abscissa On(ColumnRole role, Axis axis) =>
            new(role, axis, null, column.Points) { Mesh = () => RealAxisMesh(axis, column.Points, column.IsUniform) };
        yield return On(ColumnRole.Frequency, Axis.RealFrequency);
        if ((hints.Axis ?? hints.LikelyAxis) == Axis.RealTime)
            yield return On(ColumnRole.Time, Axis.RealTime);
    }

    /// <summary>The mesh of real frequencies or times at these points.</summary>
    public static IMesh RealAxisMesh(Axis axis, double[] points, bool uniform) =>
        new MeshInfo(AxisHints.KindOf(axis), points.Length)
        {
            Uniform = uniform,
            Min = points[0],
            Max = points[^1],
        }.Mesh(uniform ? null : points);
}
