using Gf.Typed.Impurity;
using LanguageExt;

namespace Gf.Typed.Embedding;

/// <summary>
/// Sigma = U n + A S / (1 - B S), where S is the second order in the Hartree propagator, whose occupation is n0. A = n (1 - n) / n0 (1 - n0) gives
/// the right first moment, and B = (1 - 2n) / (U n0 (1 - n0)) the atomic limit. The occupations are those of the other spin.
/// </summary>
internal static class IteratedPerturbation
{
    public static Fin<Blocks<SelfEnergy<Matsubara<Fermion>>>> SelfEnergy(ImpurityProblem problem)
    {
        if (
            problem.Levels.Values is not [{ Rows: 1 }, { Rows: 1 }]
            || problem.Interaction.In(problem.Flavours) is not [({ Created: 3, Annihilated: 3 }, { Real: var u })]
        )
            return new Failure(
                Cause.UnsuitableData,
                $"Iterated perturbation theory is for one orbital with U n_up n_down, and this impurity has {string.Join(", ", problem.Flavours)}. Use CT-HYB or Hubbard-I."
            );
        (ImmutableArray<Gf<Matsubara<Fermion>>> inverse, Tail weight) = (problem.InverseWeissField.Values, Tail.Of(1));
        double Filling(Gf<Matsubara<Fermion>> g) => Math.Clamp(g.Density(weight).Scalar.Real, 1e-9, 1 - 1e-9);

        FixedPoint.Step<SelfEnergy<Matsubara<Fermion>>[]> Step(double[] guess)
        {
            double[] n = [.. guess.Select(x => Math.Clamp(x, 0, 1))];
            Gf<Matsubara<Fermion>>[] hartree = [.. inverse.Select((g, s) => (g - u * n[1 - s]).Inverse())];
            Gf<ImaginaryTime<Fermion>>[] inTime = [.. hartree.Select(g => g.ToImaginaryTime(known: weight))];
            SelfEnergy<Matsubara<Fermion>> Of(int s)
            {
                (Complex[] own, Complex[] other, double n0) = (inTime[s].Data, inTime[1 - s].Data, Filling(hartree[1 - s]));
                Gf<Matsubara<Fermion>> second = inTime[s]
                    .Mesh.Tabulate(t => u * u * own[t] * other[t] * other[^(t + 1)])
                    .ToMatsubara(problem.Mesh.Count);
                (double a, double b) = (n[1 - s] * (1 - n[1 - s]) / (n0 * (1 - n0)), (1 - 2 * n[1 - s]) / (u * n0 * (1 - n0)));
                return Typed.SelfEnergy.Of(u * n[1 - s], a * second * (1 - b * second).Inverse());
            }
            SelfEnergy<Matsubara<Fermion>>[] sigma = [Of(0), Of(1)];
            return new(sigma, [.. sigma.Select((one, s) => Filling((inverse[s] - one.Total()).Inverse()))]);
        }
        var inner = new FixedPoint
        {
            Tolerance = 1e-9,
            Mixing = 0.5,
            History = 3,
        };
        return inner
            .Outcome(inner.Run([0.5, 0.5], Step), "The occupation of IPT")
            .Map(run => new Blocks<SelfEnergy<Matsubara<Fermion>>>(problem.Levels.Names, [.. run.State]));
    }
}
