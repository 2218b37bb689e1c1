namespace Gf.Typed;

/// <summary>How functions come into being: from a formula or from numbers, on a mesh. NaN and infinity are refused.</summary>
public static class Sampling
{
    extension<TMesh>(TMesh mesh)
        where TMesh : IMesh
    {
        /// <summary>The function with a copy of these numbers, listed by point, then row, then column.</summary>
        /// <param name="values">Mesh.Size x rows x columns numbers.</param>
        /// <param name="rows">The rows of each matrix; 1 for a scalar function.</param>
        /// <param name="columns">Its columns; by default as many as rows.</param>
        public Gf<TMesh> WithValues(ReadOnlySpan<Complex> values, int rows = 1, int? columns = null)
        {
            int width = Require.Between(columns ?? rows, 1, int.MaxValue, nameof(columns));
            long needed = (long)mesh.Size * Require.Between(rows, 1, int.MaxValue) * width;
            return values.Length == needed
                ? new(mesh, rows, width, values.ToArray())
                : throw new ArgumentException(
                    $"A {rows}x{width} function on {mesh} has {needed} numbers, not {values.Length}.",
                    nameof(values)
                );
        }

        /// <summary>The function whose matrix at each position, from 0 to Size - 1, a formula gives.</summary>
        public Gf<TMesh> Tabulate(Func<int, Matrix> atPosition)
        {
            Matrix first = atPosition(0);
            var values = new Complex[checked(mesh.Size * first.Data.Length)];
            for (int i = 0; i < mesh.Size; i++)
            {
                Matrix value = i == 0 ? first : atPosition(i);
                Agreement.OfShapes((first.Rows, first.Columns), (value.Rows, value.Columns));
                value.Data.CopyTo(values, i * first.Data.Length);
            }
            return new(mesh, first.Rows, first.Columns, values, knownFinite: true);
        }

        /// <summary>The scalar function whose value at each position, from 0 to Size - 1, a formula gives.</summary>
        public Gf<TMesh> Tabulate(Func<int, Complex> atPosition) => new(mesh, 1, 1, [.. Enumerable.Range(0, mesh.Size).Select(atPosition)]);
    }

    extension<TMesh>(TMesh mesh)
        where TMesh : IFrequencyMesh
    {
        /// <summary>The scalar function f(z) at z = i w_n or z = w.</summary>
        public Gf<TMesh> Sample(Func<Complex, Complex> function) => mesh.Tabulate(i => function(mesh.Z(i)));

        /// <summary>The matrix function f(z) at z = i w_n or z = w.</summary>
        public Gf<TMesh> Sample(Func<Complex, Matrix> function) => mesh.Tabulate(i => function(mesh.Z(i)));
    }

    extension(RealFrequency mesh)
    {
        /// <summary>The retarded scalar function f(w + i eta).</summary>
        public Gf<RealFrequency> Sample(Func<Complex, Complex> function, double eta) =>
            mesh.Tabulate(i => function(new(mesh[i], Require.NonNegative(eta))));

        /// <summary>The retarded matrix function f(w + i eta).</summary>
        public Gf<RealFrequency> Sample(Func<Complex, Matrix> function, double eta) =>
            mesh.Tabulate(i => function(new(mesh[i], Require.NonNegative(eta))));
    }

    extension<TStatistic>(ImaginaryTime<TStatistic> mesh)
        where TStatistic : struct, IStatistic
    {
        /// <summary>The scalar function f(tau).</summary>
        public Gf<ImaginaryTime<TStatistic>> Sample(Func<double, Complex> function) => mesh.Tabulate(i => function(mesh[i]));

        /// <summary>The matrix function f(tau).</summary>
        public Gf<ImaginaryTime<TStatistic>> Sample(Func<double, Matrix> function) => mesh.Tabulate(i => function(mesh[i]));
    }

    extension<TStatistic>(SparseTime<TStatistic> mesh)
        where TStatistic : struct, IStatistic
    {
        /// <summary>The scalar function f(tau).</summary>
        public Gf<SparseTime<TStatistic>> Sample(Func<double, Complex> function) => mesh.Tabulate(i => function(mesh[i]));

        /// <summary>The matrix function f(tau).</summary>
        public Gf<SparseTime<TStatistic>> Sample(Func<double, Matrix> function) => mesh.Tabulate(i => function(mesh[i]));
    }

    extension(RealTime mesh)
    {
        /// <summary>The scalar function f(t).</summary>
        public Gf<RealTime> Sample(Func<double, Complex> function) => mesh.Tabulate(i => function(mesh[i]));

        /// <summary>The matrix function f(t).</summary>
        public Gf<RealTime> Sample(Func<double, Matrix> function) => mesh.Tabulate(i => function(mesh[i]));
    }
}
