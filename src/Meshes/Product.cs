namespace Gf.Typed;

/// <summary>
/// All pairs of points of two meshes, with the second running fastest. Three meshes nest to the right, as
/// <c>Product&lt;A, Product&lt;B, C&gt;&gt;</c>. Products are equal when both factors are.
/// </summary>
/// <typeparam name="TFirst">The slow axis; on a lattice, k or R.</typeparam>
/// <typeparam name="TSecond">The fast axis; on a lattice, frequency or time.</typeparam>
public sealed record Product<TFirst, TSecond> : IProduct<TFirst, TSecond>
    where TFirst : IMesh
    where TSecond : IMesh
{
    /// <summary>Creates the mesh; <c>first.By(second)</c> does so without naming the types.</summary>
    public Product(TFirst first, TSecond second) =>
        (First, Second) =
            (long)first.Size * second.Size <= int.MaxValue
                ? (first, second)
                : throw new ArgumentException($"{first} times {second} has more points than an array can hold.");

    /// <inheritdoc/>
    public TFirst First { get; }

    /// <inheritdoc/>
    public TSecond Second { get; }

    /// <inheritdoc/>
    public int Size => First.Size * Second.Size;

    /// <summary>The position of a pair of positions.</summary>
    public int PositionOf(int first, int second) =>
        Require.Between(first, 0, First.Size - 1) * Second.Size + Require.Between(second, 0, Second.Size - 1);

    /// <inheritdoc/>
    public override string ToString() => $"{First} x {Second}";
}

/// <summary>A <see cref="Product{TFirst, TSecond}"/> seen through what its factors have in common with other meshes.</summary>
/// <typeparam name="TFirst">The slow axis, or a base type of it.</typeparam>
/// <typeparam name="TSecond">The fast axis, or a base type of it.</typeparam>
public interface IProduct<out TFirst, out TSecond> : IMesh
    where TFirst : IMesh
    where TSecond : IMesh
{
    /// <summary>The slow axis.</summary>
    TFirst First { get; }

    /// <summary>The fast axis.</summary>
    TSecond Second { get; }
}
