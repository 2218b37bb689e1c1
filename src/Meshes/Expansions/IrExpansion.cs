namespace Gf.Typed;

/// <summary>f_l(t) = u_l(t), the left singular functions of the kernel with s_l >= epsilon s_0.</summary>
internal sealed class IrExpansion(double cutoff, double epsilon) : Expansion
{
    public KernelSve Sve { get; } = new(cutoff, epsilon);

    public override int Size => Sve.Values.Length - 2;

    public override double Cutoff => cutoff;

    /// <summary>Epsilon bounds a mean square; at the ends of the interval the functions grow as sqrt(cutoff).</summary>
    public override double Accuracy => Math.Max(epsilon, 1e-14) * Math.Max(100, Math.Sqrt(cutoff));

    public override double[] OrthogonalWeights(FineTimes times) => times.Weights;

    public override double Typical(int l) => Sve.Values[l];

    public override double Unit(double beta) => 1 / Math.Sqrt(beta);

    /// <summary>The next term if G_l / s_l stays as in the last two: at the end of the interval, or in the mean square.</summary>
    public override double Truncation(double[] sizes) =>
        Sve.Values[Size]
        * Enumerable.Range(0, Size).TakeLast(2).Max(l => sizes[l] / Sve.Values[l])
        * Math.Max(Math.Abs(Sve.Times.At(Sve.U, 0)[Size]), 1 / Vectors.Norm<double>(sizes));

    /// <summary>v_l(x).</summary>
    public double[] AtEnergy(double x) =>
        [.. Sve.Energies.At(Sve.V, Math.Abs(x)).Take(Size).Select((v, l) => x < 0 && l % 2 == 1 ? -v : v)];

    public override Dense<Complex> AtFrequencies(ReadOnlySpan<double> ks) => Transforms(0, Size, ks);

    /// <summary>The zeros of the first function that is left out.</summary>
    public override double[] SamplingTimes()
    {
        Dense<double> next = Sve.U.Part(0, Size, Sve.U.Rows, 1);
        double At(double t) => Sve.Times.At(next, t)[0];
        IEnumerable<double> zeros = SignChanges(Sve.Times.Nodes, Array.ConvertAll(Sve.Times.Nodes, At), At, (a, b) => (a + b) / 2);
        return Fraction.Mirrored(Size % 2 == 1 ? zeros.Append(0.5) : zeros);
    }

    /// <summary>Where the transform of the first left-out function with an imaginary one changes its sign.</summary>
    public override double[] SamplingFrequencies(int parity)
    {
        int next = Size + (Size + parity + 1) % 2;
        double[] At(ReadOnlySpan<double> ks) => [.. Transforms(next, 1, ks).Data.Select(value => value.Imaginary)];
        double[] k = Frequencies(parity, 10 * cutoff + 2 * next * next, 0.05),
            values = At(k);

        // At the lowest frequencies the sign alternates, but the values can be below rounding.
        int clear = Array.FindIndex(values, value => Math.Abs(value) > 1e-12);
        double[] positive =
        [
            .. k[..clear],
            .. SignChanges(k[clear..], values[clear..], x => At([x])[0], (a, b) => a + 2 * Math.Floor((b - a) / 4)),
        ];
        return BothSigns(positive);
    }

    protected override void AtTime(double fraction, Span<double> row)
    {
        Sve.Times.At(Sve.U, Math.Abs(fraction)).AsSpan(0, Size).CopyTo(row);
        for (int l = 1; double.IsNegative(fraction) && l < row.Length; l += 2)
            row[l] = -row[l];
    }

    /// <summary>The last point before each change of sign, by bisection until no point lies in between.</summary>
    private static IEnumerable<double> SignChanges(
        double[] x,
        double[] values,
        Func<double, double> function,
        Func<double, double, double> between
    )
    {
        for (int i = 1; i < x.Length; i++)
        {
            if (values[i - 1] < 0 == values[i] < 0)
                continue;
            (double below, double above) = (x[i - 1], x[i]);
            while (between(below, above) is var middle && below < middle && middle < above)
                (below, above) = function(middle) < 0 == values[i] < 0 ? (below, middle) : (middle, above);
            yield return below;
        }
    }

    /// <summary>The second half of the interval gives the conjugate of the first, with the sign of (-1)^(k + l).</summary>
    private Dense<Complex> Transforms(int first, int count, ReadOnlySpan<double> ks)
    {
        Dense<double> half = Sve.Times.Fourier(Sve.U.Part(0, first, Sve.U.Rows, count), ks);
        var rows = new Dense<Complex>(ks.Length, count);
        for (int i = 0; i < ks.Length; i++)
            for (int l = 0; l < count; l++)
                rows[i, l] = ((long)ks[i] + first + l) % 2 == 0 ? 2 * half[2 * i, l] : new Complex(0, 2 * half[2 * i + 1, l]);
        return rows;
    }
}
