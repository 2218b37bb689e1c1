namespace Gf.Typed;

/// <summary>Counts in bins whose centres lie evenly from <see cref="Min"/> to <see cref="Max"/>, as in TRIQS. Histograms are equal when all parts are.</summary>
/// <param name="Min">The centre of the first bin.</param>
/// <param name="Max">The centre of the last.</param>
/// <param name="Counts">The content of each bin.</param>
/// <param name="Inside">The number of samples in the bins.</param>
/// <param name="Outside">The number that missed them.</param>
public sealed record Histogram(double Min, double Max, ImmutableArray<double> Counts, long Inside, long Outside = 0)
{
    /// <inheritdoc/>
    public bool Equals(Histogram? other) =>
        other is not null
        && (Min, Max, Inside, Outside) == (other.Min, other.Max, other.Inside, other.Outside)
        && Counts.SequenceEqual(other.Counts);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Min, Max, Inside);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Inside} samples in {Counts.Length} bins from {Min} to {Max}, {Outside} outside");
}
