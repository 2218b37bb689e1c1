using System.Runtime.CompilerServices;

namespace Gf.Typed;

/// <summary>
/// A stand-in for a tail that is known exactly on both axes: T(z) = sum_j (z E_j + O_j) / (z^2 - b_j^2), with six pairs
/// of poles that match twelve moments. Powers of 1 / z would do the same, but at low temperature they are huge at the
/// first frequencies and cancel. The poles are Chebyshev points up to an eighth of the cutoff, where the error of the
/// thirteenth moment and the rounding in the weights balance. They depend on the meshes alone, so their tables are kept.
/// </summary>
internal sealed unsafe class TailPoles
{
    public const int Pairs = 6;

    private readonly double[] poles = new double[Pairs];

    // Row j holds the coefficients of Lagrange's polynomial in b^2 that is 1 at b_j^2.
    private readonly Dense<double> lagrange = new(Pairs, Pairs);
    private readonly double beta;
    private readonly int sign;

    public TailPoles(double beta, int sign, double cutoff)
    {
        (this.beta, this.sign) = (beta, sign);
        for (int j = 0; j < Pairs; j++)
            poles[j] = cutoff / 8 * double.SinPi((j + 0.5) / (2 * Pairs));
        for (int j = 0; j < Pairs; j++)
        {
            Span<double> polynomial = lagrange.Row(j);
            polynomial[0] = 1;
            foreach (double other in poles.Where((_, l) => l != j))
                for (int l = Pairs - 1; l >= 0; l--)
                    polynomial[l] =
                        ((l > 0 ? polynomial[l - 1] : 0) - other * other * polynomial[l]) / (poles[j] * poles[j] - other * other);
        }
    }

    /// <summary>The sum of six table entries times six rows of weights, which lie <paramref name="stride"/> apart.</summary>
    [MethodImpl(Simd.Inline)]
    public static TLanes Combine<TLanes>(double* table, double* weights, nint stride)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes first = TLanes.All(table[0]) * TLanes.Load(weights),
            second = TLanes.All(table[1]) * TLanes.Load(weights + stride);
        first = TLanes.MultiplyAdd(TLanes.All(table[2]), TLanes.Load(weights + 2 * stride), first);
        second = TLanes.MultiplyAdd(TLanes.All(table[3]), TLanes.Load(weights + 3 * stride), second);
        first = TLanes.MultiplyAdd(TLanes.All(table[4]), TLanes.Load(weights + 4 * stride), first);
        return first + TLanes.MultiplyAdd(TLanes.All(table[5]), TLanes.Load(weights + 5 * stride), second);
    }

    /// <summary>1 / ((iw)^2 - b_j^2) for each frequency.</summary>
    [MethodImpl(Simd.Hot)]
    public double[] FrequencyTable(double[] frequencies)
    {
        double[] table = new double[frequencies.Length * Pairs];
        for (int n = 0; n < frequencies.Length; n++)
            for (int j = 0; j < Pairs; j++)
                table[n * Pairs + j] = -1 / (frequencies[n] * frequencies[n] + poles[j] * poles[j]);
        return table;
    }

    /// <summary>exp(-b_j tau) / (1 - sign exp(-beta b_j)) for each time, until the slowest has died out.</summary>
    [MethodImpl(Simd.Hot)]
    public double[] DecayTable(int steps)
    {
        int reach = 1 + (int)Math.Min(steps, 50 * steps / (beta * poles[0]));
        double[] table = new double[reach * Pairs];
        for (int j = 0; j < Pairs; j++)
        {
            double occupation = 1 / (1 - sign * Math.Exp(-beta * poles[j]));
            for (int i = 0; i < reach; i++)
                table[i * Pairs + j] = occupation * Math.Exp(-poles[j] * (beta * i / steps));
        }
        return table;
    }

    /// <summary>
    /// Four groups of six rows, with a column for each matrix element: i E and O for the frequency table, then the
    /// weights of the decay from tau = 0 and of the decay from tau = beta.
    /// </summary>
    public Dense<Complex> Weights(Tail tail)
    {
        int area = tail.Constant.Data.Length;
        var weights = new Dense<Complex>(4 * Pairs, area);
        for (int j = 0; j < Pairs; j++)
        {
            Span<Complex> e = weights.Row(j),
                o = weights.Row(Pairs + j);
            for (int k = 1; k <= Math.Min(tail.Order, 2 * Pairs); k++)
                Vectors.AddScaled<Complex>(lagrange[j, (k - 1) / 2], tail.Moment(k).Data, k % 2 == 1 ? e : o);
            for (int a = 0; a < area; a++)
            {
                weights[2 * Pairs + j, a] = -0.5 * (e[a] + o[a] / poles[j]);
                weights[3 * Pairs + j, a] = 0.5 * sign * (e[a] - o[a] / poles[j]);
                e[a] *= Complex.ImaginaryOne;
            }
        }
        return weights;
    }
}
