using Gf.Typed.Continuation;
using Gf.Typed.Lattices;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;
using FS = Gf.Core;

namespace Gf.Typed.Tests;

/// <summary>What the F# example does not reach: each function must pass its arguments on in the right order.</summary>
public sealed class FSharpLayerTests
{
    private static readonly Matrix H = Matrix.Of([0.3, new Complex(0, -1)], [new Complex(0, 1), -0.2]);
    private static readonly Gf<Matsubara<Fermion>> Free = FS.Dyson.resolvent(H.ToMathNet(), 0, FS.Mesh.fermionFrequencies(5, 100));

    [Fact]
    public void AlgebraAndTransformsAreThoseOfCSharp()
    {
        var sigma = SelfEnergy.Of(H, Free.Transpose());
        var g = Free.Dressed(sigma);
        var (a, b) = (g.ToImaginaryTime(), Free.ToImaginaryTime());
        Near.Equal(Free, FS.Gf.sampleMatrix(FuncConvert.FromFunc((Complex z) => (z - H).Inverse().ToMathNet()), Free.Mesh), 1e-14);
        Near.Equal(H, Matrix.FromMathNet(FS.Gf.moment(2, Free)), 1e-9);
        Near.Equal(Free, FS.Dyson.undressed(sigma, g), 1e-13);
        Near.Equal(H, FS.Dyson.selfEnergyFrom(Free, g).Static, 1e-10);
        Assert.Equal(g.InBasis(H).Inverse() * Free, FS.Product.inFrequency(FS.Gf.inverse(FS.Gf.inBasis(H.ToMathNet(), g)), Free));
        Assert.Equal((a * b.Reversed()).ToMatsubara(), FS.Gf.toMatsubara(FS.Product.fermions(a, FS.Gf.reversed(b))));
        Assert.Equal(a * ((a * b) * (b * b)), FS.Product.fermionBoson(a, FS.Product.bosons(a * b, b * b)));
    }

    [Fact]
    public void BasesAreThoseOfCSharp()
    {
        Ir<Fermion> ir = FS.Basis.ir<Fermion>(5, 3, 1e-12);
        var g = FS.Basis.fit<Ir<Fermion>, Fermion, Matsubara<Fermion>>(ir, null, Free).ResultValue.Function;
        var sparse = FS.Basis.toTimes(ir.Frequencies.Resolvent(H));
        Assert.Equal(
            (FS.Basis.legendre<Boson>(5, 7), FS.Basis.chebyshev<Boson>(5, 7)),
            (new Legendre<Boson>(5, 7), new Chebyshev<Boson>(5, 7))
        );
        Near.Equal(g.AtTime(2), Matrix.FromMathNet(FS.Basis.atTime<SparseTime<Fermion>, Fermion>(2, sparse)), 1e-10);
        Assert.Equal(g.Convolve(g.Transpose()).WithJump(H), FS.Basis.withJump(H.ToMathNet(), FS.Basis.convolve(g.Transpose(), g)));
        Assert.Equal(
            (sparse * (sparse * sparse.Reversed())).ToMatsubara(1),
            FS.Product.sparseFermionBoson(sparse, FS.Product.sparseFermions(sparse, FS.Basis.reversed(sparse))).ToMatsubara(1)
        );
        Near.Equal(ir.Frequencies.Resolvent(H), FS.Basis.toFrequencies(sparse), 1e-10);
        Assert.Equal(
            (Free.EstimateCutoff(), true),
            (FS.Basis.estimateCutoff<Matsubara<Fermion>, Fermion>(Free), FS.Basis.checkCutoff<Ir<Fermion>, Fermion>(g).Passed)
        );
        var colder = new Matsubara<Fermion>(8, 10);
        Near.Equal(colder.Resolvent(H), FS.Basis.resample<Matsubara<Fermion>, Fermion, Ir<Fermion>>(colder, g).ResultValue.Function, 1e-8);
    }

    [Fact]
    public void LatticesAreThoseOfCSharp()
    {
        TightBinding model = FS.Lattice.model(ListModule.Singleton(Tuple.Create(new Cell(1), H.ToMathNet())), BravaisLattice.Chain);
        var (h, path, sigma) = (
            model.On(new BrillouinZone(model.Lattice, 5)),
            FS.Lattice.path("G X", 4, model.Lattice),
            SelfEnergy.Of(H, Free)
        );
        Assert.Equal(TightBinding.FromBonds(model.Lattice, (1, H)), model);
        Assert.Equal(new Supercell(model.Lattice, [2]).Fold(model), FS.Lattice.fold(ListModule.Singleton(new Cell(2)), model));
        Assert.Equal(model.GroupVelocities(0.1).ToArray(), FS.Lattice.velocities(0.1, model));
        Assert.Equal(h.LocalGreen(sigma, 0.2, 3 + h * h), FS.Lattice.localGreen(0.2, 3 + h * h, sigma, h));
        Near.Equal(model.On(path).Green(sigma, 0.2), FS.Lattice.interpolatedBySelfEnergy(path, FS.Lattice.green(0.2, sigma, h)), 1e-12);
        Near.Equal(
            model.On(path),
            FS.Lattice.interpolated(path, FS.Lattice.toMomentum(FS.Lattice.reversed(FS.Lattice.toRealSpace(h)))),
            1e-12
        );
        Near.Equal(Matrix.Identity(2), FS.Lattice.densityOfStates(new(-5, 5, 11), h).Weight(), 1e-12);

        var g = FS.Lattice.freeGreen(0.2, new Ir<Fermion>(5, 10).Frequencies, h);
        var inSpace = FS.Axes.alongFirst(
            FuncConvert.FromFunc<Gf<BrillouinZone>, Gf<PeriodicLattice>>(FS.Lattice.toRealSpace),
            FS.Axes.alongSecond(FuncConvert.FromFunc<Gf<SparseMatsubara<Fermion>>, Gf<SparseTime<Fermion>>>(FS.Basis.toTimes), g)
        );
        Near.Equal(g.ToImaginaryTime().ToRealSpace(), inSpace, 1e-12);
        Assert.Equal(g.Swapped(), FS.Axes.swapped(FS.Axes.stack(FuncConvert.FromFunc((int k) => FS.Axes.atFirst(k, g)), h.Mesh)));
        Assert.Equal(inSpace * (inSpace * inSpace), FS.Product.latticeFermionBoson(inSpace, FS.Product.latticeFermions(inSpace, inSpace)));

        using var folder = new TemporaryFolder();
        var chi = FS.Product.outer(
            FuncConvert.FromFunc<Gf<Matsubara<Fermion>>, Gf<Matsubara<Fermion>>, Gf<Matsubara<Fermion>>>((a, b) => a * b),
            Free,
            Free.Element(0, 1)
        );
        IO.GfFile.Write(folder["chi.h5"], chi).ThrowIfFail();
        Assert.Equal((2, 2, 1, 1), chi.Shape);
        Assert.Equal(chi, FS.Files.readTwoParticle<Matsubara<Fermion>>("G", folder["chi.h5"]).ResultValue);
        Assert.True(FS.Files.plotBands(folder["a.svg"], FS.Lattice.bands(model.On(path))).IsOk);
        Assert.True(FS.Files.readWannier(model.Lattice, folder["chi.h5"]).IsError && FS.Files.readGrid<Boson>(1, folder["chi.h5"]).IsError);
    }

    [Fact]
    public void ContinuationAndFilesGiveResults()
    {
        using var folder = new TemporaryFolder();
        var g = Free.Element(0, 0);
        RealFrequency window = FS.Mesh.realFrequencies(-3, 3, 61);
        Continued sigma = FS.Continue.selfEnergy(new Auto(), Noise.Estimated, SelfEnergy.Of(2, g)).ResultValue;
        Spectrum spectrum = FS.Continue.spectrumOn(window, 0.2, sigma);
        Near.Equal(FS.Gf.toSpectrum(window.Resolvent(H, eta: 0.2).Element(0, 0)).Values, spectrum.Values, 1e-8);
        Near.Equal(2 + (new Complex(1, 1) - H).Inverse()[0, 0], FS.Continue.at(new(1, 1), sigma)[0, 0], 1e-8);
        Assert.Equal(spectrum.ToGreen(window), FS.Gf.ofSpectrum(window, spectrum));
        Assert.Equal(Cause.UnsuitableData, FS.Continue.imaginaryTime(new MaxEnt(), 1e-4, -g.ToImaginaryTime()).ErrorValue.Cause);

        Assert.True(FS.Files.write(folder["g.h5"], g).IsOk && FS.Files.plot(folder["a.svg"], spectrum).IsOk);
        Assert.Equal(g, FS.Files.read<Matsubara<Fermion>>(folder["g.h5"]).ResultValue);
        Assert.Equal(g, FS.Files.readBlocks<Matsubara<Fermion>>("G", folder["g.h5"]).ResultValue["G"]);
        Assert.Equal(Cause.Unreadable, FS.Files.read<RealTime>(folder["g.h5"]).ErrorValue.Cause);
    }
}
