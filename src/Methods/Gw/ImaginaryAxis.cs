using LanguageExt;

namespace Gf.Typed.Gw;

/// <summary>
/// W from P and its slope at a few imaginary frequencies, spread over the range of the transition energies. The matrix P is continued by the
/// rational function with the fewest real poles that passes through them, which keeps W and Sigma causal. Time grows as the fourth power of the size.
/// </summary>
public sealed record ImaginaryAxis : FrequencyTreatment
{
    /// <summary>The misfit that sound poles stay below, in units of the tolerance.</summary>
    private const double Expected = 3;

    /// <summary>The error of P that is accepted, from 1e-7 to 1e-2. A smaller one takes more frequencies and more poles.</summary>
    public double Tolerance
    {
        get;
        init => field = Require.Between(value, 1e-7, 1e-2, nameof(Tolerance));
    } = 1e-5;

    private Samples? Fixed { get; init; }

    internal override double Poles(int auxiliary, double transitions) => Math.Min(transitions, -0.8 * Math.Log10(Tolerance) * auxiliary);

    internal override Fin<Screening> Screen(Transitions transitions)
    {
        double[] frequencies = Fixed is null
            ? Frequencies(transitions.Gaps.Min(), transitions.Gaps.Max())
            : [.. Fixed.All.Select(one => one.Frequency)];
        using var loan = new Loan();
        Dense<double>[] sums = transitions.Sums(
            [.. from w in frequencies from power in (int[])[1, 2] select Transitions.Resolvent(w * w, power)],
            loan
        );

        // Columns that are nearly dependent magnify rounding. That shows in the misfit, and fewer of them then do better.
        Screening best = Continued(transitions, frequencies, sums, Tolerance, Fixed);
        for (double looser = Fixed is null ? 3 * Tolerance : Tolerance; best.Misfit > Expected * looser && looser < 1e-2; looser *= 3)
            if (Continued(transitions, frequencies, sums, looser, null) is var other && other.Misfit < best.Misfit)
                best = other;
        return best;
    }

    internal override FrequencyTreatment Like(Samples? samples) => this with { Fixed = samples };

    private protected override double Working(int auxiliary, double transitions, int orbitals)
    {
        double poles = Poles(auxiliary, transitions);
        return -3.6 * Math.Log10(Tolerance) * auxiliary * auxiliary + poles * (1.6 * poles + 5.0 * auxiliary);
    }

    private static Screening Continued(Transitions transitions, double[] frequencies, Dense<double>[] sums, double tolerance, Samples? only)
    {
        using var loan = new Loan();
        var loewner = new Loewner(transitions.Size, loan);
        (double, int[])[] chosen =
        [
            .. frequencies.Select(
                (w, k) =>
                    (
                        w,
                        loewner.Add(
                            w * w,
                            sums[2 * k],
                            sums[2 * k + 1],
                            (only is null ? 1 : 0.01) * tolerance / (4 * w * w + 1),
                            only?.All[k].Pivots
                        )
                    )
            ),
        ];
        (Dense<double> squares, Dense<double> u) = loewner.Realisation();

        // No pole lies below the least transition, except by rounding.
        Screening screening = Screening.Of(transitions, squares, u, Math.Pow(transitions.Gaps.Min(), 2) / 2);
        return new(screening, new(chosen), frequencies.Select((w, k) => screening.MisfitAt(w, sums[2 * k])).Max());
    }

    /// <summary>Even steps of u in w = least sinh u, from zero. The error falls exponentially with their number.</summary>
    private double[] Frequencies(double least, double most)
    {
        double end = Math.Asinh(0.5 * most / least);
        int steps = Math.Max(1, (int)Math.Ceiling(end * -Math.Log(Tolerance) / 12));
        return [.. Enumerable.Range(0, steps + 1).Select(k => least * Math.Sinh(end * k / steps))];
    }
}
