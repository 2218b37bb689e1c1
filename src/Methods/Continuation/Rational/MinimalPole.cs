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
        Angles = 1024;

    private static readonly Lazy<Dense<double>> Cosines = new(() =>
        new(
            [
                .. from k in Enumerable.Range(1, Moments)
                from j in Enumerable.Range(0, Angles)
                select double.CosPi(k * (j + 0.5) / Angles) / Angles,
            ],
            Moments,
            Angles
        )
    );

    private static readonly int[] Skipped = [0, 1, 3, 7];

    /// <summary>The number of poles, from 1 to 60; by default it follows from the noise.</summary>
    public int? PoleCount
    {
        get;
        init => field = value is { } count ? Require.Between(count, 1, 60, nameof(PoleCount)) : null;
    }

    private protected override Fin<Approximation> Continue(Problem problem)
    {
        if (problem.Data.Kernel.Kernel is MatsubaraKernel { Frequencies: [.., var c, var d] all } && d - c > 1.5 * (all[1] - all[0]))
            return new Failure(
                Cause.UnsuitableData,
                "minimal-pole needs evenly spaced frequencies. Leave out the noise, and a sparse mesh is made dense. "
                    + "A thinned one must be converted first."
            );
        double reach = 4 * Math.Max(problem.Survey.Bulk.Max, -problem.Survey.Bulk.Min);
        return Interpolant.Approximate(
            "minimal-pole",
            problem,
            all =>
            {
                FrequencyData data = all.Thinned();
                return Interpolant.Through(data, Positions(Even(all, reach), data, CausalityProbe.Ceiling(problem)));
            },
            Seed
        );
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
    private Complex[] Positions(FrequencyData even, FrequencyData data, double ceiling)
    {
        var signal = new Esprit(even.Values);
        double noise = Math.Sqrt(even.Errors.Average(error => error * error));
        Func<double[], Dense<Complex>> curve = Exponentials(even.Values, signal.Ratios(signal.Rank(noise))),
            coarser = Exponentials(even.Values, signal.Ratios(signal.Rank(noise) - 1));
        var columns = new PoleColumns(data.Z, data.Values, data.Errors, data.HasConstant ? 0 : -1);

        // Between the lowest frequencies the function varies too fast for the exponentials, as two orders show by their difference. How many
        // to leave out is told by the fit to the data.
        int last = even.Z.Length - 1;
        IEnumerable<PoleColumns.Fit> From(int first)
        {
            Dense<Complex> moments = OnCircle(curve, first, last),
                difference = OnCircle(coarser, first, last);
            Vectors.AddScaled<Complex>(-1, moments.Data, difference.Data);
            var powers = new Esprit(moments);
            (Complex middle, double half) = ((even.Z[first] + even.Z[last]) / 2, (even.Z[last] - even.Z[first]).Imaginary / 2);
            int rank = Math.Min(
                powers.Rank(Math.Max(noise / 30, Vectors.Norm<Complex>(difference.Data) / Math.Sqrt(difference.Data.Length) / 300)),
                (data.Z.Length - 1) / 2
            );
            return from count in PoleCount is { } given
                    ? [Math.Min(given, (data.Z.Length - 1) / 2)]
                    : new[] { rank, powers.Gap(rank) }.Distinct()
                   select columns.With([
                       .. powers.Ratios(count).Where(u => u.Magnitude is > 1e-9 and < 1).Select(u => middle + half * (u - 1 / u) / 2),
                ]);
        }
        return Skipped
            .Where(first => 2 * first < last)
            .SelectMany(From)
            .MinBy(fit => (fit.Positions.Any(pole => pole.Imaginary > ceiling), columns.Score(fit)))!
            .Positions;
    }

    /// <summary>The least-squares sum with these ratios, as a function of the index. A growing term counts from the last point.</summary>
    private static Func<double[], Dense<Complex>> Exponentials(Dense<Complex> values, Complex[] ratios)
    {
        Complex[] rates = [.. ratios.Select(ratio => Complex.Log(ratio == 0 ? 1e-30 : ratio))];
        Dense<Complex> Terms(double[] x) =>
            Matrix.Create(x.Length, rates.Length, (i, p) => Complex.Exp(rates[p] * (rates[p].Real > 0 ? x[i] - values.Rows : x[i]))).View;
        var fit = new LeastSquares<Complex>(rates.Length, values.Columns);
        fit.Add(Terms([.. Enumerable.Range(0, values.Rows).Select(n => (double)n)]), values);
        Dense<Complex> coefficients = fit.WithRidge([.. rates.Select(_ => 1e-16)]).Solve();
        return x => Product.Of(Terms(x), coefficients);
    }

    /// <summary>The mean of f(sin t) exp(i (k + 1) t), by the midpoint rule on the half of the circle where sin t takes each value once.</summary>
    [MethodImpl(Simd.Hot)]
    private static Dense<Complex> OnCircle(Func<double[], Dense<Complex>> curve, int first, int last)
    {
        Dense<Complex> values = curve([
                .. Enumerable.Range(0, Angles).Select(j => first + (last - first) * (1 + double.CosPi((j + 0.5) / Angles)) / 2),
            ]),
            moments = Product.Of(Cosines.Value, values.Split()).Joined();
        for (int k = 0; k < Moments; k++)
            Vectors.Scale(moments.Row(k), ((Complex[])[Complex.ImaginaryOne, -1, -Complex.ImaginaryOne, 1])[k % 4]);
        return moments;
    }
}
