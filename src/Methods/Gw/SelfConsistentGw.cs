using System.Numerics;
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

    private protected SelfConsistentGw() { }

    /// <summary>Its tolerance is in hartree, by default 1e-5.</summary>
    public FixedPoint Iteration { get; init; } = new() { Tolerance = 1e-5, MaxIterations = 100 };

    private protected double Eta => Equation.Eta ?? 0.03;

    private protected abstract string Name { get; }

    /// <summary>The options of a method beyond its name, for checkpoints.</summary>
    private protected virtual string Details => "";

    /// <summary>Why these options suit molecules alone, if they do.</summary>
    private protected virtual string? NotForCrystals => null;

    /// <summary>Whether W stays that of the start.</summary>
    private protected virtual bool KeepsScreening => false;

    /// <inheritdoc/>
    public sealed override Fin<GwSolution> Solve(Propagator g0)
    {
        Range[] orbitals = Reported(g0);
        GwSolution Result(IGwSystem<double> last, Screening[] w, ImmutableArray<double> residuals)
        {
            Propagator g = ((MolecularSystem)last).G0;
            ImmutableArray<GwSelfEnergy> sigmas = g.SelfEnergies(w[0]);
            return new(
                g,
                w[0],
                sigmas,
                [
                    .. sigmas.SelectMany(sigma =>
                        sigma.States(orbitals[sigma.Spin], (p, sum) => Roots(sigma.Fock[p, p], g.Levels[sigma.Spin][p], sum))
                    ),
                ],
                residuals
            );
        }
        return Iterate(new MolecularSystem(g0), Result);
    }

    /// <inheritdoc/>
    public sealed override Fin<CrystalGwSolution> Solve(CrystalPropagator g0)
    {
        if (Equation.Eta is null)
            return (this with { Equation = Equation.InCrystal() }).Solve(g0);
        if (NotForCrystals is { } reason)
            throw new ArgumentException(reason);
        Range[] orbitals = g0.Reported(Orbitals);
        return Iterate(g0, (last, w, residuals) =>
            ((CrystalPropagator)last).Result(w, orbitals, (sigma, p, sum) => Roots(sigma.Fock[p, p].Real, sigma.Levels[p], sum), residuals)
        );
    }

    /// <summary>How much the change of each level of a channel counts.</summary>
    private protected static double[] Importance<T>(IGwSystem<T> g, int channel)
        where T : unmanaged, INumberBase<T>
    {
        (double top, double bottom) = g.GapOf(channel);
        return [.. g.Channels[channel].Select(level => Math.Pow(1 + Math.Pow(Math.Max(0, Math.Max(top - level, level - bottom)), 2), -2))];
    }

    private protected abstract double[] StateOf<T>(IGwSystem<T> start)
        where T : unmanaged, INumberBase<T>;

    /// <summary>The G0 of a state; and the rule that makes, from its self-energy in each channel, that channel's part of the next state and of the weighted change.</summary>
    private protected abstract (IGwSystem<T> G0, Func<int, IChannel<T>, (double[] Next, double[] Error)> Update) Rebuilt<T>(
        IGwSystem<T> start,
        double[] state
    )
        where T : unmanaged, INumberBase<T>;

    private protected Root Followed(double fock, double level, PoleSum sum) =>
        Equation.Linearised ? sum.Linearised(fock, level, Eta) : sum.Nearest(fock, level, Eta);

    private Fin<TResult> Iterate<T, TResult>(IGwSystem<T> start, Func<IGwSystem<T>, Screening[], ImmutableArray<double>, TResult> result)
        where T : unmanaged, INumberBase<T>
    {
        Lazy<Fin<Screening[]>> first = new(() => start.Screen(_ => Frequency));
        Fin<FixedPoint.Step<(IGwSystem<T> G0, Screening[] W)>> Step(double[] state, double[] memo)
        {
            (IGwSystem<T> g, Func<int, IChannel<T>, (double[] Next, double[] Error)> update) = Rebuilt(start, state);
            Samples?[] kept = Samples.Unpacked(memo);
            return (KeepsScreening ? first.Value : g.Screen(i => Frequency.Like(kept.ElementAtOrDefault(i)))).Map(w =>
            {
                (double[] Next, double[] Error)[] parts = g.Each(w, update);
                double[] error = [.. parts.SelectMany(part => part.Error)];
                bool settled = memo.Length > 0 || Vectors.LargestModulus<double>(error) < Settled;
                return new FixedPoint.Step<(IGwSystem<T>, Screening[])>(
                    (g, w),
                    [.. parts.SelectMany(part => part.Next)],
                    error,
                    settled ? Samples.Packed(w) : []
                );
            });
        }
        string frequency = Frequency is ImaginaryAxis axis ? Invariant($"imaginary frequency to {axis.Tolerance}") : $"{Frequency}";
        return from run in Iteration.Attempt(
                StateOf(start),
                Step,
                Invariant($"{Name}{Details} with {frequency}, eta {Eta}{(Equation.Linearised ? ", linearised" : "")}, {start.Settings}")
            )
               from done in Iteration.Outcome<TResult>(
                   new(result(run.State.G0, run.State.W, run.Residuals), run.Residuals),
                   $"{Name} of {start.Subject}",
                   "Allow more iterations, or smooth the self-energy with a larger eta."
               )
               select done.State;
    }

    /// <summary>The level with the weight of its root, and the other notable roots.</summary>
    private List<Root> Roots(double fock, double level, PoleSum sum)
    {
        Root own = sum.Nearest(fock, level, Eta);
        IEnumerable<Root> all = sum.Roots(fock, Eta, Equation.NotableWeight);
        return
        [
            own with
            {
                Energy = level,
            },
            .. all.Where(root => root.Weight >= Equation.NotableWeight && Math.Abs(root.Energy - own.Energy) > 1e-8),
        ];
    }
}
