namespace Gf.Typed.IO;

/// <summary>The axes that a text file can be on.</summary>
public enum Axis
{
    /// <summary>Matsubara frequencies.</summary>
    Matsubara,

    /// <summary>Imaginary times.</summary>
    ImaginaryTime,

    /// <summary>Real frequencies.</summary>
    RealFrequency,

    /// <summary>Real times.</summary>
    RealTime,

    /// <summary>Legendre coefficients, in the convention of <see cref="Legendre{TStatistic}"/>.</summary>
    Legendre,
}

/// <summary>
/// What the caller knows about the mesh and the columns of a file. It settles what a table leaves open, and beats the header of another
/// program. A grid, an archive or a header of ours that contradicts it is an error.
/// </summary>
public sealed record AxisHints
{
    private static readonly string[] Kinds =
    [
        MeshInfo.MatsubaraKind,
        MeshInfo.ImaginaryTimeKind,
        MeshInfo.RealFrequencyKind,
        MeshInfo.RealTimeKind,
        StoredBasis.Legendre,
    ];

    /// <summary>The axis.</summary>
    public Axis? Axis { get; init; }

    /// <summary>The inverse temperature, positive.</summary>
    public double? Beta
    {
        get;
        init => field = value is { } beta ? Require.Positive(beta, nameof(Beta)) : null;
    }

    /// <summary>The statistics. Without it, a function of imaginary time that is negative is taken as fermionic.</summary>
    public Statistic? Statistic { get; init; }

    /// <summary>The role of each column of a table; by default the only reading that the header and the values leave.</summary>
    public ColumnRoles? Columns { get; init; }

    /// <summary>
    /// A second table with the error bars of a table. It has the same rows, with or without the axis in front, and one column for all
    /// values, one for each function, or one for each real and each imaginary part.
    /// </summary>
    public string? ErrorsFile { get; init; }

    /// <summary>Whether the file has the opposite sign convention, so that its values are negated.</summary>
    public bool Negate { get; init; }

    /// <summary>What a typed read expects. It only breaks ties, so that a file of another kind is still reported as what it is.</summary>
    internal Axis? LikelyAxis { get; init; }

    internal Statistic? LikelyStatistic { get; init; }

    internal static string KindOf(Axis axis) => Kinds[(int)axis];

    /// <summary>The axis of a kind of mesh that is times or frequencies; null for any other, also for a basis.</summary>
    internal static Axis? AxisOf(string? kind) =>
        Array.IndexOf(Kinds, kind) is var index and >= 0 and < (int)IO.Axis.Legendre ? (Axis)index : null;

    internal AxisHints Expecting(Type mesh) =>
        this with
        {
            LikelyAxis = MeshInfo.KindOf(mesh) == StoredBasis.Legendre ? IO.Axis.Legendre : AxisOf(MeshInfo.KindOf(mesh)),
            LikelyStatistic =
                mesh.GenericTypeArguments.Contains(typeof(Boson)) ? Typed.Statistic.Boson
                : mesh.GenericTypeArguments.Contains(typeof(Fermion)) ? Typed.Statistic.Fermion
                : null,
        };

    internal void Confirm(MeshInfo mesh, string place)
    {
        if (
            (Axis is { } axis && KindOf(axis) != mesh.Kind)
            || Math.Abs((Beta / mesh.Beta ?? 1) - 1) > 1e-6
            || (Statistic ?? mesh.Statistic) != (mesh.Statistic ?? Statistic)
        )
            throw new FileProblem($"{place} states its own mesh ({mesh}), which contradicts the axis, beta or statistics given.");
    }
}
