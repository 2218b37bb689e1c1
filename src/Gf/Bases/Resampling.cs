using System.Runtime.CompilerServices;
using LanguageExt;

namespace Gf.Typed;

/// <summary>A function at another temperature.</summary>
/// <param name="Function">The function with the same spectrum.</param>
/// <param name="Error">The estimated error on the Matsubara axis, relative to the largest value; the lowest frequency has it.</param>
/// <typeparam name="TMesh">The new mesh.</typeparam>
public sealed record Resampled<TMesh>(Gf<TMesh> Function, double Error)
    where TMesh : IMesh;

/// <summary>Any representation at any time, between its Matsubara frequencies, and so at other temperatures.</summary>
public static class Resampling
{
    private static readonly ConditionalWeakTable<IGf, OffGridValues> Known = [];

    extension<TStatistic>(IGf<IImaginaryMesh<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>G(tau); outside [0, beta] by (anti)periodicity. Dense times are interpolated, and dense frequencies fitted.</summary>
        /// <exception cref="ArgumentException">The function does not decay, or does not fit its basis.</exception>
        public Matrix AtTime(double tau)
        {
            if (g.Mesh is ImaginaryTime<TStatistic> times)
                return g.Relabelled(times).At(tau);
            (double inside, int sign) = Interpolation.Folded<TStatistic>(tau, g.Mesh.Beta);
            Expanded function = g.Mesh is ICompactMesh<TStatistic> compact
                ? Expanded.Trusted(g.Relabelled(compact))
                : ValuesOf(g).OrThrow().Poles.Function;
            return sign * new Matrix(function.AtTimes([Fraction.Of(inside, g.Mesh.Beta)]).Data, g.Rows, g.Columns);
        }

        /// <summary>G(iw) for any real w, with noise averaged out. Below the first frequency this is an extrapolation.</summary>
        /// <exception cref="ArgumentException">The function does not decay.</exception>
        public Matrix AtFrequency(double frequency)
        {
            var values = new Complex[g.Table.Columns];
            ValuesOf(g).OrThrow().At(g.Mesh.Beta * Require.Finite(frequency), values);
            return g.Mesh.Beta * new Matrix(values, g.Rows, g.Columns);
        }

        /// <summary>
        /// The function with the same spectrum on a mesh of another beta: G(z) at the new frequencies. Cooling extrapolates
        /// towards the real axis, so the error grows quickly with beta.
        /// </summary>
        /// <param name="mesh">Any mesh of the same statistics.</param>
        /// <param name="tolerance">The estimated relative error above which it fails.</param>
        public Fin<Resampled<TMesh>> Resample<TMesh>(TMesh mesh, double tolerance = 0.1)
            where TMesh : IImaginaryMesh<TStatistic> =>
            ValuesOf(g)
                .Bind(source =>
                {
                    double ratio = mesh.Beta / g.Mesh.Beta,
                        cutoff = ratio * source.Poles.Poles.Cutoff;
                    double[] ks = mesh is Matsubara<TStatistic> dense ? Samples.PointsOf(dense) : Enough(Basis<TStatistic>.Parity, cutoff);
                    var values = new Dense<Complex>(ks.Length, g.Table.Columns);
                    double[] errors = [.. ks.Select((k, i) => source.At(Math.PI * k / ratio, values.Row(i)))];
                    double largest = Vectors.LargestModulus<Complex>(values.Data),
                        error = largest == 0 ? 0 : errors.Max() / largest;
                    if (error > Tolerances.Given(tolerance))
                        return new Failure(
                            Cause.NoSolution,
                            Invariant(
                                $"Data at beta {g.Mesh.Beta} do not determine the function at beta {mesh.Beta}: the error is about {error:G2} of the largest value. Take a smaller step, or accept this with a tolerance."
                            )
                        );
                    if (mesh is Matsubara<TStatistic>)
                        return new Resampled<TMesh>(g.With(mesh, values.Scaled(g.Mesh.Beta)), error);

                    double noise = source.Poles.Fit.Noise;
                    var poles = PoleFit.Of(
                        new Samples(false, ks, values.Scaled(1 / ratio), [.. errors.Select(e => noise / Math.Max(e, noise))]),
                        1e-15,
                        4 * cutoff
                    );
                    var basis = new Dlr<TStatistic>(new SparsePoints(poles.Poles, mesh.Beta), poles.Poles.Cutoff / mesh.Beta);

                    // A basis is not asked to hold the features that the poles owe to errors.
                    double slack = Math.Max(10 * error, (mesh as ICompactMesh<TStatistic>)?.Basis.Functions.Accuracy ?? 0);
                    return g.With(basis, poles.Fit.C).To(mesh, slack).Map(result => new Resampled<TMesh>(result, error));
                });
    }

    private static Fin<OffGridValues> ValuesOf<TStatistic>(IGf<IImaginaryMesh<TStatistic>> g)
        where TStatistic : struct, IStatistic =>
        Known.TryGetValue(g, out OffGridValues? known)
            ? known
            : Fits.Decaying(g).Map(_ => Known.GetValue(g, _ => new(PoleFit.Of(g), Basis<TStatistic>.Parity)));

    /// <summary>Frequencies of both signs that fix a function of this cutoff.</summary>
    private static double[] Enough(int parity, double cutoff) =>
        Expansion.BothSigns(Expansion.Frequencies(parity, 10 * cutoff + 200, 0.03));
}
