using LanguageExt;

namespace Gf.Typed.Gw;

/// <summary>
/// A method that feeds quasiparticles back into G0. Each level follows the root that is nearest downhill from where it was. Far from the gap the roots
/// are dense and matter little, so the change of a level at the distance x counts in the residual with the factor 1 / (1 + x^2)^2, for x in hartree.
/// </summary>
public abstract record SelfConsistentGw : GwMethod
{
    /// <summary>From this residual on, the discrete choices of the frequency treatment stay as they are.</summary>
    private const double Settled = 5e-3;

    private protected SelfConsistentGw() => Equation = new() { Eta = 0.03 };

    /// <summary>Its tolerance is in hartree, by default 1e-5.</summary>
    public FixedPoint Iteration { get; init; } = new() { Tolerance = 1e-5, MaxIterations = 100 };

    private protected abstract string Name { get; }

    /// <summary>Whether W stays that of the start.</summary>
    private protected virtual bool KeepsScreening => false;

    /// <inheritdoc/>
    public sealed override Fin<GwResult> Solve(Propagator g0)
    {
        Range[] orbitals = Reported(g0);
        (FrequencyTreatment frequency, Screening? kept) = (Frequency, null);
        Fin<FixedPoint.Step<(Propagator G0, Screening W)>> Step(double[] state)
        {
            Propagator g = Rebuilt(g0, state);
            return (kept ?? g.Polarisation().Screened(frequency)).Map(w =>
            {
                (double[] next, double[] error) = Updated(g0, g, g.SelfEnergies(w));
                kept = KeepsScreening ? w : null;
                frequency = Vectors.LargestModulus<double>(error) < Settled ? Frequency.Like(w) : frequency;
                return new FixedPoint.Step<(Propagator, Screening)>((g, w), next, error);
            });
        }
        return from run in Iteration.Attempt(StateOf(g0), Step)
               let result = Result(run.State.G0, run.State.W, orbitals, run.Residuals)
               from done in Iteration.Outcome<GwResult>(new(result, run.Residuals), $"{Name} of {g0.Field.Basis.Molecule}", "Allow more iterations, or smooth the self-energy with a larger eta.")
               select done.State;
    }

    /// <summary>How much the change of each level of a spin counts.</summary>
    private protected static double[] Importance(Propagator g, int spin)
    {
        ImmutableArray<double> levels = g.Levels[spin];
        int filled = g.Field.Spins[spin].Occupied;
        double Distance(double level, int p) => level - (p < filled ? levels[..filled].Max() : levels[filled..].Min());
        return [.. levels.Select((level, p) => Math.Pow(1 + Math.Pow(Distance(level, p), 2), -2))];
    }

    private protected abstract double[] StateOf(Propagator start);

    private protected abstract Propagator Rebuilt(Propagator start, double[] state);

    /// <summary>The next state, and the weighted change.</summary>
    private protected abstract (double[] Next, double[] Error) Updated(Propagator start, Propagator g, ImmutableArray<GwSelfEnergy> sigma);

    private protected Root Followed(GwSelfEnergy sigma, int p, PoleSum sum) =>
        Equation.Linearised
            ? sum.Linearised(sigma.Fock[p, p], sigma.Terms.Levels[p], Equation.Eta)
            : sum.Nearest(sigma.Fock[p, p], sigma.Terms.Levels[p], Equation.Eta);

    private GwResult Result(Propagator g, Screening w, Range[] orbitals, ImmutableArray<double> residuals)
    {
        List<Root> Roots(GwSelfEnergy sigma, int p, PoleSum sum)
        {
            Root own = sum.Nearest(sigma.Fock[p, p], g.Levels[sigma.Spin][p], Equation.Eta);
            IEnumerable<Root> all = sum.Roots(sigma.Fock[p, p], Equation.Eta, Equation.NotableWeight);
            return [own with { Energy = g.Levels[sigma.Spin][p] }, .. all.Where(root => root.Weight >= Equation.NotableWeight && Math.Abs(root.Energy - own.Energy) > 1e-8)];
        }
        ImmutableArray<GwSelfEnergy> sigmas = g.SelfEnergies(w);
        return new(g, w, sigmas, [.. sigmas.SelectMany(sigma => sigma.States(orbitals[sigma.Spin], (p, sum) => Roots(sigma, p, sum)))], residuals);
    }
}
