using System.Text.Json.Nodes;
using Gf.Typed.Embedding;
using Gf.Typed.IO;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests;

/// <summary>The reference outputs of dft_tools, and known solutions of DMFT.</summary>
public class MaterialValueTests
{
    private static readonly Matsubara<Fermion> Frequencies = new(40, 1025);

    public static TheoryData<string> DoubleCountings => ReferenceCase.Names("double_counting.json", "double-counting");

    [Theory]
    [MemberData(nameof(DoubleCountings))]
    public void DoubleCountingHasItsValues(string name)
    {
        JsonNode test = ReferenceCase.Named("double_counting.json", name),
            input = test["input"]!;
        foreach ((string key, JsonNode? expected) in test["expected"]!.AsObject())
        {
            var formula = new DoubleCounting(
                Enum.Parse<DoubleCountingFormula>(key[1..], ignoreCase: true),
                input["U"].Real(),
                input["J"].Real()
            )
            {
                BySpin = key[0] == 's',
            };
            (double up, double down, double energy) = formula.At((int)input["orbitals"]!, input["n_up"].Real(), input["n_down"].Real());
            Assert.Equal(
                [expected!["potential_up"].Real(), expected["potential_down"].Real(), expected["energy"].Real()],
                [up, down, energy],
                (a, b) => Math.Abs(a - b) < 1e-10
            );
        }
    }

    [Fact]
    public void DoubleCountingDoesNotDependOnTheLayoutOfTheSpins()
    {
        foreach (
            (DoubleCountingFormula formula, double potential) in new[] { (DoubleCountingFormula.Fll, 5.5), (DoubleCountingFormula.Amf, 6) }
        )
            foreach (
                Blocks<Matrix> density in new[]
                {
                Blocks.Of(("up", Matrix.Identity(3) / 3), ("down", Matrix.Identity(3) / 3)),
                Blocks.Of(("ud", Matrix.Identity(6) / 3)),
                }
            )
                Assert.All(new DoubleCounting(formula, 4, 1).Potential(density).Values, v =>
                    Near.Equal(potential * Matrix.Identity(v.Rows), v, 1e-13)
                );
    }

    [CorpusFact]
    public void TheLocalGreenFunctionAndTheChargesAreMet()
    {
        ProjectedBands bands = Bands("srvo3.h5");
        CorrelatedBands<Matsubara<Fermion>> free = bands.On(Frequencies);
        Assert.All(
            (Read<Blocks<Gf<Matsubara<Fermion>>>>("ref_gloc.h5", "/Gloc") - bands.Structure()[0].Split(free.LocalGreen()[0])).Values,
            off => Near.Zero(off.MaxNorm(), 1e-10)
        );
        ImmutableArray<Blocks<Matrix>> partial = free.PartialCharges().ThrowIfFail();
        foreach ((int s, string spin) in bands.Spins.Index())
        {
            Near.Equal(Read<Matrix>("ref_density_partial_charges.h5", $"/dm/0/{spin}"), free.DensityMatrices()[0][spin], 1e-6);
            Assert.All(partial.Index(), shell =>
                Near.Equal(Read<Matrix>("ref_density_partial_charges.h5", $"/dm_pc/{s}/{shell.Index}"), shell.Item[spin], 1e-6)
            );
        }
    }

    [CorpusTheory]
    [InlineData(Projection.Wannier, "/dos_wannier")]
    [InlineData(Projection.Partial, "/dos_parproj")]
    public void TheDensitiesOfStatesAreMet(Projection projection, string path)
    {
        LocalSpectra dos = (Correlated("srvo3_bands.h5") with { Eta = 0.01 }).DensityOfStates(projection).ThrowIfFail();
        foreach (string spin in dos.Total.Names)
        {
            Meets($"{path}/0/{spin}", dos.Total[spin].Values.Values.ToArray());
            foreach ((int s, Blocks<Spectrum> shell) in dos.Shells.Index())
            {
                Meets($"{path}/1/{s}/{spin}", shell[spin].Values.Trace().Values.ToArray());
                Meets($"{path}/2/{s}/{spin}", shell[spin].Values.Values.ToArray());
            }
        }
    }

    [CorpusFact]
    public void TheSpectrumAlongThePathIsMet()
    {
        ImmutableArray<LocalSpectra> path = (Correlated("srvo3_bands.h5") with { Eta = 0.01 })
            .Within(-1, 1, withEnds: false)
            .Bind(lattice => lattice.AlongPath())
            .ThrowIfFail();
        Assert.All(path[0].Total.Names, spin =>
            Meets($"/spaghetti/{spin}", [.. path.SelectMany(k => k.Total[spin].Values.Values.ToArray())])
        );
    }

    [CorpusFact]
    public void TheTransportCoefficientsAreMet()
    {
        TransportDistribution gamma = new Transport { Window = (-0.3, 0.3), Frequencies = [0, 0.02] }
            .Solve(Correlated("srvo3.h5"))
            .ThrowIfFail();
        Assert.Equal(Read<double[]>("ref_transport.h5", "/transp_output/optic_cond/xx"), gamma.Conductivity("xx", 40), (a, b) =>
            Math.Abs(a - b) < 1e-8
        );
        Near.Zero(Read<double>("ref_transport.h5", "/transp_output/seebeck/xx") - gamma.Seebeck("xx", 40)!.Value, 1e-8);
        Near.Zero(Read<double>("ref_transport.h5", "/transp_output/kappa/xx") - gamma.ThermalConductivity("xx", 40)!.Value, 1e-8);
    }

    /// <summary>The signs of eigenvectors are free, so the rotations are compared through what they make of the local Hamiltonian.</summary>
    [CorpusFact]
    public void AWannierModelBecomesTheArchiveOfItsConverter()
    {
        (TightBinding model, ConverterInput input) = (
            Wannier90.Read(Corpus("lavo3_hr.dat")).ThrowIfFail(),
            ConverterInput.Read(Corpus("lavo3.inp")).ThrowIfFail()
        );
        (ProjectedBands ours, ProjectedBands theirs) = (
            ProjectedBands.Of(model, new(model.Lattice, [.. input.Counts]), input.Electrons, input.Shells).ThrowIfFail(),
            Bands("ref_lavo3_w90.h5")
        );
        Assert.Equal((theirs.PointCount, theirs.Electrons), (ours.PointCount, ours.Electrons));
        Assert.Equal<int>(theirs.ImpurityOf, ours.ImpurityOf);
        foreach ((int s, LocalShell shell) in theirs.CorrelatedShells.Index())
        {
            for (int k = 0; k < ours.PointCount; k++)
            {
                Near.Equal(theirs.Hamiltonian(k, "up"), ours.Hamiltonian(k, "up"), 1e-6);
                Near.Equal(theirs.Projector(k, "up", s), ours.Projector(k, "up", s), 1e-6);
            }
            Matrix local = ours.Downfold(0, "up", s, model.Hoppings[default]);
            Near.Equal(shell.ToLocal(local), ours.CorrelatedShells[s].ToLocal(local), 1e-6);
        }
        ImmutableArray<Blocks<Matrix>> densities = (ours.On(Frequencies) with { Mu = 15 }).DensityMatrices();
        Assert.All(densities, n => Near.Equal(densities[0]["up"], n["up"], 1e-4));
    }

    /// <summary>
    /// From dft_tools 3.2 with Sigma = v v^H / (iw - 0.2), where v_a = 0.3 + 0.1 i (a + impurity): the electrons, and G_00 and G_12 at iw_0 of the last block.
    /// The first count of electrons is from the eigenvalues of H with the pole as a further level, which the tail fit of TRIQS misses by 2e-5.
    /// </summary>
    [CorpusTheory]
    [InlineData(
        "srvo3_spin_orbit.h5",
        4.5,
        0,
        18.43035040697409,
        -0.186664728071424,
        -0.04767265666769741,
        0.0037154801134666564,
        -0.04117125573776234
    )]
    [InlineData("srvo3.h5", 0.1, 0.05, 1.5219591313347927, -0.4243938010234767, -0.5821620766912338, 0, 0)]
    [InlineData(
        "ref_lavo3_w90.h5",
        15,
        0,
        4.331947024700402,
        -0.7440051797752923,
        -0.7625385979753556,
        0.5388258878693528,
        -0.07340363024357525
    )]
    public void SpinOrbitCouplingFieldsAndRotationsAreAsInDftTools(
        string file,
        double mu,
        double field,
        double electrons,
        double re,
        double im,
        double offRe,
        double offIm
    )
    {
        ProjectedBands bands = Bands(file);
        Blocks<SelfEnergy<Matsubara<Fermion>>> Sigma(LocalShell shell, int i)
        {
            Matrix v = Matrix.Create(shell.Size, 1, (a, _) => new(0.3, 0.1 * (a + i)));
            return Blocks.Of(bands.Spins.Select(spin => (spin, SelfEnergy.Of(0, Frequencies.Sample(z => v * v.Adjoint() / (z - 0.2))))));
        }
        var lattice = bands.With([.. bands.Impurities.Select(Sigma)]).ThrowIfFail() with { Mu = mu, Field = field };
        Matrix g = lattice.LocalGreen()[^1].Values[^1].AtIndex(0);
        Near.Equal(Matrix.Diagonal(new Complex(re, im), new Complex(offRe, offIm)), Matrix.Diagonal(g[0, 0], g[1, 2]), 1e-9);
        Near.Zero(lattice.Electrons() - electrons, 1e-6);
    }

    [Theory]
    [InlineData(2.0, 0.22, 0.33, -1.8, -1.4)]
    [InlineData(3.2, 0, 0.01, -0.1, 0)]
    [Trait("Speed", "Slow")]
    public void TheBetheLatticeIsAMetalAndThenAnInsulator(double u, double leastZ, double mostZ, double leastG, double mostG)
    {
        DmftImpurity site = new Dmft(50, orbital => orbital.Hubbard(u))
        {
            Solver = DmftSolver.MonteCarlo(new() { Cycles = 20_000, Times = 2 }),
        }
            .Solve(DmftLattice.Of(ModelLattice.Bethe(1)))
            .ThrowIfFail()
            .Impurities[0];
        Assert.InRange(site.QuasiparticleWeight["up"][0], leastZ, mostZ);
        Assert.InRange(site.Green["up"].AtIndex(0).Scalar.Imaginary, leastG, mostG);
    }

    /// <summary>From the converged self-energy, one iteration of dft_tools with cthyb 3.2 gives 1.65, with an error of 0.06.</summary>
    [CorpusFact]
    [Trait("Speed", "Slow")]
    public void SrVO3HasTheMassEnhancementThatTriqsFinds()
    {
        var method = new Dmft(40, orbitals => orbitals.Kanamori(4, 0.65))
        {
            DoubleCounting = new(DoubleCountingFormula.Held, 4, 0.65),
            Solver = DmftSolver.MonteCarlo(new() { Cycles = 6000, Times = 2 }),
        };
        DmftSolution solution = method.Solve(DmftLattice.Of(Bands("srvo3_bands.h5"))).ThrowIfFail();
        Near.Zero(1 / solution.Impurities[0].QuasiparticleWeight["up"][0] - 1.65, 0.15);
        Near.Zero(solution.Electrons - 1, 1e-5);
    }

    [Theory]
    [InlineData("P", 1)]
    [InlineData("H", 1)]
    [InlineData("B", 2)]
    [InlineData("CXY", 2)]
    [InlineData("CYZ", 2)]
    [InlineData("CXZ", 2)]
    [InlineData("R", 3)]
    [InlineData("F", 4)]
    public void CellsHaveTheirVolumes(string type, int points) =>
        Near.Zero(
            Wien2kCell.Volumes(type, [2, 3, 5], [Math.PI / 2, Math.PI / 2, 2 * Math.PI / 3]).Primitive - 15 * Math.Sqrt(3) / points,
            1e-12
        );

    private static string Corpus(string file) => Places.Corpus("dft_tools/" + file);

    private static ProjectedBands Bands(string file) => DftArchive.Read(Corpus(file)).ThrowIfFail();

    private static T Read<T>(string file, string path) => Archive.Read<T>(Corpus(file), path).ThrowIfFail();

    private static CorrelatedBands<RealFrequency> Correlated(string file) =>
        StoredSelfEnergy.Read([Corpus("srvo3_sigma_w.h5")]).Bind(sigma => sigma.On<RealFrequency>(Bands(file))).ThrowIfFail();

    private static void Meets(string path, Complex[] found) =>
        Assert.Equal(Read<NumberArray<Complex>>("ref_dos_spaghetti.h5", path).Values, found, (a, b) => (a - b).Magnitude < 1e-6);
}
