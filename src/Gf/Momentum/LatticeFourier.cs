namespace Gf.Typed;

/// <summary>f(R) = the mean over k of exp(-2 pi i k . R) f(k), and its inverse f(k) = sum_R exp(2 pi i k . R) f(R), by FFT.</summary>
public static class LatticeFourier
{
    extension(Gf<BrillouinZone> g)
    {
        /// <summary>The function of R.</summary>
        public Gf<PeriodicLattice> ToRealSpace() => g.With(g.Mesh.RealSpace, Transform(g.Mesh.Torus, [.. g.Data], 1, toRealSpace: true));

        /// <summary>The value at a point of the mesh, or a reciprocal vector away from one.</summary>
        /// <exception cref="ArgumentException">The point is not on the mesh.</exception>
        public Matrix At(KPoint k) => g[g.Mesh.PositionOf(k)];

        /// <summary>The mean over k: the local part.</summary>
        public Matrix Local() =>
            new(((IGf)g).Table.CombineRows([.. Enumerable.Repeat<Complex>(1.0 / g.Mesh.Size, g.Mesh.Size)]), g.Rows, g.Columns);
    }

    extension(Gf<PeriodicLattice> g)
    {
        /// <summary>The function of k.</summary>
        public Gf<BrillouinZone> ToMomentum() => g.With(g.Mesh.Zone, Transform(g.Mesh.Torus, [.. g.Data], 1, toRealSpace: false));

        /// <summary>The value at any cell.</summary>
        public Matrix At(Cell cell)
        {
            (int position, Complex phase) = g.Mesh.Image(cell);
            return phase * g[position];
        }

        /// <summary>f(-R). Orbitals are not transposed.</summary>
        public Gf<PeriodicLattice> Reversed()
        {
            var values = new Dense<Complex>(g.Mesh.Size, g.Area);
            for (int i = 0; i < values.Rows; i++)
            {
                (int position, Complex phase) = g.Mesh.Image(-g.Mesh.R(i));
                Vectors.AddScaled(phase, g.Point(position), values.Row(i));
            }
            return g.With(g.Mesh.Zone.Shifted(-g.Mesh.Twist).RealSpace, values);
        }
    }

    extension<TOther>(Gf<Product<BrillouinZone, TOther>> g)
        where TOther : IMesh
    {
        /// <summary>The transform along the first axis.</summary>
        public Gf<Product<PeriodicLattice, TOther>> ToRealSpace() => g.AtOnce(all => all.ToRealSpace());

        /// <summary>The function of the second argument at a point of the mesh.</summary>
        public Gf<TOther> At(KPoint k) => g.AtFirst(g.Mesh.First.PositionOf(k));

        /// <summary>The mean over k: the local function.</summary>
        public Gf<TOther> Local() => new(g.Mesh.Second, g.Rows, g.Columns, g.Stacked().Local().Data, knownFinite: true);
    }

    extension<TOther>(Gf<Product<PeriodicLattice, TOther>> g)
        where TOther : IMesh
    {
        /// <summary>The transform along the first axis.</summary>
        public Gf<Product<BrillouinZone, TOther>> ToMomentum() => g.AtOnce(all => all.ToMomentum());
    }

    extension<TOther>(Gf<Product<TOther, BrillouinZone>> g)
        where TOther : IMesh
    {
        /// <summary>The transform along the second axis.</summary>
        public Gf<Product<TOther, PeriodicLattice>> ToRealSpace() =>
            g.With(
                g.Mesh.First.By(g.Mesh.Second.RealSpace),
                Transform(g.Mesh.Second.Torus, [.. g.Data], g.Mesh.First.Size, toRealSpace: true)
            );
    }

    extension<TOther>(Gf<Product<TOther, PeriodicLattice>> g)
        where TOther : IMesh
    {
        /// <summary>The transform along the second axis.</summary>
        public Gf<Product<TOther, BrillouinZone>> ToMomentum() =>
            g.With(g.Mesh.First.By(g.Mesh.Second.Zone), Transform(g.Mesh.Second.Torus, [.. g.Data], g.Mesh.First.Size, toRealSpace: false));
    }

    extension<TStatistic>(Gf<Product<PeriodicLattice, ImaginaryTime<TStatistic>>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>G(-R, -tau). Orbitals are not transposed.</summary>
        public Gf<Product<PeriodicLattice, ImaginaryTime<TStatistic>>> Reversed() =>
            g.Swapped().AtOnce(all => all.Reversed()).Swapped().AtOnce(all => all.Reversed());
    }

    extension<TStatistic>(Gf<Product<PeriodicLattice, SparseTime<TStatistic>>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>G(-R, -tau). Orbitals are not transposed.</summary>
        public Gf<Product<PeriodicLattice, SparseTime<TStatistic>>> Reversed() =>
            g.Swapped().AtOnce(all => all.Reversed()).Swapped().AtOnce(all => all.Reversed());
    }

    /// <summary>In place, on a number of grids that follow each other.</summary>
    internal static Dense<Complex> Transform(Torus torus, Complex[] data, int grids, bool toRealSpace)
    {
        for (int axis = 0, stride = data.Length / grids; axis < 3; axis++)
        {
            (int n, double shift) = (torus.Counts[axis], torus.Shift[axis]);
            stride /= n;
            if (toRealSpace)
                GridFft.Along(data, n, stride, -1, 1.0 / n, shift, 0);
            else
                GridFft.Along(data, n, stride, 1, 1, 0, shift);
        }
        return new(data, grids * torus.Size, data.Length / (grids * torus.Size));
    }
}
