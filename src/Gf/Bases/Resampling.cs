using System.Runtime.CompilerServices;
using LanguageExt;

namespace Gf.Typed;

/// <summary>A function at another temperature.</summary>
/// <param name="Function">The function with the same spectrum.</param>
/// <param name="Error">The estimated error at the lowest frequency, relative to the largest value there.</param>
/// <typeparam name="TMesh">The new mesh.</typeparam>
public sealed record Resampled<TMesh>(Gf<TMesh> Function, double Error)
    where TMesh : IMesh;

/// <summary>A function between its Matsubara frequencies, from the fewest poles that fit it.</summary>
public static class Resampling
{
    private static readonly ConditionalWeakTable<IGf, PoleFit> Known = [];

    extension<TStatistic>(IGf<IImaginaryMesh<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>
        /// G(iw) for any real w. Between the first frequencies some digits are lost, and below the first one the result is an
        /// extrapolation.
        /// </summary>
        /// <exception cref="ArgumentException">The function does not decay.</exception>
        public Matrix AtFrequency(double frequency)
        {
            PoleFit poles = PolesOf(g).OrThrow();
            Complex[] factors = Factors<TStatistic>(poles, g.Mesh.Beta * Require.Finite(frequency));
            return g.Mesh.Beta * new Matrix(poles.Fit.C.CombineRows(factors), g.Rows, g.Columns);
        }

        /// <summary>
        /// The function with the same spectrum on a mesh of another beta: G(z) at the new frequencies. Cooling extrapolates
        /// towards the real axis, so the error grows quickly with beta.
        /// </summary>
        /// <param name="mesh">Any mesh of the same statistics.</param>
        /// <param name="tolerance">The estimated relative error above which it fails.</param>
        public Fin<Resampled<TMesh>> Resample<TMesh>(TMesh mesh, double tolerance = 0.1)
            where TMesh : IImaginaryMesh<TStatistic> =>
            PolesOf(g).Bind(poles =>
            {
                double ratio = mesh.Beta / g.Mesh.Beta;
                Complex[] lowest = Factors<TStatistic>(poles, (TStatistic.Sign < 0 ? Math.PI : 2 * Math.PI) / ratio);
                double error = poles.Fit.Uncertainty(lowest) / (Vectors.LargestModulus<Complex>(poles.Fit.C.CombineRows(lowest)) + 1e-300);
                if (error > Tolerances.Given(tolerance) && poles.Function.Scale > 0)
                    return new Failure(
                        Cause.NoSolution,
                        Invariant($"Data at beta {g.Mesh.Beta} do not determine the function at beta {mesh.Beta}: the error at the lowest frequency is about {error:G2} of its value. Take a smaller step, or accept this with a tolerance.")
                    );

                // A bosonic coefficient is the residue over tanh(beta w / 2).
                double[] old = poles.Poles.Poles;
                Dense<Complex> coefficients = poles.Fit.C.Copy();
                for (int l = 0; TStatistic.Sign > 0 && l < old.Length; l++)
                    Vectors.Scale<Complex>(coefficients.Row(l), old[l] == 0 ? 1 / ratio : Math.Tanh(old[l] / 2) / Math.Tanh(ratio * old[l] / 2));
                var moved = new PoleExpansion([.. old.Select(x => ratio * x)], ratio * poles.Poles.Cutoff, 0);
                Gf<Dlr<TStatistic>> function = g.With(new Dlr<TStatistic>(new SparsePoints(moved, mesh.Beta), moved.Cutoff / mesh.Beta), coefficients);

                // A basis is not asked to hold the features that the poles owe to noise.
                double? slack = mesh is ICompactMesh<TStatistic> compact ? Math.Max(compact.Basis.Functions.Accuracy, 100 * poles.Fit.Noise / (poles.Function.Scale + 1e-300)) : null;
                return function.To(mesh, slack).Map(result => new Resampled<TMesh>(result, poles.Function.Scale > 0 ? error : 0));
            });
    }

    private static Fin<PoleFit> PolesOf<TStatistic>(IGf<IImaginaryMesh<TStatistic>> g)
        where TStatistic : struct, IStatistic =>
        Known.TryGetValue(g, out PoleFit? known) ? known : Fits.Decaying(g).Map(_ => Known.GetValue(g, _ => PoleFit.Of(g)));

    /// <summary>What each coefficient contributes to G(iw) / beta, at beta w.</summary>
    private static Complex[] Factors<TStatistic>(PoleFit poles, double w)
        where TStatistic : struct, IStatistic =>
        TStatistic.Sign < 0 && w == 0
            ? throw new ArgumentException("A fermionic function has no value at the frequency 0, where it meets the real axis.")
            : [.. poles.Poles.Poles.Select(x => x == 0 && w == 0 ? -0.5 : (TStatistic.Sign < 0 ? 1 : Math.Tanh(x / 2)) / new Complex(-x, w))];
}
