using LanguageExt;

namespace Gf.Typed.Gw;

/// <summary>One-shot GW: G0 and W are those of the mean field.</summary>
public sealed record G0W0 : GwMethod
{
    /// <inheritdoc/>
    public override Fin<CrystalGwSolution> Solve(CrystalPropagator g0)
    {
        Range[] orbitals = g0.Reported(Orbitals);
        return from w in g0.Screen(_ => Frequency)
               select g0.Result(w, orbitals, (sigma, p, sum) => Equation.InCrystal().Solve(sigma.Levels[p], sigma.Fock[p, p].Real, sum), []);
    }

    /// <inheritdoc/>
    public override Fin<GwSolution> Solve(Propagator g0)
    {
        Range[] orbitals = Reported(g0);
        return from w in g0.Polarisation().Screened(Frequency)
               let sigma = g0.SelfEnergies(w)
               select new GwSolution(g0, w, sigma, [.. sigma.SelectMany(one => one.Quasiparticles(orbitals[one.Spin], Equation))], []);
    }
}
