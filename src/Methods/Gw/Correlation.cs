using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Gf.Typed.Gw;

/// <summary>Sums over the poles of the correlation that need more than its diagonal.</summary>
internal static class Correlation
{
    private const int Chunk = 256;

    /// <summary>The matrix at each point in turn, as a product of propagators by residues.</summary>
    public static Complex[] At(Couplings terms, Range orbitals, Complex[] points)
    {
        int size = orbitals.End.Value - orbitals.Start.Value;
        Dense<double> sums = terms.Sum(terms.Active, orbitals, new(2 * points.Length, size * (size + 1) / 2), (n, r, sum) => AddValues(terms, n, r, points, sum));
        var values = new Complex[checked(points.Length * size * size)];
        for (int i = 0; i < points.Length; i++)
            for (int p = 0, pair = 0; p < size; p++)
                for (int q = 0; q <= p; q++, pair++)
                    values[(i * size + p) * size + q] = values[(i * size + q) * size + p] = new(sums[2 * i, pair], sums[2 * i + 1, pair]);
        return values;
    }

    /// <summary>-sum of R_iam^2 / (e_a - e_i + Omega_m).</summary>
    public static double Energy(Couplings terms) =>
        terms
            .Map(
                terms.First..terms.Occupied,
                terms.Occupied..terms.End,
                (i, r) =>
                {
                    using Pooled t = Divided(terms, i, r, a => terms.Levels[terms.Occupied + a], 0);
                    return -Enumerable.Range(0, r.Rows).Sum(a => Vectors.Dot<double>(t.View.Row(a), r.Row(a)));
                }
            )
            .Sum();

    /// <summary>
    /// The residues of G0 Sigma G0 below the gap. With t_p = R_pn / (e_p - pole) for the p across the gap from n, they are -t t^T among the occupied
    /// orbitals, t t^T among the empty ones, and (Sigma_static + t R^T) / (e_i - e_a) between the two.
    /// </summary>
    public static Dense<double> LinearDensity(Couplings terms, Dense<double> fock)
    {
        (int count, int filled) = (fock.Rows, terms.Occupied);
        Dense<double> density = terms.Sum(
            terms.Active,
            terms.Active,
            new(count, count),
            (n, r, sum) =>
            {
                Range holes = terms.First..filled,
                    particles = filled..terms.End;
                (int first, int size) = (n < filled ? particles : holes).GetOffsetAndLength(count);
                (int other, int others) = (n < filled ? holes : particles).GetOffsetAndLength(count);
                using Pooled t = Divided(terms, n, r.RowRange(first - terms.First, size), p => terms.Levels[first + p], 0);
                Product.Accumulate(n < filled ? 1 : -1, t.View, t.View, sum.Part(first, first, size, size), ProductForm.TransposeRight);
                Product.Accumulate(1, t.View, r.RowRange(other - terms.First, others), sum.Part(first, other, size, others), ProductForm.TransposeRight);
            }
        );
        for (int i = 0; i < filled; i++)
        {
            density[i, i]++;
            for (int a = filled; a < count; a++)
                density[i, a] = density[a, i] = (fock[a, i] + density[i, a] + density[a, i]) / (terms.Levels[i] - terms.Levels[a]);
        }
        return density;
    }

    /// <summary>The symmetric part of the matrix whose row p is Re Sigma at an energy that depends on p, for the active orbitals.</summary>
    public static Dense<double> ByRows(Couplings terms, Func<int, double> energy, double eta)
    {
        Dense<double> rows = terms.Sum(
            terms.Active,
            terms.Active,
            new(terms.End - terms.First, terms.End - terms.First),
            (n, r, sum) =>
            {
                using Pooled t = Divided(terms, n, r, p => energy(terms.First + p), eta);
                Product.Accumulate(0.5, t.View, r, sum, ProductForm.TransposeRight);
            }
        );
        return rows.Add(1, rows.Transposed());
    }

    /// <summary>The static correlation of the similarity renormalisation group after a flow s, for the active orbitals.</summary>
    public static Dense<double> Flowed(Couplings terms, double flow) =>
        terms
            .Sum(
                terms.Active,
                terms.Active,
                new(terms.End - terms.First, terms.End - terms.First),
                (n, r, sum) =>
                {
                    using Pooled d = Distances(terms, n, r.Rows, p => terms.Levels[terms.First + p]);
                    RealPoles.AddFlowed(r, d.View, flow, sum);
                }
            )
            .Mirrored();

    /// <summary>From the poles of n to an energy for each row.</summary>
    private static Pooled Distances(Couplings terms, int n, int rows, Func<int, double> energy)
    {
        double[] positions = new double[terms.Width];
        terms.Positions(n, positions);
        var distances = new Pooled(rows, terms.Width);
        for (int p = 0; p < rows; p++)
        {
            distances.View.Row(p).Fill(energy(p));
            Vectors.AddScaled<double>(-1, positions, distances.View.Row(p));
        }
        return distances;
    }

    /// <summary>R d / (d^2 + eta^2).</summary>
    [MethodImpl(Simd.Hot)]
    private static Pooled Divided(Couplings terms, int n, Dense<double> r, Func<int, double> energy, double eta)
    {
        Pooled t = Distances(terms, n, r.Rows, energy);
        for (int p = 0; p < r.Rows; p++)
        {
            Span<Vector<double>> d = MemoryMarshal.Cast<double, Vector<double>>(t.View.Row(p)),
                from = MemoryMarshal.Cast<double, Vector<double>>(r.Row(p));
            for (int m = 0; m < d.Length; m++)
                d[m] = from[m] * d[m] / (d[m] * d[m] + new Vector<double>(eta * eta + 1e-200));
        }
        return t;
    }

    [MethodImpl(Simd.Hot)]
    private static void AddValues(Couplings terms, int n, Dense<double> r, Complex[] points, Dense<double> sum)
    {
        double[] positions = new double[terms.Width];
        terms.Positions(n, positions);
        using Pooled propagators = new(sum.Rows, Chunk),
            residues = new(sum.Columns, Chunk);
        for (int at = 0; at < r.Columns; at += Chunk)
        {
            int count = Math.Min(Chunk, r.Columns - at);
            Dense<double> g = propagators.As(sum.Rows, count),
                w = residues.As(sum.Columns, count).Cleared();
            for (int i = 0; i < points.Length; i++)
            {
                Span<double> real = g.Row(2 * i),
                    imaginary = g.Row(2 * i + 1);
                (double x, double y) = (points[i].Real, points[i].Imaginary);
                for (int m = 0; m < real.Length; m++)
                {
                    double d = x - positions[at + m],
                        inverse = 1 / (d * d + y * y);
                    (real[m], imaginary[m]) = (d * inverse, -y * inverse);
                }
            }
            for (int p = 0; p < r.Rows; p++)
                Columns.AddScaled(r.Part(0, at, p + 1, count), r.Row(p).Slice(at, count), w.RowRange(p * (p + 1) / 2, p + 1));
            Product.Accumulate(1, g, w, sum, ProductForm.TransposeRight);
        }
    }
}
