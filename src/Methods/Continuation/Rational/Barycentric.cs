using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>The steps of AAA: r(z) = sum w f / (z - s) over sum w / (z - s), which passes through its supports s for any weights.</summary>
internal static class Barycentric
{
    /// <summary>The poles with two supports, three, and so on.</summary>
    public static IEnumerable<Complex[]> Poles(PoleColumns data)
    {
        List<int> supports = [],
            others = [.. Enumerable.Range(0, data.Points.Length)];
        for (int next = others.MaxBy(i => data.Values[i, 0].Magnitude / data.Errors[i]); others.Count > supports.Count + 1;)
        {
            supports.Add(next);
            others.Remove(next);
            (Complex[] weights, next) = Step(data, supports, others);
            if (supports.Count > 1)
                yield return [.. Typed.Poles.Of(supports.Select((s, j) => (data.Points[s], weights[j]))).ToRational().Zeros];
        }
    }

    /// <summary>The weights that make the linearised error least, and the point where the true one is largest.</summary>
    [MethodImpl(Simd.Hot)]
    private static (Complex[] Weights, int Worst) Step(PoleColumns data, List<int> supports, List<int> others)
    {
        Dense<Complex> loewner = new(others.Count, supports.Count),
            cauchy = new(others.Count, supports.Count);
        foreach ((int row, int i) in others.Index())
        {
            for (int j = 0; j < supports.Count; j++)
            {
                cauchy[row, j] = 1 / (data.Points[i] - data.Points[supports[j]]);
                loewner[row, j] = (data.Values[i, 0] - data.Values[supports[j], 0]) * cauchy[row, j] / data.Errors[i];
            }
        }
        Complex[] weights = RightSvd.Of(loewner).Rows.RowRange(supports.Count - 1, 1).Adjoint().Data,
            errors = loewner.Times(weights),
            denominators = cauchy.Times(weights);
        return (weights, others[Enumerable.Range(0, others.Count).MaxBy(row => (errors[row] / denominators[row]).Magnitude)]);
    }
}
