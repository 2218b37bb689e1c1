namespace Gf.Typed.Tests.Compiler;

public sealed class WrongProgramTests
{
    private const string Setting = """
        var mesh = new Matsubara<Fermion>(beta: 40, count: 1024);
        Gf<Matsubara<Fermion>> g0 = mesh.Sample(z => 1 / z);
        Gf<ImaginaryTime<Fermion>> gTau = g0.ToImaginaryTime();
        Gf<ImaginaryTime<Boson>> bubble = gTau * gTau.Reversed();
        SelfEnergy<Matsubara<Fermion>> sigma = SelfEnergy.Of(1, g0);
        var ir = new Ir<Fermion>(beta: 40, omegaMax: 10);
        Gf<Ir<Fermion>> gl = g0.To(ir).ThrowIfFail();
        Gf<SparseTime<Fermion>> sparse = gl.On(ir.Times);
        var alloy = new Alloy(ModelLattice.Bethe(1), new Species(1, 0));
        var model = TightBinding.Neighbours(BravaisLattice.Square, 1);
        Gf<BrillouinZone> h = model.On(new BrillouinZone(model.Lattice, 8));

        """;

    [Theory]
    [InlineData("_ = g0 + gTau;", "CS0019", "_ = g0 + gTau.ToMatsubara();")]
    [InlineData("_ = gTau + bubble;", "CS0019", "_ = gTau + gTau * bubble;")]
    [InlineData("_ = gTau.Dressed(sigma);", "CS0411", "_ = gTau.ToMatsubara().Dressed(sigma);")]
    [InlineData("_ = sigma.ToImaginaryTime();", "CS1061", "_ = sigma.Dynamic.ToImaginaryTime();")]
    [InlineData("_ = Dyson.Dressed(sigma, g0);", "CS0411", "_ = Dyson.Dressed(g0, sigma);")]
    [InlineData("_ = g0.Dressed(g0);", "CS1503", "_ = g0.Dressed(g0.AsSelfEnergy());")]
    [InlineData("_ = g0 + sigma;", "CS0019", "_ = g0 + sigma.Total();")]
    [InlineData("_ = g0 * bubble.ToMatsubara();", "CS0019", "_ = g0 * gTau.ToMatsubara();")]
    [InlineData("_ = gTau.Inverse();", "CS0311", "_ = g0.Inverse();")]
    [InlineData("gTau = gTau * gTau;", "CS0029", "bubble = gTau * gTau;")]
    [InlineData("_ = h.Continue();", "CS1929", "_ = bubble.Continue();")]
    [InlineData("_ = g0.Accumulate(SomKernel.Correlator);", "CS0411", "_ = bubble.Accumulate(SomKernel.Correlator);")]
    [InlineData("_ = bubble.Accumulate(SomKernel.SymmetricFermionic);", "CS0411", "_ = gTau.Accumulate(SomKernel.SymmetricFermionic);")]
    [InlineData("_ = SomKernel.Autocorrelator.Reconstruct(new(), mesh);", "CS0311", "_ = SomKernel.Fermionic.Reconstruct(new(), mesh);")]
    [InlineData("g0.Values[0] = 1;", "CS8331", "_ = g0.Values[0];")]
    [InlineData("_ = g0.To(ir.WithStatistic<Boson>());", "CS0311", "_ = bubble.To(ir.WithStatistic<Boson>());")]
    [InlineData("_ = gl.On(bubble.Mesh);", "CS0311", "_ = gl.On(gTau.Mesh);")]
    [InlineData("_ = gl.On(ir);", "CS0311", "_ = gl.On(ir.Frequencies);")]
    [InlineData("_ = gl * gl;", "CS0019", "_ = gl.Convolve(gl);")]
    [InlineData("_ = gl + g0.ToLegendre();", "CS0019", "_ = gl + g0.ToLegendre().To(ir).ThrowIfFail();")]
    [InlineData("sparse = sparse * sparse;", "CS0029", "sparse = sparse * sparse * sparse;")]
    [InlineData("_ = sigma.To(ir);", "CS1061", "_ = sigma.Dynamic.To(ir);")]
    [InlineData("_ = h.LocalGreen(ir.Times);", "CS0311", "_ = h.LocalGreen(ir.Frequencies);")]
    [InlineData("_ = h + h.ToRealSpace();", "CS0019", "_ = h + h.ToRealSpace().ToMomentum();")]
    [InlineData("_ = model.At(new Cartesian(1, 2));", "CS1503", "_ = model.At(model.Lattice.Fractional(new Cartesian(1, 2)));")]
    [InlineData("_ = h.Green(mesh).To(bubble.Mesh);", "CS0311", "_ = h.Green(mesh).To(gTau.Mesh);")]
    [InlineData("_ = Cpa.Solve(gTau.Mesh, alloy);", "CS0311", "_ = Cpa.Solve(mesh, alloy);")]
    [InlineData(
        "_ = Cpa.AtOccupation(new Matsubara<Boson>(1, 9), alloy, 0.5);",
        "CS0311",
        "_ = Cpa.AtOccupation(ir.Frequencies, alloy, 0.5);"
    )]
    public void TheMistakeIsATypeErrorAndItsTwinCompiles(string wrong, string error, string right)
    {
        Assert.Equal(error, Assert.Single(Snippet.Compile(Setting + wrong).Errors()).Id);
        Assert.Empty(Snippet.Compile(Setting + right).Errors());
    }
}
