using System.Numerics;

namespace Gf.Typed.Gw;

/// <summary>
/// The three equations of GW for fitted integrals, at one momentum transfer. With B = B^(k, k') they are
/// P_PQ(tau) = sum of Tr[B^P G_k'(tau) B^Q+ G_k(-tau)], W = P / (1 - P), and Sigma_k'(tau) = -sum of B^P+ G_k(tau) B^Q W_PQ(tau).
/// </summary>
internal static class FittedCorrelation
{
    /// <summary>The basis is chosen wide enough once; what an early iteration spills does not stay.</summary>
    public const double Any = double.PositiveInfinity;

    public static Gf<Ir<Fermion>> Coefficients(this IGf<IImaginaryMesh<Fermion>> f, Basis<Fermion> basis) =>
        f.To((Ir<Fermion>)basis, Any).OrThrow();

    /// <param name="pairs">For each k and spin: the channels of k and k', and B[m, P, n].</param>
    /// <param name="g">Of all channels.</param>
    /// <param name="weight">Of a pair in the sum.</param>
    public static Gf<SparseTime<Boson>> Screened<T>((int First, int Second, Dense<T> B)[] pairs, Gf<SparseTime<Fermion>>[] g, double weight)
        where T : unmanaged, INumberBase<T>
    {
        int n = g[0].Rows,
            size = pairs[0].B.Columns / n;
        Gf<SparseTime<Fermion>>[] backwards = [.. pairs.Select(pair => g[pair.First].Reversed())];
        Gf<SparseTime<Boson>> bubble = Tabulated(g[0].Mesh.Basis.WithStatistic<Boson>().Times, time =>
        {
            var sum = new Dense<T>(size, size);
            foreach ((int i, (_, int second, Dense<T> b)) in pairs.Index())
            {
                Dense<T> x = Product.Of(b.InRowsOf(n), Of<T>(g[second][time])).FirstTwoSwapped(n, size),
                    y = Product.Of(Of<T>(backwards[i][time]), b).FirstTwoSwapped(n, size);
                Product.Accumulate(weight, x, y, sum, ProductForm.TransposeRight | ProductForm.LowerOnly);
            }
            return ToMatrix(sum.Mirrored());
        });
        Gf<SparseMatsubara<Boson>> p = bubble.ToMatsubara(Any);
        return ((1 - p).Inverse() - 1).ToImaginaryTime(Any);
    }

    /// <summary>The term of one pair in Sigma_k', from G_k.</summary>
    public static Gf<SparseTime<Fermion>> SelfEnergy<T>(Dense<T> b, Gf<SparseTime<Fermion>> g, Gf<SparseTime<Boson>> w)
        where T : unmanaged, INumberBase<T>
    {
        int n = g.Rows;
        Dense<T> byFunction = b.FirstTwoSwapped(n, w.Rows),
            adjoint = b.InRowsOf(n).Adjoint();
        return Tabulated(g.Mesh, time =>
            ToMatrix(
                    Product
                        .Of(
                            adjoint,
                            Product.Of(Of<T>(g[time]), Product.Of(Of<T>(w[time]), byFunction).FirstTwoSwapped(w.Rows, n)).InRowsOf(n)
                        )
                        .Scaled(-1)
                )
                .HermitianPart()
        );
    }

    private static Gf<TMesh> Tabulated<TMesh>(TMesh mesh, Func<int, Matrix> at)
        where TMesh : IMesh
    {
        ImmutableArray<Matrix> values = Ranks.Map([.. Enumerable.Range(0, mesh.Size)], at);
        return mesh.Tabulate(i => values[i]);
    }

    private static Dense<T> Of<T>(Matrix matrix)
        where T : unmanaged, INumberBase<T> =>
        Scalar.IsComplex<T>() ? (Dense<T>)(object)matrix.View : (Dense<T>)(object)matrix.View.RealPart();

    private static Matrix ToMatrix<T>(Dense<T> whole)
        where T : unmanaged, INumberBase<T> => new(whole is Dense<double> real ? real.Widened() : (Dense<Complex>)(object)whole);
}
