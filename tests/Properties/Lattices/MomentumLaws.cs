using Gf.Typed.Lattices;

namespace Gf.Typed.Tests.Lattices;

public sealed class MomentumLaws
{
    [Law]
    public void TheFftIsTheFourierSum(TightBinding model, Seed seed)
    {
        Random random = seed.Random();
        BrillouinZone zone = Zone(model, random, least: 1);
        var f = zone.Tabulate(_ => random.Gaussian(2, 3));
        Cell cell = Cell.Of(axis => axis < model.Lattice.Dimension ? random.Next(-20, 20) : 0);
        Near.Equal(zone.Tabulate(i => zone.K(i).Phase(-cell) * f[i]).Local(), f.ToRealSpace().At(cell), 1e-12);
        Near.Equal(f.ToRealSpace().At(-cell), f.ToRealSpace().Reversed().At(cell), 1e-12);
        Near.Equal(f, f.ToRealSpace().ToMomentum(), 1e-13);
        Near.Equal(zone.Tabulate(i => model.At(zone.K(i))), model.On(zone), 1e-13);
        Assert.Equal(f[zone.Size - 1], f.At(zone.K(zone.Size - 1) - 3));
    }

    /// <summary>On a shifted mesh the convolution lives on the sums of two points.</summary>
    [Law(20)]
    public void AProductInSpaceIsAConvolutionInMomentum(TightBinding model, Seed seed)
    {
        Random random = seed.Random();
        BrillouinZone zone = Zone(model, random, least: 1);
        var (f, g) = (zone.Tabulate(_ => random.Gaussian(2, 2)), zone.Tabulate(_ => random.Gaussian(2, 2)));
        Gf<BrillouinZone> sums = (f.ToRealSpace() * g.ToRealSpace()).ToMomentum(),
            differences = (f.ToRealSpace() * g.ToRealSpace().Reversed()).ToMomentum();
        Assert.Equal(zone.Transfers, differences.Mesh);
        int q = random.Next(zone.Size);
        Near.Equal(zone.Tabulate(i => f[i] * g.At(sums.Mesh.K(q) - zone.K(i))).Local(), sums[q], 1e-12);
        Near.Equal(zone.Tabulate(i => f[i] * g.At(zone.K(i) - zone.Transfers.K(q))).Local(), differences[q], 1e-12);
    }

    [Law(15)]
    public void ATransformActsOnEitherAxisAsOnALoneMesh(TightBinding model, Seed seed, bool positiveOnly)
    {
        var h = model.On(Zone(model, seed.Random(), least: 1, most: 3));
        var basis = new Dlr<Fermion>(2, 20);
        var (g, sparse) = (h.Green(new Matsubara<Fermion>(2, 100, positiveOnly)), h.Green(basis.Frequencies));
        var inTime = g.AlongSecond(slice => slice.ToImaginaryTime());
        Near.Equal(inTime, g.ToImaginaryTime(), 1e-9);
        Near.Equal(inTime.Swapped(), g.Swapped().ToImaginaryTime(), 1e-9);
        Near.Equal(inTime.Swapped().AlongFirst(slice => slice.ToMatsubara()), inTime.ToMatsubara().Swapped(), 1e-9);
        Near.Equal(inTime, sparse.ToImaginaryTime().To(inTime.Mesh.Second).ThrowIfFail(), 1e-9);
        Near.Equal(sparse.Swapped(), g.Swapped().To(basis.Times).ThrowIfFail().ToMatsubara(), 1e-9);
        Near.Equal(g.AlongFirst(slice => slice.ToRealSpace()), g.Swapped().ToRealSpace().Swapped(), 1e-13);
        Near.Equal(g, g.ToRealSpace().Swapped().ToMomentum().Swapped(), 1e-13);
        Near.Equal(g.AtSecond(3).Local(), g.Local()[3], 1e-14);
    }

    /// <summary>The bubble in real space and time against Lindhard's sum over k.</summary>
    [Law(10)]
    public void TheBubbleIsLindhardsFunction(Seed seed)
    {
        Random random = seed.Random();
        var model = TightBinding.Neighbours(random.Lattice(2), 1, 0.3);
        BrillouinZone zone = Zone(model, random, least: 3);
        var g = model.On(zone).Green(new Ir<Fermion>(3, 12).Frequencies, mu: 0.4).ToImaginaryTime().ToRealSpace();
        var chi = TwoParticle.Outer(g, g.Reversed(), (x, y) => x * y).Map(x => x.ToMomentum().ToMatsubara());
        KPoint q = zone.Transfers.K(random.Next(zone.Size));
        double Fermi(double e) => 1 / (Math.Exp(3 * (e - 0.4)) + 1);
        Complex Term(double a, double b) => (Fermi(b) - Fermi(a)) / new Complex(b - a, 2 * Math.PI / 3);
        Near.Equal(
            zone.Tabulate(i => Term(model.Energies(zone.K(i))[0], model.Energies(zone.K(i) - q)[0])).Local(),
            chi.Element(0, 0, 0, 0).At(q).AtIndex(1),
            1e-9
        );
    }

    [Law(20)]
    public void FourIndicesKeepTheirPlaces(Seed seed)
    {
        Random random = seed.Random();
        var mesh = new Matsubara<Boson>(1, 2);
        var (g, h) = (mesh.Tabulate(_ => random.Gaussian(2, 3)), mesh.Tabulate(_ => random.Gaussian(4, 5)));
        var x = TwoParticle.Outer(g, h, (left, right) => left * right);
        (int a, int b, int c, int d) = (random.Next(2), random.Next(3), random.Next(4), random.Next(5));
        Near.Equal(g[1, a, b] * h[1, c, d], x[1, a, b, c, d], 1e-14);
        Assert.Equal(x.Element(a, b, c, d), x.Reordered("dabc").Element(d, a, b, c));
        Assert.Equal(x, 2 * x - x);
        Assert.Throws<ArgumentException>(() => x + x.Reordered("bacd"));
        Assert.Throws<ArgumentException>(() => x.Reordered("abca"));
    }

    [Law]
    public void InterpolationIsExactForShortRangeAndPassesThroughAnyData(TightBinding model, Seed seed, bool box)
    {
        Random random = seed.Random();
        RealSpaceCells cells = box ? RealSpaceCells.Box : RealSpaceCells.WignerSeitz;
        int n = box ? random.Next(3, 6) : random.Next(7, 9);
        BrillouinZone zone = new BrillouinZone(model.Lattice, n).Shifted(random.K(model.Lattice.Dimension));
        var path = new KPath(model.Lattice, [("a", default), ("b", random.K(model.Lattice.Dimension))], 7);
        Near.Equal(model.On(path), model.On(zone).Interpolated(path, cells), 1e-12);

        var rough = Zone(model, random, least: 1).Tabulate(_ => random.Gaussian(2, 2));
        Near.Equal(rough, rough.Interpolated(rough.Mesh, cells), 1e-12);
        Near.Equal(rough.Interpolated(path, cells).Map(m => m.HermitianPart()), rough.Interpolated(path, cells, hermitian: true), 1e-12);
        Near.Equal(rough.Interpolated(path, cells)[3], rough.ToLatticeFunction(cells).At(path.K(3)), 1e-12);
    }

    /// <summary>The units are a skewed pair of the triangular lattice, so the nearest images lie many steps away.</summary>
    [Theory]
    [InlineData(0, 4)]
    [InlineData(5, 6)]
    public void WignerSeitzCellsKeepTheRotations(int skew, int count)
    {
        var (a, b) = (BravaisLattice.Triangular.Units[0], BravaisLattice.Triangular.Units[1]);
        var lattice = new BravaisLattice(a, b + skew * a);
        LatticeFunction f = TightBinding
            .Neighbours(lattice, 1)
            .On(new BrillouinZone(lattice, count))
            .Map(h => (7 - h).Inverse())
            .ToLatticeFunction();
        KPoint Turned(double angle) => lattice.Fractional(new(Math.Cos(angle), Math.Sin(angle)));
        Near.Equal(f.At(Turned(0.2)), f.At(Turned(0.2 + Math.PI / 3)), 1e-13);
    }

    [Law(15)]
    public void GThroughItsSelfEnergyIsExactForAShortRangedOne(TightBinding model, Seed seed)
    {
        Random random = seed.Random();
        var mesh = new Matsubara<Fermion>(20, 3);
        var path = new KPath(model.Lattice, [("a", default), ("b", random.K(model.Lattice.Dimension))], 5);
        var sigma = SelfEnergy.Of(0.3, mesh.Sample(z => Matrix.Identity(model.Orbitals.Length) / z));
        var zone = new BrillouinZone(model.Lattice, 3);
        Near.Equal(
            model.On(path).Green(sigma),
            model.On(zone).Green(sigma).InterpolatedBySelfEnergy(path, cells: RealSpaceCells.Box),
            1e-11
        );
        Near.Equal(
            model.On(path).Green(sigma),
            model.On(new BrillouinZone(model.Lattice, 1)).Green(sigma).InterpolatedBySelfEnergy(path, model),
            1e-11
        );

        var times = new ImaginaryTime<Fermion>(20, 4);
        Gf<Product<T, ImaginaryTime<Fermion>>> InTime<T>(T points)
            where T : IMomentumMesh => points.Stack(k => times.Sample(tau => Math.Exp(-tau) * model.At(points.K(k))));
        Near.Equal(InTime(path), InTime(zone).Interpolated(path, RealSpaceCells.Box, hermitian: true), 1e-12);
        Assert.Throws<ArgumentException>(() => model.On(zone).Green(sigma).Interpolated(path, hermitian: true));
    }

    [Fact]
    public void WrongGeometryIsNamed()
    {
        static void Says(string words, Func<object> call) =>
            Assert.Contains(words, Assert.ThrowsAny<ArgumentException>(call).Message, StringComparison.Ordinal);
        var (square, zone) = (TightBinding.Neighbours(BravaisLattice.Square, 1), new BrillouinZone(BravaisLattice.Square, 4));
        Says("independent", () => new BravaisLattice(new(1, 2), new(2, 4)));
        Says("one count", () => new BrillouinZone(BravaisLattice.SimpleCubic, 4, 4));
        Says("lattices differ", () => square.On(new BrillouinZone(BravaisLattice.Triangular, 4)));
        Says("dimension 2", () => square.At((0, 0, 0.5)));
        Says("no point of", () => square.On(zone).At((0.1, 0)));
        Says("Γ, X, M", () => new KPath(BravaisLattice.Square, "G K"));
        Says("not Hermitian", () => new TightBinding(new LatticeFunction(BravaisLattice.Chain, (1, Matrix.Diagonal(1)))));
        Says("twice", () => TightBinding.FromBonds(BravaisLattice.Chain, (1, Matrix.Diagonal(1)), (-1, Matrix.Diagonal(1))));
        Says("the same", () => new Supercell(BravaisLattice.Chain, [2], [0, 2]));
        Says("dependent", () => new Supercell(BravaisLattice.Square, [(1, 1), (2, 2)]));
        Says("meshes differ", () => square.On(zone) + square.On(zone.Shifted(0.5)));
        Says("meshes differ", () =>
            square.On(zone).Green(new Matsubara<Fermion>(10, 4)) + square.On(zone).Green(new Matsubara<Fermion>(20, 4))
        );
        Says("eta", () => square.On(zone).LocalGreen(new RealFrequency(-1, 1, 3)));
        Says("positive definite", () => square.On(zone).Bands(square.On(zone)));
    }

    /// <summary>Shifted or not, with any counts.</summary>
    internal static BrillouinZone Zone(TightBinding model, Random random, int least, int most = 6) =>
        new BrillouinZone(model.Lattice, [.. model.Lattice.Units.Select(_ => random.Next(least, most + 1))]).Shifted(
            random.Next(2) * random.K(model.Lattice.Dimension)
        );
}
