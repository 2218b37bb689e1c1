using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>
/// A kernel has a numerical rank of a few dozen, however long the mesh. So all its rows follow from that many skeleton
/// rows, K = Modes^T Coordinates(K_skeleton), and only those are evaluated for each trial grid. It depends on the mesh
/// alone, and serves all orbitals.
/// </summary>
internal sealed class CompressedKernel
{
    private readonly int[] skeleton;
    private readonly Dense<double> triangle;

    public CompressedKernel(Kernel kernel, bool withConstant)
    {
        (Kernel, WideNodes) = (
            kernel,
            [.. EnergyGrid.Logarithmic(kernel.Beta, kernel.Reach).Select(x => Math.Max(x, kernel.Lowest)).Distinct()]
        );
        int[] candidates = Candidates(kernel);
        Dense<double> unscaled = Samples(candidates, [.. WideNodes.Select(_ => 1.0)], withConstant).Adjoint();
        double[] scales = [.. WideNodes.Select((_, j) => 1 / Math.Max(1e-100, Vectors.LargestModulus<double>(unscaled.Row(j))))];

        RowBasis basis = RowBasis.Pivoted(Samples(candidates, scales, withConstant), tolerance: 1e-12);
        (skeleton, triangle) = ([.. basis.Pivots.Select(pivot => candidates[pivot])], new(basis.Rank, basis.Rank));
        for (int k = 0; k < skeleton.Length; k++)
            basis.Coefficients.Row(basis.Pivots[k]).CopyTo(triangle.Row(k));
        Constant = withConstant ? [.. Enumerable.Range(0, basis.Rank).Select(k => basis.Basis[k, WideNodes.Length])] : null;

        Dense<double> modes = new(kernel.Rows, basis.Rank),
            directions = basis.Basis.Adjoint();
        Threads.ForRanges(
            kernel.Rows,
            128,
            50.0 * WideNodes.Length,
            (start, count) =>
                Product.Accumulate(
                    1,
                    Samples([.. Enumerable.Range(start, count)], scales, withConstant),
                    directions,
                    modes.RowRange(start, count)
                )
        );
        Modes = modes.Adjoint();
    }

    public Kernel Kernel { get; }

    /// <summary>A grid over all energies that the data can see.</summary>
    public double[] WideNodes { get; }

    /// <summary>One mode a row, over the rows of the data, in falling size.</summary>
    public Dense<double> Modes { get; }

    /// <summary>The coordinates of a real constant, if the function may have one.</summary>
    public double[]? Constant { get; }

    /// <summary>A column for each node: the coordinates of its hat function, scaled to unit weight.</summary>
    [MethodImpl(Simd.Hot)]
    public Dense<double> Coordinates(double[] nodes)
    {
        Dense<double> hats = Kernel.Hats(skeleton, nodes);
        double[] widths = EnergyGrid.Widths(nodes);
        for (int k = 0; k < hats.Rows; k++)
            System.Numerics.Tensors.TensorPrimitives.Divide(hats.Row(k), widths, hats.Row(k));
        Triangular.SolveLower(triangle, hats);
        return hats;
    }

    /// <summary>A column for each pole of unit weight.</summary>
    public Dense<double> PoleCoordinates(ReadOnlySpan<double> energies)
    {
        Dense<double> poles = Kernel.Poles(skeleton, energies);
        Triangular.SolveLower(triangle, poles);
        return poles;
    }

    /// <summary>A kernel of times or frequencies varies fast only at the ends of its mesh: all rows there, and ever fewer towards the middle.</summary>
    private static int[] Candidates(Kernel kernel)
    {
        int parts = kernel.RowsPerPoint,
            points = kernel.Rows / parts;
        SortedSet<int> chosen = [];
        for (int distance = 0; 2 * distance < points; distance += kernel is LegendreKernel ? 1 : 1 + distance / 20)
            chosen.UnionWith([distance, points - 1 - distance]);
        return [.. chosen.SelectMany(point => Enumerable.Range(point * parts, parts))];
    }

    /// <summary>A column for a pole at each node, times its scale, and a last one for the constant. Denormal numbers, which are slow, are dropped.</summary>
    [MethodImpl(Simd.Hot)]
    private Dense<double> Samples(int[] rows, double[] scales, bool withConstant)
    {
        var samples = new Dense<double>(rows.Length, scales.Length + 1);
        Dense<double> poles = Kernel.Poles(rows, WideNodes);
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < scales.Length; j++)
                samples[i, j] = scales[j] * poles[i, j] is var value && Math.Abs(value) > 1e-100 ? value : 0;
            samples[i, scales.Length] = withConstant && rows[i] % Kernel.RowsPerPoint == 0 ? 1 : 0;
        }
        return samples;
    }
}
