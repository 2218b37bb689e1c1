using LanguageExt;

namespace Gf.Typed;

/// <summary>
/// The transforms of the imaginary axis on one axis of a product, for all points of the other at once. Where both axes
/// qualify, say which with <c>AlongFirst</c> or <c>AlongSecond</c>.
/// </summary>
public static class ProductTransforms
{
    extension<TStatistic, TOther>(Gf<Product<Matsubara<TStatistic>, TOther>> g)
        where TStatistic : struct, IStatistic
        where TOther : IMesh
    {
        /// <summary>The transform along the first axis.</summary>
        public Gf<Product<ImaginaryTime<TStatistic>, TOther>> ToImaginaryTime(int? count = null) =>
            Unfolded(g).AtOnce(all => all.ToImaginaryTime(count));
    }

    extension<TStatistic, TOther>(Gf<Product<TOther, Matsubara<TStatistic>>> g)
        where TStatistic : struct, IStatistic
        where TOther : IMesh
    {
        /// <summary>The transform along the second axis.</summary>
        public Gf<Product<TOther, ImaginaryTime<TStatistic>>> ToImaginaryTime(int? count = null) =>
            Unfolded(g.Swapped()).AtOnce(all => all.ToImaginaryTime(count)).Swapped();
    }

    extension<TStatistic, TOther>(Gf<Product<ImaginaryTime<TStatistic>, TOther>> g)
        where TStatistic : struct, IStatistic
        where TOther : IMesh
    {
        /// <summary>The transform along the first axis.</summary>
        public Gf<Product<Matsubara<TStatistic>, TOther>> ToMatsubara(int? count = null) => g.AtOnce(all => all.ToMatsubara(count));
    }

    extension<TStatistic, TOther>(Gf<Product<TOther, ImaginaryTime<TStatistic>>> g)
        where TStatistic : struct, IStatistic
        where TOther : IMesh
    {
        /// <summary>The transform along the second axis.</summary>
        public Gf<Product<TOther, Matsubara<TStatistic>>> ToMatsubara(int? count = null) =>
            g.Swapped().AtOnce(all => all.ToMatsubara(count)).Swapped();
    }

    extension<TStatistic, TOther>(Gf<Product<SparseMatsubara<TStatistic>, TOther>> g)
        where TStatistic : struct, IStatistic
        where TOther : IMesh
    {
        /// <summary>The transform along the first axis.</summary>
        public Gf<Product<SparseTime<TStatistic>, TOther>> ToImaginaryTime(double? tolerance = null) =>
            g.AtOnce(all => all.ToImaginaryTime(tolerance));
    }

    extension<TStatistic, TOther>(Gf<Product<TOther, SparseMatsubara<TStatistic>>> g)
        where TStatistic : struct, IStatistic
        where TOther : IMesh
    {
        /// <summary>The transform along the second axis.</summary>
        public Gf<Product<TOther, SparseTime<TStatistic>>> ToImaginaryTime(double? tolerance = null) =>
            g.Swapped().AtOnce(all => all.ToImaginaryTime(tolerance)).Swapped();
    }

    extension<TStatistic, TOther>(Gf<Product<SparseTime<TStatistic>, TOther>> g)
        where TStatistic : struct, IStatistic
        where TOther : IMesh
    {
        /// <summary>The transform along the first axis.</summary>
        public Gf<Product<SparseMatsubara<TStatistic>, TOther>> ToMatsubara(double? tolerance = null) =>
            g.AtOnce(all => all.ToMatsubara(tolerance));
    }

    extension<TStatistic, TOther>(Gf<Product<TOther, SparseTime<TStatistic>>> g)
        where TStatistic : struct, IStatistic
        where TOther : IMesh
    {
        /// <summary>The transform along the second axis.</summary>
        public Gf<Product<TOther, SparseMatsubara<TStatistic>>> ToMatsubara(double? tolerance = null) =>
            g.Swapped().AtOnce(all => all.ToMatsubara(tolerance)).Swapped();
    }

    extension<TStatistic, TOther>(IGf<IProduct<IImaginaryMesh<TStatistic>, TOther>> g)
        where TStatistic : struct, IStatistic
        where TOther : IMesh
    {
        /// <summary>The first axis in another representation. The tolerance is relative to the largest value of all.</summary>
        public Fin<Gf<Product<TMesh, TOther>>> To<TMesh>(TMesh mesh, double? tolerance = null)
            where TMesh : IImaginaryMesh<TStatistic> => FirstTo(g, mesh, tolerance);
    }

    extension<TStatistic, TOther>(IGf<IProduct<TOther, IImaginaryMesh<TStatistic>>> g)
        where TStatistic : struct, IStatistic
        where TOther : IMesh
    {
        /// <summary>The second axis in another representation. The tolerance is relative to the largest value of all.</summary>
        public Fin<Gf<Product<TOther, TMesh>>> To<TMesh>(TMesh mesh, double? tolerance = null)
            where TMesh : IImaginaryMesh<TStatistic> =>
            FirstTo<TStatistic, TOther, TMesh>(g.Relabelled(g.Mesh.First.By(g.Mesh.Second)).Swapped(), mesh, tolerance)
                .Map(result => result.Swapped());
    }

    private static Fin<Gf<Product<TMesh, TOther>>> FirstTo<TStatistic, TOther, TMesh>(
        IGf<IProduct<IImaginaryMesh<TStatistic>, TOther>> g,
        TMesh mesh,
        double? tolerance
    )
        where TStatistic : struct, IStatistic
        where TOther : IMesh
        where TMesh : IImaginaryMesh<TStatistic>
    {
        IGf<IImaginaryMesh<TStatistic>> all = g.Mesh.First is Matsubara<TStatistic> frequencies
            ? Unfolded(g.Relabelled(frequencies.By(g.Mesh.Second))).Stacked()
            : g.Relabelled(g.Mesh.First.By(g.Mesh.Second)).Stacked();
        return all.To(mesh, tolerance).Map(result => result.Unstacked(g.Mesh.Second));
    }

    /// <summary>Unfolding takes the adjoint of each matrix, which a stack of them would not allow.</summary>
    private static Gf<Product<Matsubara<TStatistic>, TOther>> Unfolded<TStatistic, TOther>(Gf<Product<Matsubara<TStatistic>, TOther>> g)
        where TStatistic : struct, IStatistic
        where TOther : IMesh =>
        !g.Mesh.First.PositiveOnly ? g
        : g.Mesh.Second is IMomentumMesh ? g.AlongFirst(slice => slice.Unfolded())
        : throw new ArgumentException(
            $"G(-iw) = G(iw)^H need not hold at each point of {g.Mesh.Second}. Use a mesh with both signs, or AlongFirst or AlongSecond if it does."
        );
}
