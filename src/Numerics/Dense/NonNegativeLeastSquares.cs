namespace Gf.Typed.Numerics;

/// <summary>
/// The x >= 0 that minimises |sum_j x_j atom_j - target|, by the active-set method of Lawson and Hanson. All atoms are
/// rotated along with the QR factors of the active ones, so the next atom is chosen by the exact gain that it brings.
/// That keeps the method going on nearly parallel atoms, where the plain gradient drowns in rounding.
/// </summary>
internal sealed class NonNegativeLeastSquares
{
    // One atom a column, with the target as the last. Column active[k] is zero below row k.
    private readonly Dense<double> work;
    private readonly List<int> active = [];
    private readonly double[] x,
        sizes,
        squares,
        overlaps;

    private NonNegativeLeastSquares(Dense<double> atoms, ReadOnlySpan<double> target)
    {
        work = new(atoms.Rows, atoms.Columns + 1);
        for (int i = 0; i < atoms.Rows; i++)
        {
            atoms.Row(i).CopyTo(work.Row(i));
            work[i, atoms.Columns] = target[i];
        }
        (x, squares, overlaps) = (new double[atoms.Columns], new double[work.Columns], new double[work.Columns]);
        MeasureRemainders();
        sizes = [.. squares];
    }

    /// <summary>The weights of the columns of <paramref name="atoms"/>, and the squared residual. It stops early once that is <paramref name="goodEnough"/>.</summary>
    public static (double[] Weights, double ResidualSquared) Solve(Dense<double> atoms, ReadOnlySpan<double> target, double goodEnough = 0)
    {
        var problem = new NonNegativeLeastSquares(atoms, target);
        for (int step = 0; step < 100 * atoms.Rows && problem.BestAtom() is var atom and >= 0 && problem.squares[^1] > goodEnough; step++)
        {
            problem.Activate(atom);
            problem.MoveToFeasibleMinimum();
        }
        problem.MeasureRemainders();
        return (problem.x, problem.squares[^1]);
    }

    /// <summary>For the part of each column outside the active span: its squared norm, and its overlap with the target.</summary>
    [MethodImpl(Simd.Hot)]
    private void MeasureRemainders()
    {
        Array.Clear(squares);
        Array.Clear(overlaps);
        for (int i = active.Count; i < work.Rows; i++)
        {
            Span<double> row = work.Row(i);
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(row, row, squares, squares);
            Vectors.AddScaled<double>(row[^1], row, overlaps);
        }
    }

    [MethodImpl(Simd.Hot)]
    private int BestAtom()
    {
        MeasureRemainders();
        double best = Math.Max(1e-9 * squares[^1], 1e-28 * sizes[^1]);
        int atom = -1;
        for (int j = 0; j < x.Length; j++)
        {
            if (overlaps[j] > 0 && squares[j] > 1e-26 * sizes[j] && overlaps[j] * overlaps[j] > best * squares[j])
                (best, atom) = (overlaps[j] * overlaps[j] / squares[j], j);
        }
        return atom;
    }

    private void Activate(int atom)
    {
        for (int i = work.Rows - 1; i > active.Count; i--)
            Annihilate(i, atom);
        active.Add(atom);
    }

    [MethodImpl(Simd.Hot)]
    private void MoveToFeasibleMinimum()
    {
        Span<double> minimum = new double[active.Count];
        while (true)
        {
            double fraction = 1;
            int blocking = -1;
            for (int k = active.Count - 1; k >= 0; k--)
            {
                double sum = work[k, x.Length],
                    now = x[active[k]];
                for (int l = k + 1; l < active.Count; l++)
                    sum -= work[k, active[l]] * minimum[l];
                minimum[k] = sum / work[k, active[k]];
                if (minimum[k] < 0 && now / (now - minimum[k]) <= fraction)
                    (fraction, blocking) = (now / (now - minimum[k]), k);
            }
            for (int k = 0; k < active.Count; k++)
                x[active[k]] = Math.Max(0, x[active[k]] + fraction * (minimum[k] - x[active[k]]));
            if (blocking < 0)
                return;

            x[active[blocking]] = 0;
            active.RemoveAt(blocking);
            for (int k = blocking; k < active.Count; k++)
                Annihilate(k + 1, active[k]);
        }
    }

    /// <summary>Rotates a row into the one above it, so that its entry in the column vanishes.</summary>
    [MethodImpl(Simd.Hot)]
    private void Annihilate(int row, int column)
    {
        double above = work[row - 1, column],
            below = work[row, column],
            radius = Math.Sqrt(above * above + below * below);
        if (radius > 0)
            Vectors.Rotate(work.Row(row - 1), work.Row(row), above / radius, -below / radius);
        work[row, column] = 0;
    }
}
