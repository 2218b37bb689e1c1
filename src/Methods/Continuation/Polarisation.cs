using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// A matrix by a scalar method. Every v^H G v is a causal scalar, and those of the orbitals and of (a + b) / sqrt 2 and (a + ib) / sqrt 2
/// give all elements. Nothing keeps the result positive semidefinite.
/// </summary>
internal static class Polarisation
{
    public static Fin<Approximation> Of(Problem problem, ContinuationMethod method, Func<Problem, Fin<Approximation>> scalar)
    {
        int n = problem.Size;
        Matrix[] projectors = [.. problem.Basis.Select((e, mu) => mu < n ? e : e * e + e / Math.Sqrt(2))];

        // The matrices that are dual to the projectors put the scalars together again.
        Dense<Complex> rows = HermitianBasis.Rows(projectors),
            duals = Lu<Complex>.Of(Product.Of(rows, rows.Adjoint()))!.Solve(rows);
        return Failure
            .FirstOf(method.Map(projectors, projector => Orbitals.Scalar(problem, projector, scalar)))
            .Map(parts =>
            {
                var sum = Approximation.Sum(
                    Evidence.OfAll([.. parts.Select(part => part.Evidence)]),
                    [.. parts.Select((part, mu) => (part, duals.RowRange(mu, 1).Copy()))]
                );
                return sum.Evidence.Causal && !CausalityProbe.Holds(sum.Values, problem, sum.Eta)
                    ? sum with
                    {
                        Evidence = sum.Evidence.With("the spectrum is not positive semidefinite, which a scalar method cannot ensure") with
                        {
                            Causal = false,
                        },
                    }
                    : sum;
            });
    }
}
