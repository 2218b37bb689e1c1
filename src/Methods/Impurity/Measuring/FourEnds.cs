using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>
/// The vertices that can be each operator of one element of the two-particle function, with the parts of M between them. These forms do not
/// factorise, and cost the fourth power of the number of lines.
/// </summary>
internal readonly record struct FourEnds(
    double[][] Times,
    Dense<Complex>? M21,
    Dense<Complex>? M43,
    Dense<Complex>? M23,
    Dense<Complex>? M41
)
{
    /// <summary>The bins at the ends of an axis are half as wide.</summary>
    [MethodImpl(Simd.Hot)]
    public void AddInTime(Complex weight, int points, Span<Complex> sums)
    {
        for (int l = 0; l < Times[3].Length; l++)
        {
            (int Bin, double Factor)[] first = Bins(0, l, points),
                second = Bins(1, l, points),
                third = Bins(2, l, points);
            for (int i = 0; i < first.Length; i++)
                for (int j = 0; j < second.Length; j++)
                    for (int k = 0; k < third.Length; k++)
                        sums[(first[i].Bin * points + second[j].Bin) * points + third[k].Bin] +=
                            weight * (first[i].Factor * second[j].Factor * third[k].Factor) * Value(i, j, k, l);
        }
    }

    /// <summary>
    /// The sum over v and v' of T_l(v + W / 2) G2(W, v, v') T_l'(v' + W / 2)*, where T_l is the transform of sqrt(2l + 1) P_l / beta. It turns
    /// each of two differences of times into the argument of a polynomial.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public void AddInLegendre(Complex weight, int bosonic, int count, bool particleParticle, Span<Complex> sums)
    {
        (double[] first, double[] p, double[] q, double[] last) = (
            Times[0],
            Times[particleParticle ? 2 : 1],
            Times[particleParticle ? 1 : 2],
            Times[3]
        );
        var values = new Dense<Complex>(first.Length * p.Length, last.Length * q.Length);
        if (values.Data.Length == 0)
            return;
        for (int row = 0; row < values.Rows; row++)
            for (int column = 0; column < values.Columns; column++)
            {
                (int i, int x, int l, int y) = (row / p.Length, row % p.Length, column / q.Length, column % q.Length);
                values[row, column] = weight * (particleParticle ? Value(i, y, x, l) : Value(i, x, y, l));
            }
        int turn = particleParticle ? -1 : 1;
        Dense<Complex> left = Product.Of(Polynomials(first, p, bosonic, count, 1, turn), values),
            right = Polynomials(last, q, bosonic, count, -1, -turn);
        for (int row = 0; row < left.Rows; row++)
            for (int l = 0; l < count; l++)
                sums[row * count + l] += Vectors.Dot<Complex>(left.Row(row), right.Row(row / count * count + l));
    }

    /// <summary>By W and l, for all pairs of times: sqrt(2l + 1) P_l(x) exp(i W (sign x / 2 + turn origin)), where x is their antiperiodic difference.</summary>
    [MethodImpl(Simd.Hot)]
    private static Dense<Complex> Polynomials(double[] times, double[] origins, int bosonic, int count, int sign, int turn)
    {
        (var table, double[] legendre) = (new Dense<Complex>((2 * bosonic - 1) * count, times.Length * origins.Length), new double[count]);
        for (int pair = 0; pair < table.Columns; pair++)
        {
            double origin = origins[pair % origins.Length],
                difference = times[pair / origins.Length] - origin,
                x = difference < 0 ? difference + 1 : difference;
            LegendrePolynomials.OnUnitInterval(x, legendre);
            for (int l = 0; l < count; l++)
                legendre[l] *= Math.Sqrt(2 * l + 1) * (difference < 0 ? -1 : 1);
            Complex step = Elementary.Turn(sign * x + 2 * turn * origin),
                phase = Elementary.Turn((1 - bosonic) * (sign * x + 2 * turn * origin));
            for (int m = 0; m < 2 * bosonic - 1; m++, phase *= step)
                for (int l = 0; l < count; l++)
                    table[m * count + l, pair] = legendre[l] * phase;
        }
        return table;
    }

    [MethodImpl(Simd.Inline)]
    private Complex Value(int i, int j, int k, int l) =>
        (M21 is { } a && M43 is { } b ? a[j, i] * b[l, k] : 0) - (M23 is { } c && M41 is { } d ? c[j, k] * d[l, i] : 0);

    private (int Bin, double Factor)[] Bins(int which, int last, int points)
    {
        double origin = Times[3][last];
        return Array.ConvertAll(Times[which], time =>
        {
            int bin = (int)((time < origin ? time - origin + 1 : time - origin) * (points - 1) + 0.5);
            return (bin, (time < origin ? -1.0 : 1) * (bin == 0 || bin == points - 1 ? 2 : 1));
        });
    }
}
