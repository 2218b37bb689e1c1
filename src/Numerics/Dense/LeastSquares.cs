using System.Numerics;

namespace Gf.Typed.Numerics;

/// <summary>
/// Minimises |A x - b| for several b at once. Equations are added in any portions, and Householder reflections fold them
/// into the triangle R x = z, so that memory does not grow with their number. A may be singular to working precision.
/// The leading part of R is that of the problem with fewer unknowns.
/// </summary>
internal sealed class LeastSquares<T>(int unknowns, int sides)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>Equations folded in at a time, whose columns stay in the cache.</summary>
    private const int Portion = 256;

    /// <summary>Sides that one thread takes at a time.</summary>
    private const int Strip = 32;

    private readonly Dense<T> reduced = new(unknowns, unknowns + sides);

    // The unknowns from here on have had only zeros for coefficients, and cost nothing yet.
    private int reach;

    public Dense<T> R => reduced.Part(0, 0, unknowns, unknowns);

    public Dense<T> Z => reduced.Part(0, unknowns, unknowns, sides);

    /// <summary>The least |A x - b|^2, summed over all b.</summary>
    public double Residual { get; private set; }

    /// <summary>The problem with the first unknowns only, and the equations ridge_j x_j = 0 besides.</summary>
    public LeastSquares<T> WithRidge(ReadOnlySpan<double> ridge)
    {
        int count = ridge.Length;
        var damped = new LeastSquares<T>(count, sides) { Residual = ResidualOf(count), reach = count };
        for (int j = 0; j < count; j++)
            damped.reduced[j, j] = Scalar.From<T>(ridge[j]);
        damped.Add(R.Part(0, 0, count, count), Z.RowRange(0, count));
        return damped;
    }

    /// <summary>A problem with no more sides than unknowns, whose residuals are the same under every ridge.</summary>
    public LeastSquares<T> WithFewSides()
    {
        if (sides <= unknowns)
            return this;
        LeastSquares<T> rotated = new(unknowns, 0),
            few = new(unknowns, unknowns) { Residual = Residual, reach = unknowns };
        rotated.Add(Z.Adjoint(), new(sides, 0));
        Dense<T> z = rotated.R.Adjoint();
        for (int j = 0; j < unknowns; j++)
        {
            R.Row(j).CopyTo(few.R.Row(j));
            z.Row(j).CopyTo(few.Z.Row(j));
        }
        return few;
    }

    /// <summary>What <see cref="Residual"/> would be with the first unknowns only.</summary>
    public double ResidualOf(int count)
    {
        double sum = Residual;
        for (int j = unknowns - 1; j >= count; j--)
            sum += Vectors.NormSquared<T>(Z.Row(j));
        return sum;
    }

    public void Add(Dense<T> a, Dense<T> b)
    {
        for (int first = 0; first < a.Rows; first += Portion)
            Fold(a.RowRange(first, Math.Min(Portion, a.Rows - first)), b.RowRange(first, Math.Min(Portion, a.Rows - first)));
    }

    public Dense<T> Solve()
    {
        Dense<T> x = Z.Copy();
        Triangular.SolveUpper(R, x);
        return x;
    }

    private void Fold(Dense<T> a, Dense<T> b)
    {
        for (int i = 0; i < a.Rows; i++)
            for (int j = unknowns; j > reach; j--)
                reach = a[i, j - 1] == T.Zero ? reach : j;
        var reflectors = new Reflectors(reach, a.Rows);
        a.Part(0, 0, a.Rows, reach).TransposeTo(reflectors.V);
        for (int j = 0; j < reach; j++)
        {
            reflectors.Apply(j, R.Part(0, j, j, 1), reflectors.V.Row(j));
            reflectors.Make(j, ref reduced[j, j]);
        }

        double[] left = new double[(sides + Strip - 1) / Strip];
        Threads.ForRanges(
            sides,
            Strip,
            4.0 * reach * a.Rows,
            (start, count) =>
            {
                var columns = new Dense<T>(count, a.Rows);
                b.Part(0, start, a.Rows, count).TransposeTo(columns);
                for (int k = 0; k < count; k++)
                    reflectors.Apply(reach, Z.Part(0, start + k, reach, 1), columns.Row(k));
                left[start / Strip] = Vectors.NormSquared<T>(columns.Data);
            }
        );
        Residual += left.Sum();
    }

    /// <summary>The reflections 1 - tau_j (1, v_j)(1, v_j)^H, each of which acts on row j of the triangle and on the new equations.</summary>
    private sealed class Reflectors
    {
        private readonly Dense<T> conjugates;
        private readonly T[] taus;

        public Reflectors(int count, int length)
        {
            (V, taus) = (new(count, length), new T[count]);
            conjugates = Scalar.IsComplex<T>() ? new(count, length) : V;
        }

        public Dense<T> V { get; }

        /// <summary>Turns row j of V into the reflection that moves it into the diagonal element.</summary>
        [MethodImpl(Simd.Hot)]
        public void Make(int j, ref T diagonal)
        {
            Span<T> v = V.Row(j);
            double below = Vectors.Norm<T>(v),
                size = Scalar.Abs(diagonal),
                norm = double.Hypot(size, below);
            if (below < 1e-290)
                return;
            T phase = size == 0 ? T.One : diagonal * Scalar.From<T>(1 / size);
            Vectors.Scale(v, Scalar.Conjugate(phase) * Scalar.From<T>(1 / (size + norm)));
            (diagonal, taus[j]) = (phase * Scalar.From<T>(-norm), Scalar.From<T>(1 + size / norm));
            for (int i = 0; Scalar.IsComplex<T>() && i < v.Length; i++)
                conjugates[j, i] = Scalar.Conjugate(v[i]);
        }

        /// <summary>The first reflections, on one column: its part in the triangle, and its part in the new equations.</summary>
        [MethodImpl(Simd.Hot)]
        public void Apply(int count, Dense<T> top, Span<T> column)
        {
            for (int j = 0; j < count; j++)
            {
                T overlap = taus[j] * (top[j, 0] + Vectors.Dot<T>(conjugates.Row(j), column));
                top[j, 0] -= overlap;
                Vectors.AddScaled<T>(-overlap, V.Row(j), column);
            }
        }
    }
}
