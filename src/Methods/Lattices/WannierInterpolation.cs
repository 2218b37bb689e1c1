namespace Gf.Typed.Lattices;

/// <summary>
/// From a zone mesh to any other points through real space. The result passes through the data, and is exact if the function
/// reaches no further than half the mesh. The orbitals must be localised: eigenvectors with arbitrary phases will not do.
/// </summary>
public static class WannierInterpolation
{
    extension(Gf<BrillouinZone> f)
    {
        /// <summary>The Fourier series through the data, on cells placed symmetrically around the origin.</summary>
        /// <param name="cells">Which cells.</param>
        /// <param name="hermitian">Whether to take the Hermitian part at every k.</param>
        public LatticeFunction ToLatticeFunction(RealSpaceCells cells = RealSpaceCells.WignerSeitz, bool hermitian = false) =>
            new(
                f.Mesh.Lattice,
                Terms(hermitian ? HermitianPart(f) : f, cells)
                    .Select(term => (term.R, term.Factor * new Matrix(term.Values.ToArray(), f.Rows, f.Columns)))
            );

        /// <summary>The function on another zone mesh or on a path.</summary>
        /// <param name="points">The new points.</param>
        /// <param name="cells">Which cells carry the function.</param>
        /// <param name="hermitian">Whether to take the Hermitian part at every k.</param>
        public Gf<TPoints> Interpolated<TPoints>(TPoints points, RealSpaceCells cells = RealSpaceCells.WignerSeitz, bool hermitian = false)
            where TPoints : IMomentumMesh =>
            new(
                points,
                f.Rows,
                f.Columns,
                LatticeFunction.Sum(f.Mesh.Lattice, Terms(hermitian ? HermitianPart(f) : f, cells), f.Area, points)
            );
    }

    extension<TOther>(Gf<Product<BrillouinZone, TOther>> f)
        where TOther : IMesh
    {
        /// <summary>The function at other k, for every time, coefficient or frequency.</summary>
        /// <param name="points">The new points.</param>
        /// <param name="cells">Which cells carry the function.</param>
        /// <param name="hermitian">Whether to take the Hermitian part, which is right in imaginary time and its bases only.</param>
        public Gf<Product<TPoints, TOther>> Interpolated<TPoints>(
            TPoints points,
            RealSpaceCells cells = RealSpaceCells.WignerSeitz,
            bool hermitian = false
        )
            where TPoints : IMomentumMesh =>
            hermitian && f.Mesh.Second is IFrequencyMesh or RealTime
                ? throw new ArgumentException($"A Green's function is not Hermitian at the points of {f.Mesh.Second}.", nameof(hermitian))
                : (hermitian ? HermitianPart(f) : f).AtOnce(all => all.Interpolated(points, cells));
    }

    extension<TFrequencies>(Gf<Product<BrillouinZone, TFrequencies>> g)
        where TFrequencies : IFrequencyMesh
    {
        /// <summary>
        /// G at other k from Dyson's equation, with the self-energy interpolated. G itself reaches far in a metal, but its
        /// inverse (z + mu) S - H - Sigma does not; and since that is linear in all three, neither mu nor S is needed.
        /// </summary>
        /// <param name="points">The new points.</param>
        /// <param name="model">H, if it is known beyond the mesh; by default it is interpolated too.</param>
        /// <param name="cells">Which cells carry the self-energy.</param>
        public Gf<Product<TPoints, TFrequencies>> InterpolatedBySelfEnergy<TPoints>(
            TPoints points,
            TightBinding? model = null,
            RealSpaceCells cells = RealSpaceCells.WignerSeitz
        )
            where TPoints : IMomentumMesh
        {
            Gf<Product<TPoints, TFrequencies>> inverse = g.Inverse().Interpolated(points, cells);
            if (model is null)
                return inverse.Inverse();
            Gf<TPoints> missed = model.On(points) - model.On(g.Mesh.First).Interpolated(points, cells);
            Agreement.OfShapes((g.Rows, g.Columns), (missed.Rows, missed.Columns));
            return points.Stack(k => inverse.AtFirst(k) - missed[k]).Inverse();
        }
    }

    /// <summary>The cells are symmetric about the origin, so Hermitian data give a function that is Hermitian everywhere.</summary>
    private static Gf<TMesh> HermitianPart<TMesh>(Gf<TMesh> f)
        where TMesh : IMesh => 0.5 * (f + f.Adjoint());

    private static (Cell R, ReadOnlyMemory<Complex> Values, Complex Factor)[] Terms(Gf<BrillouinZone> f, RealSpaceCells cells)
    {
        Gf<PeriodicLattice> real = f.ToRealSpace();
        Func<Cell, Cell[]> imagesOf = CellImages.Of(real.Mesh, cells);
        return
        [
            .. from position in Enumerable.Range(0, real.Mesh.Size)
            let images = imagesOf(real.Mesh.R(position))
            from image in images
            select (image, new ReadOnlyMemory<Complex>(real.Data, position * f.Area, f.Area), real.Mesh.Image(image).Phase / images.Length),
        ];
    }
}
