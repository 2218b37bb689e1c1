namespace Gf.Typed;

/// <summary>The steps of a <see cref="FixedPoint"/> so far. Replaying them costs no evaluation of the map, and restores DIIS bit for bit.</summary>
public sealed class Checkpoint
{
    internal Checkpoint(string calculation, double fingerprint, ImmutableArray<Step> steps) =>
        (Calculation, Fingerprint, Steps) = (calculation, fingerprint, steps);

    /// <summary>The method, and those of its options that steer the steps.</summary>
    public string Calculation { get; }

    /// <summary>The number of steps.</summary>
    public int Iterations => Steps.Length;

    /// <summary>A weighted sum of the first state.</summary>
    internal double Fingerprint { get; }

    internal ImmutableArray<Step> Steps { get; }

    private int Length { get; init; }

    /// <inheritdoc/>
    public override string ToString() => $"{Iterations} iterations of {Calculation}";

    internal static Checkpoint Starting(string calculation, double[] start) =>
        new(calculation, start.Select((x, i) => Math.Abs(x) * (2 + Math.Cos(i))).Sum(), []) { Length = start.Length };

    internal Checkpoint With(Step step) => new(Calculation, Fingerprint, Steps.Add(step));

    /// <summary>Why this cannot go on with a run that has just been started.</summary>
    internal Failure? Mismatch(Checkpoint started) =>
        Calculation != started.Calculation
            ? new(Cause.UnsuitableData, $"The checkpoint is of {Calculation}, and this is {started.Calculation}.")
        : Math.Abs(Fingerprint - started.Fingerprint) > 1e-9 * Fingerprint
        || Steps.Any(step => step.Next.Length != started.Length || step.Error.Length != Steps[0].Error.Length)
            ? new(Cause.UnsuitableData, "The checkpoint is of another system, or of another start.")
        : null;

    internal sealed record Step(ImmutableArray<double> Next, ImmutableArray<double> Error, ImmutableArray<double> Memo);
}
