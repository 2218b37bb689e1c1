namespace Gf.Typed;

/// <summary>
/// G(iw) at any w, with its error. The fitted poles give it wherever the Matsubara frequencies lie close on the scale of w.
/// Between and below the first ones no linear rule can, so there a continued fraction through them takes over, of the order
/// that changes least with the next order and with noise. Frequencies are beta w, and values are G / beta.
/// </summary>
internal sealed class OffGridValues
{
    private const int MostOrder = 24;
    private const int Perturbations = 6;

    private readonly int parity;

    // For each sign of w, each choice of points and each element: the fraction through the fitted values, and perturbed ones.
    private readonly Lazy<ThieleFraction[][][]>[] fractions;

    public OffGridValues(PoleFit poles, int parity)
    {
        (Poles, this.parity) = (poles, parity);
        fractions = [new(() => [Fractions(1, false), Fractions(1, true)]), new(() => [Fractions(-1, false), Fractions(-1, true)])];
    }

    public PoleFit Poles { get; }

    /// <summary>Fills in every element, and returns the largest error.</summary>
    public double At(double w, Span<Complex> values)
    {
        if (w == 0 && parity == 1)
            throw new ArgumentException("A fermionic function has no value at the frequency 0, where it meets the real axis.");
        Complex[] factors = Factors(w);
        Poles.Fit.C.CombineRows(factors).CopyTo(values);

        // Beyond this the poles are exact to rounding.
        if (w == 0 || Math.Abs(w) > MostOrder * Math.PI)
            return Poles.Fit.Noise;
        double linear = Poles.Fit.Uncertainty(factors),
            worst = 0;
        for (int element = 0; element < values.Length; element++)
        {
            (Complex value, double error) = fractions[w > 0 ? 0 : 1]
                .Value.Select(choice => Rational(choice[element], w))
                .MinBy(result => result.Error);
            if (error < linear)
                values[element] = value;
            worst = Math.Max(worst, error < linear ? error : linear);
        }
        return worst;
    }

    private static (Complex Value, double Error) Rational(ThieleFraction[] family, double w)
    {
        var values = new Dense<Complex>(family.Length, MostOrder);
        for (int i = 0; i < family.Length; i++)
            family[i].Evaluate([new(0, w)], [.. Enumerable.Range(1, MostOrder)], values.Row(i));
        return (
            from n in Enumerable.Range(1, MostOrder - 3)
            let error = (
                from i in Enumerable.Range(0, family.Length)
                from next in Enumerable.Range(n, 3)
                select (values[i, next] - values[0, n]).Magnitude
            ).Average()
            select (values[0, n], Error: double.IsFinite(error) ? error : double.MaxValue)
        ).MinBy(choice => choice.Error);
    }

    private Complex[] Factors(double w) =>
        [.. Poles.Poles.Poles.Select(x => x == 0 && w == 0 ? -0.5 : (parity == 1 ? 1 : Math.Tanh(x / 2)) / new Complex(-x, w))];

    /// <summary>
    /// Frequencies of one sign suit a continuous spectrum, and those of both signs discrete poles. The bosonic point at zero may hold a pole at zero, and is left out. Both signs and all elements get the same
    /// perturbations, conjugated, so that G(-iw) = G(iw)^H survives.
    /// </summary>
    private ThieleFraction[][] Fractions(int sign, bool bothSigns)
    {
        double[] ks =
        [
            .. Enumerable
                .Range(0, MostOrder)
                .Select(n => bothSigns ? (n % 2 == 0 ? sign : -sign) * (2.0 * (n / 2 + 1) - parity) : sign * (2.0 * (n + 1) - parity)),
        ];
        Complex[] points = [.. ks.Select(k => new Complex(0, Math.PI * k))];
        Dense<Complex> values = Poles.Function.AtFrequencies(ks);
        var random = new Random(1);
        double Draw() => Math.Sqrt(6) * Poles.Fit.Noise * (random.NextDouble() - 0.5);
        Complex[][] shifts =
        [
            new Complex[MostOrder],
            .. Enumerable.Range(0, Perturbations).Select(_ => Array.ConvertAll(ks, _ => new Complex(Draw(), sign * Draw()))),
        ];
        return
        [
            .. Enumerable
                .Range(0, values.Columns)
                .Select(element =>
                    Array.ConvertAll(shifts, shift => new ThieleFraction(points, [.. shift.Select((by, i) => values[i, element] + by)]))
                ),
        ];
    }
}
