namespace Gf.Typed.IO;

/// <summary>
/// What the caller knows about a geometry file. A hint beats what the file states, and a warning then tells of the conflict.
/// </summary>
public sealed record GeometryHints
{
    /// <summary>The unit of the coordinates. By default it is the one that the file states, or else the ångström.</summary>
    public LengthUnit? Units { get; init; }

    /// <summary>Protons minus electrons. By default it is the charge that the file states, or else 0.</summary>
    public int? Charge { get; init; }

    /// <summary>
    /// 2S, the excess of spin up. By default it is what the file states for this charge, or else the least that is possible.
    /// </summary>
    public int? Unpaired { get; init; }

    /// <summary>
    /// The column of x, counted from 1, which y and z follow. It is needed only where several readings of the columns make sense.
    /// </summary>
    public int? XColumn
    {
        get;
        init => field = value is { } column ? Require.Between(column, 2, 1000, nameof(XColumn)) : null;
    }
}
