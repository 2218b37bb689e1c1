using Gf.Typed.Impurity;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests;

/// <summary>Impurity problems, and assertions on what is measured.</summary>
internal static class Impurities
{
    /// <summary>Levels h, and sites that couple through the columns of v.</summary>
    public static AndersonModel Sites(Matrix h, double[] energies, Matrix v) =>
        new(h, [.. energies.Select((energy, p) => (energy, Matrix.Create(h.Rows, 1, (a, _) => v[a, p])))]);

    public static ImpurityProblem Kanamori(
        double beta,
        double u,
        double j,
        AndersonModel up,
        AndersonModel? down = null,
        int frequencies = 32
    ) =>
        ImpurityProblem
            .FromBath(
                beta,
                Blocks.Of(("up", up), ("down", down ?? up)),
                SpinOrbitals.BySpin(up.Green.Constant.Rows).Kanamori(u, j),
                frequencies
            )
            .ThrowIfFail();

    /// <summary>Each deviation in units of its error, leaving out what is exact on both sides.</summary>
    public static double[] Scores(ReadOnlySpan<Complex> expected, ReadOnlySpan<Complex> found, ReadOnlySpan<Complex> errors)
    {
        Assert.Equal(expected.Length, found.Length);
        List<double> scores = [];
        for (int i = 0; i < expected.Length; i++)
            if ((expected[i] - found[i]).Magnitude is var off && (off > 1e-9 || errors[i].Real > 1e-9))
                scores.Add(off / errors[i].Real);
        return [.. scores];
    }

    /// <summary>Asserts that all is within five errors, and that those are below a limit, without which anything would be.</summary>
    public static void Within(
        ReadOnlySpan<Complex> expected,
        ReadOnlySpan<Complex> found,
        ReadOnlySpan<Complex> errors,
        double largestError
    )
    {
        Assert.Equal(expected.Length, found.Length);
        for (int i = 0; i < expected.Length; i++)
            Near.Equal(expected[i], found[i], 5 * errors[i].Real + 1e-9);
        Assert.InRange(errors.ToArray().Max(error => error.Real), 0, largestError);
    }

    public static void Within<TMesh>(Blocks<Gf<TMesh>> expected, Estimate<Blocks<Gf<TMesh>>> found, double largestError)
        where TMesh : IMesh
    {
        foreach ((string name, Gf<TMesh> g) in expected)
            Within(g.Values, found.Value[name].Values, found.Error[name].Values, largestError);
    }

    public static void Within(Blocks<Matrix> expected, Estimate<Blocks<Matrix>> found, double largestError)
    {
        foreach ((string name, Matrix m) in expected)
            Within(m.Elements, found.Value[name].Elements, found.Error[name].Elements, largestError);
    }
}
