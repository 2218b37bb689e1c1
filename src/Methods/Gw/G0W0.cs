using LanguageExt;

namespace Gf.Typed.Gw;

/// <summary>One-shot GW: G0 and W are those of the mean field.</summary>
public sealed record G0W0 : GwMethod
{
    /// <inheritdoc/>
    public override Fin<GwResult> Solve(Propagator g0)
    {
        Range[] orbitals = Reported(g0);
        return from w in g0.Polarisation().Screened(Frequency)
               let sigma = g0.SelfEnergies(w)
               select new GwResult(g0, w, sigma, [.. sigma.SelectMany(one => one.Quasiparticles(orbitals[one.Spin], Equation))], []);
    }
}
