using System.Runtime.InteropServices;
using Gf.Typed.Gw;
using Gf.Typed.Numerics;

namespace Gf.Typed.IO;

/// <summary>The fitted integrals of a crystal archive: checked once, and then read as they are asked for.</summary>
internal sealed class CrystalBlocks
{
    private readonly OpenedFile file;
    private readonly int size;

    /// <summary>Of each block its auxiliary functions, and its address unless it is compressed or must be converted.</summary>
    private readonly (int Functions, long? Address)[][] blocks;

    /// <summary>Every block must be there, with as many auxiliary functions as the others of its transfer and of the opposite one.</summary>
    public CrystalBlocks(string name, Hdf5Node group, CrystalMeanField field)
    {
        Dictionary<int, int> functions = [];
        (int, long?) Found(Hdf5Node? row, int i, int j)
        {
            Hdf5Node block = row?.Find(Invariant($"{j}")) ?? throw group.Problem($"the block {i}/{j} is missing. Export the archive again");
            int transfer = Math.Min(field.Transfer(i, j), field.Transfer(j, i));
            functions.TryAdd(transfer, Math.Max(1, block.ValueShape.FirstOrDefault()));
            CrystalFile.Shaped(block, functions[transfer], field.Size, field.Size);
            return (
                functions[transfer],
                block.IsCompound ? Hdf5Doubles.PlainAddress(block.Header, 2)
                : block.HasPairs ? Hdf5Doubles.PlainAddress(block.Header, 1)
                : null
            );
        }
        (file, size) = (new(name), field.Size);
        blocks =
        [
            .. field
                .KPoints.Select((_, i) => group.Find(Invariant($"{i}")))
                .Select((row, i) => Enumerable.Range(0, i + 1).Select(j => Found(row, i, j)).ToArray()),
        ];
    }

    public Dense<Complex>[] Read((int I, int J)[] pairs) =>
        pairs.All(pair => blocks[pair.I][pair.J].Address is not null)
            ? file.ReadBytes(bytes => Array.ConvertAll(pairs, pair => Checked(pair, Plain(bytes, blocks[pair.I][pair.J]))))
            : file.Read(
                "fitting",
                group => Array.ConvertAll(pairs, pair => Checked(pair, group[Invariant($"{pair.I}")][Invariant($"{pair.J}")].Complexes()))
            );

    private Complex[] Plain(Hdf5Bytes bytes, (int Functions, long? Address) block)
    {
        Complex[] values = LargeArray.Uninitialised<Complex>(checked(block.Functions * size * size));
        bytes.Read(block.Address!.Value, MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    private Dense<Complex> Checked((int I, int J) pair, Complex[] values) =>
        Vectors.IndexOfNonFinite<Complex>(values) < 0
            ? new(values, values.Length / size, size)
            : throw new IOException($"/fitting/{pair.I}/{pair.J} holds NaN or infinity.");
}
