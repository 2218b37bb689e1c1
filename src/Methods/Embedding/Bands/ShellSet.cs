namespace Gf.Typed.Embedding;

/// <summary>An operation of the crystal: the matrix that it applies to each shell, and the shell that it moves it to.</summary>
internal sealed record ShellOperation(bool ReversesTime, Matrix[] Matrices, int[] Targets);

/// <summary>Shells with their symmetry. A row of numbers holds a trace and then the matrix of each shell.</summary>
internal sealed class ShellSet
{
    public ShellSet(ImmutableArray<LocalShell> shells, ShellOperation[] operations)
    {
        (Shells, Operations, Starts) = (shells, operations, new int[shells.Length + 1]);
        Starts[0] = 1;
        for (int s = 0; s < shells.Length; s++)
            Starts[s + 1] = Starts[s] + shells[s].Size * shells[s].Size;
    }

    public static ShellSet Empty { get; } = new([], []);

    public ImmutableArray<LocalShell> Shells { get; }

    public ShellOperation[] Operations { get; }

    public int[] Starts { get; }

    public int Length => Starts[^1];

    // Both steps are linear, so they are one matrix product however many the operations.
    private Lazy<Dense<Complex>> Turning =>
        field ??= new(() =>
            Map([new(false, [.. Shells.Select(shell => shell.Rotation.Adjoint())], [.. Enumerable.Range(0, Shells.Length)])], local: true)
        );

    private Lazy<Dense<Complex>> Averaging =>
        field ??= new(() => Operations is [] ? Turning.Value : Product.Of(Map(Operations, local: false), Turning.Value));

    /// <summary>Rows in the global frame, taken to the local frames; those of a sum over an irreducible wedge are first made symmetric.</summary>
    public Dense<Complex> ToLocal(Dense<Complex> rows, bool symmetrise) =>
        Shells.All(shell => !shell.IsTimeReversed && shell.Rotation.Equals(Matrix.Identity(shell.Size)))
        && (Operations is [] || !symmetrise)
            ? rows
            : Product.Of(rows, (symmetrise ? Averaging : Turning).Value);

    public ImmutableArray<Matrix> Symmetrised(IReadOnlyList<Matrix> matrices)
    {
        Dense<Complex> row = new([0, .. matrices.SelectMany(m => m.Data)], 1, Length),
            mean = Operations is [] ? row : Product.Of(row, Map(Operations, local: false));
        return [.. Shells.Select((shell, s) => new Matrix(mean.Data[Starts[s]..Starts[s + 1]], shell.Size, shell.Size))];
    }

    /// <summary>The mean of X -> M X M^H over some operations, or the rotations to the local frames, as a matrix to the right of a row.</summary>
    private Dense<Complex> Map(ShellOperation[] some, bool local)
    {
        var map = new Dense<Complex>(Length, Length);
        map[0, 0] = 1;
        foreach (ShellOperation operation in some)
            foreach ((int s, LocalShell shell) in Shells.Index())
            {
                (Matrix m, bool reversed, int target) = (
                    operation.Matrices[s],
                    local ? shell.IsTimeReversed : operation.ReversesTime,
                    operation.Targets[s]
                );
                for (int from = 0, n = shell.Size; from < n * n; from++)
                    for (int to = 0; to < n * n; to++)
                        map[Starts[s] + (reversed ? from % n * n + from / n : from), Starts[target] + to] +=
                            m[to / n, from / n] * Complex.Conjugate(m[to % n, from % n]) / some.Length;
            }
        return map;
    }
}
