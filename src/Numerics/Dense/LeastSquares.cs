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

    private readonly Dense<T> reduced = new(unknowns, unknowns + sides);

    public Dense<T> R => reduced.Part(0, 0, unknowns, unknowns);

    public Dense<T> Z => reduced.Part(0, unknowns, unknowns, sides);

    /// <summary>The least |A x - b|^2, summed over all b.</summary>
    public double Residual { get; private set; }

    /// <summary>The problem with the first unknowns only, and the equations ridge_j x_j = 0 besides.</summary>
    public LeastSquares<T> WithRidge(ReadOnlySpan<double> ridge)
    {
        int count = ridge.Length;
        var damped = new LeastSquares<T>(count, sides) { Residual = ResidualOf(count) };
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
            few = new(unknowns, unknowns) { Residual = Residual };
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
        {
            int count = Math.Min(Portion, a.Rows - first);
            Dense<T> columns = new(unknowns + sides, count);
            a.RowRange(first, count).TransposeTo(columns.RowRange(0, unknowns));
            b.RowRange(first, count).TransposeTo(columns.RowRange(unknowns, sides));
            Fold(columns);
            Residual += Vectors.NormSquared<T>(columns.Data.AsSpan(unknowns * count));
        }
    }

    public Dense<T> Solve()
    {
        Dense<T> x = Z.Copy();
        Triangular.SolveUpper(R, x);
        return x;
    }

    [MethodImpl(Simd.Hot)]
    private void Fold(Dense<T> columns)
    {
        Span<T> conjugate = new T[columns.Columns];
        for (int j = 0; j < unknowns; j++)
        {
            // The reflector is (1, v), and takes (r, column j) to (alpha, 0).
            Span<T> v = columns.Row(j),
                row = reduced.Row(j);
            double below = Vectors.Norm<T>(v),
                size = Scalar.Abs(row[j]),
                norm = double.Hypot(size, below);
            if (below < 1e-290)
                continue;
            T phase = size == 0 ? T.One : row[j] * Scalar.From<T>(1 / size),
                tau = Scalar.From<T>(1 + size / norm);
            Vectors.Scale(v, Scalar.Conjugate(phase) * Scalar.From<T>(1 / (size + norm)));
            row[j] = phase * Scalar.From<T>(-norm);
            for (int i = 0; i < v.Length; i++)
                conjugate[i] = Scalar.Conjugate(v[i]);
            for (int k = j + 1; k < columns.Rows; k++)
            {
                T overlap = tau * (row[k] + Vectors.Dot<T>(conjugate, columns.Row(k)));
                row[k] -= overlap;
                Vectors.AddScaled<T>(-overlap, v, columns.Row(k));
            }
        }
    }
}
