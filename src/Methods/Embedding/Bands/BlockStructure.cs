using Gf.Typed.Impurity;

namespace Gf.Typed.Embedding;

/// <summary>The division of the spins of a shell into smaller blocks, named <c>up_0</c>, <c>up_1</c> and so on by their first orbitals.</summary>
public sealed class BlockStructure
{
    private BlockStructure(Blocks<(string Spin, ImmutableArray<int> Orbitals)> blocks) => Blocks = blocks;

    /// <summary>The spin and the orbitals of each block.</summary>
    public Blocks<(string Spin, ImmutableArray<int> Orbitals)> Blocks { get; }

    private Blocks<int> Spins =>
        Typed.Blocks.Of(Blocks.Values.GroupBy(block => block.Spin).Select(spin => (spin.Key, spin.Sum(block => block.Orbitals.Length))));

    /// <summary>The smallest blocks outside of which no element of any of some matrices is above a threshold.</summary>
    public static BlockStructure Of(Blocks<Matrix[]> matrices, double threshold) =>
        new(
            Typed.Blocks.Of(
                matrices.SelectMany(spin =>
                {
                    var partition = Partition.Where(spin.Value[0].Rows, (a, b) =>
                        spin.Value.Any(m => Math.Max(m[a, b].Magnitude, m[b, a].Magnitude) > threshold)
                    );
                    return partition.Sets().Select((set, i) => (Invariant($"{spin.Name}_{i}"), (spin.Name, set.ToImmutableArray())));
                })
            )
        );

    /// <summary>The blocks of a function of whole spins. What lies between them is dropped.</summary>
    public Blocks<Gf<TMesh>> Split<TMesh>(Blocks<Gf<TMesh>> spins)
        where TMesh : IMesh => Blocks.Map(block => spins[block.Spin].Orbitals([.. block.Orbitals]));

    /// <summary>The same for matrices.</summary>
    public Blocks<Matrix> Split(Blocks<Matrix> spins) =>
        Blocks.Map(block =>
            Matrix.Create(block.Orbitals.Length, block.Orbitals.Length, (a, b) => spins[block.Spin][block.Orbitals[a], block.Orbitals[b]])
        );

    /// <summary>The function of whole spins that has these blocks.</summary>
    public Blocks<Gf<TMesh>> Join<TMesh>(Blocks<Gf<TMesh>> blocks)
        where TMesh : IMesh => Joined(blocks, (g, into) => into * g * into.Adjoint(), (a, b) => a + b);

    /// <summary>The same for self-energies.</summary>
    public Blocks<SelfEnergy<TMesh>> Join<TMesh>(Blocks<SelfEnergy<TMesh>> blocks)
        where TMesh : IMesh => Joined(blocks, (sigma, into) => sigma.InBasis(into.Adjoint()), (a, b) => a + b);

    /// <summary>The same for matrices.</summary>
    public Blocks<Matrix> Join(Blocks<Matrix> blocks) => Joined(blocks, (m, into) => into * m * into.Adjoint(), (a, b) => a + b);

    /// <summary>The same spin-orbitals, named by these blocks instead of whole spins.</summary>
    public SpinOrbitals Split(SpinOrbitals orbitals)
    {
        Flavour Named(Flavour flavour) =>
            Blocks
                .Where(block => block.Value.Spin == flavour.Block)
                .Select(block => new Flavour(block.Name, block.Value.Orbitals.IndexOf(flavour.Orbital)))
                .First(found => found.Orbital >= 0);
        return new(orbitals.Up.Select(Named), orbitals.Down.Select(Named));
    }

    /// <summary>Each block with its size.</summary>
    public override string ToString() => Sizes(Blocks.Map(block => block.Orbitals.Length));

    internal static BlockStructure Whole(Blocks<int> spins) =>
        new(Typed.Blocks.Of(spins.Select(spin => (spin.Name, (spin.Name, Enumerable.Range(0, spin.Value).ToImmutableArray())))));

    internal static string Sizes(Blocks<int> sizes) =>
        string.Join(", ", sizes.Select(block => $"{block.Name} ({block.Value}x{block.Value})"));

    private Blocks<T> Joined<T>(Blocks<T> blocks, Func<T, Matrix, T> widened, Func<T, T, T> add)
    {
        Blocks<(string Spin, T Value)> parts = Blocks.Zip(blocks, (block, value) =>
            (block.Spin, widened(value, Matrix.Create(Spins[block.Spin], block.Orbitals.Length, (a, i) => block.Orbitals[i] == a ? 1 : 0)))
        );
        return Typed.Blocks.Of(
            Spins.Names.Select(spin => (spin, parts.Values.Where(part => part.Spin == spin).Select(part => part.Value).Aggregate(add)))
        );
    }
}
