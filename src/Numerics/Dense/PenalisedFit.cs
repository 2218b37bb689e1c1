namespace Gf.Typed.Numerics;

/// <summary>
/// Minimises |A x - b|^2 + x^T P x with c . x = 1, for few equations and a positive definite P of five diagonals, without allocating. The
/// minimum is P^-1 A^T (1 + A P^-1 A^T)^-1 b, where c is a further row of A that lacks its 1. Unlike the normal equations, this
/// stays accurate when the rows differ in size by many orders.
/// </summary>
/// <param name="capacity">The most unknowns.</param>
/// <param name="equations">The rows of A.</param>
internal sealed class PenalisedFit(int capacity, int equations)
{
    // Row k holds P[k, k - 2], P[k, k - 1] and P[k, k], and then the same of its Cholesky factor L.
    private readonly Dense<double> band = new(capacity, 3),
        columns = new(capacity, equations),
        reduced = new(capacity, equations + 1),
        system = new(equations + 1, equations + 2);
    private readonly double[] dual = new double[equations + 1];

    /// <summary>c.</summary>
    public double[] Constraint { get; } = new double[capacity];

    /// <summary>A column of A.</summary>
    public Span<double> Column(int k) => columns.Row(k);

    public void ClearPenalties() => Array.Clear(band.Data);

    /// <summary>Adds the square of a combination of the unknowns k - 2, k - 1 and k.</summary>
    [MethodImpl(Simd.Inline)]
    public void Penalise(int k, (double A, double B, double C) factors, double strength)
    {
        (double a, double b, double c) = factors;
        band[k, 2] += strength * c * c;
        if (k < 1)
            return;
        band[k, 1] += strength * b * c;
        band[k - 1, 2] += strength * b * b;
        if (k < 2)
            return;
        band[k, 0] += strength * a * c;
        band[k - 1, 1] += strength * a * b;
        band[k - 2, 2] += strength * a * a;
    }

    /// <summary>It uses up the penalties, and returns false if rounding has made a matrix indefinite.</summary>
    [MethodImpl(Simd.Hot)]
    public bool Solve(ReadOnlySpan<double> b, Span<double> x)
    {
        Array.Clear(system.Data);
        for (int k = 0; k < x.Length; k++)
        {
            Span<double> l = band.Row(k),
                row = reduced.Row(k);
            columns.Row(k).CopyTo(row);
            row[equations] = Constraint[k];
            for (int j = Math.Max(0, 2 - k); j < 2; j++)
            {
                l[j] = (l[j] - (j == 1 ? l[0] * band[k - 1, 1] : 0)) / band[k - 2 + j, 2];
                l[2] -= l[j] * l[j];
                Vectors.AddScaled<double>(-l[j], reduced.Row(k - 2 + j), row);
            }
            if (!(l[2] > 0))
                return false;
            Vectors.Scale(row, 1 / (l[2] = Math.Sqrt(l[2])));
            for (int i = 0; i <= equations; i++)
                Vectors.AddScaled<double>(row[i], row[i..], system.Row(i)[i..^1]);
        }
        for (int i = 0; i <= equations; i++)
            (system[i, i], system[i, equations + 1]) = i < equations ? (system[i, i] + 1, b[i]) : (system[i, i], 1);
        if (!Eliminate())
            return false;
        for (int k = x.Length - 1; k >= 0; k--)
        {
            double sum = Vectors.Dot<double>(reduced.Row(k), dual);
            for (int j = 1; j <= 2 && k + j < x.Length; j++)
                sum -= band[k + j, 2 - j] * x[k + j];
            x[k] = sum / band[k, 2];
        }
        return true;
    }

    /// <summary>Gauss on the upper triangle of the symmetric system, whose last column is its right side.</summary>
    [MethodImpl(Simd.Hot)]
    private bool Eliminate()
    {
        for (int k = 0; k <= equations; k++)
        {
            if (!(system[k, k] > 0))
                return false;
            for (int i = k + 1; i <= equations; i++)
                Vectors.AddScaled<double>(-system[k, i] / system[k, k], system.Row(k)[i..], system.Row(i)[i..]);
        }
        for (int k = equations; k >= 0; k--)
            dual[k] = (system[k, equations + 1] - Vectors.Dot<double>(system.Row(k)[(k + 1)..^1], dual.AsSpan(k + 1))) / system[k, k];
        return true;
    }
}
