using Gf.Typed.IO;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests;

/// <summary><c>gft convert</c> into and out of bases.</summary>
public sealed class ConvertTests : IDisposable
{
    private static readonly PoleSum Poles = PoleSum.Scalar(20, (-1.3, 0.25), (0.4, 0.45), (6, 0.3));

    private readonly TemporaryFolder folder = new();

    public ConvertTests() => GfFile.Write(Input, Poles.OnFrequencies<Fermion>(300, positiveOnly: true)).ThrowIfFail();

    private string Input => folder["g.dat"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("legendre", "a.h5")]
    [InlineData("chebyshev", "a.dat")]
    [InlineData("ir", "a.csv")]
    [InlineData("dlr", "a.h5")]
    [Trait("Speed", "Slow")]
    public void WhatItSavesItReadsBack(string kind, string name)
    {
        var saved = Call.Gft("convert", Input, folder[name], "--to", kind, "--json", "--plot", folder["a.svg"]).Json["functions"]![0]!;
        Assert.Equal(kind, (string?)saved["mesh"]![0]!["kind"]);
        Near.Zero((double)saved["residual"]!, 1e-9);
        Assert.Equal(0, Call.Gft("check", folder[name]).Status);
        Assert.Equal(0, Call.Gft("convert", folder[name], folder["b.dat"], "--to", "imaginary-time", "--points", "101").Status);
        Near.Equal(Poles.OnTimes<Fermion>(101), GfFile.Read<ImaginaryTime<Fermion>>(folder["b.dat"]).ThrowIfFail(), 1e-8);
    }

    [Fact]
    public void ACutoffThatIsTooSmallWritesNothing()
    {
        var call = Call.Gft("convert", Input, folder["a.h5"], "--to", "ir", "--omega-max", "1");
        Assert.Equal((1, false), (call.Status, File.Exists(folder["a.h5"])));
        Assert.Contains("the residual is", call.Error, StringComparison.Ordinal);
        Assert.Equal(0, Call.Gft("convert", Input, folder["a.h5"], "--to", "ir", "--omega-max", "1", "--tolerance", "0.1").Status);

        call = Call.Gft("convert", Input, folder["a.h5"], "--to", "legendre", "--points", "8");
        Assert.Contains("the residual is", call.Error, StringComparison.Ordinal);
        Near.Equal(Poles.OnTimes<Fermion>(2001).ToLegendre(8), GfFile.Read<Legendre<Fermion>>(folder["a.h5"]).ThrowIfFail(), 1e-9);
    }

    [Fact]
    public void BlocksShareABasisAndSparseValuesCanBeContinued()
    {
        GfFile
            .Write(
                folder["in.h5"],
                Blocks.Of(("near", 0.1), ("far", 8.0)).Map(e => new Matsubara<Fermion>(10, 200).Sample(z => 1 / (z - e)))
            )
            .ThrowIfFail();
        Assert.Equal(
            0,
            Call.Gft("convert", folder["in.h5"], folder["a.dat"], "--to", "dlr", "--sparse", "matsubara", "--points", "30").Status
        );
        var blocks = GfFile.ReadBlocks<SparseMatsubara<Fermion>>(folder["a.dat"]).ThrowIfFail();
        Assert.InRange(blocks["near"].Mesh.Size, 20, 30);
        Near.Equal(blocks["near"].Mesh.Sample(z => 1 / (z - 8)), blocks["far"], 1e-6);
        Near.Equal(1, (double)Call.Gft("continue", folder["a.dat"], "--block", "near", "--json").Json["spectra"]![0]!["weight"]!, 1e-3);
    }

    [Fact]
    public void ASelfEnergyGoesToAnotherTemperature()
    {
        GfFile.Write(folder["sigma.h5"], 2 + Poles.OnFrequencies<Fermion>(300)).ThrowIfFail();
        Call.Gft("convert", folder["sigma.h5"], folder["a.h5"], "--to", "ir").IsRefused("constant");
        Assert.Equal(0, Call.Gft("convert", folder["sigma.h5"], folder["a.h5"], "--new-beta", "40", "--self-energy").Status);
        Near.Equal(
            2 + (Poles with { Beta = 40 }).OnFrequencies<Fermion>(600),
            GfFile.Read<Matsubara<Fermion>>(folder["a.h5"]).ThrowIfFail(),
            1e-8
        );
    }

    [Fact]
    public void TheImaginaryAxisOfAProductConverts()
    {
        var g = TightBinding
            .Neighbours(BravaisLattice.Square, 1)
            .On(new BrillouinZone(BravaisLattice.Square, 3))
            .Green(new Matsubara<Fermion>(5, 100));
        GfFile.Write(folder["in.h5"], g).ThrowIfFail();
        Assert.Equal(0, Call.Gft("convert", folder["in.h5"], folder["a.h5"], "--to", "ir").Status);
        Near.Equal(g, GfFile.Read<Product<BrillouinZone, Ir<Fermion>>>(folder["a.h5"]).ThrowIfFail().To(g.Mesh.Second).ThrowIfFail(), 1e-9);
        Call.Gft("convert", folder["in.h5"], folder["a.dat"]).IsRefused(".h5");
    }

    [CorpusFact]
    public void AGridFileIsATarget()
    {
        string grid = Places.Corpus("green-grids/ir_1e4.h5");
        Assert.Equal(0, Call.Gft("convert", Input, folder["a.h5"], "--grid", grid, "--sparse", "imaginary-time").Status);
        Near.Equal(
            GreenGrid.Read<Fermion>(grid, 20).ThrowIfFail().Times.Sample(Poles.AtTime<Fermion>),
            GfFile.Read<SparseTime<Fermion>>(folder["a.h5"]).ThrowIfFail(),
            1e-9
        );
    }

    [Theory]
    [InlineData("--to legendre --epsilon 1e-8", "--epsilon")]
    [InlineData("--sparse matsubara", "needs a basis")]
    [InlineData("--to dlr --epsilon 1e-30", "epsilon must be")]
    [InlineData("--to ir --points 2", "--points 2")]
    [InlineData("--to legendre --points 5000", "4096")]
    [InlineData("--grid missing.h5", "no such file")]
    public void AWrongCallIsNamed(string flags, string words) =>
        Call.Gft(["convert", Input, folder["a.h5"], .. flags.Split(' ')]).IsRefused(words);
}
