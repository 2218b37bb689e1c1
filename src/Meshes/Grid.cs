namespace Gf.Typed;

/// <summary>At least two rising points, evenly spaced or listed: what the time and real-frequency meshes share.</summary>
internal sealed record Grid
{
    private readonly double[]? listed;

    private Grid(double min, double max, int size, double[]? listed) => (Min, Max, Size, this.listed) = (min, max, size, listed);

    public double Min { get; }

    public double Max { get; }

    public int Size { get; }

    public bool IsUniform => listed is null;

    public double SmallestStep => IsUniform ? (Max - Min) / (Size - 1) : Enumerable.Range(1, Size - 1).Min(i => this[i] - this[i - 1]);

    public double this[int position] =>
        Require.Between(position, 0, Size - 1) == Size - 1 ? Max
        : position == 0 ? Min
        : listed?[position] ?? (Min * (Size - 1 - position) + Max * position) / (Size - 1);

    public static Grid Uniform(double min, double max, int count) =>
        Require.Finite(min) < Require.Finite(max)
            ? new(min, max, Require.Between(count, 2, 1 << 30), null)
            : throw new ArgumentException(Invariant($"A mesh must start below its end, but runs from {min} to {max}."));

    /// <summary>Points that are evenly spaced to rounding give the uniform grid.</summary>
    public static Grid Of(IEnumerable<double> points)
    {
        double[] x = [.. points];
        if (x.Length < 2)
            throw new ArgumentException("A mesh needs at least two points.", nameof(points));
        for (int i = 1; i < x.Length; i++)
            if (!(x[i] > x[i - 1]))
                throw new ArgumentException(
                    Invariant($"The points of a mesh must rise, but {x[i]} follows {x[i - 1]} at position {i}."),
                    nameof(points)
                );

        Grid uniform = Uniform(x[0], x[^1], x.Length);
        double rounding = 1e-15 * Math.Max(-x[0], x[^1]);
        return Enumerable.Range(0, x.Length).All(i => Math.Abs(x[i] - uniform[i]) <= rounding) ? uniform : new(x[0], x[^1], x.Length, x);
    }

    public double[] ToArray() => [.. Enumerable.Range(0, Size).Select(i => this[i])];

    /// <summary>The i from 0 to Size - 2 whose interval [x_i, x_(i+1)] holds x or is nearest to it.</summary>
    public int IntervalOf(double x)
    {
        int found = listed is null ? (int)Math.Floor((x - Min) / (Max - Min) * (Size - 1)) : Array.BinarySearch(listed, x);
        return Math.Clamp(found < 0 ? (listed is null ? 0 : ~found - 1) : found, 0, Size - 2);
    }

    /// <summary>The weight of a point in the trapezoid rule.</summary>
    public double Weight(int position) => (this[Math.Min(position + 1, Size - 1)] - this[Math.Max(position - 1, 0)]) / 2;

    /// <summary>Lagrange's weights at x for the nearest points, which start at First.</summary>
    public (int First, double[] Weights) Interpolation(double x, int points)
    {
        points = Math.Min(points, Size);
        int first = Math.Clamp(IntervalOf(x) + 1 - points / 2, 0, Size - points);
        double[] weights = new double[points];
        for (int i = 0; i < points; i++)
        {
            weights[i] = 1;
            for (int j = 0; j < points; j++)
                if (j != i)
                    weights[i] *= (x - this[first + j]) / (this[first + i] - this[first + j]);
        }
        return (first, weights);
    }

    public bool Equals(Grid? other) =>
        other is not null && (Min, Max, Size) == (other.Min, other.Max, other.Size) && listed.AsSpan().SequenceEqual(other.listed);

    public override int GetHashCode() => HashCode.Combine(Min, Max, Size);

    public override string ToString() => Invariant($"{Size} {(IsUniform ? "" : "uneven ")}points from {Min} to {Max}");
}
