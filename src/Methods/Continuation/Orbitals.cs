using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// Cuts a matrix into the smallest blocks that its noise allows, if need be after a rotation, and continues those in parallel. Off-diagonal
/// elements that are noise alone come back as zero.
/// </summary>
internal static class Orbitals
{
    /// <summary>The blocks, each with its orbitals.</summary>
    public static Fin<ImmutableArray<(int[] Orbitals, Approximation Result)>> Continue(Measurement data, ContinuationMethod method)
    {
        int n = data.Size;
        double rounding = 1e-14 * data.Largest;
        bool Differs(int a, int b) =>
            Enumerable.Range(0, data.Table.Rows).Any(i => Numerics.Scalar.RoughAbs(data.Table[i, a * n + b]) > rounding);
        int[][] groups = Groups(n, (a, b) => Differs(a, b) || Differs(b, a));
        Fin<ImmutableArray<(int[], Approximation)>> OfGroup(int[] group) =>
            group is [var only] && !Differs(only, only)
                ? ImmutableArray.Create((group, Approximation.Zero(1, Empty(null))))
                : Problem
                    .Of(groups.Length == 1 ? data : data.InBasis(Columns(n, group)))
                    .Bind(problem => Split(problem, method, mayRotate: true))
                    .Map(blocks =>
                        blocks.Select(block => (block.Orbitals.Select(a => group[a]).ToArray(), block.Result)).ToImmutableArray()
                    );
        return Failure
            .FirstOf(method.Map(groups, group => groups.Length == 1 ? OfGroup(group) : OfGroup(group).In(Name(group))))
            .Map(each => each.SelectMany(blocks => blocks).ToImmutableArray());
    }

    /// <summary>The scalar Tr(E G), which may be noise alone.</summary>
    public static Fin<Approximation> Scalar(Problem problem, Matrix e, Func<Problem, Fin<Approximation>> method) =>
        problem.Part(e) is { HasSignal: false } flat
            ? Approximation.Zero(1, Empty(problem), Matrix.Diagonal(flat.Mean))
            : Problem.Of(problem.Data.Along(e)).Bind(method);

    private static Fin<ImmutableArray<(int[] Orbitals, Approximation Result)>> Split(
        Problem problem,
        ContinuationMethod method,
        bool mayRotate
    )
    {
        int n = problem.Size;
        int[][] groups = Groups(n, (a, b) => Coupled(problem, a, b));
        if (groups.Length > 1)
            return Failure.FirstOf(
                method.Map(groups, group =>
                    (
                        group is [var a]
                            ? Scalar(problem, HermitianBasis.Element(n, a, a, 1), method.Run)
                            : Problem.Of(problem.Data.InBasis(Columns(n, group))).Bind(block => Whole(block, method, mayRotate))
                    )
                        .In(Name(group))
                        .Map(result => (group, result))
                )
            );
        return Whole(problem, method, mayRotate).Map(result => ImmutableArray.Create((groups[0], result)));
    }

    /// <summary>If one rotation splits the matrix at all frequencies, it is that of a mixture of its values.</summary>
    private static Fin<Approximation> Whole(Problem problem, ContinuationMethod method, bool mayRotate)
    {
        int n = problem.Size;
        if (n == 1 || !mayRotate)
            return method.Run(problem);
        Matrix u = Mixture(problem).Eigen().Vectors;
        Problem rotated = problem.InBasis(u);
        if (Groups(n, (a, b) => Coupled(rotated, a, b)).Length == 1)
            return method.Run(problem);
        return Split(rotated, method, mayRotate: false)
            .Map(blocks =>
                Approximation.Sum(
                    Evidence.OfAll([
                        .. blocks
                            .Select(block => block.Result)
                            .Where(result => result.Weight.MaxNorm() > 0)
                            .DefaultIfEmpty(blocks[0].Result)
                            .Select(result => result.Evidence),
                    ]),
                    [.. blocks.Select(block => (block.Result, HermitianBasis.Rotation((u * Columns(n, block.Orbitals)).Adjoint())))]
                )
            );
    }

    /// <summary>The overlap of each part with the trace, which weighs the precise values most, and with the trace shifted by a row, which tells levels apart.</summary>
    private static Matrix Mixture(Problem problem)
    {
        double[] Whitened(Matrix e) => problem.Chi2.Whitening.Of(problem.Data.Along(e).Rows);
        double[] trace = Whitened(Matrix.Identity(problem.Size)),
            probe = [.. trace.Select((value, i) => value + 0.6 * trace[Math.Min(i + 1, trace.Length - 1)] * (i % 2 == 0 ? 1 : -1))];
        return HermitianBasis.Sum(problem.Basis, problem.Basis.Select(e => Whitened(e).Select((value, i) => value * probe[i]).Sum()));
    }

    private static bool Coupled(Problem problem, int a, int b) =>
        new Complex[] { Math.Sqrt(0.5), new(0, Math.Sqrt(0.5)) }.Any(value =>
            problem.Shows(problem.Part(HermitianBasis.Element(problem.Size, a, b, value)))
        );

    private static int[][] Groups(int n, Func<int, int, bool> coupled) => Partition.Where(n, coupled).Sets();

    private static Matrix Columns(int n, int[] orbitals) => Matrix.Create(n, orbitals.Length, (a, k) => a == orbitals[k] ? 1 : 0);

    private static string Name(int[] group) => $"orbital{(group.Length > 1 ? "s" : "")} {string.Join(", ", group)}";

    private static Evidence Empty(Problem? problem) =>
        new Evidence("none", problem).With("the function does not depend on frequency here, so its spectrum is zero");
}
