using System.Runtime.InteropServices;
using Gf.Typed.IO;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests;

/// <summary>Grids, bases and models that other programs wrote.</summary>
public sealed class ForeignBasisTests
{
    [CorpusTheory]
    [InlineData("green-grids/ir_1e4.h5", 108, 107)]
    [InlineData("green-grids/chebyshev_100.h5", 100, 99)]
    [InlineData("green-mbtools/ir_1e4_legacy.h5", 104, 99)]
    public void AGridOfGreenIsABasis(string file, int fermions, int bosons)
    {
        var poles = PoleSum.Scalar(20, (-3, 0.4), (0.5, 0.6));
        var (f, b) = (
            GreenGrid.Read<Fermion>(Places.Corpus(file), 20).ThrowIfFail(),
            GreenGrid.Read<Boson>(Places.Corpus(file), 20).ThrowIfFail()
        );
        Assert.Equal((fermions, fermions, bosons, bosons), (f.Times.Size, f.Frequencies.Size, b.Times.Size, b.Frequencies.Size));
        Gf<SparseTime<Fermion>> g = f.Frequencies.Sample(poles.At).ToImaginaryTime();
        Near.Equal(f.Times.Sample(poles.AtTime<Fermion>), g, 1e-10);
        Near.Equal(b.Frequencies.Sample(poles.At), b.Times.Sample(poles.AtTime<Boson>).ToMatsubara(), 1e-10);

        // From the fermions' times to the bosons' frequencies, and back.
        Gf<SparseMatsubara<Boson>> bubble = (g * g.Reversed()).On(b.Frequencies);
        Near.Equal(g * g.Reversed() * g, bubble.On(f.WithStatistic<Boson>().Times) * g, 1e-10);
        Near.Equal(poles.Density<Fermion>(), g.ToDlr().ThrowIfFail().Density(), 1e-9);
    }

    [CorpusFact]
    public void AnotherFileIsNoGrid() => GreenGrid.Read<Fermion>(Places.Corpus("cthyb/bethe_qmc.h5"), 1).Fails(Cause.Unreadable, "no grid");

    [CorpusFact]
    public void AWannierModelIsThatOfDftTools()
    {
        Matrix[] expected = Matrices("dft_tools/ref_lavo3_w90.h5", 12, root => root["dft_input"]["hopping"]);
        var zone = new BrillouinZone(BravaisLattice.SimpleCubic, 3, 2, 3);
        Near.Equal(zone.Tabulate(k => expected[k]), Wannier90.Read(Places.Corpus("dft_tools/lavo3_hr.dat")).ThrowIfFail().On(zone), 1e-12);
    }

    [CorpusFact]
    public void TheLatticeFunctionAndItsTransformsAreThoseOfTprf()
    {
        string file = Places.Corpus("tprf/v2_brillouin_zone.h5");
        var g = GfFile.Read<Product<Matsubara<Fermion>, BrillouinZone>>(file, "p/g0_wk").ThrowIfFail();
        Near.Equal(g, GfFile.Read<BrillouinZone>(file, "p/e_k").ThrowIfFail().Green(g.Mesh.First).Swapped(), 1e-14);

        file = Places.Corpus("tprf/v3_cyclic_lattice.h5");
        var gamma = GfFile
            .ReadTwoParticle<Product<Matsubara<Boson>, BrillouinZone>>(file, "p/gamma")
            .ThrowIfFail()
            .Map(x => x.ToRealSpace());
        var constant = GfFile.ReadTwoParticle<PeriodicLattice>(file, "p/gamma_const_r").ThrowIfFail().Pairs;
        var expected = GfFile.ReadTwoParticle<Product<ImaginaryTime<Boson>, PeriodicLattice>>(file, "p/gamma_dyn_tr").ThrowIfFail().Pairs;
        Near.Equal(expected, (gamma.Pairs - gamma.Mesh.First.Stack(_ => constant)).ToImaginaryTime(3001), 1e-6);
        GfFile.Read<PeriodicLattice>(file, "p/gamma_const_r").Fails(Cause.Unreadable, "ReadTwoParticle");
    }

    [CorpusFact]
    public void BosonicLegendreCoefficientsAreThoseOfTheArchive()
    {
        string file = Places.Corpus("som/boson_three_meshes_input.h5");
        Near.Equal(
            GfFile.Read<Legendre<Boson>>(file, "chi_l").ThrowIfFail(),
            GfFile.Read<Matsubara<Boson>>(file, "chi_iw").ThrowIfFail().ToLegendre(30),
            1e-9
        );
    }

    /// <summary>The noise is uneven and correlated. The fillings, near a half, may miss by half of its largest size in time.</summary>
    [CorpusTheory]
    [InlineData("cthyb/v1_anderson_qmc.h5", 0.024)]
    [InlineData("cthyb/bethe_qmc.h5", 0.12)]
    public void MonteCarloNoiseIsNotTakenForASpectrum(string file, double noise)
    {
        foreach (string path in (string[])["G_iw", "G_tau", "G_l"])
        {
            var g = (IGf<IImaginaryMesh<Fermion>>)GfFile.ReadStored(Places.Corpus(file), path, "up").ThrowIfFail()[0].Function;
            Assert.InRange(g.EstimateCutoff(), 1, 100);
            Near.Equal(0.5, g.ToDlr().ThrowIfFail().Density().Scalar, noise / 2);
        }
    }

    /// <summary>The file has no symmetrisation flag. Its own matrices give the values at its own nodes.</summary>
    [CorpusFact]
    public void AStoredDlrKeepsItsPolesAndNodes()
    {
        const string File = "solid_dmft/srvo3_dlr.h5";
        Dlr<Boson> basis = GfFile.ReadTwoParticle<Dlr<Boson>>(Places.Corpus(File), "DMFT_input/Uloc_dlr/0").ThrowIfFail().Mesh;
        Matrix expected = Matrices(File, 91, root => root["DMFT_input"]["Uloc_dlr"]["0"]["mesh"]["dlr_if"]["cf2if"])[0];
        Near.Equal(40 * expected, Matrix.Of([.. basis.Frequencies.Indices.Select(n => basis.UHat(n).ToArray())]), 1e-13);
        Near.Equal(
            basis.Times.Sample(PoleSum.Scalar(40, (1, 1)).AtTime<Boson>),
            basis.Frequencies.Sample(z => 1 / (z - 1)).ToImaginaryTime(),
            1e-12
        );
    }

    /// <summary>TRIQS solves with the stored factors, which are LAPACK's for the transpose.</summary>
    [H5pyFact]
    public void OurDlrArchiveHasTheFactorsThatTriqsNeeds()
    {
        using var folder = new TemporaryFolder();
        GfFile.Write(folder["g.h5"], new Dlr<Fermion>(10, 3, 1e-8).Times.Sample(_ => Complex.One)).ThrowIfFail();
        H5pyFactAttribute.Run(
            $$"""
            mesh = h5py.File(r'{{folder["g.h5"]}}')['G/mesh']
            ops, x = mesh['dlr_it'], mesh['dlr_freq'][()]
            kernel = -numpy.exp(-numpy.outer(ops['it'][()] % 1, x)) / (1 + numpy.exp(-x))
            assert mesh.attrs['Format'] == 'MeshDLRImTime' and abs(kernel - ops['cf2it'][()]).max() < 1e-13
            rows, lu = kernel.T.copy(), ops['it2cf_lu'][()].T
            for i, p in enumerate(ops['it2cf_piv'][()] - 1): rows[[i, p]] = rows[[p, i]]
            assert abs((numpy.tril(lu, -1) + numpy.eye(len(x))) @ numpy.triu(lu) - rows).max() < 1e-13
            """
        );
    }

    private static Matrix[] Matrices(string file, int size, Func<Hdf5Node, Hdf5Node> dataset) =>
        [
            .. MemoryMarshal
                .Cast<double, Complex>(Hdf5Node.Open(Places.Corpus(file), root => dataset(root).Numbers()))
                .ToArray()
                .Chunk(size * size)
                .Select(m => new Matrix(m, size, size)),
        ];
}
