using Gf.Typed.IO;
using Gf.Typed.Molecules;

namespace Gf.Typed.Tests;

public sealed class MoleculeValueTests
{
    /// <summary>The known energies of the hydrogen atom in these bases, here by quadrature of the radial functions.</summary>
    [Theory]
    [InlineData("STO-3G", -0.466582)]
    [InlineData("cc-pVDZ", -0.499278)]
    [InlineData("cc-pVTZ", -0.499810)]
    [InlineData("def2-SVP", -0.499278)]
    [InlineData("def2-TZVP", -0.499810)]
    public void HydrogenHasItsEnergy(string name, double energy)
    {
        Shell[] s = [.. BasisSets.Named(name).Bind(set => set.ShellsOf(new("H"))).ThrowIfFail().Where(shell => shell.AngularMomentum == 0)];
        static double Slope(Shell shell, double r) => (shell.Radial(r * (1 + 1e-5)) - shell.Radial(r * (1 - 1e-5))) / (2e-5 * r);
        Matrix Each(Func<Shell, Shell, double, double> f) => Matrix.Create(s.Length, s.Length, (a, b) => OverRadius(r => f(s[a], s[b], r)));
        var overlap = Each((a, b, r) => a.Radial(r) * b.Radial(r)).Eigen();
        Matrix x = overlap.Vectors * Matrix.Create(s.Length, s.Length, (a, b) => a == b ? 1 / Math.Sqrt(overlap.Values[a]) : 0),
            h = Each((a, b, r) => Slope(a, r) * Slope(b, r) / 2 - a.Radial(r) * b.Radial(r) / r);
        Near.Equal(energy, (x.Adjoint() * h * x).HermitianPart().Eigen().Values[0], 1e-6);
    }

    [Fact]
    public void EveryShellThatIsBuiltInHasNormOne()
    {
        Assert.Equal(12, BasisSets.Names.Length);
        foreach (BasisSet set in BasisSets.Names.Select(name => BasisSets.Named(name).ThrowIfFail()))
        {
            Assert.Equal(("H", "Kr"), (set.Elements[0].Symbol, set.Elements[^1].Symbol));
            Assert.All(
                set.Elements.SelectMany(element => set.ShellsOf(element).ThrowIfFail()),
                shell => Near.Equal(1, OverRadius(r => Math.Pow(shell.Radial(r), 2)), 1e-8)
            );
        }
    }

    [CorpusFact]
    public void TheGeometriesOfGw100Read()
    {
        string[] formulas =
        [
            .. Directory.GetFiles(Places.Corpus("gw100"), "*.xyz").Select(file => XyzFile.Read(file).ThrowIfFail().ToString()),
        ];
        Assert.Equal(26, formulas.Distinct().Count());
        Assert.Subset(formulas.ToHashSet(), new HashSet<string> { "C6H6", "C5H5N5O", "H2O", "He", "ClH" });
    }

    /// <summary>The integral of f r^2, by the trapezoid rule in ln r.</summary>
    private static double OverRadius(Func<double, double> f) =>
        Enumerable.Range(-150, 200).Select(i => Math.Exp(0.1 * i)).Sum(r => 0.1 * r * r * r * f(r));
}
