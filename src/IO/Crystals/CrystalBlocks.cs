using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Gf.Typed.Gw;
using Gf.Typed.Numerics;

namespace Gf.Typed.IO;

/// <summary>The fitted integrals of a crystal archive: checked once, and then read as they are asked for.</summary>
internal sealed class CrystalBlocks
{
    /// <summary>
    /// If all blocks together are no larger, those that were read stay in memory. Reading small ones takes as long as using them.
    /// </summary>
    private const long MostKeptBytes = 1 << 27;

    private readonly ConcurrentDictionary<(int, int), Dense<Complex>>? kept;
    private readonly OpenedFile file;
    private readonly int size;

    /// <summary>Of each block its auxiliary functions, and its address unless it is compressed or must be converted.</summary>
    private readonly (int Functions, long? Address)[][] blocks;

    /// <summary>
    /// Every block must be there, with as many auxiliary functions as the others of its transfer and of the opposite one.
    /// </summary>
    public CrystalBlocks(string name, Hdf5Node group, CrystalMeanField field)
    {
        Hdf5Node Block(Hdf5Node? row, int i, int j) =>
            row?.Find(Invariant($"{j}")) ?? throw group.Problem($"the block {i}/{j} is missing. Export the archive again");
        (int, long?) Found(Hdf5Node block)
        {
            int count = Math.Max(1, block.ValueShape.FirstOrDefault());
            CrystalFile.Shaped(block, count, field.Size, field.Size);
            return (count, block.Content == Hdf5Content.Complex ? block.PlainAddress : null);
        }
        (int, long?)[] Row(int i)
        {
            Hdf5Node? row = group.Find(Invariant($"{i}"));
            return [.. Enumerable.Range(0, i + 1).Select(j => Found(Block(row, i, j)))];
        }
        (file, size) = (new(name), field.Size);
        blocks = [.. FileProblem.Shared(field.KPoints.Length, Row)];

        kept = blocks.Sum(row => row.Sum(block => 16.0 * block.Functions * size * size)) <= MostKeptBytes ? [] : null;

        Dictionary<int, int> functions = [];
        for (int i = 0; i < blocks.Length; i++)
            for (int j = 0; j <= i; j++)
            {
                int transfer = Math.Min(field.Transfer(i, j), field.Transfer(j, i));
                if (!functions.TryAdd(transfer, blocks[i][j].Functions) && functions[transfer] != blocks[i][j].Functions)
                    CrystalFile.Shaped(Block(group.Find(Invariant($"{i}")), i, j), functions[transfer], size, size);
            }
    }

    public void Read((int I, int J)[] pairs, Action<int, Dense<Complex>> use)
    {
        int Each(Action<int, int, Dense<Complex>> fill)
        {
            foreach ((int number, (int i, int j)) in pairs.Index())
            {
                using var loan = new Loan();
                int rows = blocks[i][j].Functions * size;
                Dense<Complex> Filled(Dense<Complex> block)
                {
                    fill(i, j, block);
                    return Vectors.IndexOfNonFinite<Complex>(Numbers(block)) < 0
                        ? block
                        : throw new IOException($"/fitting/{i}/{j} holds NaN or infinity.");
                }
                use(number, kept?.GetOrAdd((i, j), _ => Filled(new(rows, size))) ?? Filled(loan.Take(rows, size)));
            }
            return pairs.Length;
        }
        if (kept is not null && pairs.All(kept.ContainsKey))
            foreach ((int number, (int, int) pair) in pairs.Index())
                use(number, kept[pair]);
        else if (pairs.All(pair => blocks[pair.I][pair.J].Address is not null))
            file.ReadBytes(bytes => Each((i, j, block) => bytes.Read(blocks[i][j].Address!.Value, MemoryMarshal.AsBytes(Numbers(block)))));
        else
            file.Read("fitting", group =>
                Each((i, j, block) => group[Invariant($"{i}")][Invariant($"{j}")].Complexes().CopyTo(Numbers(block)))
            );
    }

    private static Span<Complex> Numbers(Dense<Complex> block) => block.Data.AsSpan(0, block.Rows * block.Columns);
}
