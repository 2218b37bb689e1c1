namespace Gf.Typed;

/// <summary>Evenly spaced real times in units of 1 / energy. Meshes are equal when their points are.</summary>
public sealed record RealTime : IAxis
{
    /// <summary><paramref name="count"/> times, at least 2, with both ends.</summary>
    public RealTime(double min, double max, int count) => Grid = Grid.Uniform(min, max, count);

    /// <summary>The first time.</summary>
    public double Min => Grid.Min;

    /// <summary>The last time.</summary>
    public double Max => Grid.Max;

    /// <inheritdoc/>
    public int Size => Grid.Size;

    internal Grid Grid { get; }

    /// <inheritdoc/>
    public double this[int position] => Grid[position];

    /// <inheritdoc/>
    public override string ToString() => $"RealTime({Grid})";
}
