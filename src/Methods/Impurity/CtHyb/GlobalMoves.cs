namespace Gf.Typed.Impurity;

/// <summary>Exchanges of flavours in a whole diagram, which carry a chain between the orientations of a local moment.</summary>
internal static class GlobalMoves
{
    /// <summary>
    /// The image of each code of a vertex, for the given exchanges. By default there is for each two flavours the first exchange of them that keeps
    /// the density-density part of the interaction; and where that attracts, the exchange of particles and holes.
    /// </summary>
    public static int[][] Of(ImpurityProblem problem, ImmutableArray<ImmutableArray<(Flavour, Flavour)>>? given)
    {
        int n = problem.Flavours.Length;
        if (given is { } moves)
            return
            [
                .. moves.Select(swaps =>
                    Swapping(n, swaps.Select(swap => (problem.Flavours.IndexOf(swap.Item1), problem.Flavours.IndexOf(swap.Item2))))
                ),
            ];

        var u = new Dense<double>(n, n);
        foreach ((Monomial term, Complex factor) in problem.Interaction.In(problem.Flavours))
            if (term.Created == term.Annihilated && Monomial.Bits(term.Created).ToArray() is [var a, var b])
                u[a, b] = u[b, a] = factor.Real;
        double tolerance = 1e-3 * Vectors.LargestModulus<double>(u.Data);
        int effort = 0;
        int[]? Completed(int[] images, int a, int b)
        {
            images = [.. images];
            (images[a], images[b]) = (b, a);
            if (
                effort++ > 1000
                || Enumerable
                    .Range(0, n)
                    .Any(c =>
                        images[c] >= 0 && Math.Max(Math.Abs(u[a, c] - u[b, images[c]]), Math.Abs(u[b, c] - u[a, images[c]])) > tolerance
                    )
            )
                return null;
            return Array.IndexOf(images, -1) is var next and >= 0
                ? Enumerable
                    .Range(next, n - next)
                    .Where(c => images[c] < 0)
                    .Select(c => Completed(images, next, c))
                    .FirstOrDefault(found => found is not null)
                : images;
        }

        List<int[]> all = [];
        for (int a = 0; a < n; a++)
            for (int b = a + 1; b < n; b++, effort = 0)
                if (Completed([.. Enumerable.Repeat(-1, n)], a, b) is { } found && !all.Any(found.SequenceEqual))
                    all.Add(found);
        return
        [
            .. all.Select(images => OfCodes(images)),
            .. u.Data.Any(x => x < 0)
                ?
                [
                    [.. Enumerable.Range(0, 2 * n).Select(code => code ^ 1)],
                ]
                : Array.Empty<int[]>(),
        ];
    }

    private static int[] Swapping(int flavours, IEnumerable<(int A, int B)> swaps)
    {
        int[] images = [.. Enumerable.Range(0, flavours)];
        foreach ((int a, int b) in swaps)
            (images[a], images[b]) = (b, a);
        return OfCodes(images);
    }

    private static int[] OfCodes(int[] images) => [.. images.SelectMany(flavour => new[] { 2 * flavour, 2 * flavour + 1 })];
}
