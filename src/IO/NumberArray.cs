namespace Gf.Typed.IO;

/// <summary>An array with any number of axes, the last one fastest. Arrays are equal when shapes and values are.</summary>
/// <typeparam name="T">In an archive <see cref="double"/>, <see cref="Complex"/> or <see cref="long"/>.</typeparam>
public sealed record NumberArray<T>
    where T : unmanaged
{
    /// <summary>Creates the array from as many values as its shape holds.</summary>
    public NumberArray(ImmutableArray<int> shape, ImmutableArray<T> values) =>
        (Shape, Values) =
            shape.All(length => length >= 0) && shape.Aggregate(1.0, (count, length) => count * length) == values.Length
                ? (shape, values)
                : throw new ArgumentException($"The shape [{string.Join(", ", shape)}] does not hold {values.Length} values.");

    /// <summary>The length of each axis.</summary>
    public ImmutableArray<int> Shape { get; }

    /// <summary>All values.</summary>
    public ImmutableArray<T> Values { get; }

    /// <summary>The value at one index for each axis.</summary>
    public T this[params int[] index] =>
        index.Length == Shape.Length
            ? Values[
                Enumerable
                    .Range(0, index.Length)
                    .Aggregate(0, (at, axis) => at * Shape[axis] + Require.Between(index[axis], 0, Shape[axis] - 1, "An index"))
            ]
            : throw new ArgumentException($"The array has {Shape.Length} axes, not {index.Length}.");

    /// <inheritdoc/>
    public bool Equals(NumberArray<T>? other) =>
        other is not null && Shape.SequenceEqual(other.Shape) && Values.SequenceEqual(other.Values);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Shape.Length, Values.Length);

    /// <inheritdoc/>
    public override string ToString() => $"{string.Join('x', Shape)} array of {typeof(T).Name}";
}
