using Gf.Typed.Lattices;

namespace Gf.Typed.Tests.Lattices;

public sealed class ModelLaws
{
    [Law]
    public void TheKSumIsTheMeanOfDysonsEquation(TightBinding model, Seed seed)
    {
        Random random = seed.Random();
        int n = model.Orbitals.Length;
        var h = model.On(MomentumLaws.Zone(model, random, least: 1));
        var (overlap, mesh) = (1 + 0.1 * h * h, new Matsubara<Fermion>(50, random.Next(1, 40)));
        var sigma = SelfEnergy.Of(random.Gaussian(n, n).HermitianPart(), mesh.Sample(z => 0.1 * h[0] * h[0] / z));
        var nonLocal = SelfEnergy.Of(sigma.Static, h.Mesh.Stack(k => mesh.Sample(z => h[k] * h[k] / z)));
        var exact = h.Mesh.Stack(k =>
            mesh.Tabulate(w => ((mesh.Z(w) + 0.2) * overlap[k] - h[k] - sigma.Static - sigma.Dynamic[w]).Inverse())
        );
        Near.Equal(exact, h.Green(sigma, 0.2, overlap), 1e-11);
        Near.Equal(exact.Local(), h.LocalGreen(sigma, 0.2, overlap), 1e-11);
        Near.Equal(h.Green(mesh).Dressed(nonLocal), h.Green(nonLocal), 1e-10);
        Near.Equal(h.Green(nonLocal).Local(), h.LocalGreen(nonLocal), 1e-11);
    }

    [Law(20)]
    public void TheLocalFunctionIsCausalAndHasItsMoments(TightBinding model, Seed seed)
    {
        var h = model.On(MomentumLaws.Zone(model, seed.Random(), least: 3));
        var g = h.LocalGreen(new Matsubara<Fermion>(5, 200), mu: 0.3);
        Assert.True(g.CheckCausality().Passed && g.CheckSumRule().Passed && g.CheckHermiticity().Passed);
        Near.Equal(model.Hoppings[default] - 0.3, g.FitTail().Moment(2), 1e-7);
        var window = new RealFrequency(-3, 3, 31);
        Near.Equal(h.Mesh.Stack(k => window.Resolvent(h[k], mu: 0, eta: 1e-3)).Local(), h.LocalGreen(window, eta: 1e-3), 1e-9);
    }

    [Theory]
    [InlineData(2, 1e-170)]
    [InlineData(2, 1)]
    [InlineData(22, 1)]
    public void TheKSumHasTheSameBitsOnAnyThreadsAtAnySizeAndScale(int size, double unit)
    {
        var random = new Random(1);
        var h = new BrillouinZone(BravaisLattice.Chain, size > 20 ? 9 : 9001).Tabulate(_ =>
            unit * random.Gaussian(size, size).HermitianPart()
        );
        var mesh = new Matsubara<Fermion>(1 / unit, 20);
        Assert.Equal(Threads.AtMost(1, () => h.LocalGreen(mesh)), h.LocalGreen(mesh));
        Near.Equal(h.Green(mesh).Local(), h.LocalGreen(mesh), 1e-12 / unit);
    }

    [Fact]
    public void TheKSumStoresNothingForEachKAndNamesASingularity()
    {
        var h = TightBinding.Neighbours(BravaisLattice.Square, 1).On(new BrillouinZone(BravaisLattice.Square, 300));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Threads.AtMost(1, () => h.LocalGreen(new Matsubara<Fermion>(1, 50)));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 * h.Values.Length / 10);
        Assert.Contains(
            "position 1",
            Assert.Throws<ArithmeticException>(() => (0 * h).LocalGreen(new Matsubara<Boson>(1, 2))).Message,
            StringComparison.Ordinal
        );
    }

    [Law]
    public void VelocitiesAreTheSlopesOfTheBands(TightBinding model, Seed seed)
    {
        KPoint k = seed.Random().K(model.Lattice.Dimension);
        Cartesian direction = model.Lattice.Units[^1];
        KPoint step = model.Lattice.Fractional(1e-6 * direction);
        foreach ((int band, Cartesian velocity) in model.GroupVelocities(k).Index())
            Near.Equal((model.Energies(k + step)[band] - model.Energies(k - step)[band]) / 2e-6, velocity.Dot(direction), 1e-6);

        // With the positions in the phases, the operator is the plain derivative.
        Matrix Gauge(KPoint q) =>
            Matrix.Diagonal([.. model.Orbitals.Select(o => Complex.Exp(new(0, model.Lattice.WaveVector(q).Dot(o.Position))))]);
        Matrix Moved(KPoint by) => Gauge(by).Adjoint() * model.At(k + by) * Gauge(by);
        Near.Equal((Moved(step) - Moved(-step)) / 2e-6, model.Velocity(k, direction), 1e-7);
    }

    [Law(20)]
    public void TheDensityOfStatesHasUnitWeightAndTheLevelAsItsMean(TightBinding model)
    {
        Spectrum states = model
            .On(
                new BrillouinZone(
                    model.Lattice,
                    model.Lattice.Dimension switch
                    {
                        1 => 400,
                        2 => 40,
                        _ => 12,
                    }
                )
            )
            .DensityOfStates();
        Near.Equal(Matrix.Identity(model.Orbitals.Length), states.Weight(), 1e-11);
        Assert.True(states.CheckCausality(0).Passed);

        // A flat band sits anywhere in its bin.
        double binning = model.Hoppings.Terms.Length > 1 ? 1e-4 : model.Orbitals.Length * (states.Mesh[1] - states.Mesh[0]) / 2;
        Near.Equal(model.Hoppings[default].Trace(), states.Integral(w => w).Trace(), binning);
        Near.Equal(model.Hoppings[default][0, 0], states.Integral(w => w)[0, 0], 0.03);
    }

    /// <summary>The bands of the supercell at k are those of the base at the N wave vectors that it cannot tell apart.</summary>
    [Law]
    public void FoldingKeepsTheSpectrum(TightBinding model, Seed seed, bool movedSites)
    {
        Random random = seed.Random();
        int dimension = model.Lattice.Dimension;
        Cell Any() => Cell.Of(axis => axis < dimension ? random.Next(-2, 3) : 0);
        Cell[] units;
        do units = [.. model.Lattice.Units.Select(_ => Any())];
        while (Matrix.Create(dimension, dimension, (i, j) => units[i][j]).Determinant().Magnitude is < 0.5 or > 8);
        var cell = new Supercell(model.Lattice, units);
        if (movedSites)
            cell = new(model.Lattice, units, [.. Enumerable.Range(0, cell.Count).Reverse().Select(site => cell.ToBase(Any(), site))]);

        KPoint k = random.K(dimension);
        Cell far = Cell.Of(axis => axis < dimension ? cell.Count - 1 : 0);
        double[] unfolded =
        [
            .. Cell.Box(default, far)
                .Select(g => cell.ToBaseZone(new(g.A, g.B, g.C)))
                .DistinctBy(q => Cell.Of(axis => (int)Math.Round(cell.Count * (q[axis] + 1000)) % cell.Count))
                .SelectMany(q => model.Energies(k + q))
                .Order(),
        ];
        TightBinding folded = cell.Fold(model);
        Assert.Equal(unfolded, folded.Energies(cell.ToSuperZone(k)), (a, b) => Math.Abs(a - b) < 1e-12);
        Near.Equal(folded.At(k) - folded.Hoppings[default], cell.Fold(model, removeInternal: true).At(k), 1e-14);

        Cell point = 7 * Any() + Any();
        (Cell r, int i) = cell.ToSuper(point);
        Assert.Equal((point, (i, 3)), (cell.ToBase(r, i), cell.Unpack(cell.Pack(i, 3))));
        Near.Zero((cell.Lattice.WaveVector(cell.ToSuperZone(k)) - model.Lattice.WaveVector(k)).Length, 1e-12);
    }
}
