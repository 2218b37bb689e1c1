namespace Gf.Typed;

/// <summary>Real frequencies in units of energy, evenly spaced or not. Meshes are equal when their points are.</summary>
public sealed record RealFrequency : IFrequencyMesh
{
    /// <summary><paramref name="count"/> evenly spaced frequencies, at least 2, with both ends.</summary>
    public RealFrequency(double min, double max, int count)
        : this(Grid.Uniform(min, max, count)) { }

    internal RealFrequency(Grid grid) => Grid = grid;

    /// <summary>The lowest frequency.</summary>
    public double Min => Grid.Min;

    /// <summary>The highest frequency.</summary>
    public double Max => Grid.Max;

    /// <inheritdoc/>
    public int Size => Grid.Size;

    /// <summary>Whether the frequencies are evenly spaced.</summary>
    public bool IsUniform => Grid.IsUniform;

    internal Grid Grid { get; }

    /// <inheritdoc/>
    public double this[int position] => Grid[position];

    /// <summary>A mesh of any rising frequencies.</summary>
    public static RealFrequency Of(IEnumerable<double> frequencies) => new(Grid.Of(frequencies));

    /// <inheritdoc/>
    public Complex Z(int position) => this[position];

    /// <inheritdoc/>
    public override string ToString() => $"RealFrequency({Grid})";
}
