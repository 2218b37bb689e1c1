using System.Text.Json.Nodes;
using Gf.Typed.IO;
using Gf.Typed.Molecules;

namespace Gf.Typed.Tests;

/// <summary>Integrals and mean fields against PySCF 2.14. Numbers that stand here come from fields converged to 1e-10, on a grid of 150 x 974.</summary>
public sealed class MeanFieldValueTests
{
    public static TheoryData<string> Cases => ReferenceCase.Names(MoleculeCase.File, "");

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheReferenceFieldsAreMet(string name)
    {
        (JsonNode input, JsonNode expected, MeanField field) = MoleculeCase.Named(name);
        double total = MoleculeCase.Tolerance(field.Functional == Functional.HartreeFock ? "hartreeFockTotal" : "kohnShamTotal"),
            tight = MoleculeCase.Tolerance("integrals");
        Near.Equal(expected["meanFieldEnergy"].Real(), field.Energy, total);
        Near.Equal(expected["hartreeFockEnergyAtMeanFieldDensity"].Real(), field.HartreeFockEnergy, total);
        if (expected["integrals"] is not { } integrals)
            return;

        MolecularBasis basis = field.Basis;
        Assert.Equal(
            ((int)integrals["basisFunctions"]!, (int)integrals["auxiliaryFunctions"]!),
            (basis.Size, basis.Molecule.InBasis((string)input["aux"]!).ThrowIfFail().Size)
        );
        Near.Equal(integrals["nuclearRepulsion"].Real(), basis.Molecule.NuclearRepulsion, tight);
        Near.Equal(integrals["smallestOverlapEigenvalue"].Real(), basis.Overlap().Eigen().Values[0], tight);
        Matrix x = basis.Overlap().Apply(s => 1 / Complex.Sqrt(s));
        foreach (
            (double right, double ours) in integrals["lowestCoreEigenvalues"]
                .Each(e => e.Real())
                .Zip((x * basis.CoreHamiltonian() * x).HermitianPart().Eigen().Values)
        )
            Near.Equal(right, ours, tight);

        // These two are of first order in the error of the density. The reference has up to 4e-8 of it, as the next test shows.
        Near.Equal(1, field.CoulombEnergy / integrals["coulombEnergy"].Real(), tight);
        Near.Equal(1, field.ExchangeEnergy / integrals["exchangeEnergy"].Real(), tight);
    }

    [Theory]
    [InlineData("def2-tzvp", 0, 46.77594962773392, 0.8491609368596793)]
    [InlineData("def2-svp", 1, 41.85413243872514, 1.1333016144554637)]
    public void ATightFieldHasTheCoulombEnergyAndDipoleOfOne(string basis, int charge, double coulomb, double dipole)
    {
        var tight = new SelfConsistentField
        {
            Functional = Functional.HartreeFock,
            Iteration = new() { Tolerance = 1e-11 },
        };
        MeanField field = Specimens.Water(charge).Fitted(basis).Bind(tight.Solve).ThrowIfFail();
        Near.Equal(coulomb, field.CoulombEnergy, 2e-9);
        Near.Equal(dipole, field.DipoleMoment[2], 2e-9);
        Near.Equal(charge * 0.756237287972668, field.SpinSquared, 2e-9);
    }

    [Theory]
    [InlineData("water", "lda", -75.79518446039714, -0.2318686462905566)]
    [InlineData("cation", "lda", -75.32724560464786, -0.8087070189150949)]
    [InlineData("atom", "pbe", -0.4986987200531295, -0.2749851212641382)]
    [InlineData("salt", "pbe0", -3173.3007079706044, -0.20154515675472867)]
    public void OtherFunctionalsAndElementsAgree(string kind, string functional, double energy, double highest)
    {
        Molecule molecule = kind switch
        {
            "atom" => new([Atom.InBohr("H", 0, 0, 0)]),
            "salt" => Specimens.Diatomic("K", "Br", 2.82),
            _ => Specimens.Water(kind == "cation" ? 1 : 0),
        };
        MeanField field = molecule.Field(Specimens.FunctionalOf(functional));
        Near.Equal(energy, field.Energy, 5e-6);
        Near.Equal(highest, field.Spins[0].Energies[field.Spins[0].Occupied - 1], 5e-6);
    }

    /// <summary>One weighted sum over all elements tells their order, signs and values, up to g in the basis and i in the auxiliary one.</summary>
    [Fact]
    public void EveryIntegralIsThatOfLibcintInItsOrder()
    {
        var molecule = new Molecule([
            Atom.InBohr("O", 0.1, -0.2, 0.3),
            Atom.InBohr("H", 1.3, 0.9, -0.4),
            Atom.InBohr("Li", -1.1, 1.4, 1.2),
        ]);
        MolecularBasis Basis(params (int Highest, double Exponent)[] ofAtoms) =>
            new BasisSet(
                "test",
                molecule
                    .Atoms.Zip(ofAtoms)
                    .SelectMany(one =>
                        Enumerable
                            .Range(0, one.Item2.Highest + 1)
                            .Select(l =>
                                (
                                    one.Item1.Element,
                                    new Shell(l, (one.Item2.Exponent * (1 + 0.3 * l), 0.7), (0.31 * one.Item2.Exponent, 0.4))
                                )
                            )
                    )
            )
                .On(molecule)
                .ThrowIfFail();
        static void Sums(double expected, IEnumerable<double> numbers) =>
            Near.Equal(expected, numbers.Select((x, i) => x * Math.Cos((long)i * i % 1009)).Sum(), 1e-10);
        static void Sum(double expected, params IEnumerable<Matrix> matrices) =>
            Sums(expected, matrices.SelectMany(m => m.Elements.ToArray()).Select(z => z.Real));
        MolecularBasis basis = Basis((4, 2.1), (2, 0.9), (4, 0.6)),
            auxiliary = Basis((6, 3.1), (3, 1.4), (6, 0.8));
        Sum(-0.5736065714591663, basis.Overlap());
        Sum(-10.908235385021879, basis.Kinetic());
        Sum(10.99019897043383, basis.NuclearAttraction());
        Sum(-7.344932744969376, basis.Dipole());
        foreach (
            (CoulombKernel kernel, double two, double three) in new[]
            {
                (CoulombKernel.Full, 39.72140001168533, 46.87385416117996),
                (CoulombKernel.LongRange(0.4), 38.04232006622943, 18.186908213534785),
                (CoulombKernel.ShortRange(0.4), 1.679079945450982, 28.686945947635216),
            }
        )
        {
            Sum(two, auxiliary.CoulombMetric(kernel));
            Sum(three, basis.ThreeCentre(auxiliary, kernel));
        }
        Sums(1.27528658449103, DensityFitting.Of(basis, auxiliary).ThrowIfFail().Blocks().SelectMany(block => block.Packed.ToArray()));
    }

    [Fact]
    public void TheShortRangeExchangeIsMet()
    {
        JsonNode test = MoleculeCase.Whole["rangeSeparated"]!;
        Matrix density = MoleculeCase.Named("water q=0 def2-svp hf").Field.Density;
        DensityFitting fitting = Specimens
            .Water()
            .Fitted("def2-svp", options: new() { Kernel = CoulombKernel.ShortRange(0.3) })
            .ThrowIfFail();
        Near.Equal(test["shortRangeExchangeEnergy"].Real(), -(density * fitting.Exchange(density)).Trace() / 4, test["tolerance"].Real());
    }

    [Fact]
    public void TheDiracHartreeFockFieldIsMet()
    {
        JsonNode test = MoleculeCase.Whole["fourComponent"]!;
        Molecule molecule = Specimens.Diatomic("H", "F", 0.9168);
        DiracMeanField field = (
            from basis in molecule.InBasis("def2-svp")
            from auxiliary in molecule.InBasis(BasisSets.UniversalFitting)
            from fitting in DiracFitting.Of(basis, auxiliary)
            from solved in new DiracHartreeFock().Solve(fitting)
            select solved
        ).ThrowIfFail();
        Near.Equal(test["diracHartreeFockEnergy"].Real(), field.Energy, test["tolerance"].Real());
        foreach ((int i, double level) in test["occupiedSpinorEnergies"].Each(e => e.Real()).Index())
            Near.Equal(level, field.Energies[i], test["tolerance"].Real());
    }

    [H5pyFact]
    public void TheLibraryReadsOurTensorAndWeReadItsLayouts()
    {
        using var folder = new TemporaryFolder();
        DensityFitting fitting = Specimens.Water().Fitted("def2-svp").ThrowIfFail();
        PyscfIntegrals.Write(folder["ours.h5"], fitting).ThrowIfFail();
        H5pyFactAttribute.Run(
            $"""
            b = h5py.File('{folder["ours.h5"]}')['j3c'][()]
            assert b.shape == (113, 300)
            h5py.File('{folder["chunked.h5"]}', 'w').create_dataset('j3c', data=b, chunks=(7, 50), compression='gzip')
            h5py.File('{folder["swapped.h5"]}', 'w').create_dataset('j3c', data=b.astype('>f8'))
            f = h5py.File('{folder["strips.h5"]}', 'w')
            for i in range(12): f['j3c/%d' % i] = b[:, 25 * i:25 * i + 25]
            """
        );
        foreach (string name in (string[])["chunked.h5", "swapped.h5", "strips.h5"])
            Assert.Equal(
                fitting.Blocks().Single().Packed,
                PyscfIntegrals.Read(folder[name], fitting.Basis).ThrowIfFail().Blocks().Single().Packed
            );
    }
}
