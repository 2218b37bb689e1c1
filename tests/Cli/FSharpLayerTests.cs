using Gf.Typed.Continuation;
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
