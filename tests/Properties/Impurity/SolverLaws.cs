using Gf.Typed.Impurity;
using Gf.Typed.Lattices;
using static Gf.Typed.Impurity.FermionOperator;
using static Gf.Typed.Tests.Impurities;

namespace Gf.Typed.Tests;

/// <summary>Monte Carlo against all eigenstates.</summary>
public class SolverLaws
{
    private static readonly Matrix Hopping = Matrix.Of([-1.8, 0.3], [0.3, -1.6]),
        Apart = Matrix.Diagonal(-1.8, -1.6),
        Crossed = Matrix.Of([0.6, 0.25], [0.2, 0.5]);

    private static readonly Dictionary<string, Func<ImpurityProblem>> Limits = new()
    {
        ["no bath"] = () => Kanamori(10, 2, 0, new(-1)),
        ["no bath, cold"] = () => Kanamori(500, 2, 0, new(-0.7)),
        ["no bath, Hund"] = () => Kanamori(10, 2, 0.4, Sites(Apart, [], Crossed)),
        ["weak bath"] = () => Kanamori(20, 2, 0, new(-1, (0.1, 1e-3))),
        ["nearly empty"] = () => Kanamori(30, 2, 0, new(2, (-0.1, 0.5))),
        ["attractive"] = () => Kanamori(20, -2, 0, new(1, (-0.3, 0.3), (0.4, 0.3))),
        ["local moment in a field"] = () => Kanamori(100, 8, 0, new(-4.005, (-3, 0.4), (3, 0.4)), new(-3.995, (-3, 0.4), (3, 0.4))),
        ["hot"] = () => Kanamori(0.05, 2, 0, new(-1, (0.2, 0.5))),
        ["distant site"] = () => Kanamori(20, 2, 0, new(-1, (40, 3), (-0.1, 0.3))),
        ["hopping, diagonal bath"] = () => Kanamori(8, 1.8, 0.25, Sites(Hopping, [-0.3, 0.35], Matrix.Diagonal(0.6, 0.5))),
        ["crossed bath, densities"] = () => Kanamori(6, 1.8, 0, Sites(Apart, [-0.3, 0.35], Crossed)),
        ["crossed bath, faint hopping"] = () =>
            Kanamori(6, 1.8, 0.3, Sites(Apart + Matrix.Of([0, 1e-5], [1e-5, 0]), [-0.3, 0.35], Crossed)),
        ["diagonal bath, faint hopping"] = () =>
            Kanamori(6, 1.8, 0, Sites(Apart + Matrix.Of([0, 1e-4], [1e-4, 0]), [-0.3, 0.35], Matrix.Diagonal(0.6, 0.5))),
        ["faint Hund's coupling"] = () => Kanamori(6, 1.8, 1e-3, Sites(Apart, [-0.3, 0.35], Matrix.Diagonal(0.6, 0.5))),
        ["one site for two orbitals"] = () => Kanamori(6, 1.8, 0.3, Sites(Apart, [0.1], Crossed)),
        ["an orbital without a bath"] = () => Kanamori(10, 2, 0.4, Sites(Apart, [0.1], Matrix.Of([0.6], [0]))),
        ["spin-orbit"] = () =>
            ImpurityProblem
                .FromBath(
                    5,
                    Blocks.Of(("ud", Sites(Matrix.Of([-1, new(0.2, 0.3)], [new(0.2, -0.3), -0.8]), [-0.3, 0.4], Crossed))),
                    SpinOrbitals.InOneBlock(1).Hubbard(2),
                    32
                )
                .ThrowIfFail(),
    };

    public static TheoryData<string> LimitNames => [.. Limits.Keys];

    [Theory]
    [MemberData(nameof(LimitNames))]
    [Trait("Speed", "Slow")]
    public void AwkwardLimitsAreMet(string name) => Agree(Limits[name](), Seed.OfRun);

    [Law(6)]
    public void RandomModelsAreMet(Seed seed)
    {
        Random random = seed.Random();
        int orbitals = random.Next(1, 3);
        double[] energies = [random.NextDouble() - 0.5, random.NextDouble() - 0.5];
        AndersonModel Any() =>
            Sites(
                0.2 * random.Gaussian(orbitals, orbitals).HermitianPart() - orbitals,
                energies,
                Matrix.Create(orbitals, 2, (a, p) => (a == p ? 0.5 : 0) + 0.1 * random.Gaussian())
            );
        Agree(Kanamori(1 + 4 * random.NextDouble(), 1 + random.NextDouble(), 0.3 * random.NextDouble(), Any(), Any()), seed.Value);
    }

    [Law(10)]
    public void TheMomentsAreThoseOfTheExactSelfEnergy(Seed seed)
    {
        Random random = seed.Random();
        AndersonModel Any() => Sites(0.3 * random.Gaussian(2, 2).HermitianPart() - 2, [0.2], 0.4 * random.Gaussian(2, 1));
        ExactSolution exact = new ExactDiagonalisation().Solve(Kanamori(5, 2, 0.3, Any(), Any(), frequencies: 400)).ThrowIfFail();
        Tail tail = exact.SelfEnergy.Value["up"].Total().FitTail();
        Near.Equal(tail.Constant, exact.SelfEnergy.Value["up"].Static, 1e-6);
        Near.Equal(tail.Moment(1), exact.SelfEnergyMoment.Value["up"], 1e-4);
        Near.Equal(exact.Poles["up"].Density(5), exact.Density.Value["up"], 1e-11);
        Near.Equal(1, exact.LocalDensityMatrix.Value.Sum(rho => rho.Trace().Real), 1e-12);
        Assert.True(exact.Green.Value["up"].CheckCausality().Passed);
    }

    [Fact]
    public void WithoutInteractionTheImprovedEstimatorIsExact()
    {
        ImpurityProblem problem = Kanamori(20, 0, 0, new(-0.3, (-0.4, 0.4), (0.5, 0.5)));
        CtHybSolution found = new CtHyb { Cycles = 1000 }
            .Solve(problem)
            .ThrowIfFail();
        Assert.True(found.UsesSegments);
        Near.Equal(problem.WeissField["up"], found.Green.Value["up"], 1e-9);
        Assert.True(
            (
                problem.WeissField["up"] - (found.Solver with { ImprovedEstimator = false }).Solve(problem).ThrowIfFail().Green.Value["up"]
            ).MaxNorm() > 1e-3
        );
    }

    [Fact]
    public void TheTailFitRemovesTheNoiseAndKeepsItsErrorsHonest()
    {
        ImpurityProblem problem = Kanamori(10, 2, 0, new(-0.7, (-0.4, 0.45), (0.55, 0.5)), frequencies: 400);
        Gf<Matsubara<Fermion>> exact = new ExactDiagonalisation().Solve(problem).ThrowIfFail().SelfEnergy.Value["up"].Total();
        var solver = new CtHyb
        {
            Cycles = 0,
            Earlier =
            [
                new CtHyb { Cycles = 20_000 }
                    .Solve(problem)
                    .ThrowIfFail()
                    .Samples,
            ],
        };
        Estimate<Blocks<SelfEnergy<Matsubara<Fermion>>>> With(TailFit? fit) =>
            (solver with { TailFit = fit }).Solve(problem).ThrowIfFail().SelfEnergy;
        Assert.True((With(null).Value["up"].Total() - exact).MaxNorm() > 0.3);
        foreach (var sigma in new[] { With(new()), With(new() { Order = 3, Window = (8, 40) }) })
            Within(exact.Values, sigma.Value["up"].Total().Values, sigma.Error["up"].Dynamic.Values, 0.05);

        var known = problem.Levels.Map(_ => ImmutableArray.Create(Matrix.Diagonal(3), Matrix.Diagonal(2)));
        Near.Equal(
            3 + 2 / problem.Mesh.Z(700),
            With(
                new()
                {
                    Order = 1,
                    Window = (8, 40),
                    KnownMoments = known,
                }
            )
                .Value["up"]
                .Total()[700]
                .Scalar,
            1e-12
        );
        (solver with { TailFit = new() { Window = (900, 1000) } }).Solve(problem).Fails(Cause.UnsuitableData, "0 frequencies");
    }

    [Law(8)]
    public void EveryFormOfTheBathGivesOneProblem(Seed seed)
    {
        Random random = seed.Random();
        ImpurityProblem given = Kanamori(
            10,
            2,
            0.2,
            Sites(random.Gaussian(2, 2).HermitianPart(), [-0.7, 0.2, 1.1], 0.4 * random.Gaussian(2, 3)),
            frequencies: 1025
        );
        foreach (
            var made in new[]
            {
                ImpurityProblem.FromWeissField(given.WeissField, given.Interaction),
                ImpurityProblem.FromHybridization(given.Hybridization, given.Levels, given.Interaction),
                ImpurityProblem.FromHybridization(given.HybridizationInTime, given.Levels, given.Interaction),
            }
        )
        {
            ImpurityProblem problem = made.ThrowIfFail();
            Near.Equal(given.Levels["up"], problem.Levels["up"], 1e-8);
            Near.Equal(given.Hybridization["up"], problem.Hybridization["up"], 1e-8);
            Near.Equal(given.HybridizationInTime["up"], problem.HybridizationInTime["up"], 1e-7);
        }
    }

    [Fact]
    public void WhatIsNoImpurityIsRefused()
    {
        ImpurityProblem good = Kanamori(10, 2, 0.2, Sites(Hopping, [-0.3, 0.35], Crossed), frequencies: 200);
        (var delta, Blocks<Matrix> levels, FermionOperator u) = (good.Hybridization, good.Levels, good.Interaction);
        ImpurityProblem.FromHybridization(-1 * delta, levels, u).Fails(Cause.UnsuitableData, "block up", "causality");
        ImpurityProblem.FromHybridization(-1 * good.HybridizationInTime, levels, u).Fails(Cause.UnsuitableData, "causality");
        ImpurityProblem.FromHybridization(delta.Map(one => one + 1), levels, u).Fails(Cause.UnsuitableData, "constant");
        ImpurityProblem.FromWeissField(2 * good.WeissField, u).Fails(Cause.UnsuitableData, "1 / iw");
        ImpurityProblem
            .FromHybridization(delta, levels.Map(_ => Crossed), u)
            .Fails(Cause.UnsuitableData, "levels of block up", "not Hermitian");
        ImpurityProblem
            .FromHybridization(delta, levels, Complex.ImaginaryOne * u)
            .Fails(Cause.UnsuitableData, "interaction is not Hermitian");
        ImpurityProblem.FromHybridization(delta, levels, N("dn")).Fails(Cause.UnsuitableData, "dn[0]", "down[0]");
        ImpurityProblem
            .FromHybridization(delta, levels, CDagger("up") * C("down") + CDagger("down") * C("up"))
            .Fails(Cause.UnsuitableData, "one block");
        new ExactDiagonalisation()
            .Solve(ImpurityProblem.FromHybridization(delta, levels, u).ThrowIfFail())
            .Fails(Cause.UnsuitableData, "discrete");
        new CtHyb { Correlations = [(SpinOrbitals.BySpin(2).SPlus, N("up"))] }
            .Solve(good)
            .Fails(Cause.UnsuitableData, "quantum numbers");
        new CtHyb
        {
            GlobalMoves =
            [
                [(new("up"), new("left"))],
            ],
        }
            .Solve(good)
            .Fails(Cause.UnsuitableData, "left[0]");
        new CtHyb { TwoParticle = new(TwoParticleForms.ParticleHole) { Fermionic = 300 } }
            .Solve(good)
            .Fails(Cause.UnsuitableData, "fewer points");
    }

    private static void Agree(ImpurityProblem problem, int seed)
    {
        FermionOperator first = N(problem.Flavours[0]),
            last = N(problem.Flavours[^1]);
        ImpuritySolution Solved(ImpuritySolver solver) =>
            (solver with { Times = 2, LegendreCount = 8, Correlations = [(first, last)], CorrelationTimes = 6 })
                .Solve(problem)
                .ThrowIfFail();
        (ImpuritySolution exact, ImpuritySolution found) = (
            Solved(new ExactDiagonalisation()),
            Solved(new CtHyb { Cycles = 10_000, Seed = seed })
        );
        Assert.All(found.Checks, check => Assert.True(check.Passed, $"{check}"));
        Within(exact.Green.Value, found.Green, 0.1 * exact.Green.Value.Values.Max(g => g.MaxNorm()));
        Within(exact.GreenInLegendre.Value, found.GreenInLegendre, 0.1 * exact.GreenInLegendre.Value.Values.Max(g => g.MaxNorm()));
        Within(exact.Density.Value, found.Density, 0.02);
        Within(exact.SelfEnergyMoment.Value, found.SelfEnergyMoment, 0.15);
        Within([exact.Order.Value], [found.Order.Value], [found.Order.Error + 1e-4], 0.2);
        Within(exact.Correlations[0].Value.Values, found.Correlations[0].Value.Values, found.Correlations[0].Error.Values, 0.02);
        foreach ((int s, Matrix rho) in exact.LocalDensityMatrix.Value.Index())
            Within(rho.Elements, found.LocalDensityMatrix.Value[s].Elements, found.LocalDensityMatrix.Error[s].Elements, 0.02);
    }
}
