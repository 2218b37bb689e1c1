using Gf.Typed.IO;

namespace Gf.Typed.Tests;

/// <summary>Numbers in a model that would overflow, or fill the memory, are refused before they do.</summary>
public sealed class ModelLimitTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("k = 2\nshells = [99999, 1]", "lattice.shells have 100000 orbitals")]
    [InlineData("k = 1000", "lattice.k gives 1E+09 points")]
    [InlineData("k = 2\ncluster = [[32], [0, 32], [0, 0, 32]]", "32768 orbitals")]
    [InlineData("k = 2\ncluster = [[100000], [0, 1], [0, 0, 1]]", "up to 32")]
    [InlineData("k = 2\ncluster = [[1, 0, 0, 1], [0, 1], [0, 0, 1]]", "up to three numbers")]
    public void ALatticeIsRefused(string keys, string words) =>
        DmftModel
            .Read(folder.With("m.toml", $"beta = 5\nU = 1\n[lattice]\nbravais = 'cubic'\nhoppings = [1]\n{keys}"))
            .Fails(Cause.Unreadable, words);

    [Fact]
    public void ABathThatOverflowsIsRefused() =>
        ImpurityModel
            .Read(folder.With("m.toml", "beta = 5\nU = 1\nbath = { energies = [0], couplings = { up = [[1e308]], down = [[1]] } }"))
            .Fails(Cause.Unreadable, "infinite");

    [Fact]
    public void AConverterInputWithHugeShellsIsRefused() =>
        ConverterInput
            .Read(folder.With("m.inp", "0 2 2 2\n1.0\n1000\n" + string.Concat(Enumerable.Repeat("0 0 2 1000 0 0\n", 1000))))
            .Fails(Cause.Unreadable, "5000 orbitals");
}
