namespace Gf.Typed;

/// <summary>The integral of exp(s n) x(n) over n from 0, by each rule: a power series in w = exp(s), or what continues it.</summary>
internal static class TimeSums
{
    public static Complex[] Of(Complex[] x, Complex[] s, LaplaceRule rule, int order)
    {
        Complex[] w = [.. s.Select(Complex.Exp)],
            endless = [x[0] / 2, .. x[1..]];
        int last = x.Length - 1;
        Complex[] Ratio(Complex[] denominator, int degree) =>
            [.. Polynomial.At(Polynomial.Times(denominator, endless, degree + 1), w).Zip(Polynomial.At(denominator, w), Complex.Divide)];

        switch (rule)
        {
            case LaplaceRule.Linear:
                Complex[] starts = Polynomial.At(x[..^1], w),
                    ends = Polynomial.At(x[1..], w);
                return [.. s.Select((exponent, i) => Lines(exponent, starts[i], ends[i]))];
            case LaplaceRule.Trapezoid:
                return Polynomial.At([.. endless[..^1], x[^1] / 2], w);
            case LaplaceRule.Simpson:
                return Polynomial.At([.. x.Zip(SimpsonWeights(last), (value, weight) => weight * value)], w);
            case LaplaceRule.Pade:
                return Ratio(SeriesFit.Annihilator(endless, Math.Min(order, last / 2), last / 2 + 1), last / 2);
            case LaplaceRule.LinearPrediction:
                order = Math.Min(order, (last + 1) / 3);
                return Ratio(SeriesFit.Annihilator(x, order, order), last);
            case LaplaceRule.HermitePade:
                order = Math.Min(order, (last - 1) / 3);
                return [.. w.Select(new HermitePade(endless, (order, order, order)).At)];
            default:
                throw new ArgumentOutOfRangeException(nameof(rule), $"There is no rule {rule}.");
        }
    }

    /// <summary>The integral of exp(s u) ((1 - u) start + u end) from 0 to 1, by its series where the closed form cancels.</summary>
    private static Complex Lines(Complex s, Complex start, Complex end)
    {
        if (s.Magnitude > 1)
            return ((Complex.Exp(s) - 1 - s) * start + (Complex.Exp(s) * (s - 1) + 1) * end) / (s * s);
        Complex sum = 0,
            term = 0.5;
        for (int k = 0; k < 18; term *= s / (k + 3), k++)
            sum += term * (start + (k + 1) * end);
        return sum;
    }

    private static double[] SimpsonWeights(int intervals)
    {
        double[] weights = new double[intervals + 1];
        for (int n = 0; n < intervals;)
        {
            double[] panel = (intervals - n) switch
            {
                1 => [0.5, 0.5],
                3 => [3.0 / 8, 9.0 / 8, 9.0 / 8, 3.0 / 8],
                _ => [1.0 / 3, 4.0 / 3, 1.0 / 3],
            };
            Vectors.AddScaled<double>(1, panel, weights.AsSpan(n, panel.Length));
            n += panel.Length - 1;
        }
        return weights;
    }
}
