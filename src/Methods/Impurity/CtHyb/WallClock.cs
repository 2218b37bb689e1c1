namespace Gf.Typed.Impurity;

/// <summary>The only place where the core reads the time: to report it, and to end a run that was given seconds instead of cycles.</summary>
internal static class WallClock
{
#pragma warning disable RS0030
    public static double Seconds => (double)System.Diagnostics.Stopwatch.GetTimestamp() / System.Diagnostics.Stopwatch.Frequency;
#pragma warning restore RS0030
}
