using Gf.Typed.Continuation;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

/// <summary>The eight spectra of Data/spectra. Each limit is a peer's geometric mean distance from the truth; for auto, that of the best peer on each case.</summary>
public sealed class KnownSpectraTests(Xunit.Abstractions.ITestOutputHelper output)
{
    [Theory]
    [InlineData("auto", "0", 1.83e-5)]
    [InlineData("auto", "1e-6", 1.89e-2)]
    [InlineData("auto", "1e-3", 0.214)]
    [InlineData("bryan", "1e-3", 0.275)]
    [InlineData("som", "1e-3", 0.275)]
    [InlineData("maxent", "0", 3.02e-2)]
    [InlineData("pade", "1e-6", 3.81e-2)]
    [Trait("Speed", "Slow")]
    public void TheResultIsCausalAndAsCloseAsThePeers(string name, string noise, double peer)
    {
        ContinuationMethod method = name switch
        {
            "auto" => new Auto(),
            "pade" => new Pade { Eta = 0.05 },
            "maxent" => new MaxEnt(),
            "som" => new Som(),
            _ => new MaxEnt { Rule = AlphaRule.Bryan },
        };
        (double Distance, double Covered)[] results =
        [
            .. Directory
                .GetFiles(Places.Data("spectra"), $"*_noise_{noise}.txt")
                .Select(file =>
                {
                    StoredFunction input = GfFile.ReadStored(file).ThrowIfFail().Single();
                    var truth = GfFile.Read<RealFrequency>(file.Replace($"noise_{noise}", "truth", StringComparison.Ordinal)).ThrowIfFail();
                    Continued result = ((Gf<Matsubara<Fermion>>)input.Function)
                        .Continue(method, input.Errors is null ? null : Noise.ErrorBars(input.Errors))
                        .ThrowIfFail();
                    Spectrum found = result.SpectrumOn(truth.Mesh, eta: 0.05);
                    Assert.True(found.CheckCausality().Passed, file);

                    return DrawnSpectrum.Score(found, [.. truth.Values.ToArray().Select(a => a.Real)]);
                }),
        ];

        double distance = Math.Exp(results.Average(result => Math.Log(result.Distance))),
            covered = results.Average(result => result.Covered);
        output.WriteLine($"{name}, noise {noise}: distance {distance:G3}, weight inside the band {covered:F2}");
        Assert.Equal(8, results.Length);
        Assert.InRange(distance, 0, peer);
    }

    /// <summary>A band of one standard error claims 68 %. The defaults were not chosen on these seeds.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1e-6)]
    [InlineData(1e-3)]
    [Trait("Speed", "Slow")]
    public void TheBandHoldsTheTruthAboutAsOftenAsItClaims(double noise)
    {
        ImmutableArray<double> covered = Threads.Map([.. Enumerable.Range(1000, 24).Select(DrawnSpectrum.Of)], drawn =>
            DrawnSpectrum
                .Score(drawn.Data(noise).Continue().ThrowIfFail().SpectrumOn(DrawnSpectrum.Window, DrawnSpectrum.Eta), drawn.Truth())
                .Covered
        );
        Assert.InRange(covered.Average(), 0.55, 0.81);
    }
}
