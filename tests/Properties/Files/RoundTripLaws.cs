using Gf.Typed.IO;

namespace Gf.Typed.Tests.Files;

public sealed class RoundTripLaws : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Law(30)]
    [Trait("Speed", "Slow")]
    public void EveryMeshComesBackBitForBitInEveryFormat(Seed seed, bool positiveOnly)
    {
        Random random = seed.Random();
        (double beta, int count, int size) = (100 * random.NextDouble(), random.Next(2, 30), random.Next(1, 4));
        void Trip<TMesh>(TMesh mesh, params string[] formats)
            where TMesh : IMesh
        {
            var blocks = Blocks.Of(("up, 0", size), ("ñ", 1)).Map(n => mesh.Tabulate(_ => random.Gaussian(n, n)));
            StoredFunction lone = new(blocks["ñ"], "/a/b")
            {
                ScalarTarget = true,
                Errors = mesh.Tabulate(_ => new Complex(random.NextDouble(), random.NextDouble())),
            };
            foreach (string file in formats.Select(format => folder["f" + format]))
            {
                File.Delete(file);
                GfFile.Write(file, blocks).ThrowIfFail();
                Assert.Equal(blocks.ToArray(), GfFile.ReadBlocks<TMesh>(file).ThrowIfFail().ToArray());
                GfFile.Write(file, [lone]).ThrowIfFail();
                Assert.Equal(lone, GfFile.ReadStored(file, lone.Path).ThrowIfFail().Single());
            }
        }

        string[] text = [".dat", ".csv"],
            all = [".h5", .. text];
        double[] uneven = [.. Enumerable.Range(0, count + 1).Select(_ => beta * random.NextDouble()).Order()];
        Trip(new Matsubara<Fermion>(beta, count - 1, positiveOnly), all);
        Trip(new Matsubara<Boson>(beta, count - 1, positiveOnly), all);
        Trip(new ImaginaryTime<Fermion>(beta, count), all);
        Basis<Fermion>[] bases =
        [
            new Legendre<Fermion>(beta, count),
            new Chebyshev<Fermion>(beta, count),
            new Ir<Fermion>(beta, count / 7.0, 1e-7),
            new Dlr<Fermion>(beta, count / 7.0),
        ];
        Trip(bases[count % 4], all);
        Trip(bases[(count + size) % 4].Times, all);
        Trip(bases[random.Next(4)].WithStatistic<Boson>().Frequencies, all);
        var zone = new BrillouinZone(random.Lattice(size), 2).Shifted(positiveOnly ? 0.25 : 0);
        Trip(zone, ".h5");
        Trip(zone.RealSpace.By(new Legendre<Boson>(beta, 3).By(new Matsubara<Fermion>(beta, 2))), ".h5");
        Trip(new KPath(zone.Lattice, [("Γ", 0), ("far, far", 0.7)], count), ".h5");
        Trip(new ImaginaryTime<Boson>(beta, count), all);
        Trip(new RealFrequency(-beta, 3, count), all);
        Trip(new RealTime(0, beta, count), all);
        Trip(RealFrequency.Of(uneven), text);
        Trip(ImaginaryTime<Boson>.Of(beta, uneven), text);
    }

    [Fact]
    public void ARefusedWriteLeavesTheOldFileAndNothingElse()
    {
        var g = new Matsubara<Fermion>(1, 4).Sample(z => 1 / z);
        string file = folder["a.h5"];
        GfFile.Write(file, g, "/precious").ThrowIfFail();
        byte[] before = File.ReadAllBytes(file);
        GfFile.Write(file, Blocks.Of(("up", g)), "/precious").Fails(Cause.Unwritable, "/precious", "would be lost");
        GfFile.Write(file, RealFrequency.Of([0, 1, 3]).Sample(z => z), "/precious").Fails(Cause.Unwritable, "uniform");
        GfFile.Write(folder["a.xyz"], g).Fails(Cause.Unwritable, ".xyz");
        GfFile.Write(folder["no/a.dat"], g).Fails(Cause.Unwritable, "does not exist");
        Assert.Equal(before, File.ReadAllBytes(file));
        Assert.Equal([file], Directory.GetFileSystemEntries(folder.Root));

        GfFile.Write(file, 2 * g, "/precious").ThrowIfFail();
        Assert.Equal(2 * g, GfFile.Read<Matsubara<Fermion>>(file).ThrowIfFail());
    }

    [Fact]
    public void AnOpenOrWrongChoiceListsWhatThereIs()
    {
        var g = new Matsubara<Fermion>(1, 4).Sample(z => 1 / z);
        string file = folder["a.h5"];
        GfFile
            .Write(file, [new StoredFunction(g, "/G", "up"), new StoredFunction(2 * g, "/G", "down"), new StoredFunction(g, "/Sigma")])
            .ThrowIfFail();
        GfFile.Read<Matsubara<Fermion>>(file).Fails(Cause.Unreadable, "/G, /Sigma");
        GfFile.Read<Matsubara<Fermion>>(file, "G").Fails(Cause.Unreadable, "up, down");
        GfFile.Read<Matsubara<Fermion>>(file, "G", "dn").Fails(Cause.Unreadable, "up, down");
        GfFile.Read<Matsubara<Boson>>(file, "Sigma").Fails(Cause.Unreadable, "Matsubara<Fermion>");
        GfFile.Read<Matsubara<Fermion>>(file, "Sigma", hints: new() { Beta = 2 }).Fails(Cause.Unreadable, "contradicts");
        Assert.Equal(2 * g, GfFile.Read<Matsubara<Fermion>>(file, "G/down").ThrowIfFail());
    }

    [Theory]
    [InlineData("a.h5")]
    [InlineData("a.dat")]
    public void NoTruncatedFileReads(string name)
    {
        GfFile.Write(folder[name], new Matsubara<Fermion>(1, 4).Sample(z => 1 / (z - 1))).ThrowIfFail();
        byte[] whole = File.ReadAllBytes(folder[name]);
        for (int length = 0; length < whole.Length - 1; length += name == "a.h5" ? 7 : 1)
        {
            File.WriteAllBytes(folder[name], whole[..length]);
            GfFile.List(folder[name]).Fails(Cause.Unreadable, name);
        }
    }

    [Fact]
    public void BlockNamesAreNotTakenForColumnNames()
    {
        var blocks = Blocks.Of(("im", 1.0), ("re", 2.0)).Map(value => new RealTime(0, 1, 3).Sample(_ => value));
        GfFile.Write(folder["a.dat"], blocks).ThrowIfFail();
        Assert.Equal(blocks.ToArray(), GfFile.ReadBlocks<RealTime>(folder["a.dat"]).ThrowIfFail().ToArray());
    }

    [Fact]
    public void ANewerFormatVersionIsRefused()
    {
        GfFile.Write(folder["a.dat"], new RealTime(0, 1, 3).Sample(t => t)).ThrowIfFail();
        GfFile
            .List(folder.With("b.dat", File.ReadAllText(folder["a.dat"]).Replace("text 1", "text 2", StringComparison.Ordinal)))
            .Fails(Cause.Unreadable, "newer release");
        using (FileStream stream = File.Create(folder["a.h5"]))
            new Hdf5Tree().Attribute(TriqsLayout.VersionAttribute, "2").Write(stream);
        GfFile.List(folder["a.h5"]).Fails(Cause.Unreadable, "newer release");
    }

    [Fact]
    public void APlotHasLabelsLinesAndBands()
    {
        var mesh = new RealFrequency(-1, 1, 50);
        var spectrum = new Spectrum(mesh.Sample(w => 1 - w * w), mesh.Sample(_ => 0.1));
        var svg = System.Xml.Linq.XDocument.Parse(Plot.Of(Blocks.Of(("a<b", spectrum), ("down", spectrum))).ToSvg());
        Assert.Superset(
            new HashSet<string> { "ω", "A(ω)", "a<b", "down" },
            svg.Descendants().Where(e => e.Name.LocalName == "text").Select(e => e.Value).ToHashSet()
        );
        int Long(string shape) =>
            svg.Descendants().Count(e => e.Name.LocalName == shape && e.Attribute("points")!.Value.Split(' ').Length >= 50);
        Assert.Equal(2, Long("polygon"));
        Assert.InRange(Long("polyline"), 2, 6);
    }
}
