using System.Runtime.InteropServices;
using System.Text.Json;
using Gf.Typed.IO;
using Gf.Typed.Numerics;

namespace Gf.Typed.Tests;

/// <summary>Every type, layout, index and filter that the HDF5 library writes reads bit for bit, or is refused by name.</summary>
public sealed class Hdf5LayoutTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [H5pyFact]
    public void EveryLayoutReadsBitForBitOrIsRefusedByName()
    {
        string script = Places.Repository("tests/Reference/Scripts/write_layouts.py");
        Python($"import runpy; runpy.run_path(r'{script}', run_name='__main__')");
        Case[] cases = JsonSerializer.Deserialize<Case[]>(File.ReadAllText(folder["cases.json"]), JsonSerializerOptions.Web)!;
        byte[] values = File.ReadAllBytes(folder["values.bin"]);

        Assert.InRange(cases.Count(each => each.Refusal is null), 600, int.MaxValue);
        Assert.All(cases, each =>
        {
            string file = folder[each.File];
            if (each.Refusal is not null)
                Archive.Read<NumberArray<Complex>>(file, each.Path).Fails(Cause.Unreadable, each.Path, each.Refusal);
            else if (each.Kind == "text")
                Assert.Equal(each.Texts, Archive.Read<string[]>(file, each.Path).ThrowIfFail());
            else
                AssertNumbers(file, each, values[each.Offset..(each.Offset + each.Length)]);
        });
    }

    [H5pyFact]
    public void DamageIsFoundByEveryChecksumOfAChunk()
    {
        Python(
            """
            x = numpy.random.default_rng(1).random((200, 200))
            filters = {'fletcher': {'fletcher32': True}, 'deflate': {'compression': 1}}
            with h5py.File('a.h5', 'w', libver='latest') as f:
                chunks = [
                    f.create_dataset(f'{name} {shape[1]}', data=x, chunks=shape, **options).id.get_chunk_info(0)
                    for name, options in filters.items() for shape in [(200, 200), (10, 10)]
                ]
            with open('a.h5', 'r+b') as f:
                for chunk in chunks:
                    f.seek(chunk.byte_offset + chunk.size - 2); f.write(b'no')
            """
        );
        foreach (string name in (string[])["fletcher 200", "fletcher 10", "deflate 200", "deflate 10"])
            Archive.Read<NumberArray<double>>(folder["a.h5"], name).Fails(Cause.Unreadable, $"/{name} is damaged");
    }

    [H5pyFact]
    public void BombsAreRefusedBeforeTheyTakeMemory()
    {
        Python(
            """
            import zlib
            zeros = zlib.compress(bytes(8 * 10**6), 9)
            with h5py.File('a.h5', 'w') as f:
                packed = f.create_dataset('packed', (250 * 10**6,), 'f8', chunks=(10**6,), compression=9)
                for i in range(250): packed.id.write_direct_chunk((i * 10**6,), zeros)
                f.create_dataset('overlong', (10,), 'f8', chunks=(10,), compression=9).id.write_direct_chunk((0,), zeros)
                huge = f.create_dataset('huge chunk', (1,), 'f8', chunks=(2**28,), maxshape=(None,), compression=9)
                huge.id.write_direct_chunk((0,), zeros)
                f.create_dataset('strings', (2 * 10**7,), 'S1', chunks=(10**6,))
            """
        );
        long before = GC.GetAllocatedBytesForCurrentThread();
        Archive.Read<object>(folder["a.h5"], "packed").Fails(Cause.Unreadable, "would unpack to 2 GB", "250 times");
        Archive.Read<object>(folder["a.h5"], "overlong").Fails(Cause.Unreadable, "unpacks to more than its shape");
        Archive.Read<object>(folder["a.h5"], "huge chunk").Fails(Cause.Unreadable, "would unpack to 2.15 GB");
        Archive.Read<object>(folder["a.h5"], "strings").Fails(Cause.Unreadable, "would unpack to 1.28 GB");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000_000);
    }

    [Fact]
    public void TheLimitOnUnpackingHoldsForAllDatasetsTogether()
    {
        var allowance = new UnpackingAllowance();
        allowance.Take(stored: 4e7, unpacked: 1e10);
        allowance.Take(stored: 0, unpacked: 6e8);
        Assert.Throws<NotSupportedException>(() => allowance.Take(stored: 0, unpacked: 6e8));
    }

    private static void AssertNumbers(string file, Case expected, byte[] bytes)
    {
        void Holds<T>()
            where T : unmanaged
        {
            NumberArray<T> array = Archive.Read<NumberArray<T>>(file, expected.Path).ThrowIfFail();
            Assert.Equal(expected.Shape, array.Shape);
            Assert.Equal(bytes, MemoryMarshal.AsBytes(array.Values.AsSpan()).ToArray());
        }
        if (expected.Kind == "complex")
            Holds<Complex>();
        else if (expected.Kind == "real")
            Holds<double>();
        else
            Holds<long>();

        if (expected.Kind == "integer")
            Assert.Equal(
                MemoryMarshal.Cast<byte, long>(bytes).ToArray().Select(n => new Complex(n, 0)),
                Archive.Read<NumberArray<Complex>>(file, expected.Path).ThrowIfFail().Values
            );
        if (expected is { Kind: "real", Shape: [> 2 and var rows, var columns] } && InnerRows(file, expected.Path) is { } inner)
            Assert.Equal(bytes[(8 * columns)..(8 * columns * (rows - 1))], MemoryMarshal.AsBytes(inner.AsSpan()).ToArray());
    }

    /// <summary>All rows of a table of doubles but the first and the last, read as a part; null for a narrower type.</summary>
    private static double[]? InnerRows(string file, string path) =>
        Archive
            .Reading(file, path, node =>
            {
                var rows = new Dense<double>(node.Shape[0] - 2, node.Shape[1]);
                if (node.Type.Size == 8)
                    node.ReadRows(1, rows);
                return (node.Type.Size, rows.Data);
            })
            .ThrowIfFail()
            is (8, var values)
            ? values
            : null;

    private void Python(string script) => H5pyFactAttribute.Run($"import os\nos.chdir(r'{folder.Root}')\n{script}");

    private sealed record Case(
        string File,
        string Path,
        int[]? Shape,
        string? Kind,
        int Offset,
        int Length,
        string[]? Texts,
        string? Refusal
    );
}
