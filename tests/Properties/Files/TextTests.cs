using System.Globalization;
using System.Text;
using Gf.Typed.IO;

namespace Gf.Typed.Tests.Files;

/// <summary>Other people's tables.</summary>
public sealed class TextTests : IDisposable
{
    private const string Clean = "1.0 -0.50 -0.50\n3.0 -0.10 -0.30\n5.0 -0.04 -0.19\n7.0 -0.02 -0.14\n9.0 -0.01 -0.11\n";

    private static readonly PoleSum Poles = PoleSum.Scalar(37.5, (-0.7, 0.3), (0.2, 0.3), (1.5, 0.4));
    private static readonly PoleSum Mode = PoleSum.Scalar(37.5, (1, 1), (-1, -1));

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", "  # a remark\n \n")]
    [InlineData(" ", "\t")]
    [InlineData(" ", ",")]
    [InlineData(" ", " , ")]
    [InlineData(" ", "\u00a0")]
    [InlineData(" ", ";", ".", ",")]
    [InlineData(".", ",")]
    [InlineData(" ", ",", "\n", ",\n")]
    [InlineData("-", "\u2212")]
    [InlineData("-0.50", "-5.0D-01")]
    [InlineData("-0.50", "-0.50+000")]
    [InlineData("-0.10 -0.30", "(-0.10,-0.30)")]
    [InlineData("-0.10 -0.30", "(-1.0e-01-3.0e-01j)")]
    [InlineData("1.0 ", "Run 7 of the solver\nfrequency real imaginary\n1.0 ")]
    [InlineData("1.0 ", "% saved at 300 K\n1.0 ")]
    [InlineData("-0.11\n", "-0.11")]
    public void AFileAsPeopleSaveItReadsLikeACleanOne(params string[] replacements)
    {
        string text = replacements
            .Chunk(2)
            .Aggregate(Clean, (changed, pair) => changed.Replace(pair[0], pair[1], StringComparison.Ordinal));
        foreach (
            Encoding encoding in new[]
            {
                new UTF8Encoding(false),
                Encoding.UTF8,
                Encoding.Unicode,
                new UnicodeEncoding(bigEndian: true, byteOrderMark: false),
            }
        )
        {
            File.WriteAllText(folder["saved.dat"], text, encoding);
            Assert.Equal(Read(Clean), GfFile.ReadStored(folder["saved.dat"]).ThrowIfFail().Single());
        }
    }

    [Fact]
    public void ColumnsGoByTheirNamesAndRowsMayFallOrBeNumbered()
    {
        string[][] rows = [.. Clean.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' '))];
        Assert.Equal(
            Read(Clean),
            Read("ImG,w,ReG\n" + string.Concat(rows.Select(r => $"\"{r[2]}\",\"{r[0]}\",\"{r[1]}\"\n".Replace('.', ','))))
        );
        Assert.Equal(Read(Clean), Read(string.Concat(Enumerable.Reverse(rows).Select(r => string.Join(' ', r) + "\n"))));
        Assert.Equal(Read(Clean), Read(string.Concat(rows.Select((r, n) => $"{n} {string.Join(' ', r)}\n"))));
    }

    [Theory]
    [InlineData("R")]
    [InlineData("G6")]
    [InlineData("F4")]
    [InlineData("E8")]
    public void TheMeshIsInferredFromRoundedNumbers(string format)
    {
        void Infers<TMesh>(Gf<TMesh> g, bool complex)
            where TMesh : IAxis
        {
            string text = string.Concat(
                g.Mesh.Points()
                    .Select(
                        (x, i) =>
                            Invariant($"{x.ToString(format, CultureInfo.InvariantCulture)} {g[i, 0, 0].Real}")
                            + (complex ? Invariant($" {g[i, 0, 0].Imaginary}\n") : "\n")
                    )
            );
            Assert.Equal(g, Read(text).Function);
        }
        Infers(Poles.OnFrequencies<Fermion>(200, positiveOnly: true), true);
        Infers(Poles.OnFrequencies<Fermion>(200), true);
        Infers(Mode.OnFrequencies<Boson>(200), true);
        Infers(Mode.OnFrequencies<Boson>(200, positiveOnly: true), true);
        Infers(Poles.OnTimes<Fermion>(500), false);
        Infers(Poles.OnTimes<Fermion>(500), true);
        Infers(PoleSum.Scalar(37.5, (0.07, 1)).OnTimes<Fermion>(500), true);
        Infers(-5 - Poles.OnFrequencies<Fermion>(200, positiveOnly: true), true);
        Infers(new RealFrequency(-3, 3, 100).Sample(Poles.At, eta: 0.1), true);
        Infers(new RealFrequency(-3, 3, 101).Sample(z => 1 / z, eta: 0.1), true);
        Infers(new RealFrequency(-1, 4, 77).Sample(Poles.At, eta: 0.1), true);
    }

    [Fact]
    public void AnAmbiguousAxisIsAskedForAndHintsSettleIt()
    {
        string file = folder.With("a.dat", "0 1.0\n1 0.5\n2 0.2\n3 0.1\n4 0.05\n");
        GfFile.List(file).Fails(Cause.Unreadable, "--axis");
        Assert.Equal(new Matsubara<Boson>(2 * Math.PI, 5, positiveOnly: true), GfFile.Read<Matsubara<Boson>>(file).ThrowIfFail().Mesh);
        Assert.Equal(
            new ImaginaryTime<Boson>(4, 5),
            GfFile.ReadStored(file, hints: new() { Beta = 4, Statistic = Statistic.Boson }).ThrowIfFail()[0].Function.Mesh
        );
        GfFile.List(file, new() { Axis = Axis.ImaginaryTime, Beta = 10 }).Fails(Cause.Unreadable, "line 5", "truncated");
    }

    [Fact]
    public void ALostColumnUnderAHeaderIsNotTakenForAnotherAxis()
    {
        const string Rows = "1,-0.5\n3,-0.3\n5,-0.2\n7,-0.1\n";
        GfFile.List(folder.With("a.csv", "w,ReG,ImG\n" + Rows)).Fails(Cause.Unreadable, "only 2");
        GfFile.List(folder.With("a.csv", "omega_n,ReG\n" + Rows)).Fails(Cause.Unreadable, "three columns");
    }

    [Theory]
    [InlineData("-0.30", "nan", "line 2, column 3", "NaN")]
    [InlineData("-0.30", "-inf", "line 2, column 3", "infinite")]
    [InlineData("-0.30", "1e999", "line 2, column 3", "infinite")]
    [InlineData("-0.30", "******", "line 2, column 3", "not a number")]
    [InlineData("1.0 ", "l.0 ", "line 1, column 1", "not a number")]
    [InlineData("3.0", "#DIV/0!", "line 2", "not a number")]
    [InlineData(" -0.11\n", "", "line 5", "truncated")]
    [InlineData("-0.11\n", "-0.1", "line 5", "truncated")]
    [InlineData("5.0 -0.04 -0.19\n", "", "line 3", "missing")]
    [InlineData("5.0", "3.0", "line 3", "must rise")]
    [InlineData("\n", " -1.0\n", "line 1, column 4", "negative")]
    [InlineData("3.0 -0.10 -0.30", "3,0;-0,10;-0,30", "line 2", "decimal mark")]
    public void DamageIsReportedWithItsPlace(string good, string bad, string place, string cause) =>
        GfFile
            .List(folder.With("bad.dat", Clean.Replace(good, bad, StringComparison.Ordinal)))
            .Fails(Cause.Unreadable, "bad.dat", place, cause);

    private StoredFunction Read(string text) => GfFile.ReadStored(folder.With("plain.dat", text)).ThrowIfFail().Single();
}
