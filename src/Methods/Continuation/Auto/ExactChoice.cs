using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>What <see cref="Auto"/> does with data that are more precise than a fit on a grid can use.</summary>
internal static class ExactChoice
{
    /// <summary>The noise, relative to the largest value, up to which rational functions come closer than MaxEnt.</summary>
    private const double RationalUpTo = 3e-12;

    /// <summary>The factor that makes the band hold two thirds of the drawn spectra of the tests.</summary>
    private const double Calibration = 0.55;

    /// <summary>Null if MaxEnt is the better choice after all.</summary>
    public static Approximation? Of(Problem problem, int seed, List<string> reasons)
    {
        FrequencyData data = problem.Frequencies;
        double noise = data.Errors[0] / Vectors.LargestModulus<Complex>(data.Values.Data);
        reasons.Add(Invariant($"The data show next to no noise; they are good to {noise:G1} of the largest value."));
        if (new Pes { Seed = seed }.ToAllDigits(problem) is { Evidence: { Misfit: < 3 } evidence } poles)
        {
            reasons.Add($"Real poles ({evidence.Order}) fit all digits, so the spectrum is discrete.");
            return poles;
        }
        reasons.Add("A few real poles do not fit all digits.");
        if (noise > RationalUpTo)
            return null;

        Fin<Approximation> Rational(Problem scalar) => Combined(scalar, seed, problem.Size == 1 ? reasons : []);
        if (
            (problem.Size == 1 ? Rational(problem) : Polarisation.Of(problem, new Auto(), Rational)).Match<Approximation?>(
                result => result,
                _ => null
            ) is
            { Evidence.Causal: true } rational
        )
        {
            reasons.Add(
                Invariant($"The result is causal from {rational.Eta:G2} above the axis; nearer to it, negative parts are cut off.")
            );
            return rational.Widened(Calibration) with { Values = z => NotNegative(rational.Values(z), problem.Size), Poles = null };
        }
        reasons.Add("The rational functions are not causal near the axis, and are dropped.");
        if (
            problem.Size == 1
            || new Caratheodory { Seed = seed }
                .Run(problem)
                .Match<Approximation?>(result => result, _ => null)
                is not { Evidence.Misfit: < 3 } schur
        )
            return null;
        reasons.Add("Carathéodory's function is causal by construction, and fits.");
        return schur;
    }

    /// <summary>Padé and AAA, each as far as it is causal and predicts the lowest frequency from the others.</summary>
    private static Fin<Approximation> Combined(Problem problem, int seed, List<string> reasons)
    {
        FrequencyData data = problem.Frequencies,
            rest = data.Picked([.. Enumerable.Range(1, data.Z.Length - 1)]) with { IsTrial = true };
        double furthest = CausalityProbe.Ceiling(problem);
        (string Name, Func<FrequencyData, Interpolant> Fit)[] methods = [("pade", new Pade().Fit(problem)), ("aaa", Aaa.Fit(problem))];
        List<(Approximation Result, double Miss)> kept = [];
        foreach ((string name, Func<FrequencyData, Interpolant> fit) in methods)
        {
            if (
                rest.Z.Length < 3
                || Interpolant.Approximate(name, problem, fit, seed).Match<Approximation?>(result => result, _ => null)
                    is not { Evidence: { Causal: true, Misfit: < 3 } } result
                || result.Eta > furthest
            )
            {
                reasons.Add($"{name} is not causal, or misses the data.");
                continue;
            }
            kept.Add((result, Math.Max(data.Errors[0], (fit(rest).Values([data.Z[0]])[0, 0] - data.Values[0, 0]).Magnitude)));
            reasons.Add(Invariant($"{name} is causal, and predicts the lowest frequency from the others to {kept[^1].Miss:G1}."));
        }
        static double Trust(double miss) => 1 / Math.Sqrt(miss);
        return kept.Count > 0
            ? Approximation.Mixture([.. kept.Select(one => (one.Result, Trust(one.Miss) / kept.Sum(other => Trust(other.Miss))))])
            : new Failure(Cause.NoSolution, "no rational function is causal.");
    }

    private static Dense<Complex> NotNegative(Dense<Complex> values, int n)
    {
        for (int i = 0; i < values.Rows; i++)
        {
            if (n == 1)
                values[i, 0] = new(values[i, 0].Real, Math.Min(0, values[i, 0].Imaginary));
            else
                Vectors.AddScaled<Complex>(
                    new(0, -1),
                    new Matrix([.. values.Row(i)], n, n).ImaginaryPart().Apply(gain => Math.Max(0, gain.Real)).Data,
                    values.Row(i)
                );
        }
        return values;
    }
}
