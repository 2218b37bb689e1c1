using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>Delta(tau) as cubics on as few cells as give nine digits, so that it stays in the cache.</summary>
internal sealed class HybridizationTable<T>
    where T : unmanaged, INumberBase<T>
{
    private const int FewestBits = 4,
        MostBits = 18;

    private readonly T[] coefficients;
    private readonly int[] starts;
    private readonly int flavours,
        shift;
    private readonly double perTick;

    public HybridizationTable(Diagrams diagrams)
    {
        ImpurityProblem problem = diagrams.Problem;
        (flavours, starts) = (diagrams.Flavours, new int[diagrams.Flavours * diagrams.Flavours]);
        (int A, int B, Complex[] Values)[] elements =
        [
            .. from family in diagrams.Families.Members
            from a in family
            from b in family
            let delta = problem.HybridizationInTime[problem.Flavours[a].Block]
            select (a, b, delta.Element(problem.Flavours[a].Orbital, problem.Flavours[b].Orbital).Data),
        ];
        Size = elements.Max(element => Vectors.LargestModulus<Complex>(element.Values));
        int bits = elements.Max(element => Bits(element.Values, 1e-9 * Size));
        (shift, perTick) = (Vertex.PeriodBits - bits, Math.ScaleB(1, bits - Vertex.PeriodBits));

        // Flavours that no line joins share a table of zeros at the start.
        coefficients = new T[(elements.Length + 1) * 4 << bits];
        foreach ((int e, (int a, int b, Complex[] values)) in elements.Index())
        {
            starts[a * flavours + b] = (e + 1) * 4 << bits;
            for (int cell = 0; cell < 1 << bits; cell++)
                foreach ((int power, Complex c) in Cubic(values, bits, cell).Index())
                    coefficients[starts[a * flavours + b] + 4 * cell + power] = Scalar.Narrowed<T>(c);
        }
    }

    /// <summary>The largest element.</summary>
    public double Size { get; }

    /// <summary>Delta_ab at the time of the creator of a, less that of the annihilator of b.</summary>
    [MethodImpl(Simd.Inline)]
    public T Between(int a, int b, long difference)
    {
        long time = Vertex.Wrapped(difference);
        double x = (time & ((1L << shift) - 1)) * perTick;
        ReadOnlySpan<T> c = coefficients.AsSpan(starts[a * flavours + b] + 4 * (int)(time >> shift), 4);
        return Scalar.Times(Scalar.Times(c[3], x) + c[2], x * x * Sign(difference))
            + Scalar.Times(Scalar.Times(c[1], x) + c[0], Sign(difference));
    }

    [MethodImpl(Simd.Inline)]
    private static double Sign(long difference) => (difference >> 63) | 1;

    /// <summary>Noisy data end with a cell for each point.</summary>
    private static int Bits(Complex[] values, double tolerance)
    {
        int bits = FewestBits;
        for (int cell = 0; cell < 1 << bits && bits < MostBits && 1 << bits < values.Length; cell++)
        {
            Complex[] c = Cubic(values, bits, cell);
            const double X = 0.13;
            if ((c[0] + X * (c[1] + X * (c[2] + X * c[3])) - At(values, Math.ScaleB(cell + X, -bits))).Magnitude > tolerance)
                (bits, cell) = (bits + 1, -1);
        }
        return bits;
    }

    private static Complex[] Cubic(Complex[] values, int bits, int cell)
    {
        Complex Y(int third) => At(values, Math.ScaleB(cell + third / 3.0, -bits));
        (Complex p, Complex q, Complex r, Complex s) = (Y(0), Y(1), Y(2), Y(3));
        return [p, -5.5 * p + 9 * q - 4.5 * r + s, 9 * p - 22.5 * q + 18 * r - 4.5 * s, 4.5 * (s - p) + 13.5 * (q - r)];
    }

    /// <summary>Lagrange's polynomial through the four nearest points.</summary>
    [MethodImpl(Simd.Hot)]
    private static Complex At(Complex[] values, double fraction)
    {
        double x = fraction * (values.Length - 1);
        int count = Math.Min(4, values.Length),
            first = Math.Clamp((int)x - 1, 0, values.Length - count);
        Complex sum = 0;
        for (int i = 0; i < count; i++)
        {
            double weight = 1;
            for (int j = 0; j < count; j++)
                weight *= i == j ? 1 : (x - first - j) / (i - j);
            sum += weight * values[first + i];
        }
        return sum;
    }
}
