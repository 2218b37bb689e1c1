using Gf.Typed.Continuation;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests.Continuation;

/// <summary>Every method takes every input.</summary>
public sealed class MeshLaws
{
    private const double Beta = 12;

    private static readonly RealFrequency Window = new(-4, 4, 41);

    public static TheoryData<string> Names => Methods.Names;

    [Theory]
    [MemberData(nameof(Names))]
    [Trait("Speed", "Slow")]
    public void PolesComeBackFromEveryMeshOfBothStatistics(string name)
    {
        PoleSum fermions = PoleSum.Scalar(Beta, (-1.3, 0.4), (0.8, 0.6)),
            bosons = PoleSum.Scalar(Beta, (-1.3, -0.4), (0.8, 0.6));
        static IGf<IThermalMesh>[] Forms<TStatistic>(PoleSum poles)
            where TStatistic : struct, IStatistic
        {
            Gf<Matsubara<TStatistic>> g = poles.OnFrequencies<TStatistic>();
            var dlr = new Dlr<TStatistic>(Beta, 3);
            return
            [
                g,
                poles.OnTimes<TStatistic>(801),
                g.ToLegendre(40),
                poles.On(dlr.Times),
                g.To(new Ir<TStatistic>(Beta, 3)).ThrowIfFail(),
            ];
        }
        foreach (
            (PoleSum poles, IGf<IThermalMesh>[] forms) in new[] { (fermions, Forms<Fermion>(fermions)), (bosons, Forms<Boson>(bosons)) }
        )
            Assert.All(forms, g =>
                Near.Equal(Window.Sample(poles.At, 0.3), g.Continue(Methods.Named(name)).ThrowIfFail().On(Window, 0.3), 1e-3)
            );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AMatrixSelfEnergyComesBackWithItsConstant(string name)
    {
        var random = new Random(Seed.OfRun);
        Matrix constant = random.Gaussian(2, 2).HermitianPart();
        PoleSum poles = Draw(random, 2, 3);
        Continued result = (poles.OnFrequencies<Fermion>(150) + constant).AsSelfEnergy().Continue(Methods.Named(name)).ThrowIfFail();
        Near.Equal(constant, result.Constant, 1e-4);
        Near.Equal(Window.Sample(poles.At, 0.3) + constant, result.On(Window, 0.3), 3e-3);
        Near.Equal(poles.Moment(1)[1, 1], result.Evidence[1].Weight, 1e-3);
    }

    [Law(25)]
    public void AutoRecoversExactPoleSums(PoleSum poles)
    {
        poles = poles with { Beta = Math.Max(poles.Beta, 5) };
        Continued result = poles.OnFrequencies<Fermion>(100).Continue().ThrowIfFail();
        var window = new RealFrequency(-5, 5, 101);
        Near.Equal(window.Sample(poles.At, eta: 1), result.On(window, eta: 1), 1e-5);
        Assert.True(result.CheckCausality().Passed);
    }

    [Law(6)]
    [Trait("Speed", "Slow")]
    public void NoisyMatricesStayPositiveSemidefinite(Seed seed, bool inTime)
    {
        Random random = seed.Random();
        PoleSum poles = Draw(random, random.Next(2, 4), 3);
        IGf<IThermalMesh> g = inTime
            ? poles.OnTimes<Fermion>(301).WithNoise(1e-5, seed.Value)
            : poles.OnFrequencies<Fermion>(100, true).WithNoise(1e-5, seed.Value);
        foreach (ContinuationMethod method in (ContinuationMethod[])[new Auto(), new Pes(), new MaxEnt()])
        {
            Continued result = g.Continue(method).ThrowIfFail();
            Assert.True(result.CheckCausality().Passed);
            Assert.InRange(result.Evidence[0].Misfit, 0.7, 1.3);
            Near.Equal(Window.Sample(poles.At, 1), result.On(Window, 1), 0.01);
            Assert.All(result.Poles?.Residues ?? [], residue => Assert.True(residue.Eigen().Values[0] > -1e-14));
        }
        Assert.Equal(3, g.Continue().ThrowIfFail().Poles!.Positions.Length);
    }

    [Fact]
    public void NoiseBetweenOrbitalsComesBackAsZero()
    {
        var mesh = new Matsubara<Fermion>(Beta, 100, positiveOnly: true);
        Continued result = mesh.Sample(z => Matrix.Diagonal(ModelLattice.Bethe(1).Green(z), 1 / (z - 1), 0))
            .WithNoise(1e-4)
            .Continue()
            .ThrowIfFail();
        Assert.Equal(["maxent", "pes", "none"], result.Evidence.Select(evidence => evidence.Method));
        Assert.Equal(result.On(Window, 0.1).Diagonal(), result.On(Window, 0.1));
    }

    [Fact]
    public void BlocksAndKPointsAreContinuedEachByItself()
    {
        var mesh = new Matsubara<Fermion>(Beta, 60);
        Gf<BrillouinZone> h = TightBinding.Neighbours(BravaisLattice.Chain, 0.5).On(new BrillouinZone(BravaisLattice.Chain, 5));
        Gf<Product<BrillouinZone, Matsubara<Fermion>>> g = h.Green(mesh);
        Assert.All(g.ContinueEach().ThrowIfFail().Index(), each =>
            Near.Equal(h[each.Index].Scalar, each.Item.Poles!.Positions.Single(), 1e-12)
        );
        Assert.All(SelfEnergy.Of(2, g).ContinueEach(noise: Noise.ErrorBars(0 * g + 1e-6)).ThrowIfFail(), each =>
            Near.Equal(2, each.Constant.Scalar, 1e-6)
        );
        (-g).ContinueEach().Fails(Cause.UnsuitableData, "k = ", "sign");

        var blocks = Blocks.Of(("a", g.AtFirst(0)), ("b", g.AtFirst(1)));
        Near.Equal(h[1].Scalar, blocks.Continue().ThrowIfFail()["b"].Poles!.Positions.Single(), 1e-12);
        Near.Equal(3, blocks.Map(block => SelfEnergy.Of(3, block)).Continue().ThrowIfFail()["a"].Constant.Scalar, 1e-9);
    }

    [Law(10)]
    public void EveryKernelGivesTheFunctionOfAPole(Seed seed)
    {
        double energy = 8 * seed.Random().NextDouble() - 4;
        void Agrees<TStatistic>(double residue)
            where TStatistic : struct, IStatistic
        {
            PoleSum pole = PoleSum.Scalar(Beta, (energy, residue));
            Gf<Matsubara<TStatistic>> g = pole.OnFrequencies<TStatistic>(400, positiveOnly: true);
            foreach (IGf<IThermalMesh> form in (IGf<IThermalMesh>[])[g, pole.OnTimes<TStatistic>(21), g.ToLegendre(60)])
            {
                Measurement data = Measurement.Source(form.Mesh, Noise.Estimated, false)(form, Noise.Estimated);
                double[] column = data.Kernel.Modes.CombineRows(data.Kernel.PoleCoordinates([energy]).Data),
                    narrow = data.Kernel.Modes.CombineRows(
                        data.Kernel.Coordinates([energy - 1e-5, energy, energy + 1e-5]).Times([0, 1, 0])
                    );
                Assert.All(data.Rows.Index(), row => Near.Equal(row.Item, column[row.Index], 1e-9));
                Assert.All(data.Rows.Index(), row => Near.Equal(row.Item, narrow[row.Index], 1e-7));
            }
        }
        Agrees<Fermion>(1);
        Agrees<Boson>(energy);
    }

    /// <summary>Poles about 1.5 apart, each of which one direction sees.</summary>
    private static PoleSum Draw(Random random, int orbitals, int count) =>
        new(
            Beta,
            [
                .. from p in Enumerable.Range(0, count)
                let v = random.Gaussian(orbitals, 1)
                select (1.5 * p - 1.7 + 0.4 * random.NextDouble(), v * v.Adjoint() / (v.Adjoint() * v).Scalar),
            ]
        );
}
