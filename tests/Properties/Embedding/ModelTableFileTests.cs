using Gf.Typed.IO;
using LanguageExt;

namespace Gf.Typed.Tests;

/// <summary>A model file has keys for all that the reader of a table can ask, and its messages name those.</summary>
public sealed class ModelTableFileTests : IDisposable
{
    private static readonly Matsubara<Fermion> Mesh = new(10, 300, positiveOnly: true);

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ABathInIndicesAndWithTheOtherSignIsReadByItsKeys()
    {
        Write(-1, 0.3);
        ImpurityModel model = Impurity("columns = 'n,re,im'\nnegate = true").ThrowIfFail();
        Near.Equal(Pole(2, 0.3), model.Problem.Hybridization["down"].AtIndex(2).Scalar, 1e-6);
        Assert.Contains("one function serves both spins", model.ReadAs, StringComparison.Ordinal);
        Impurity("columns = 'n,re'").Fails(Cause.Unreadable, "bath.columns = \"n,re\"");
        Impurity("columns = 'n,real part'").Fails(Cause.Unreadable, "bath.columns is wrong");
    }

    [Fact]
    public void TheBlocksOfABathAreTheSpinsOrAreNamed()
    {
        Write(1, 0.3, -0.4);
        const string Two = "columns = 'n,re,im,re,im'\n";
        ImpurityModel spins = Impurity(Two + "[h]\nup = 0.1\ndown = 0.2").ThrowIfFail();
        Near.Equal(Pole(2, -0.4), spins.Problem.Hybridization["down"].AtIndex(2).Scalar, 1e-6);
        Assert.Contains("two blocks are the spins", spins.ReadAs, StringComparison.Ordinal);
        Assert.Equal(2, Impurity(Two + "blocks = 'up_0,up_1'").ThrowIfFail().Orbitals!.Count);

        Write(1, 0.3, -0.4, 0.1);
        Impurity("columns = 'n,re,im,re,im,re,im'").Fails(Cause.Unreadable, "bath.blocks is missing");
    }

    [Fact]
    public void ALoopStartsFromATable()
    {
        Write(1, 0.3, -0.4);
        const string Text = "beta = 10\nU = 1\nlattice.name = 'bethe'\n[loop]\nstart = 't.dat'\nstart_columns = 'n,re,im,re,im'\n";
        DmftModel.Read(folder.With("m.toml", Text)).Fails(Cause.Unreadable, "loop.start_blocks = \"up,down\"");
        DmftModel model = DmftModel.Read(folder.With("m.toml", Text + "start_blocks = 'up,down'")).ThrowIfFail();
        Near.Equal(Pole(2, -0.4), model.Method.Start[0]["down"].Total().AtIndex(2).Scalar, 1e-12);
        Assert.NotNull(model.ReadAs);
    }

    private static Complex Pole(int n, double energy) => 0.25 / (Mesh.Z(n) - energy);

    private void Write(int sign, params double[] energies)
    {
        string Row(int n) =>
            string.Concat(energies.Select(energy => sign * Pole(n, energy)).Select(z => Invariant($" {z.Real} {z.Imaginary}")));
        File.WriteAllLines(folder["t.dat"], Enumerable.Range(0, Mesh.Size).Select(n => Invariant($"{n}{Row(n)}")));
    }

    private Fin<ImpurityModel> Impurity(string keys) =>
        ImpurityModel.Read(folder.With("m.toml", $"beta = 10\nU = 1\n[bath]\ndelta = 't.dat'\n{keys}"));
}
