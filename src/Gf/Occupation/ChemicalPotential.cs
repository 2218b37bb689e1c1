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

    /// <summary>
    /// The same to full precision, for states between two energies whose number n(mu, frequencies) is summed over Padé frequencies.
    /// </summary>
    internal static Fin<ChemicalPotential> OfStates(
        Func<double, PadeFrequencies, double> occupationAt,
        double occupation,
        double states,
        (double Min, double Max) energies,
        double beta
    )
    {
        (double low, double high) = Bracket(occupation, states, energies, beta);
        var frequencies = PadeFrequencies.Covering(beta, Math.Max(high - energies.Min, energies.Max - low));
        return Between(mu => occupationAt(mu, frequencies), occupation, states, low, high);
    }

    /// <summary>Mu lies between its values for all states at the lowest and at the highest energy.</summary>
    internal static (double Low, double High) Bracket(double occupation, double states, (double Min, double Max) energies, double beta)
    {
        double offset = -Fermi.Inverse(InRange(occupation, states) / states, beta);
        return (energies.Min + offset - 1 / beta, energies.Max + offset + 1 / beta);
    }

    internal static double InRange(double occupation, double states) =>
        occupation > 0 && occupation < states
            ? occupation
            : throw new ArgumentOutOfRangeException(
                nameof(occupation),
                Invariant(
                    $"The occupation must lie strictly between 0 and {states:G8}, the number of states of one spin, not at {occupation}."
                )
            );

    /// <summary>The root of an n(mu) that is exact to rounding, or where that leaves it open, the middle of the gap.</summary>
    private static Fin<ChemicalPotential> Between(
        Func<double, double> occupationAt,
        double occupation,
        double states,
        double low,
        double high
    )
    {
        const double Rounding = 1e-13;
        double width = high - low;
        double? Crossing(double target) =>
            Brent.TryFindRoot(t => occupationAt(low + t * width) - target, 0, 1, 1e-15, 200, out double t) ? low + t * width : null;
        ChemicalPotential At(double mu) => new(mu, occupationAt(mu) - occupation);

        double fewest = Math.Min(occupation, states - occupation);
        if (fewest < 1e3 * Rounding * states || Crossing(occupation) is not { } root)
            return new Failure(
                Cause.NoSolution,
                Invariant($"No chemical potential can be found for {occupation} of {states:G8} states: the sum is only good to {Rounding}.")
            );
        ChemicalPotential found = At(root);
        double margin = Math.Min(1e-7 * states, fewest / 4);
        return
            At(root + 1e-6 * width).Residual - found.Residual < 100 * Rounding * states
            && Crossing(occupation - margin) is { } below
            && Crossing(occupation + margin) is { } above
            && At((below + above) / 2) is var middle
            && Math.Abs(middle.Residual) <= Rounding * states
            ? middle
            : found;
    }

    /// <summary>NaN once mu has pushed the spectrum off the mesh, which ends the search.</summary>
    internal static double Particles(IGf function) =>
        function switch
        {
            Gf<Matsubara<Fermion>> g
                when g.FitTail() is var tail && tail.Error(1) < 1e-2 * tail.Moment(1).MaxNorm() && g.ClearConstant(tail) is null =>
                g.Density().Trace().Real,
            Gf<SparseMatsubara<Fermion>> g => g.To(g.Mesh.Basis.Times, 1e-6)
                .Match(inTime => inTime.Density().Trace().Real, _ => double.NaN),
            _ => double.NaN,
        };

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
