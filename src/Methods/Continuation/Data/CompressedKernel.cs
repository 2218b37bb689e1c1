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

    [MethodImpl(Simd.Hot)]
    public CompressedKernel(Kernel kernel, bool withConstant)
    {
        Kernel = kernel;
        double[] energies = WideNodes = EnergyGrid.Logarithmic(kernel.Beta, kernel.Reach);
        var samples = new Dense<double>(kernel.Rows, energies.Length + 1);
        for (int j = 0; j < energies.Length; j++)
        {
            double largest = 0;
            for (int i = 0; i < kernel.Rows; i++) largest = Math.Max(largest, Math.Abs(samples[i, j] = kernel.Pole(i, energies[j])));
            for (int i = 0; i < kernel.Rows; i++) samples[i, j] = Math.Abs(samples[i, j]) > 1e-30 * largest ? samples[i, j] / largest : 0;
        }
        for (int i = 0; withConstant && i < kernel.Rows; i += kernel.RowsPerPoint) samples[i, energies.Length] = 1;

        RowBasis basis = RowBasis.Pivoted(samples, tolerance: 1e-12);
        (skeleton, Modes, triangle) = (basis.Pivots, basis.Coefficients.Adjoint(), new(basis.Rank, basis.Rank));
        for (int k = 0; k < skeleton.Length; k++) basis.Coefficients.Row(skeleton[k]).CopyTo(triangle.Row(k));
        Constant = withConstant ? [.. Enumerable.Range(0, basis.Rank).Select(k => basis.Basis[k, energies.Length])] : null;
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
        for (int k = 0; k < hats.Rows; k++) System.Numerics.Tensors.TensorPrimitives.Divide(hats.Row(k), widths, hats.Row(k));
        Triangular.SolveLower(triangle, hats);
        return hats;
    }
}
