using System.Runtime.CompilerServices;
using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// The fewest complex poles that reproduce the data to their precision, shared by all elements of a matrix (Zhang and Gull, Phys. Rev. B 110,
/// 035154; Zhang, Yu and Gull, Phys. Rev. B 110, 235131). Causality is tested, not imposed.
/// </summary>
public sealed record MinimalPole : ContinuationMethod
{
    private const int MostPoints = 256,
        Moments = 240,
        Angles = 2048;

    /// <summary>The number of poles, from 1 to 60; by default it follows from the noise.</summary>
    public int? Count
    {
        get;
        init => field = value is { } count ? Require.Between(count, 1, 60, nameof(Count)) : null;
    }

    private protected override Fin<Approximation> Continue(Problem problem)
    {
        if (problem.Data.Kernel.Kernel is MatsubaraKernel { Frequencies: [.., var c, var d] all } && d - c > 1.5 * (all[1] - all[0]))
            return new Failure(Cause.UnsuitableData, "minimal-pole needs evenly spaced frequencies. Leave out the noise, and a sparse mesh is made dense.");
        double reach = 4 * Math.Max(problem.Survey.Bulk.Max, -problem.Survey.Bulk.Min);
        return Interpolant.Approximate("minimal-pole", problem, data => Interpolant.Through(data.Thinned(), Positions(Even(data, reach), problem.IsExact)), Seed);
    }

    /// <summary>Evenly spaced points that reach past the spectrum, up to where the noise has grown tenfold.</summary>
    private static FrequencyData Even(FrequencyData data, double reach)
    {
        int usable = Math.Max(Math.Min(20, data.Z.Length), data.Errors.TakeWhile(error => error < 10 * data.Errors[0]).Count()),
            stride = Math.Max(1, Math.Min(usable, data.Z.Count(z => z.Imaginary < reach)) / MostPoints);
        return data.Picked([.. Enumerable.Range(0, Math.Min(MostPoints, usable / stride)).Select(i => i * stride)]);
    }

    /// <summary>
    /// A sum of exponentials through the data gives the function on the whole interval of their frequencies. The map z = i middle + half (u - 1 / u) / 2
    /// opens that interval to the unit circle, and moves all poles inside. So the moments on the circle are a sum of their powers.
    /// </summary>
    private IEnumerable<Complex> Positions(FrequencyData data, bool exact)
    {
        double noise = Math.Sqrt(data.Errors.Average(error => error * error));
        var signal = new Esprit(data.Values, noise);
        Func<double[], Dense<Complex>> curve = Exponentials(data.Values, signal.Ratios(signal.Rank)),
            coarser = Exponentials(data.Values, signal.Ratios(signal.Rank - 1));

        // Between the lowest frequencies the function varies too fast. The interval starts where two orders agree no worse than further up.
        int last = data.Z.Length - 1;
        double[] between = [.. Enumerable.Range(0, last).Select(n => n + 0.5)];
        (Dense<Complex> fine, Dense<Complex> coarse) = (curve(between), coarser(between));
        double[] gaps = [.. between.Select((_, n) => Enumerable.Range(0, fine.Columns).Max(j => (fine[n, j] - coarse[n, j]).Magnitude))];
        double allowed = Math.Max(gaps[(last / 4)..].Max(), noise) * 1000;
        int first = Array.FindIndex(gaps, gap => gap <= allowed);

        // The moments average the noise, but not the smooth error of the exponentials that is left in exact data.
        var moments = new Esprit(OnCircle(curve, first, last), noise * (exact ? 0.5 : 0.05));
        Complex middle = (data.Z[first] + data.Z[last]) / 2;
        double half = (data.Z[last] - data.Z[first]).Imaginary / 2;
        return moments.Ratios(Count ?? moments.Rank).Where(u => u.Magnitude is > 1e-9 and < 1).Select(u => middle + half * (u - 1 / u) / 2);
    }

    /// <summary>The least-squares sum with these ratios, as a function of the index. A growing term counts from the last point.</summary>
    private static Func<double[], Dense<Complex>> Exponentials(Dense<Complex> values, Complex[] ratios)
    {
        Complex[] rates = [.. ratios.Select(ratio => Complex.Log(ratio == 0 ? 1e-30 : ratio))];
        Dense<Complex> Terms(double[] x) => Matrix.Create(x.Length, rates.Length, (i, p) => Complex.Exp(rates[p] * (rates[p].Real > 0 ? x[i] - values.Rows : x[i]))).View;
        var fit = new LeastSquares<Complex>(rates.Length, values.Columns);
        fit.Add(Terms([.. Enumerable.Range(0, values.Rows).Select(n => (double)n)]), values);
        Dense<Complex> coefficients = fit.WithRidge([.. rates.Select(_ => 1e-16)]).Solve();
        return x => Product.Of(Terms(x), coefficients);
    }

    /// <summary>The mean of f(sin t) exp(i (k + 1) t), by the trapezoid rule.</summary>
    [MethodImpl(Simd.Hot)]
    private static Dense<Complex> OnCircle(Func<double[], Dense<Complex>> curve, int first, int last)
    {
        Complex[] roots = [.. Enumerable.Range(0, Angles).Select(j => new Complex(double.CosPi(2.0 * j / Angles), double.SinPi(2.0 * j / Angles)))];
        var phases = new Dense<Complex>(Moments, Angles);
        for (int k = 0; k < Moments; k++)
            for (int j = 0; j < Angles; j++)
                phases[k, j] = roots[(k + 1) * j % Angles] / Angles;
        return Product.Of(phases, curve([.. roots.Select(u => first + (last - first) * (1 + u.Imaginary) / 2)]));
    }
}
