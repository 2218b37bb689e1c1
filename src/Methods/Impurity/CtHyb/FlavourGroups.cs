namespace Gf.Typed.Impurity;

/// <summary>A division of the flavours into sets, each within one block.</summary>
internal sealed class FlavourGroups
{
    private FlavourGroups(int flavours, Partition partition)
    {
        Members = partition.Sets();
        Of = [.. Enumerable.Range(0, flavours).Select(a => Array.FindIndex(Members, set => set.Contains(a)))];
    }

    public int[][] Members { get; }

    /// <summary>The set of each flavour.</summary>
    public int[] Of { get; }

    public static FlavourGroups OfBlocks(ImpurityProblem problem) => Where(problem, (_, _) => true);

    /// <summary>The sets within which hybridisation lines run.</summary>
    public static FlavourGroups OfBath(ImpurityProblem problem) => Where(problem, (a, b) => problem.Links.Contains((a, b)));

    /// <summary>
    /// The sets within which G has elements. G_ab vanishes if phases of the flavours that change neither H nor Delta can tell a from b, that is
    /// unless e_a - e_b is a whole combination of the changes of occupation that the terms make.
    /// </summary>
    public static FlavourGroups OfGreen(ImpurityProblem problem)
    {
        int n = problem.Flavours.Length;
        long[] Change(ulong created, ulong annihilated) =>
            [.. Enumerable.Range(0, n).Select(k => (long)(created >> k & 1) - (long)(annihilated >> k & 1))];
        long[][] echelon = [.. Enumerable.Range(0, n).Select(_ => new long[n])];
        foreach (
            Monomial term in problem
                .LocalHamiltonian.In(problem.Flavours)
                .Select(one => one.Term)
                .Concat(problem.Links.Select(link => new Monomial(1UL << link.A, 1UL << link.B)))
        )
        {
            long[] rest = Change(term.Created, term.Annihilated);
            for (int k = 0; k < n; k++)
                while (rest[k] != 0)
                    (echelon[k], rest) = (rest, Less(echelon[k], rest, k));
        }
        return Where(problem, (a, b) =>
            Enumerable
                .Range(0, n)
                .Aggregate(Change(1UL << a, 1UL << b), (rest, k) => echelon[k][k] == 0 ? rest : Less(rest, echelon[k], k))
                .All(x => x == 0)
        );
    }

    /// <summary>A step of Euclid's algorithm on the entry k.</summary>
    private static long[] Less(long[] x, long[] y, int k) => [.. x.Select((entry, i) => entry - x[k] / y[k] * y[i])];

    private static FlavourGroups Where(ImpurityProblem problem, Func<int, int, bool> joined) =>
        new(
            problem.Flavours.Length,
            Partition.Where(problem.Flavours.Length, (a, b) =>
                problem.Flavours[a].Block == problem.Flavours[b].Block && (joined(a, b) || joined(b, a))
            )
        );
}
