using System.IO.Compression;
using System.Text;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

/// <summary>The files of NumPy in Data/numpy, and gzip.</summary>
public sealed class PackedTableTests : IDisposable
{
    private static readonly Gf<Matsubara<Fermion>> G = new Matsubara<Fermion>(10, 12, positiveOnly: true).Sample(z => 1 / (z - 0.3));

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("columns.npy", 1e-15)]
    [InlineData("rows.npy", 2e-7)]
    [InlineData("complex.npy", 1e-15)]
    [InlineData("records.npy", 1e-15)]
    [InlineData("named.npz", 1e-15)]
    public void AnArrayReadsAsItsTableAlsoWhenPacked(string name, double tolerance)
    {
        Near.Equal(G, GfFile.Read<Matsubara<Fermion>>(Sample(name)).ThrowIfFail(), tolerance);
        Near.Equal(G, GfFile.Read<Matsubara<Fermion>>(Saved(Gzip(File.ReadAllBytes(Sample(name))))).ThrowIfFail(), tolerance);
    }

    [Fact]
    public void ValuesWithoutAnAxisNeedItNamed()
    {
        GfFile.List(Sample("values.npy")).Fails(Cause.Unreadable, "--axis", "--beta");
        var hints = new AxisHints { Axis = Axis.Matsubara, Beta = 10 };
        Near.Equal(G, GfFile.Read<Matsubara<Fermion>>(Sample("values.npy"), hints: hints).ThrowIfFail(), 1e-15);
    }

    [Fact]
    public void AnArchiveGivesErrorBarsAndMatricesAndNamesWhatIsLeft()
    {
        StoredFunction named = GfFile.ReadStored(Sample("named.npz")).ThrowIfFail().Single();
        Assert.Equal(new(1e-4, 1e-4), named.Errors!.Values[5]);
        Assert.Contains("note", named.ReadAs, StringComparison.Ordinal);

        GfFile.ReadStored(Sample("matrices.npz")).Fails(Cause.Unreadable, "/G, /Sigma");
        Gf<Matsubara<Fermion>> matrix = G.Mesh.Tabulate(i => G[i, 0, 0] * Matrix.Of([1, 0.25], [0.25, 2]));
        Near.Equal(matrix, GfFile.Read<Matsubara<Fermion>>(Sample("matrices.npz"), "G").ThrowIfFail(), 1e-15);
        Assert.Equal(new(1e-4, 1e-4), GfFile.ReadStored(Sample("matrices.npz"), "G").ThrowIfFail()[0].Errors!.Values[7]);
        Assert.Null(GfFile.ReadStored(Sample("matrices.npz"), "Sigma").ThrowIfFail()[0].Errors);
        Near.Equal(2 * matrix, GfFile.Read<Matsubara<Fermion>>(Sample("matrices.npz"), "Sigma").ThrowIfFail(), 2e-15);
    }

    [Fact]
    public void PickledObjectsAreRefused() => GfFile.List(Sample("objects.npy")).Fails(Cause.Unreadable, "pickled");

    [Theory]
    [InlineData("columns.npy")]
    [InlineData("named.npz")]
    [InlineData("../faults/tables/g.dat.gz")]
    public void NoTruncatedFileReads(string name)
    {
        byte[] whole = File.ReadAllBytes(Sample(name));
        for (int length = whole.Length - 1; length > 0; length -= 1 + (whole.Length - length) / 16)
            GfFile.List(Saved(whole[..length])).Fails(Cause.Unreadable, "saved");
    }

    [Fact]
    public void AChangedByteInAnArchiveIsSeen()
    {
        byte[] bytes = File.ReadAllBytes(Sample("matrices.npz"));
        bytes[600] ^= 1;
        GfFile.List(Saved(bytes)).Fails(Cause.Unreadable, "damaged");
    }

    [Fact]
    public void TheMembersOfAGzipFileAreOneText()
    {
        string[] lines = [.. G.Mesh.Points().Select((w, i) => Invariant($"{w} {G[i, 0, 0].Real} {G[i, 0, 0].Imaginary}\n"))];
        byte[] members = [.. lines.Chunk(5).SelectMany(some => Gzip(Encoding.UTF8.GetBytes(string.Concat(some))))];
        Assert.Equal(G, GfFile.Read<Matsubara<Fermion>>(Saved(members)).ThrowIfFail());
    }

    [Fact]
    public void WhatUnpacksPastTheLimitsIsRefused()
    {
        byte[] megabyte = Gzip([.. Enumerable.Repeat((byte)' ', 1 << 20)]),
            lines = Gzip([.. Enumerable.Repeat((byte)'\n', 1 << 20)]);
        GfFile.List(Saved([.. Enumerable.Repeat(megabyte, 2000).SelectMany(member => member)])).Fails(Cause.Unreadable, "256 MB");
        GfFile.List(Saved([.. Enumerable.Repeat(lines, 5).SelectMany(member => member)])).Fails(Cause.Unreadable, "lines");

        string header = Encoding.Latin1.GetString(File.ReadAllBytes(Sample("columns.npy")));
        string huge = header.Replace("(12, 3), }        ", "(999999999, 3), } ", StringComparison.Ordinal);
        GfFile.List(Saved(Encoding.Latin1.GetBytes(huge))).Fails(Cause.Unreadable, "up to");
    }

    private static string Sample(string name) => Places.Data($"numpy/{name}");

    private static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(content);
        return packed.ToArray();
    }

    private string Saved(byte[] bytes)
    {
        File.WriteAllBytes(folder["saved"], bytes);
        return folder["saved"];
    }
}
