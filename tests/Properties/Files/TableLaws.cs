using System.Globalization;
using System.Xml.Linq;
using Gf.Typed.IO;

namespace Gf.Typed.Tests.Files;

/// <summary>The tables of dft_tools and green-mbtools, names, and limits.</summary>
public sealed class TableLaws : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Law(20)]
    public void TablesComeBackBitForBitInEveryLocale(Seed seed)
    {
        Random random = seed.Random();
        using var fresh = new TemporaryFolder();
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("")
        {
            NumberFormat =
            {
                NumberDecimalSeparator = ",",
                NumberGroupSeparator = ".",
                NegativeSign = "\u2212",
            },
        };
        try
        {
            int size = random.Next(1, 4);
            var poles = PoleSum.Resolvent(random.Next(1, 50), random.Gaussian(size, size).HermitianPart());
            Gf<Matsubara<Fermion>> g = poles.OnFrequencies<Fermion>(random.Next(2, 6), positiveOnly: true);
            CaratheodoryTables.WriteInput(fresh["in"], g).ThrowIfFail();
            Assert.Equal(g, GfFile.Read<Matsubara<Fermion>>(fresh["in"]).ThrowIfFail());

            var basis = new Ir<Fermion>(poles.Beta, 10, 1e-6);
            CaratheodoryTables.WriteInput(fresh["in"], poles.On(basis.Frequencies)).ThrowIfFail();
            Near.Equal(poles.On(basis.Frequencies), CaratheodoryTables.ReadInput(fresh["in"], basis).ThrowIfFail(), 1e-14);
            GfFile.List(fresh["in"]).Fails(Cause.Unreadable, "ReadInput");

            Gf<RealFrequency> retarded = new RealFrequency(-2, 2, 9).Sample(poles.At, eta: 0.1);
            CaratheodoryTables.WriteOutput(fresh["out"], retarded).ThrowIfFail();
            Assert.Equal(retarded, CaratheodoryTables.ReadOutput(fresh["out"]).ThrowIfFail());
            ElementFiles.Write(fresh["Sigma_{i}_{j}.dat"], retarded).ThrowIfFail();
            Assert.Equal(retarded, GfFile.Read<RealFrequency>(fresh["Sigma_{i}_{j}.dat"]).ThrowIfFail());
            Assert.Equal(retarded.Diagonal(), GfFile.Read<RealFrequency>(fresh["Sigma_{i}_{i}.dat"]).ThrowIfFail());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void ACaratheodoryInputHasTheRealMatrixBeforeTheImaginary()
    {
        const string Text = "1.0\t3.0\t\n\n1 2\n3 4\n\n5 6\n7 8\n\n0 0\n0 0\n\n0 9\n0 0\n\n";
        Gf<Matsubara<Fermion>> g = GfFile.Read<Matsubara<Fermion>>(folder.With("in", Text)).ThrowIfFail();
        Assert.Equal((Math.PI, new Complex(2, 6), new Complex(3, 7), new Complex(0, 9)), (g.Mesh.Beta, g[0, 0, 1], g[0, 1, 0], g[1, 0, 1]));
        GfFile.List(folder.With("cut", "1.0 3.0 5.0" + Text[8..])).Fails(Cause.Unreadable, "truncated");
    }

    [Fact]
    public void AMissingElementOrAnotherMeshIsNamed()
    {
        Gf<RealFrequency> g = new RealFrequency(-2, 2, 9).Resolvent(Matrix.Of([0, 1], [1, 0]), mu: 0, eta: 0.1);
        string pattern = folder["s{i}{j}.dat"];
        ElementFiles.Write(pattern, g).ThrowIfFail();
        Assert.Equal(
            g.Diagonal(),
            ElementFiles
                .Read<RealFrequency>([
                    [folder["s00.dat"], null],
                    [null, folder["s11.dat"]],
                ])
                .ThrowIfFail()
        );
        File.WriteAllLines(folder["s11.dat"], File.ReadAllLines(folder["s11.dat"])[..^1]);
        GfFile.List(pattern).Fails(Cause.Unreadable, "s11.dat", "s00.dat");
        File.Delete(folder["s01.dat"]);
        GfFile.List(pattern).Fails(Cause.Unreadable, "(0, 1)", "missing");
    }

    [Theory]
    [InlineData("a,=SUM(1)")]
    [InlineData("=1+1")]
    [InlineData("x;-2\t@y\n+3 \"100%\"")]
    [InlineData("</text><script>a_{b}\u0001")]
    public void NamesStayTextInTablesAndPlots(string name)
    {
        StoredFunction[] functions =
        [
            .. new[] { name, "plain" }.Select(block => new StoredFunction(new RealTime(0, 1, 3).Sample(t => t), "/" + name, block)),
        ];
        GfFile.Write(folder["a.csv"], functions).ThrowIfFail();
        Assert.Equal(functions, GfFile.ReadStored(folder["a.csv"]).ThrowIfFail());
        Assert.DoesNotContain(File.ReadAllText(folder["a.csv"]).Split('\n', ',', ';', '\t'), cell =>
            cell.TrimStart('"', ' ') is ['=' or '+' or '-' or '@', ..]
        );
        Assert.Contains(
            name.Split('\t', '\u0001')[0],
            XDocument.Parse(Plot.Of(functions).ToSvg()).Root!.Value.Replace("\u200B", "", StringComparison.Ordinal),
            StringComparison.Ordinal
        );
    }

    /// <summary>In Windows-1252, 0x96 is a dash, and 0x85 three dots rather than the line break of Latin-1.</summary>
    [Fact]
    public void ALegacyCodePageReads()
    {
        File.WriteAllBytes(
            folder["a.dat"],
            System.Text.Encoding.Latin1.GetBytes("1.0 -0.5 \u00960.5\n# 5 \u00b5eV\u0085 or so\n3.0 -0.1 -0.3\n5.0 0.0 -0.2\n")
        );
        Assert.Equal(new(-0.5, -0.5), GfFile.Read<Matsubara<Fermion>>(folder["a.dat"]).ThrowIfFail()[0, 0, 0]);
    }

    [Fact]
    public void TextBeyondTheLimitsIsRefused()
    {
        using (FileStream huge = File.Create(folder["huge.dat"]))
            huge.SetLength(600 << 20);
        GfFile.List(folder["huge.dat"]).Fails(Cause.Unreadable, "512 MB");
        GfFile.List(folder.With("long.dat", "1 2\n" + new string('1', (1 << 24) + 1))).Fails(Cause.Unreadable, "line 2", "characters");
    }

    /// <summary>With a pattern that backtracks, none of these would end.</summary>
    [Theory]
    [InlineData("(", "1")]
    [InlineData("0 .", "1")]
    [InlineData("0 ", "1.")]
    [InlineData("\"", " ")]
    [InlineData("\",", " ")]
    [InlineData("x", "#")]
    public void AMillionOfTheSameCharactersAreAnError(string start, string repeated) =>
        GfFile
            .List(folder.With("a.dat", start + string.Concat(Enumerable.Repeat(repeated, 1_000_000)) + "x\n"))
            .Fails(Cause.Unreadable, "a.dat");
}
