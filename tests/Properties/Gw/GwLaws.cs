using Gf.Typed.Gw;
using Gf.Typed.IO;
using Gf.Typed.Molecules;
using LanguageExt.Common;

namespace Gf.Typed.Tests.Gw;

public sealed class GwLaws
{
    private static readonly FixedPoint Tight = new() { Tolerance = 1e-8 };

    private static readonly GwMethod[] Methods =
    [
        new G0W0(),
        new EvGw { Iteration = Tight },
        new EvGw { Iteration = Tight, FixedScreening = true },
        new QsGw { Iteration = Tight },
        new QsGw { Iteration = Tight, Mode = StaticMode.A },
        new QsGw { Iteration = Tight, Mode = StaticMode.Regularised },
        new QsGw { Iteration = Tight, Mode = StaticMode.C },
    ];

    private static readonly FrequencyTreatment[] Treatments =
    [
        new ImaginaryAxis(),
        new ExactFrequency(),
        new ExactFrequency { Exchange = true },
    ];

    [Law(12)]
    public void UnrestrictedEqualsRestrictedOnAClosedShell(Seed seed)
    {
        Random random = seed.Random();
        int treatment = random.Next(3);
        Molecule molecule = treatment == 2 ? Specimens.Water() : random.Distorted();
        GwMethod method = Methods[treatment == 2 ? 0 : random.Next(7)] with { Frequency = Treatments[treatment] };
        GwSolution one = method.Solve(Small(molecule)).ThrowIfFail(),
            two = method.Solve(molecule.Field(Functional.HartreeFock, "sto-3g", unrestricted: true).Start("sto-3g")).ThrowIfFail();
        Assert.Equal(2 * one.States.Length, two.States.Length);
        Assert.All(two.States, (state, i) => Near.Equal(one.States[i % one.States.Length].Energy, state.Energy, 1e-6));
        Near.Equal(one.GalitskiiMigdalEnergy(), two.GalitskiiMigdalEnergy(), 1e-6);
        Near.Equal(one.RpaEnergy(), two.RpaEnergy(), 1e-6);
    }

    /// <summary>The levels of the cation all lie below zero, and the highest occupied one of the anion above.</summary>
    [Law(12)]
    public void ShiftingAllLevelsShiftsTheAnswer(Seed seed)
    {
        Random random = seed.Random();
        Propagator g0 = Small(
            random.Next(3) switch
            {
                0 => Specimens.Water(charge: 1),
                1 => Specimens.Diatomic("O", "H", 0.96, charge: -1),
                _ => random.Distorted(),
            }
        );
        GwMethod method = Methods[random.Next(7)] with { Frequency = Treatments[random.Next(2)] };
        double shift = 3 * random.Gaussian().Real;
        GwSolution here = method.Solve(g0).ThrowIfFail(),
            there = method.Solve(g0.Shifted(shift)).ThrowIfFail();
        Assert.All(there.States, (state, i) => Near.Equal(here.States[i].Energy + shift, state.Energy, 1e-6));
        Near.Equal(here.FermiLevel + shift, there.FermiLevel, 1e-6);
    }

    [Law(8)]
    public void SigmaIsCausalAndEveryFormOfItAgrees(Seed seed)
    {
        Random random = seed.Random();
        Propagator g0 = Small(Specimens.Water(random.Next(2)).Moved(random));
        GwSelfEnergy sigma = g0.SelfEnergy(g0.Polarisation().Screened(Treatments[random.Next(3)]).ThrowIfFail(), g0.Levels.Length - 1);
        var mesh = new RealFrequency(-3, 3, 40);
        (double mu, double eta) = (random.Gaussian().Real, Math.Pow(10, -4 * random.NextDouble()));
        SelfEnergy<RealFrequency> full = sigma.On(mesh, 1..6, mu, eta);
        Poles poles = sigma.AsPoles(1..6);
        Assert.All(Enumerable.Range(0, mesh.Size), i => Assert.True((-1 * full.Dynamic[i]).ImaginaryPart().Eigen().Values[0] > -1e-12));
        Near.Equal(poles.Shifted(-mu).AsSelfEnergy(mesh, eta).Total(), full.Total(), 1e-8);
        Near.Equal(full.Diagonal().Total(), sigma.On(mesh, 1..6, mu, eta, diagonal: true).Total(), 1e-8);

        Quasiparticle state = sigma.Quasiparticles(3..4)[0];
        Near.Equal(state.Energy, state.MeanFieldEnergy + poles.At(state.Energy)[2, 2], 1e-10);
        Near.Equal(state.Weight, 1 / (1 - poles.Derivative(state.Energy)[2, 2]), 1e-10);
        Matrix r = sigma.TransitionDensities(3);
        Near.Equal(poles.Moment(1)[2, 2], (r * r.Adjoint()).Trace(), 1e-12);
    }

    /// <summary>The closed form against the Matsubara sum of the linear G, at a temperature far below the gap.</summary>
    [Law(6)]
    public void TheLinearDensityIsThatOfTheLinearGAndKeepsTheElectrons(Seed seed)
    {
        Random random = seed.Random();
        MeanField field = Specimens
            .Water(random.Next(2))
            .Moved(random)
            .Field(random.Next(2) == 0 ? Functional.HartreeFock : Functional.Pbe0, "sto-3g");
        Propagator g0 = field.Start("sto-3g");
        foreach (
            GwSelfEnergy sigma in new G0W0 { Frequency = Treatments[random.Next(2)] }
                .Solve(g0)
                .ThrowIfFail()
                .SelfEnergies
        )
        {
            Orbitals own = field.Spins[sigma.Spin];
            double mu = (own.Energies[own.Occupied - 1] + own.Energies[own.Occupied]) / 2;
            Near.Equal(own.Occupied, sigma.LinearDensity().Trace(), 1e-12);
            Near.Equal(
                sigma.LinearDensity(),
                sigma.Green(PadeFrequencies.Covering(300, 60), .., mu, linear: true).Density(Tail.Of(Matrix.Identity(g0.OrbitalCount))),
                1e-6
            );
        }
        Near.Equal(
            field.Spins[0].Occupied,
            new G0W0().Solve(g0 with { Active = 1..^1 }).ThrowIfFail().SelfEnergies[0].LinearDensity().Trace(),
            1e-12
        );
    }

    [Law(4)]
    public void BothTreatmentsSolveDysonsEquationAndGiveOneAnswer(Seed seed)
    {
        Random random = seed.Random();
        Propagator g0 = random.Distorted().Field(Functional.HartreeFock).Start();
        Polarisation p = g0.Polarisation();
        (GwSolution compact, GwSolution exact) = (
            new G0W0().Solve(g0).ThrowIfFail(),
            new G0W0 { Frequency = new ExactFrequency() }
                .Solve(g0)
                .ThrowIfFail()
        );
        Complex z = new(random.NextDouble(), 0.1 + random.NextDouble());
        Near.Equal((1 - p.At(z)).Inverse(), exact.Screening.At(z), 1e-11);
        Near.Equal((1 - p.At(new(0, z.Imaginary))).Inverse(), compact.Screening.At(new(0, z.Imaginary)), 1e-4);
        Assert.InRange(compact.Screening.Frequencies.Length, 3, 10);
        Assert.InRange(compact.Screening.Energies.Length, 1, p.Gaps.Length - 1);
        Near.Equal(exact.IonisationEnergy!.Value, compact.IonisationEnergy!.Value, 1e-5);

        // The RPA energy is also half the shift of the zero-point energy beyond first order.
        double firstOrder = g0.Interaction.Transform(Columns(g0, true), Columns(g0, false)).Sum(b => 2 * (b * b.Adjoint()).Trace().Real);
        Near.Equal((exact.Screening.Energies.Sum() - p.Gaps.Sum() - firstOrder) / 2, p.RpaEnergy().ThrowIfFail(), 1e-6);
    }

    [Law(3)]
    public void NeitherThreadsNorBlocksNorStorageChangeTheAnswer(Seed seed)
    {
        Random random = seed.Random();
        Propagator g0 = random.Distorted().Field(Functional.HartreeFock).Start();
        var method = new G0W0 { Frequency = Treatments[random.Next(2)] };
        static double[] Energies(GwSolution result) => [.. result.States.Select(state => state.Energy)];
        double[] plain = Energies(Threads.AtMost(1, () => method.Solve(g0)).ThrowIfFail());
        Assert.Equal(plain, Energies(Threads.AtMost(3, () => method.Solve(g0)).ThrowIfFail()));

        MolecularBasis auxiliary = g0.Field.Basis.Molecule.InBasis("def2-svp-ri").ThrowIfFail();
        long least = method.MemoryNeeded(g0.Field.Basis, auxiliary);
        var tight = new Propagator(
            g0.Field,
            DensityFitting.Of(g0.Field.Basis, auxiliary, new() { Storage = Storage.Recomputed }).ThrowIfFail()
        )
        {
            MemoryBudget = least,
        };
        Assert.Equal(plain[1..], Energies(method.Solve(tight).ThrowIfFail())[1..], (a, b) => Math.Abs(a - b) < 1e-6);
        method.Solve(tight with { MemoryBudget = least - 100 }).Fails(Cause.UnsuitableData, "transitions needs", "memory budget");
    }

    /// <summary>The roots are the eigenvalues of the level coupled to the poles, and their weights its share of the eigenvectors.</summary>
    [Law(60)]
    public void EveryRootOfNotableWeightIsFound(Seed seed)
    {
        Random random = seed.Random();
        int count = random.Next(60);
        double[] places = [.. Enumerable.Range(0, count + 1).Select(_ => random.Gaussian().Real)],
            couplings = [.. places.Select(_ => Math.Pow(10, -4 * Math.Pow(random.NextDouble(), 2)) * random.NextDouble())];
        var equation = new QuasiparticleEquation { NotableWeight = 0.002 + 0.2 * random.NextDouble() };
        Poles sigma = Poles.Of(Enumerable.Range(1, count).Select(k => ((Complex)places[k], (Complex)(couplings[k] * couplings[k]))));
        (ImmutableArray<double> values, Matrix vectors) = Matrix
            .Create(count + 1, count + 1, (a, b) => a == b ? places[a]
                : a * b == 0 ? couplings[a + b]
                : 0)
            .Eigen();
        Root[] expected =
        [
            .. values
                .Select((value, k) => new Root(value, Math.Pow(vectors[0, k].Magnitude, 2)))
                .OrderByDescending(root => root.Weight)
                .Where((root, k) => k == 0 || root.Weight >= equation.NotableWeight),
        ];
        Assert.Equal(expected, equation.Solve(places[0], sigma), (a, b) =>
            Math.Abs(a.Energy - b.Energy) < 1e-9 && Math.Abs(a.Weight - b.Weight) < 1e-6
        );

        double eta = Math.Pow(10, -3 * random.NextDouble());
        Assert.All((equation with { Eta = eta }).Solve(places[0], sigma), root =>
            Near.Equal(root.Energy, places[0] + sigma.At(new(root.Energy, eta)).Scalar.Real, 1e-8)
        );
    }

    [Law(4)]
    public void QuasiparticleSelfConsistencyForgetsItsStart(Seed seed)
    {
        Random random = seed.Random();
        GwMethod method = Methods[3 + random.Next(4)] with { Frequency = new ExactFrequency() };
        double From(Functional start) =>
            method.Solve(Specimens.Water().Moved(random).Field(start, "sto-3g").Start("sto-3g")).ThrowIfFail().IonisationEnergy!.Value;
        Near.Equal(From(Functional.HartreeFock), From(Functional.Lda), 2e-5);
    }

    [Fact]
    public void AnIterationThatEndsEarlyKeepsAResultToGoOnFrom()
    {
        Propagator g0 = Small(Specimens.Water());
        var stopped = new QsGw { Iteration = new() { MaxIterations = 2 } }.Solve(g0);
        stopped.Fails(Cause.NoSolution, "qsGW of H2O did not converge in 2 iterations");
        GwSolution last = Assert.IsType<Unconverged<GwSolution>>((Error)stopped).Last.State;
        Near.Equal(Methods[3].Solve(g0).ThrowIfFail().FermiLevel, Methods[3].Solve(last.G0).ThrowIfFail().FermiLevel, 1e-6);
    }

    /// <summary>Helium has no empty orbital in this basis, and the hydrogen atom no electron of one spin.</summary>
    [Theory]
    [InlineData("He", "sto-3g")]
    [InlineData("H", "sto-3g")]
    [InlineData("H", "def2-svp")]
    public void EveryMethodTakesTheSmallestSystems(string symbol, string basis)
    {
        Propagator g0 = new Molecule([Atom.InBohr(symbol, 0, 0, 0)]).Field(Functional.HartreeFock, basis).Start(basis);
        foreach (
            GwSolution result in from method in Methods
                                 from frequency in Treatments
                                 select (method with { Frequency = frequency }).Solve(g0).ThrowIfFail()
        )
        {
            Near.Equal(-g0.Levels[0][0], result.IonisationEnergy!.Value, basis == "sto-3g" ? 1e-7 : 0.03);
            Near.Equal(g0.Field.Energy, result.GalitskiiMigdalEnergy(), basis == "sto-3g" ? 1e-7 : 0.05);
            Near.Equal(1, result.SelfEnergies[0].LinearDensity().Trace(), 1e-12);
        }
    }

    [Fact]
    public void WhatCannotBeDoneIsRefusedByName()
    {
        Propagator g0 = Small(Specimens.Water());
        Assert.Throws<ArgumentException>(() => g0 with { Active = 5.. });
        Assert.Throws<ArgumentException>(() => g0 with { Active = ..4 });
        Assert.Contains(
            "frozen",
            Assert.Throws<ArgumentException>(() => new G0W0 { Orbitals = 0..3 }.Solve(g0 with { Active = 1.. })).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "7 orbitals",
            Assert.Throws<ArgumentException>(() => new G0W0 { Orbitals = 3..9 }.Solve(g0)).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<ArgumentException>(() => g0.Field.Start("def2-svp"));
        Assert.Throws<ArgumentException>(() => new QuasiparticleEquation().Solve(0, Poles.Of((1, -1))));
        Assert.Null(
            new G0W0 { Orbitals = 1..3 }
                .Solve(g0)
                .ThrowIfFail()
                .IonisationEnergy
        );
        new EvGw()
            .Solve(Specimens.Diatomic("O", "O", 1.21).Field(Functional.Lda, "sto-3g").Start("sto-3g"))
            .Fails(Cause.UnsuitableData, "needs a gap");
        new G0W0 { Frequency = Treatments[2] }
            .Solve(Specimens.Diatomic("H", "H", 3).Field(Functional.HartreeFock, unrestricted: true).Start())
            .Fails(Cause.NoSolution, "unstable");
    }

    private static Propagator Small(Molecule molecule) => molecule.Field(Functional.HartreeFock, "sto-3g").Start("sto-3g");

    private static Matrix Columns(Propagator g0, bool occupied)
    {
        Orbitals all = g0.Field.Spins[0];
        return Matrix.Create(g0.OrbitalCount, occupied ? all.Occupied : all.Count - all.Occupied, (a, p) =>
            all.Coefficients[a, occupied ? p : all.Occupied + p]
        );
    }
}
