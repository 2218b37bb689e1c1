namespace Gf.Typed.Lattices;

/// <summary>The bands and the density of states of an H(k).</summary>
public static class Dispersion
{
    extension<TPoints>(Gf<TPoints> h)
        where TPoints : IMomentumMesh
    {
        /// <summary>The eigenvalues e in H c = e S c at every k.</summary>
        /// <param name="overlap">S(k), positive definite; by default the identity.</param>
        /// <exception cref="ArgumentException">H is not Hermitian, or S not positive definite; the message names k.</exception>
        public Bands<TPoints> Bands(Gf<TPoints>? overlap = null) => new(h.Mesh, Diagonalised(h, overlap, null));
    }

    extension(Gf<BrillouinZone> h)
    {
        /// <summary>
        /// The density of states of each orbital, on the diagonal; its trace is the total. The bands are linear on tetrahedra
        /// (in the plane, triangles), and each value is the mean over its bin, so the weight is exact and a flat band shows.
        /// </summary>
        /// <param name="mesh">The energies; by default 1001 that span the bands.</param>
        /// <param name="overlap">S(k); the orbitals are then Löwdin's.</param>
        public Spectrum DensityOfStates(RealFrequency? mesh = null, Gf<BrillouinZone>? overlap = null)
        {
            var characters = new Dense<double>(h.Mesh.Size * h.Rows, h.Rows);
            var bands = new Bands<BrillouinZone>(h.Mesh, Diagonalised(h, overlap, characters));
            double margin =
                0.05
                * (bands.Max - bands.Min is var width && width > 1e-9 * Math.Abs(bands.Max) ? width : Math.Max(1, Math.Abs(bands.Max)));
            mesh ??= new(bands.Min - margin, bands.Max + margin, 1001);
            Dense<double> states = Simplices.StatesInBins(bands, characters, mesh);
            return new(
                mesh.Tabulate(i => Matrix.Diagonal([.. states.Row(i).ToArray().Select(count => (Complex)(count / mesh.Grid.Weight(i)))]))
            );
        }
    }

    /// <summary>The energies by k and band; and, if asked for, the weight of each orbital in a row for each k and band.</summary>
    private static Dense<double> Diagonalised<TPoints>(Gf<TPoints> h, Gf<TPoints>? overlap, Dense<double>? characters)
        where TPoints : IMomentumMesh
    {
        int n = h.SquareSize("Diagonalisation");
        if (overlap is not null)
            Agreement.Of(h, overlap);
        Func<int, Matrix> Hermitian(Gf<TPoints> f)
        {
            double rounding = 1e-8 * f.MaxNorm();
            return k =>
                f[k] is var m && m.ImaginaryPart().MaxNorm() <= rounding
                    ? m.HermitianPart()
                    : throw new ArgumentException($"The matrix is not Hermitian at {f.Place(k)}.");
        }
        (Func<int, Matrix> hamiltonian, Func<int, Matrix>? metric) = (Hermitian(h), overlap is null ? null : Hermitian(overlap));

        var energies = new Dense<double>(h.Mesh.Size, n);
        Threads.ForRanges(h.Mesh.Size, 256, 500.0 + 30.0 * n * n * n, (start, count) =>
        {
            for (int k = start; k < start + count; k++)
            {
                Matrix matrix = hamiltonian(k);
                if (metric?.Invoke(k).Eigen() is var (s, u))
                {
                    Matrix root =
                        s[0] > 1e-14 * s[^1]
                            ? u * Matrix.Diagonal([.. s.Select(x => (Complex)(1 / Math.Sqrt(x)))]) * u.Adjoint()
                            : throw new ArgumentException($"The overlap is not positive definite at {h.Place(k)}.");
                    matrix = (root * matrix * root).HermitianPart();
                }
                if (characters is not { } weights)
                {
                    HermitianEigen.Values(matrix.View).CopyTo(energies.Row(k));
                    continue;
                }
                (double[] values, Dense<Complex> vectors) = HermitianEigen.Of(matrix.View);
                values.CopyTo(energies.Row(k));
                Characters(values, vectors, weights.RowRange(k * n, n));
            }
        });
        return energies;
    }

    /// <summary>Degenerate bands share their weights evenly, since any mixture of them is as good.</summary>
    private static void Characters(double[] energies, Dense<Complex> vectors, Dense<double> weights)
    {
        double touching = 1e-9 * Math.Max(-energies[0], energies[^1]);
        for (int first = 0, end = 1; first < energies.Length; first = end++)
        {
            while (end < energies.Length && energies[end] - energies[first] <= touching)
                end++;
            for (int orbital = 0; orbital < energies.Length; orbital++)
            {
                double mean = Vectors.NormSquared<Complex>(vectors.Row(orbital)[first..end]) / (end - first);
                for (int band = first; band < end; band++)
                    weights[band, orbital] = mean;
            }
        }
    }
}
