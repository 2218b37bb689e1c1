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
}

/// <summary>What the caller knows about the mesh of a file. It settles what text leaves open; a file that contradicts it is an error.</summary>
public sealed record AxisHints
{
    private static readonly string[] Kinds =
    [
        MeshInfo.MatsubaraKind,
        MeshInfo.ImaginaryTimeKind,
        MeshInfo.RealFrequencyKind,
        MeshInfo.RealTimeKind,
    ];

    /// <summary>The axis.</summary>
    public Axis? Axis { get; init; }

    /// <summary>The inverse temperature, positive.</summary>
    public double? Beta
    {
        get;
        init => field = value is { } beta ? Require.Positive(beta, nameof(Beta)) : null;
    }

    /// <summary>The statistics. Imaginary-time text is taken as fermionic without it.</summary>
    public Statistic? Statistic { get; init; }

    /// <summary>What a typed read expects. It only breaks ties, so that a file of another kind is still reported as what it is.</summary>
    internal Axis? LikelyAxis { get; init; }

    internal Statistic? LikelyStatistic { get; init; }

    internal static string KindOf(Axis axis) => Kinds[(int)axis];

    internal static Axis? AxisOf(string? kind) => Array.IndexOf(Kinds, kind) is var index and >= 0 ? (Axis)index : null;

    internal AxisHints Expecting(Type mesh) =>
        this with
        {
            LikelyAxis = AxisOf(MeshInfo.KindOf(mesh)),
            LikelyStatistic = mesh.GenericTypeArguments.Contains(typeof(Boson)) ? Typed.Statistic.Boson : null,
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
