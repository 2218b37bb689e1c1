using System.Globalization;
using Gf.Typed.Embedding;
using Gf.Typed.IO;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests;

/// <summary>The files of Wannier90, dft_tools and solid_dmft, against what those programs make of them.</summary>
public sealed class MaterialFileTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [CorpusTheory]
    [InlineData("silicon_hr.dat", WannierCompanions.All)]
    [InlineData("silicon_tb.dat", WannierCompanions.All)]
    [InlineData("silicon_hr.dat", WannierCompanions.All & ~WannierCompanions.TightBinding)]
    public void TheBandsOfSiliconAreThoseOfWannier90(string name, WannierCompanions companions)
    {
        WannierModel read = Wannier90.ReadModel(Places.Corpus($"wannier90/{name}"), new() { Companions = companions }).ThrowIfFail();
        double[][] path = Rows("wannier90/silicon_band.kpt")[1..];
        double[][] bands = Rows("wannier90/silicon_band.dat");
        Assert.Equal(8 * 380, bands.Length);
        foreach ((int k, double[] point) in path.Index())
            foreach ((int band, double energy) in read.Model.Energies(new(point[0], point[1], point[2])).Index())
                Near.Zero(energy - bands[band * path.Length + k][1], 1e-4);

        Assert.Empty(read.Warnings);
        Near.Zero(read.Model.Lattice.Volume - 2 * Math.Pow(2.6988, 3), 1e-9);
        Near.Zero((read.Model.Orbitals[4].Position - new Cartesian(1.81012771, 1.81011223, 1.81011274)).Length, 1e-6);
    }

    /// <summary>The values are those of postw90 4.0.1 in S/cm, on 6 x 6 x 6 k-points with Gaussians of 0.5 eV, and for one spin.</summary>
    [CorpusFact]
    public void WithThePositionMatrixSiliconAbsorbsAsInPostw90()
    {
        TightBinding model = Wannier90
            .ReadModel(Places.Corpus("wannier90/silicon_tb.dat"), new() { PositionMatrix = true })
            .ThrowIfFail()
            .Model;
        var zone = new BrillouinZone(model.Lattice, 6);
        List<(double Energy, double Strength)> transitions = [];
        foreach (KPoint k in Enumerable.Range(0, zone.Size).Select(zone.K))
        {
            (ImmutableArray<double> e, Matrix states) = model.At(k).HermitianPart().Eigen();
            Matrix v = states.Adjoint() * model.Velocity(k, new(1)) * states;
            for (int full = 0; full < 4; full++)
                for (int empty = 4; empty < 8; empty++)
                    transitions.Add((e[empty] - e[full], Math.Pow(v[full, empty].Magnitude, 2) / (e[empty] - e[full])));
        }

        const double SiemensPerCentimetre = 2.434134807e4;
        double Gaussian(double x) => Math.Exp(-4 * x * x) * 2 / Math.Sqrt(Math.PI);
        double Conductivity(double omega) =>
            SiemensPerCentimetre
            * Math.PI
            * transitions.Sum(t => t.Strength * Gaussian(t.Energy - omega))
            / (zone.Size * model.Lattice.Volume);
        foreach ((double omega, double expected) in new[] { (2, 552.052), (3, 9694.92), (4, 13054.4), (6.0, 1762.24) })
            Near.Zero(Conductivity(omega) / expected - 1, 2e-5);
    }

    [Fact]
    public void OneBandHasOneConductivityInTwoCells()
    {
        folder.CopyFrom("tests/Reference/Data/faults/models");
        double[] Conductivity(string name, string moreKeys = "")
        {
            File.AppendAllText(folder[name], moreKeys);
            ProjectedBands bands = DmftModel.Read(folder[name]).ThrowIfFail().Lattice.Bands!;
            CorrelatedBands<RealFrequency> lattice = bands.On(new RealFrequency(-1.65, 1.65, 331)) with { Mu = -0.175041, Eta = 0.05 };
            return
            [
                .. new Transport { Frequencies = [0, 0.9], Window = (-0.75, 0.75) }
                    .Solve(lattice)
                    .ThrowIfFail()
                    .Conductivity("xx", 20),
            ];
        }
        double[] expected = Conductivity("one_site.toml");
        Near.Zero(expected[1] - 0.0090, 5e-5);
        Assert.True(DmftModel.Read(folder["two_sites.toml"]).ThrowIfFail().WannierModels[0].LacksPositions);
        Assert.Equal(expected, Conductivity("two_sites.toml", "positions = [[0, 0, 0], [0.5, 0, 0]]"), (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [CorpusTheory]
    [InlineData(false, 8.0000, new[] { 0.3541, 0.3966, 0.2492 })]
    [InlineData(true, 7.9932, new[] { 0.5463, 0.3082, 0.1470 })]
    public void TheTransformationOfLaVO3IsApplied(bool ignored, double electrons, double[] occupations)
    {
        string file = Places.Corpus("dft_tools/lavo3_rotated_sigma.h5");
        StoredSelfEnergy stored = StoredSelfEnergy.ReadWith([file], new() { IgnoreBlockStructure = ignored }).ThrowIfFail();
        CorrelatedBands<Matsubara<Fermion>> lattice = stored.On<Matsubara<Fermion>>(DftArchive.Read(file).ThrowIfFail()).ThrowIfFail();
        Near.Zero(lattice.Electrons() - electrons, 5e-5);
        Matrix density = lattice.DensityMatrices()[0]["up"];
        Assert.All(occupations.Index(), n => Near.Equal(n.Item, density[n.Index, n.Index], 5e-5));
    }

    [CorpusFact]
    public void ARunOfSolidDmftBringsItsParameters()
    {
        string file = Places.Corpus("solid_dmft/la2cuo4_real_time.h5");
        StoredSelfEnergy stored = StoredSelfEnergy.Read([file]).ThrowIfFail();
        CorrelatedBands<RealFrequency> lattice = stored.On<RealFrequency>(DftArchive.Read(file).ThrowIfFail()).ThrowIfFail();
        Assert.Equal(12.895225997496969, lattice.Mu);
        Near.Equal(1.886730, lattice.DoubleCounting[0]["up"].Scalar, 1e-6);
        Assert.Equal(
            Archive.Read<double>(file, "/DMFT_results/last_iter/DC_energ/0").ThrowIfFail(),
            stored.DoubleCountingEnergies.Single()
        );
    }

    [CorpusFact]
    public void TheGroupsOfAnArchiveMayHaveOtherNames()
    {
        string original = Places.Corpus("dft_tools/ref_lavo3_w90.h5");
        string file = folder["renamed.h5"];
        Archive.Write(file, "/run/lda_input", Archive.Read<object>(original, "/dft_input").ThrowIfFail()).ThrowIfFail();
        DftArchive.Read(file).Fails(Cause.Unreadable, "/run/lda_input", "--groups input=NAME");
        DftArchive.Read(file, new() { Input = "run/lda_input", Bands = "path" }).Fails(Cause.Unreadable, "no group path");

        Matrix expected = DftArchive.Read(original).ThrowIfFail().Hamiltonian(3, "up");
        Assert.Equal(expected, DftArchive.Read(file, new() { Input = "run/lda_input" }).ThrowIfFail().Hamiltonian(3, "up"));
        string model = folder.With("m.toml", "beta = 5\nU = 1\n[lattice]\narchive = 'renamed.h5'\ngroups.input = '/run/lda_input'");
        Assert.Equal(expected, DmftModel.Read(model).ThrowIfFail().Lattice.Bands!.Hamiltonian(3, "up"));
    }

    /// <summary>One orbital with N electrons has the energy U N (N - 1) / 2 in the fully localised limit.</summary>
    [Fact]
    public void TheEnergyOfTheDoubleCountingIsStoredAsDftToolsStoresIt()
    {
        const string Text = """
            beta = 5
            U = 2
            electrons = 0.8
            frequencies = 128
            double_counting = "fll"
            solver.method = "ipt"
            lattice = { bravais = "chain", hoppings = [0.5], k = 16 }
            """;
        DmftModel model = DmftModel.Read(folder.With("m.toml", Text)).ThrowIfFail();
        DmftSolution solution = model.Method.Solve(model.Lattice).ThrowIfFail();
        DmftArchive.WriteAt(folder["out.h5"], "/second", solution, model.Lattice).ThrowIfFail();

        double n = solution.Impurities[0].DoubleCounting["up"].Scalar.Real / 2 + 0.5;
        Near.Zero(n - 0.8, 0.02);
        Near.Zero(StoredSelfEnergy.Read([folder["out.h5"]]).ThrowIfFail().DoubleCountingEnergies.Single() - n * (n - 1), 1e-12);
        Assert.Equal("List", Archive.Browse(folder["out.h5"], "/second/dc_energ").ThrowIfFail()[0].Tag);
    }

    private static double[][] Rows(string name) =>
        [
            .. from line in File.ReadLines(Places.Corpus(name))
            where line.Trim() != ""
            select line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(x => double.Parse(x, CultureInfo.InvariantCulture))
                .ToArray(),
        ];
}
