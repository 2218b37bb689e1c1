using Gf.Typed.Lattices;
using LanguageExt;

namespace Gf.Typed.Embedding;

/// <summary>The rotations that make the shells of one sort of a tight-binding model look alike.</summary>
internal static class WannierFrames
{
    /// <summary>Of the levels of equivalent shells, in eV. Wannier functions are only so symmetric.</summary>
    private const double Tolerance = 5e-3;

    public static Matrix[] Projectors(IReadOnlyList<LocalShell> shells, int bands) =>
        [
            .. shells
                .Select((shell, s) => shells.Take(s).Sum(earlier => earlier.Size))
                .Select((first, s) => Matrix.Create(shells[s].Size, bands, (a, i) => i == first + a ? 1 : 0)),
        ];

    public static Fin<ImmutableArray<LocalShell>> Of(TightBinding[] models, IReadOnlyList<LocalShell> shells, LocalFrames frames)
    {
        // The mean of the spins: the local Hamiltonian, and its second moment, which tells the signs of its eigenvectors.
        Matrix Mean(Func<LatticeFunction, Matrix> of) =>
            models.Select(model => of(model.Hoppings)).Aggregate((a, b) => a + b) / models.Length;
        (Matrix first, Matrix second) = (
            Mean(t => t[default]),
            Mean(t => t.Terms.Select(term => term.Value * term.Value.Adjoint()).Aggregate(0 * t[default], (a, b) => a + b))
        );
        (Matrix H, Matrix Square)[] moments =
        [
            .. Projectors(shells, first.Rows).Select(p => ((p * first * p.Adjoint()).HermitianPart(), p * second * p.Adjoint())),
        ];

        Fin<LocalShell> Turned(LocalShell shell, int s)
        {
            int leader = shells.Index().First(other => other.Item.Sort == shell.Sort).Index;
            ((Matrix h, Matrix square), (Matrix wanted, Matrix wantedSquare)) = (moments[s], moments[leader]);
            (Matrix own, Matrix target) = (h.Eigen().Vectors, wanted.Eigen().Vectors);
            bool alike = (h - wanted).MaxNorm() < 1e-6 && (square - wantedSquare).MaxNorm() < 1e-6;
            Matrix onto =
                frames == LocalFrames.None || alike
                    ? Matrix.Identity(shell.Size)
                    : own * Phases(own.Adjoint() * square * own, target.Adjoint() * wantedSquare * target) * target.Adjoint();
            double off = Math.Max(
                (onto.Adjoint() * h * onto - wanted).MaxNorm(),
                (onto.Adjoint() * square * onto - wantedSquare).MaxNorm() / Math.Max(1, 2 * Math.Sqrt(square.MaxNorm()))
            );
            return off <= Tolerance
                ? shell with
                {
                    Rotation = frames == LocalFrames.Diagonal ? onto * target : onto,
                }
                : new Failure(
                    Cause.UnsuitableData,
                    Invariant(
                        $"The shells {leader} and {s} are of one sort, but their local Hamiltonians differ by {off:G2} eV in their frames. Give them different sorts."
                    )
                );
        }
        return Failure.FirstOf(shells.Select(Turned));
    }

    /// <summary>The diagonal unitary D with D^H x D = y, found along the largest elements that join each orbital to those before.</summary>
    private static Matrix Phases(Matrix x, Matrix y)
    {
        var phases = new Complex[x.Rows];
        phases[0] = 1;
        IEnumerable<int> Those(bool known) => Enumerable.Range(0, x.Rows).Where(a => phases[a] != 0 == known);
        for (int step = 1; step < x.Rows; step++)
        {
            (int a, int b) = (from i in Those(true) from j in Those(false) select (i, j)).MaxBy(pair => x[pair.i, pair.j].Magnitude);
            Complex ratio = phases[a] * y[a, b] * Complex.Conjugate(x[a, b]);
            phases[b] = ratio.Magnitude > 1e-16 ? ratio / ratio.Magnitude : 1;
        }
        return Matrix.Diagonal(phases);
    }
}
