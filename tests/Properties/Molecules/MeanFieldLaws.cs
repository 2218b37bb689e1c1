using Gf.Typed.IO;
using Gf.Typed.Molecules;
using LanguageExt.Common;

namespace Gf.Typed.Tests.Molecules;

public sealed class MeanFieldLaws
{
    private static readonly Functional[] Functionals = [Functional.HartreeFock, Functional.Lda, Functional.Pbe, Functional.Pbe0];

    /// <summary>The grid turns with the molecule, so a coarse one changes nothing either.</summary>
    private static readonly SelfConsistentField Coarse = new()
    {
        Grid = new() { Spheres = 30, Degree = 17 },
    };

    [Law(12)]
    public void EnergiesDoNotChangeUnderRotationTranslationOrReordering(Seed seed)
    {
        Random random = seed.Random();
        Molecule molecule = random.Next(4) switch
        {
            0 => Specimens.Diatomic("Li", "F", 1.6),
            1 => new([
                Atom.InBohr("N", 0, 0, 0.7),
                .. Enumerable
                    .Range(0, 3)
                    .Select(k => Atom.InBohr("H", 1.8 * Math.Cos(k * Math.Tau / 3), 1.8 * Math.Sin(k * Math.Tau / 3), 0)),
            ]),
            2 => Specimens.Water(charge: 1),
            _ => random.Distorted(),
        };
        SelfConsistentField scf = Coarse with { Functional = Functionals[random.Next(4)] };
        MeanField here = molecule.Fitted("def2-svp").Bind(scf.Solve).ThrowIfFail(),
            there = molecule.Moved(random).Fitted("def2-svp").Bind(scf.Solve).ThrowIfFail();
        Near.Equal(here.Energy, there.Energy, 1e-9);
        Assert.All(here.Spins[^1].Energies.Zip(there.Spins[^1].Energies), pair => Near.Equal(pair.Item1, pair.Item2, 1e-6));
    }

    [Law(4)]
    public void AClosedShellIsTheSameUnrestrictedAndOnAnyThreads(Seed seed)
    {
        Random random = seed.Random();
        DensityFitting fitting = random.Distorted().Fitted("def2-svp").ThrowIfFail();
        SelfConsistentField scf = Coarse with { Functional = Functionals[random.Next(4)] };
        MeanField one = Threads.AtMost(1, () => scf.Solve(fitting)).ThrowIfFail(),
            two = (scf with { Unrestricted = true }).Solve(fitting).ThrowIfFail();
        Assert.Equal((1, 2), (one.Spins.Length, two.Spins.Length));
        Near.Equal(one.Energy, two.Energy, 1e-10);
        Near.Equal(one.Density, two.Density, 1e-6);
        Near.Equal(fitting.Basis.Molecule.Electrons, (one.Density * fitting.Basis.Overlap()).Trace(), 1e-10);
        Assert.Equal(one.Density, Threads.AtMost(3, () => scf.Solve(fitting)).ThrowIfFail().Density);
        Assert.InRange((scf with { Start = two }).Solve(fitting).ThrowIfFail().Residuals.Length, 1, 3);
    }

    /// <summary>The potential of each spin is the derivative of the energy, and the default grid counts the electrons.</summary>
    [Law(6)]
    public void ThePotentialIsTheSlopeOfTheEnergy(Seed seed)
    {
        Random random = seed.Random();
        MeanField field = random.Distorted(random.Next(2)).Field(Functional.HartreeFock, "sto-3g");
        var grid = new GridIntegration(field.Basis, Functionals[1 + random.Next(3)], new());
        Gf.Typed.Numerics.Dense<double>[] Scaled(double factor) =>
            [.. field.Spins.Select((spin, s) => s > 0 ? spin.Filled : spin.Filled.Copy().Add(Math.Sqrt(factor) - 1, spin.Filled))];
        var at = grid.Of(Scaled(1));
        Near.Equal(field.Basis.Molecule.Electrons, at.Electrons, 2e-6);
        double slope = (grid.Of(Scaled(1 + 1e-4)).Energy - grid.Of(Scaled(1 - 1e-4)).Energy) / 2e-4;
        Near.Equal(slope, MeanField.Trace(at.Potentials[0], field.Spins[0].RealDensity()) * 2 / field.Spins.Length, 1e-7);
    }

    [Law(2)]
    public void RelativityFadesAsTheInverseSquareOfTheSpeedOfLight(Seed seed)
    {
        Random random = seed.Random();
        Molecule molecule = random.Distorted();
        static double Dirac(Molecule m, double c) =>
            DiracFitting
                .Of(m.InBasis("sto-3g").ThrowIfFail(), m.InBasis(BasisSets.UniversalFitting).ThrowIfFail(), speedOfLight: c)
                .Bind(new DiracHartreeFock().Solve)
                .ThrowIfFail()
                .Energy;
        double plain = molecule.Field(Functional.HartreeFock, "sto-3g").Energy,
            slow = Dirac(molecule, 200);
        Near.Equal(4, (slow - plain) / (Dirac(molecule, 400) - plain), 0.01);
        Near.Equal(slow, Dirac(molecule.Moved(random), 200), 1e-8);
    }

    /// <summary>Levels cross in these, and DIIS alone ends nowhere. The answer is at least a minimum, which a new run does not leave.</summary>
    [Theory]
    [InlineData("Li", "F", 6)]
    [InlineData("H", "H", 8)]
    public void AStretchedBondConvergesByDescent(string a, string b, double angstrom)
    {
        DensityFitting fitting = Specimens.Diatomic(a, b, angstrom).Fitted("def2-svp").ThrowIfFail();
        MeanField field = Coarse.Solve(fitting).ThrowIfFail();
        Assert.InRange(field.Residuals.Length, 31, 200);
        Near.Equal(field.Energy, (Coarse with { Start = field }).Solve(fitting).ThrowIfFail().Energy, 1e-6);
    }

    [Fact]
    public void AFieldThatDoesNotConvergeSaysSoAndCanBeContinued()
    {
        DensityFitting fitting = Specimens.Water().Fitted("sto-3g").ThrowIfFail();
        var stopped = (Coarse with { Iteration = new() { MaxIterations = 2 } }).Solve(fitting);
        stopped.Fails(Cause.NoSolution, "PBE field of H2O did not converge in 2 iterations");
        MeanField last = Assert.IsType<Unconverged<MeanField>>((Error)stopped).Last.State;
        Near.Equal(Coarse.Solve(fitting).ThrowIfFail().Energy, (Coarse with { Start = last }).Solve(fitting).ThrowIfFail().Energy, 1e-10);
        new Molecule([Atom.InBohr("He", 0, 0, 0)], -1)
            .Fitted("sto-3g")
            .Bind(Coarse.Solve)
            .Fails(Cause.UnsuitableData, "2 electrons of one spin do not fit");
    }
}
