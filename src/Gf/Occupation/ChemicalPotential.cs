using LanguageExt;
using MathNet.Numerics.RootFinding;

namespace Gf.Typed;

/// <summary>The chemical potential that gives a particle number.</summary>
/// <param name="Mu">The chemical potential.</param>
/// <param name="Residual">The particle number there, less the one asked for.</param>
public sealed record ChemicalPotential(double Mu, double Residual)
{
    /// <summary>
    /// Solves n(mu) = <paramref name="occupation"/> for a rising n. Inside a gap n is flat to rounding, so the result
    /// is the middle between the points with a millionth too few and too many particles. That is where electrons and
    /// holes balance, whatever the start; in a metal it is the plain root.
    /// </summary>
    public static Fin<ChemicalPotential> Find(Func<double, double> occupationAt, double occupation, double start = 0)
    {
        Require.Finite(start);
        double margin = 1e-6 * Math.Min(1, Require.Positive(occupation));
        if (
            Root(occupationAt, occupation - margin, start, 0.5) is not { } below
            || Root(occupationAt, occupation + margin, below, 1e-4) is not { } above
        )
            return new Failure(
                Cause.NoSolution,
                Invariant(
                    $"No chemical potential gives {occupation} particles. Is that fewer than the number of states, and does the mesh reach past the spectrum?"
                )
            );

        double mu = (below + above) / 2,
            residual = occupationAt(mu) - occupation;
        return Math.Abs(residual) <= 2 * margin
            ? new ChemicalPotential(mu, residual)
            : new Failure(
                Cause.NoSolution,
                Invariant($"The particle number jumps past {occupation} at mu = {mu:G8}, where it is {occupation + residual:G8}.")
            );
    }

    /// <summary>The mu at which the trace of the density matrix of a Green's function is <paramref name="occupation"/>.</summary>
    public static Fin<ChemicalPotential> Find(Func<double, Gf<Matsubara<Fermion>>> greenAt, double occupation, double start = 0) =>
        Find(mu => Particles(greenAt(mu)), occupation, start);

    /// <summary>The mu at which all blocks together hold <paramref name="occupation"/> particles.</summary>
    public static Fin<ChemicalPotential> Find(Func<double, Blocks<Gf<Matsubara<Fermion>>>> greenAt, double occupation, double start = 0) =>
        Find(mu => greenAt(mu).Values.Sum(Particles), occupation, start);

    /// <summary>NaN once mu has pushed the spectrum off the mesh, which ends the search.</summary>
    private static double Particles(Gf<Matsubara<Fermion>> g) =>
        g.FitTail() is var tail && tail.Error(1) < 1e-2 * tail.Moment(1).MaxNorm() && g.ClearConstant(tail) is null
            ? g.Density().Trace().Real
            : double.NaN;

    /// <summary>Walks towards the target in doubling steps, then closes in by Brent's method.</summary>
    private static double? Root(Func<double, double> function, double target, double start, double step)
    {
        double first = function(start) - target;
        if (double.IsNaN(first))
            return null;
        step *= first < 0 ? 1 : -1;
        for (int attempt = 0; attempt < 80; attempt++)
        {
            double next = start + step,
                value = function(next) - target;
            if (double.IsNaN(value))
                step /= 4;
            else if (value * first > 0)
                (start, step) = (next, 2 * step);
            else
                return Brent.TryFindRoot(
                    mu => function(mu) - target,
                    Math.Min(start, next),
                    Math.Max(start, next),
                    1e-14,
                    200,
                    out double root
                )
                    ? root
                    : null;
        }
        return null;
    }
}
