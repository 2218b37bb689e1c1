namespace Gf.Typed.IO;

/// <summary>How well the values suit a reading, from the worst to the best.</summary>
internal enum Fit
{
    /// <summary>The values rule the reading out.</summary>
    Contradicts,

    /// <summary>The layout is stated or usual, but nothing in the values speaks for it.</summary>
    Possible,

    /// <summary>
    /// No spectrum explains the values, but their shape is that of the axis: an element off the diagonal, say, or a faulty tail.
    /// </summary>
    Resembles,

    /// <summary>A spectrum of one sign explains the values to a few per cent.</summary>
    Rough,

    /// <summary>A spectrum of one sign explains the values within their noise.</summary>
    Exact,
}

/// <summary>One way to understand a table, and what the physics says to it.</summary>
/// <param name="Abscissa">The meaning of the axis.</param>
/// <param name="Layout">The meaning of the other columns.</param>
internal sealed record Reading(Abscissa Abscissa, ValueLayout Layout)
{
    public Fit Fit { get; init; }

    /// <summary>The sign of the first function: -1 for that of a Green's function, 0 if it has none.</summary>
    public int Sign { get; init; }

    /// <summary>
    /// Whether it fits only in a way that much else would too. Such a reading is never chosen unasked, but it is a rival.
    /// </summary>
    public bool IsDoubtful { get; init; }

    /// <summary>Whether it is in time, with |G(0) + G(beta)| = 1.</summary>
    public bool HasUnitJump { get; init; }

    /// <summary>
    /// Whether the values show what no other axis would explain: in time a unit jump that is no accident, on frequencies a real and an
    /// imaginary part that have the same spectrum.
    /// </summary>
    public bool IsConclusive { get; init; }

    /// <summary>
    /// Whether much else fits such values as well: any positive curve is a spectrum, and any falling one a sum of exponentials.
    /// </summary>
    public bool IsEasilyMet { get; init; }

    /// <summary>
    /// Whether it has error bars, and all are constant, a fixed share of their values, or as large as the scatter of those.
    /// </summary>
    public bool HasEvidentErrors { get; init; }

    /// <summary>A fault of the file that rules the reading out, such as a negative error bar.</summary>
    public FileProblem? Fault { get; init; }

    public Axis Axis => Abscissa.Axis;
}

/// <summary>Choosing among readings.</summary>
internal static class Readings
{
    /// <summary>The readings that pass a test, or all if none does.</summary>
    public static Reading[] Preferring(this Reading[] readings, Predicate<Reading> test) =>
        Array.FindAll(readings, test) is [_, ..] passed ? passed : readings;
}
