using Gf.Typed.Continuation;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

/// <summary>The examples of SOM 2, with their error bars.</summary>
public sealed class SomCorpusTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static readonly SomSearch Search = new() { Solutions = 60, Support = (-4, 4) };

    /// <summary>With the stored run's own settings, and with our defaults.</summary>
    [CorpusTheory]
    [InlineData(0, true)]
    [InlineData(1, true)]
    [InlineData(0, false)]
    [InlineData(1, false)]
    public void TheFermionicExampleAgreesWithTheStoredResultWithinTheSpread(int orbital, bool asStored)
    {
        T Stored<T>(string path) => Archive.Read<T>(Places.Corpus("som/fermion_result.h5"), path).ThrowIfFail();
        var fine = GfFile.Read<ImaginaryTime<Fermion>>(Places.Corpus("som/fermion_input.h5")).ThrowIfFail();
        var theirs = Stored<Gf<ImaginaryTime<Fermion>>>("g_rec_tau").Element(orbital, orbital);
        ILookup<int, double> bins = Enumerable
            .Range(0, fine.Mesh.Size)
            .ToLookup(i => (int)Math.Round(i * 499.0 / 10_000), i => fine[i, orbital, orbital].Real);
        var g = theirs.Mesh.Tabulate(i => (Complex)bins[i].Average());

        SomSearch search = asStored ? Search with { Solutions = 300, GlobalUpdates = 100, ConsistentEvery = null, Coarseness = 0 } : Search;
        SolutionPool pool = g.Accumulate(SomKernel.Fermionic, search with { Norm = 1 }, 0.01).ThrowIfFail().Good(2, 0.06).ThrowIfFail();
        var ours = SomKernel.Fermionic.Reconstruct(pool.Average(), g.Mesh);
        double Chi2(Gf<ImaginaryTime<Fermion>> model) => Noise.Uniform(0.01).ChiSquared(model - g) / 500;
        Assert.InRange((ours - g).MaxNorm(), 0, 0.01);

        // Our defaults stop short on purpose, since the norm of these data is not quite 1. They are held to the stored run's own threshold.
        Assert.InRange(Chi2(ours), 0, asStored ? Chi2(theirs) : 0.06 * 0.06);

        Spectrum stored = Stored<Gf<RealFrequency>>("g_w").Element(orbital, orbital).ToSpectrum();
        SpectralStatistics found = pool.Statistics(
            SpectralWindow.Around(new(-3.5, 3.5, 29), WindowShape.Lorentzian).Select(one => new SpectralWindow(one.Centre, 0.2, one.Shape))
        );
        double[] apart =

            [
                .. found.Windows.Select(
                    (window, m) => Math.Abs(-stored.Green(new(window.Centre, 0.1)).Scalar.Imaginary / Math.PI - found.Average[m])
                ),
            ],
            spreads = [.. apart.Select((difference, m) => difference / Math.Sqrt(found.Dispersion[m]))];
        output.WriteLine(
            $"chi {Math.Sqrt(Chi2(ours)):G3} for {Math.Sqrt(Chi2(theirs)):G3}; distance {0.25 * apart.Sum():G2}; in spreads {spreads.Average():G2}, at most {spreads.Max():G2}"
        );
        Assert.InRange(spreads.Average(), 0, 1);
        Assert.InRange(0.25 * apart.Sum(), 0, 0.06);

        NumberArray<Complex> tail = Stored<NumberArray<Complex>>("tail");
        for (int k = 1; k <= 3; k++)
            Near.Equal(
                tail.Values[4 * k + 3 * orbital],
                SomKernel.Fermionic.Tail(pool.Average(), 3).Moment(k).Scalar,
                0.04 * (k - 1) * (k - 1) + 1e-12
            );
    }

    [CorpusTheory]
    [InlineData(0)]
    [InlineData(1)]
    public void TheCorrelatorFitsAndHasTheNormOfItsValueAtZero(int orbital)
    {
        var chi = GfFile.Read<Matsubara<Boson>>(Places.Corpus("som/boson_positive_only_input.h5")).ThrowIfFail().Element(orbital, orbital);
        Near.Equal(Math.PI * chi.AtIndex(0).Scalar, Fitted(chi, SomKernel.Correlator).Average().Weight, 1e-3);
    }

    [CorpusFact]
    public void TheAutocorrelatorIsTheSameFromThreeMeshes()
    {
        static Gf<TMesh> Read<TMesh>(string path)
            where TMesh : IMesh => GfFile.Read<TMesh>(Places.Corpus("som/boson_three_meshes_input.h5"), path).ThrowIfFail();
        var chi = Read<Matsubara<Boson>>("chi_iw");
        SpectralStatistics first = Fitted(chi, SomKernel.Autocorrelator).Statistics(SpectralWindow.Around(new(-3.9, 3.9, 40)));
        foreach (
            SolutionPool other in new[]
            {
                Fitted(Read<ImaginaryTime<Boson>>("chi_tau"), SomKernel.Autocorrelator),
                Fitted(Read<Legendre<Boson>>("chi_l"), SomKernel.Autocorrelator),
            }
        )
        {
            Near.Equal(Math.PI * chi.AtIndex(0).Scalar, other.Average().Weight, 1e-3);
            SpectralStatistics second = other.Statistics(first.Windows);
            double spreads = Enumerable
                .Range(0, 40)
                .Average(m => Math.Abs(first.Average[m] - second.Average[m]) / Math.Sqrt(first.Dispersion[m] + second.Dispersion[m]));
            output.WriteLine($"in spreads {spreads:G2}");
            Assert.InRange(spreads, 0, 1);
        }
    }

    private static SolutionPool Fitted<TMesh>(Gf<TMesh> chi, SomKernel<Boson> kernel)
        where TMesh : class, IImaginaryMesh<Boson>
    {
        SolutionPool found = chi.Accumulate(kernel, Search, 1e-3).ThrowIfFail().Good(4).ThrowIfFail();
        Near.Equal(chi, kernel.Reconstruct(found.Average(), chi.Mesh), 1e-3);
        return found;
    }
}
