namespace Gf.Typed.Tests.Compiler;

public sealed class WrongProgramTests
{
    private const string Setting = """
        var mesh = new Matsubara<Fermion>(beta: 40, count: 1024);
        Gf<Matsubara<Fermion>> g0 = mesh.Sample(z => 1 / z);
        Gf<ImaginaryTime<Fermion>> gTau = g0.ToImaginaryTime();
        Gf<ImaginaryTime<Boson>> bubble = gTau * gTau.Reversed();
        SelfEnergy<Matsubara<Fermion>> sigma = SelfEnergy.Of(1, g0);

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
    [InlineData("_ = bubble.Continue();", "CS1929", "_ = gTau.Continue();")]
    [InlineData("g0.Values[0] = 1;", "CS8331", "_ = g0.Values[0];")]
    public void TheMistakeIsATypeErrorAndItsTwinCompiles(string wrong, string error, string right)
    {
        Assert.Equal(error, Assert.Single(Snippet.Compile(Setting + wrong).Errors()).Id);
        Assert.Empty(Snippet.Compile(Setting + right).Errors());
    }
}
