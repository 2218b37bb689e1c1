using System.Collections;
using LanguageExt;

namespace Gf.Typed;

/// <summary>Creates <see cref="Blocks{T}"/>.</summary>
public static class Blocks
{
    /// <summary>Blocks with these names and values, as in <c>Blocks.Of(("up", gUp), ("down", gDown))</c>.</summary>
    /// <exception cref="ArgumentException">There is no block, or a name is empty or repeated.</exception>
    public static Blocks<T> Of<T>(params IEnumerable<(string Name, T Value)> blocks)
    {
        (string Name, T Value)[] all = [.. blocks];
        ImmutableArray<string> names = [.. all.Select(block => block.Name)];
        if (all.Length == 0 || names.Any(string.IsNullOrEmpty) || names.Distinct().Count() < all.Length)
            throw new ArgumentException(
                $"Blocks need distinct, non-empty names, and at least one; these are [{string.Join(", ", names)}].",
                nameof(blocks)
            );
        return new(names, [.. all.Select(block => block.Value)]);
    }
}

/// <summary>
/// Named values in a fixed order: the spin or symmetry blocks of a function, a self-energy or a result. Two sets of
/// blocks pair by name, never by position, and are equal when the same names hold equal values.
/// </summary>
/// <typeparam name="T">What each block holds.</typeparam>
public sealed class Blocks<T> : IEnumerable<(string Name, T Value)>, IEquatable<Blocks<T>>
{
    internal Blocks(ImmutableArray<string> names, ImmutableArray<T> values) => (Names, Values) = (names, values);

    /// <summary>The names, in order.</summary>
    public ImmutableArray<string> Names { get; }

    /// <summary>The values, in the order of the names.</summary>
    public ImmutableArray<T> Values { get; }

    /// <summary>The block of this name.</summary>
    /// <exception cref="KeyNotFoundException">There is none; the message lists the names.</exception>
    public T this[string name] =>
        Names.IndexOf(name) is var index and >= 0
            ? Values[index]
            : throw new KeyNotFoundException($"There is no block '{name}'. The blocks are {string.Join(", ", Names)}.");

    /// <summary>Applies a function to every block.</summary>
    public Blocks<TResult> Map<TResult>(Func<T, TResult> function) => new(Names, [.. Values.Select(function)]);

    /// <summary>Combines the blocks of equal name, in the order of this set.</summary>
    /// <exception cref="ArgumentException">The names differ.</exception>
    public Blocks<TResult> Zip<TOther, TResult>(Blocks<TOther> other, Func<T, TOther, TResult> function)
    {
        Agreement.OfNames(Names, other.Names);
        return new(Names, [.. Names.Select((name, i) => function(Values[i], other[name]))]);
    }

    /// <summary>Applies a function that can fail to every block. The first failure is the result, with its block named.</summary>
    public Fin<Blocks<TResult>> Traverse<TResult>(Func<T, Fin<TResult>> function) =>
        Failure
            .FirstOf(Names.Select((name, i) => function(Values[i]).In($"block {name}")))
            .Map(values => new Blocks<TResult>(Names, values));

    /// <inheritdoc/>
    public IEnumerator<(string Name, T Value)> GetEnumerator() => Names.Zip(Values).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public bool Equals(Blocks<T>? other) =>
        other is not null
        && Names.Length == other.Names.Length
        && this.All(block => other.Names.Contains(block.Name) && Equals(block.Value, other[block.Name]));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Blocks<T>);

    /// <inheritdoc/>
    public override int GetHashCode() => this.Aggregate(0, (hash, block) => hash ^ block.GetHashCode());

    /// <inheritdoc/>
    public override string ToString() => $"{{{string.Join("; ", this.Select(block => $"{block.Name}: {block.Value}"))}}}";
}
