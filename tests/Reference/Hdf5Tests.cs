using Gf.Typed.IO;

namespace Gf.Typed.Tests;

/// <summary>The HDF5 wrapper against the HDF5 library itself.</summary>
public sealed class Hdf5Tests : IDisposable
{
    /// <summary>Asserts that group b holds all of group a: links, attributes, types, filters and bytes.</summary>
    private const string Kept = """
        def same(x, y):
            if x.dtype.names: return all(same(x[name], y[name]) for name in x.dtype.names)
            return x.tolist() == y.tolist() if x.dtype.hasobject else x.tobytes() == y.tobytes()
        def kept(a, b):
            assert [(k, repr(v)) for k, v in a.attrs.items()] == [(k, repr(v)) for k, v in b.attrs.items()], a.name
            if isinstance(a, h5py.Dataset):
                assert (a.dtype, a.shape, a.compression) == (b.dtype, b.shape, b.compression), a.name
                assert same(numpy.asarray(a[()]), numpy.asarray(b[()])), a.name
                return
            assert list(a) == [k for k in b if k in set(a)], a.name
            for k in a:
                p, q = a.get(k, getlink=True), b.get(k, getlink=True)
                assert (type(p), getattr(p, 'path', 0), getattr(p, 'filename', 0)) == (type(q), getattr(q, 'path', 0), getattr(q, 'filename', 0))
                if isinstance(p, h5py.HardLink): kept(a[k], b[k])

        """;

    private static readonly Gf<Matsubara<Fermion>> G = new Matsubara<Fermion>(2, 3).Sample(z => 1 / z);

    private readonly TemporaryFolder folder = new();

    private string Name => folder["a.h5"];

    public void Dispose() => folder.Dispose();

    [H5pyFact]
    public void TheOldFormsOfValuesRead()
    {
        Python(
            """
            with h5py.File('a.h5', 'w') as f:
                f['z/r'], f['z/i'], f['names'], f['flag'] = 1.0, 2.0, numpy.array([b'up', b'down']), True
                f.create_group('list').attrs['TRIQS_HDF5_data_scheme'] = 'PythonListWrap'
                for n in range(12): f['list/%010d' % n] = n
                f.create_dataset('unwritten', (3,), 'f8', fillvalue=7)
                f.create_dataset('half', (4,), 'f8', chunks=(2,), compression=1)[:2] = 1
                f['soft'] = h5py.SoftLink('list/0000000003')
            """
        );
        Assert.Equal(new(1, 2), Archive.Read<Complex>(Name, "z").ThrowIfFail());
        Assert.Equal(["up", "down"], Archive.Read<string[]>(Name, "names").ThrowIfFail());
        Assert.Equal(true, Archive.Read<object>(Name, "flag").ThrowIfFail());
        Assert.Equal(Enumerable.Range(0, 12), Archive.Read<int[]>(Name, "list").ThrowIfFail());
        Assert.Equal((11, 3), (Archive.Read<int>(Name, "list/11").ThrowIfFail(), Archive.Read<int>(Name, "soft").ThrowIfFail()));
        Assert.Equal(
            [7, 7, 7, 1, 1, 0, 0],
            [.. Archive.Read<double[]>(Name, "unwritten").ThrowIfFail(), .. Archive.Read<double[]>(Name, "half").ThrowIfFail()]
        );
    }

    [H5pyFact]
    public void ADamagedChunkIsAnError()
    {
        Python(
            """
            with h5py.File('a.h5', 'w') as f:
                chunk = f.create_dataset('x', data=numpy.random.default_rng(1).random(999), chunks=(999,), compression=1).id.get_chunk_info(0)
            with open('a.h5', 'r+b') as f:
                f.seek(chunk.byte_offset + chunk.size // 2); f.write(b'damage')
            """
        );
        Archive.Read<double[]>(Name, "x").Fails(Cause.Unreadable, "/x is damaged");
    }

    [H5pyFact]
    public void EndlessLinksAndHugeDatasetsAreRefusedAndAllElseStillReads()
    {
        GfFile.Write(Name, G).ThrowIfFail();
        Python(
            """
            with h5py.File('a.h5', 'a') as f:
                f['circle/back'] = f.create_group('circle')
                f['soft/a'], f['soft/b'] = h5py.SoftLink('b'), h5py.SoftLink('/soft/a')
                f['far/out'], f['far/gone'] = h5py.ExternalLink('a.h5', '/far/out'), h5py.SoftLink('/nothing')
                f.create_group('deep/' + 'x/' * 100 + 'x')
                g = f.create_group('wide')
                for n in range(50): g['b'] = g.create_group('a'); g = g['a']
                f.create_dataset('huge', (10**6, 10**6), 'f8', chunks=(10, 10))
            """
        );
        Archive.Browse(Name, "circle").Fails(Cause.Unreadable, "circle");
        Archive.Browse(Name, "soft").Fails(Cause.Unreadable, "circle");
        Archive.Browse(Name, "deep").Fails(Cause.Unreadable, "nested more than 64");
        Archive.Read<object>(Name, "wide").Fails(Cause.Unreadable, "same groups");
        Archive.Read<object>(Name, "huge").Fails(Cause.Unreadable, "GB");
        Archive.Read<double>(Name, "far/out").Fails(Cause.Unreadable, "another file");
        Assert.Equal(["group", "link", "link"], Archive.Browse(Name, "far").ThrowIfFail().Select(entry => entry.Kind));
        GfFile.List(Name).Fails(Cause.Unreadable, "circle", "--path");
        Assert.Equal(G, GfFile.Read<Matsubara<Fermion>>(Name, "G").ThrowIfFail());
    }

    /// <summary>The three forms of a group, each small and large, with attributes in the header and in a heap.</summary>
    [H5pyFact]
    public void AddingKeepsAllAndTheLibraryGoesOnAfterwards()
    {
        Python(
            """
            for n, options in enumerate([{}, {'libver': 'latest'}, {'track_order': True}]):
                for count in 1, 300:
                    with h5py.File(f'old{n}_{count}.h5', 'w', **options) as f:
                        for g in f, f.create_group('run', track_order=n == 2):
                            for i in reversed(range(count)): g[f'item {i}'] = i
                            for i in reversed(range(min(count, 20))): g.attrs[f'note {i}'] = 'x' * i
                            g['soft'], g['far'] = h5py.SoftLink('/nothing'), h5py.ExternalLink('other.h5', '/x')
                            g.create_dataset('packed', data=numpy.arange(99), compression='lzf')
                            if count == 1 or n > 0: g['\u03c7'] = numpy.array([(1, 2.5)], dtype='i2,>f4')
            """
        );
        foreach (string old in Directory.GetFiles(folder.Root))
        {
            string file = old.Replace("old", "new", StringComparison.Ordinal);
            File.Copy(old, file);
            GfFile.Write(file, G, "run/results/G").ThrowIfFail();
            Archive.Write(file, "converged", true).ThrowIfFail();
            GfFile.Write(file, 2 * G, "run/results/G").ThrowIfFail();
        }
        Python(
            Kept
                + """
                for name in glob.glob('old*'):
                    with h5py.File(name) as a, h5py.File(name.replace('old', 'new'), 'a') as b:
                        kept(a, b)
                        assert b['converged'][()] is numpy.True_ and b['converged'].id.get_type() == h5py.h5t.py_create(numpy.dtype(bool))
                        assert abs(b['run/results/G/data'][3, 0, 0, 1] + 4 / numpy.pi) < 1e-15
                        for g in b, b['run'], b['run/results']:
                            for i in range(30): g[f'more {i}'], g.attrs[f'more {i}'] = i, i
                        del b['run/item 0']
                    with h5py.File(name.replace('old', 'new')) as b:
                        b.visititems(lambda _, item: None if dict(item.attrs) is not None else 0)
                """
        );
        foreach (string file in Directory.GetFiles(folder.Root, "new*"))
        {
            Archive.Write(file, "run/last", "word").ThrowIfFail();
            Assert.Equal(2 * G, GfFile.Read<Matsubara<Fermion>>(file).ThrowIfFail());
            Assert.Equal(29, Archive.Read<int>(file, "run/more 29").ThrowIfFail());
        }
    }

    [H5pyFact]
    public void WhatCannotBeKeptIsRefused()
    {
        Python(
            """
            with h5py.File('a.h5', 'w') as f:
                f['twin'] = f.create_group('run'); f['link'] = h5py.SoftLink('/other'); f.create_group('other')
                f.create_group('G').attrs['Format'] = 'Gf'
            with h5py.File('block.h5', 'w', userblock_size=512) as f: f['x'] = 1
            """
        );
        byte[] before = File.ReadAllBytes(Name);
        GfFile.Write(Name, G, "run/G").Fails(Cause.Unwritable, "several names");
        GfFile.Write(Name, G, "link/G").Fails(Cause.Unwritable, "is a link");
        GfFile.Write(Name, G).Fails(Cause.Unwritable, "/G", "would be lost");
        GfFile.Write(folder["block.h5"], G).Fails(Cause.Unwritable, "user block");
        Assert.Equal(before, File.ReadAllBytes(Name));
    }

    [CorpusFact]
    [Trait("Speed", "Slow")]
    public void EveryArchiveOfTheCorpusReadsWholeAndSurvivesAnAddition()
    {
        string[] files = Directory.GetFiles(Places.CorpusFolder!, "*.h5", SearchOption.AllDirectories);
        Assert.InRange(files.Length, 30, int.MaxValue);
        foreach ((int index, string file) in files.Index())
        {
            Assert.Equal(
                Archive.Browse(file, depth: 0).ThrowIfFail()[0].Shape[0],
                Archive.Read<ImmutableDictionary<string, object>>(file, "/").ThrowIfFail().Count
            );
            string copy = folder[Invariant($"{index}.h5")];
            File.WriteAllBytes(copy, File.ReadAllBytes(file));
            GfFile.Write(copy, G, "added/G").ThrowIfFail();
            Assert.Equal(
                Archive.Browse(file).ThrowIfFail().Skip(1),
                Archive.Browse(copy).ThrowIfFail().Skip(1).Where(entry => !entry.Path.StartsWith("/added", StringComparison.Ordinal))
            );
        }
        if (new H5pyFactAttribute().Skip is null)
            Python(
                Kept + string.Concat(files.Select((file, index) => Invariant($"kept(h5py.File(r'{file}'), h5py.File('{index}.h5'))\n")))
            );
    }

    private void Python(string script) => H5pyFactAttribute.Run($"import glob, os\nos.chdir(r'{folder.Root}')\n{script}");
}
