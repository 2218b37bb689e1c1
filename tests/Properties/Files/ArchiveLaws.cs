using Gf.Typed.IO;

namespace Gf.Typed.Tests.Files;

/// <summary>Values of every kind in one archive.</summary>
public sealed class ArchiveLaws : IDisposable
{
    private static readonly Gf<Matsubara<Fermion>> G = new Matsubara<Fermion>(1, 4).Sample(z => 1 / z);

    private readonly TemporaryFolder folder = new();

    private string Name => folder["a.h5"];

    public void Dispose() => folder.Dispose();

    [Law(15)]
    public void WhatIsAddedInAnyOrderAllComesBack(Seed seed)
    {
        Random random = seed.Random();
        File.Delete(Name);
        List<Action> checks = [];
        void Add<T>(T value)
            where T : notnull
        {
            string path = Invariant($"/{"aßχ"[random.Next(3)]}/{random.Next(2)}/value {checks.Count}");
            Archive.Write(Name, path, "to be replaced").ThrowIfFail();
            Archive.Write(Name, path, value, replace: true).ThrowIfFail();
            checks.Add(() => Assert.Equal(value, Archive.Read<T>(Name, path).ThrowIfFail()));
        }
        var blocks = Blocks.Of(("up_1", 1.0), ("dn", 2.0)).Map(factor => factor * random.Gaussian() * G);
        Action[] additions =
        [
            () => Add(random.NextDouble()),
            () => Add(random.NextInt64()),
            () => Add(random.Next(2) == 0),
            () => Add(random.Gaussian()),
            () => Add(new string('é', random.Next(5000))),
            () => Add(random.Gaussian(2, 3)),
            () => Add(Enumerable.Range(0, random.Next(3)).Select(_ => random.Gaussian()).ToArray()),
            () => Add(Enumerable.Range(0, random.Next(3)).ToArray()),
            () => Add(Enumerable.Range(0, random.Next(13)).Select(n => new string('x', n)).ToArray()),
            () => Add(new NumberArray<double>([1, 2, 1], [random.NextDouble(), double.NaN])),
            () => Add(new Histogram(0, 2.5, [1, 0, 7], 8, 3)),
            () => Add(new Dictionary<string, Matrix[]> { ["up"] = [random.Gaussian(1, 1)], ["none"] = [] }.ToImmutableDictionary()),
            () => Add(new[] { G, 2 * G }),
            () => Add(blocks),
            () => Add(blocks.Map(g => Blocks.Of(("a", g), ("b_c", 3 * g)))),
            () => Add(TwoParticle.Of(G.Mesh.Tabulate(_ => random.Gaussian(2, 6)), (1, 2, 2, 3))),
        ];
        random.Shuffle(additions);
        Array.ForEach(additions, add => add());
        Assert.All(checks, check => check());
        Assert.Equal(
            additions.Length,
            Archive.Browse(Name, depth: 3).ThrowIfFail().Count(entry => entry.Path.Contains("value", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void AnotherTypeIsAnErrorThatSaysWhatIsThere()
    {
        Archive
            .Write(
                Name,
                "run",
                new Dictionary<string, object>
                {
                    ["mu"] = 0.5,
                    ["seed"] = 1L << 40,
                    ["G"] = G,
                    ["z"] = Complex.One,
                }
            )
            .ThrowIfFail();
        Archive.Read<int>(Name, "run/mu").Fails(Cause.Unreadable, "/run/mu", "real", "Int32");
        Archive.Read<int>(Name, "run/seed").Fails(Cause.Unreadable, "integer");
        Archive.Read<double>(Name, "run/z").Fails(Cause.Unreadable, "complex");
        Archive.Read<Gf<RealTime>>(Name, "run/G").Fails(Cause.Unreadable, "Matsubara<Fermion>", "Gf<RealTime>");
        Archive.Read<double>(Name, "run/U").Fails(Cause.Unreadable, "no 'U'", "mu");
        Assert.Equal(G, Archive.Read<ImmutableDictionary<string, object>>(Name, "run").ThrowIfFail()["G"]);
    }

    [Fact]
    public void NothingIsReplacedOrBrokenUnasked()
    {
        Archive.Write(Name, "mu", 0.5).ThrowIfFail();
        GfFile.Write(Name, Blocks.Of(("up", G), ("down", G))).ThrowIfFail();
        byte[] before = File.ReadAllBytes(Name);
        Archive.Write(Name, "mu", 0.7).Fails(Cause.Unwritable, "/mu", "would be lost");
        GfFile.Write(Name, G, "mu").Fails(Cause.Unwritable, "/mu", "would be lost");
        GfFile.Write(Name, Blocks.Of(("up", G))).Fails(Cause.Unwritable, "/G/down");
        Archive.Write(Name, "mu/x", 1, replace: true).Fails(Cause.Unwritable, "no further member");
        Archive.Write(Name, "G/note", "text").Fails(Cause.Unwritable, "no further member");
        Archive.Write(Name, "odd", new object[] { 1, DateTime.UnixEpoch }).Fails(Cause.Unwritable, "/odd/1", "DateTime");
        Archive.Write(folder.With("text.h5", "notes"), "mu", 1).Fails(Cause.Unwritable, "no HDF5");
        using (File.OpenRead(Name))
            Archive.Write(Name, "x", 1).Fails(Cause.Unwritable, "another process");
        Assert.Equal(before, File.ReadAllBytes(Name));
        Assert.Equal(2, Directory.GetFileSystemEntries(folder.Root).Length);
    }

    [Fact]
    public void ErrorBarsGoWithTheFunctionThatTheyBelongTo()
    {
        Gf<Matsubara<Fermion>> bars = G.Mesh.Tabulate(_ => 0.1);
        GfFile.Write(Name, [new StoredFunction(G, "/a") { Errors = bars }, new StoredFunction(G, "/b") { Errors = bars }]).ThrowIfFail();
        GfFile.Write(Name, 2 * G, "/a").ThrowIfFail();
        Assert.Null(GfFile.ReadStored(Name, "/a").ThrowIfFail()[0].Errors);
        Assert.Equal(bars, GfFile.ReadStored(Name, "/b").ThrowIfFail()[0].Errors);
    }

    [Fact]
    public void WritersAtOnceLoseNothingThatTheyReportAsWritten()
    {
        Archive.Write(Name, "start", 0).ThrowIfFail();
        int[] written =
        [
            .. Enumerable
                .Range(0, 60)
                .AsParallel()
                .WithDegreeOfParallelism(4)
                .Where(n => Archive.Write(Name, Invariant($"n{n}"), n).IsSucc),
        ];
        Assert.NotEmpty(written);
        Assert.All(written, n => Assert.Equal(n, Archive.Read<int>(Name, Invariant($"n{n}")).ThrowIfFail()));
    }

    [Fact]
    public void AFailureInTheMiddleOfAWriteLeavesTheOldFile()
    {
        string file = folder.With("old.dat", "old");
        Assert.Throws<IOException>(() =>
            AtomicFile.Write(
                file,
                stream =>
                {
                    stream.Write(new byte[100_000]);
                    Assert.Equal("old", File.ReadAllText(file));
                    throw new IOException("The disk is full.");
                }
            )
        );
        Assert.Equal(("old", file), (File.ReadAllText(file), Assert.Single(Directory.GetFiles(folder.Root))));
    }
}
