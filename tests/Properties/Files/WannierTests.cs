using Gf.Typed.IO;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests.Files;

public sealed class WannierTests : IDisposable
{
    private const string Chain = """
         written on a day
                   1
                   3
            2    1    2
           -1    0    0    1    1   -2.000000   -0.500000
            0    0    0    1    1    0.250000    0.000000
            1    0    0    1    1   -2.000000    0.500000

        """;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Law(20)]
    public void AModelComesBackFromItsFile(TightBinding model)
    {
        int n = model.Orbitals.Length;
        var terms = model.Hoppings.Terms.Select(term => (term.R, term.Value, Degeneracy: 1 + Math.Abs(term.R.A))).ToArray();
        IEnumerable<string> hoppings =
            from term in terms
            from j in Enumerable.Range(0, n)
            from i in Enumerable.Range(0, n)
            let t = term.Degeneracy * term.Value[i, j]
            select Invariant($"{term.R.A,5}{term.R.B,5}{term.R.C,5}{i + 1,5}{j + 1,5}{t.Real,12:F6}{t.Imaginary,12:F6}");
        File.WriteAllLines(
            folder["hr"],
            [
                "",
                $"{n}",
                $"{terms.Length}",
                .. terms.Chunk(15).Select(line => string.Join(' ', line.Select(term => term.Degeneracy))),
                .. hoppings,
            ]
        );
        TightBinding read = Wannier90.Read(folder["hr"], model.Lattice).ThrowIfFail();
        Assert.All(terms, term => Near.Equal(term.Value, read.Hoppings[term.R], 1e-6));
    }

    [Law(300)]
    public void NoDamagedByteChangesABondUnnoticed(Seed seed)
    {
        Random random = seed.Random();
        TightBinding whole = Wannier90.Read(folder.With("hr", Chain)).ThrowIfFail();
        char[] text = [.. Chain];
        text[random.Next(text.Length)] = "0123456789.,-eDx \n"[random.Next(18)];

        // The level on a site has no partner to be checked against.
        if (Wannier90.Read(folder.With("hr", new(text))) is { IsSucc: true } read)
            Assert.All(whole.Hoppings.Terms.Where(term => term.R != default), term =>
                Near.Equal(term.Value, read.ThrowIfFail().Hoppings[term.R], 1e-5 * term.Value.MaxNorm())
            );
    }

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("    ", "\t")]
    [InlineData("   -0.500000", "-0.500000")]
    [InlineData("0.250000", "2.5D-01")]
    [InlineData(" written on a day\n", "")]
    [InlineData(" written on a day", "\uFEFF# 12 3")]
    [InlineData(".", ",")]
    public void AFileAsPeopleSaveItReadsLikeACleanOne(string clean, string saved) =>
        Assert.Equal(
            TightBinding.FromBonds(BravaisLattice.SimpleCubic, (0, Matrix.Diagonal(0.25)), (1, Matrix.Diagonal(new Complex(-1, 0.25)))),
            Wannier90.Read(folder.With("hr", Chain.Replace(clean, saved, StringComparison.Ordinal))).ThrowIfFail()
        );

    [Theory]
    [InlineData("    1    0    0    1    1   -2.000000    0.500000\n", "", "truncated")]
    [InlineData("    0.500000\n", "    0.5", "cut short")]
    [InlineData("0.250000", "********", "line 6: '********'")]
    [InlineData("0.250000", "NaN", "line 6: 'NaN'")]
    [InlineData("    0    0    0    1    1", "    1    0    0    1    1", "twice")]
    [InlineData("    0    0    0    1    1", "    0    0    0    2    1", "from 1 to 1")]
    [InlineData("-0.500000", "0.500000", "not Hermitian")]
    [InlineData("2    1    2", "2    0    2", "above zero")]
    public void DamageIsNamed(string clean, string damaged, string words) =>
        Wannier90.Read(folder.With("hr", Chain.Replace(clean, damaged, StringComparison.Ordinal))).Fails(Cause.Unreadable, words);
}
