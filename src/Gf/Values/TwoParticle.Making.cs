namespace Gf.Typed;

/// <summary>Creates <see cref="TwoParticle{TMesh}"/> functions.</summary>
public static class TwoParticle
{
    /// <summary>The function of n orbitals with this n^2 x n^2 matrix of pairs, or of the given shape.</summary>
    public static TwoParticle<TMesh> Of<TMesh>(Gf<TMesh> pairs, (int A, int B, int C, int D)? shape = null)
        where TMesh : IMesh
    {
        int n = (int)Math.Round(Math.Sqrt(pairs.Rows));
        return new(pairs, shape ?? (n, n, n, n));
    }

    /// <summary>
    /// X_abcd = G_ab H_cd at every point. The product is passed in, as <c>(x, y) => x * y</c>, so the compiler checks that
    /// it exists on the meshes, and finds the statistics of the result.
    /// </summary>
    public static TwoParticle<TResult> Outer<TLeft, TRight, TResult>(
        Gf<TLeft> g,
        Gf<TRight> h,
        Func<Gf<TLeft>, Gf<TRight>, Gf<TResult>> times
    )
        where TLeft : IMesh
        where TRight : IMesh
        where TResult : IMesh =>
        new(
            times(new(g.Mesh, g.Area, 1, g.Data, knownFinite: true), new(h.Mesh, 1, h.Area, h.Data, knownFinite: true)),
            (g.Rows, g.Columns, h.Rows, h.Columns)
        );
}
