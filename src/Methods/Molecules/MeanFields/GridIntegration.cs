using System.Runtime.CompilerServices;

namespace Gf.Typed.Molecules;

/// <summary>The part of a functional that depends on the density and its gradient: its energy, and its matrix for each spin.</summary>
internal sealed class GridIntegration(MolecularBasis basis, Functional functional, BeckeGrid grid)
{
    private const int Size = GridPatch.Size;

    /// <summary>A lower density contributes nothing, and its ratios are rounding noise.</summary>
    private const double Empty = 1e-14;

    private readonly GridPatch[] patches = GridPatch.Of(basis, grid);

    /// <summary>The value, and with gradients the three derivatives.</summary>
    private readonly int parts = functional.UsesGradients ? 4 : 1;

    /// <param name="occupied">For one spin that stands for both, or for each, the C of its density matrix C C^T.</param>
    public (double Energy, double Electrons, Dense<double>[] Potentials) Of(Dense<double>[] occupied)
    {
        int n = basis.Size;

        // Half of each potential, one below the other, and a last row for the two numbers.
        var sum = new Dense<double>(occupied.Length * n + 1, Math.Max(n, 2));
        OrderedSum.Add(sum, patches.Length, (double)Size * n * n, (i, partial) => Add(patches[i], occupied, partial));
        Dense<double>[] halves = [.. occupied.Select((_, spin) => sum.Part(spin * n, 0, n, n))];
        return (sum[sum.Rows - 1, 0], sum[sum.Rows - 1, 1], [.. halves.Select(half => half.Transposed().Add(1, half))]);
    }

    [MethodImpl(Simd.Hot)]
    private void Add(GridPatch patch, Dense<double>[] occupied, Dense<double> sum)
    {
        Span<(int First, int Count)> runs = stackalloc (int, int)[patch.Shells.Length];
        (int used, int n) = (0, 0);
        foreach (GaussianShell shell in patch.Shells)
        {
            if (used == 0 || runs[used - 1].First + runs[used - 1].Count != shell.First)
                runs[used++] = (shell.First, 0);
            runs[used - 1].Count += shell.Size;
            n += shell.Size;
        }
        runs = runs[..used];

        using Pooled values = new(parts * n, Size),
            work = new(n, Size),
            fields = new(8, Size),
            block = new(n, n);
        GaussianValues.Fill(patch.Shells, patch.Points, parts > 1, values.View);
        fields.View.Cleared();
        for (int spin = 0; spin < occupied.Length; spin++)
            Density(occupied[spin], runs, values.View, work.View, fields.View.RowRange(4 * spin, 4));
        ToPotentials(fields.View, occupied.Length, patch.Points.Row(3), sum.Row(sum.Rows - 1));

        for (int spin = 0; spin < occupied.Length; spin++)
        {
            work.View.Cleared();
            for (int part = 0; part < parts; part++)
                Columns.AddScaled(values.View.RowRange(part * n, n), fields.View.Row(4 * spin + part), work.View);
            Product.Accumulate(1, values.View.RowRange(0, n), work.View, block.View.Cleared(), ProductForm.TransposeRight);
            Scatter(block.View, runs, sum.RowRange(spin * basis.Size, basis.Size));
        }
    }

    /// <summary>The density, and half its gradient: the sums of D phi times phi and its derivatives.</summary>
    [MethodImpl(Simd.Hot)]
    private void Density(
        Dense<double> occupied,
        Span<(int First, int Count)> runs,
        Dense<double> values,
        Dense<double> work,
        Dense<double> fields
    )
    {
        int n = work.Rows,
            at = 0;
        using Pooled c = new(n, occupied.Columns),
            orbitals = new(occupied.Columns, Size);
        foreach ((int first, int count) in runs)
        {
            occupied.RowRange(first, count).CopyTo(c.View.RowRange(at, count));
            at += count;
        }
        Product.Accumulate(1, c.View, values.RowRange(0, n), orbitals.View.Cleared(), ProductForm.TransposeLeft);
        Columns.Dots(orbitals.View, orbitals.View, fields.Row(0));
        if (parts > 1)
            Product.Accumulate(1, c.View, orbitals.View, work.Cleared());
        for (int part = 1; part < parts; part++)
            Columns.Dots(work, values.RowRange(part * n, n), fields.Row(part));
    }

    /// <summary>Replaces the fields of each spin by the weighted factors of phi and its derivatives in half the potential.</summary>
    [MethodImpl(Simd.Hot)]
    private void ToPotentials(Dense<double> fields, int spins, Span<double> weights, Span<double> totals)
    {
        Span<double> f = stackalloc double[8];
        double share = 1 - functional.ExactExchange;
        for (int i = 0; i < Size; i++)
        {
            for (int k = 0; k < 8; k++)
                f[k] = (k % 4 == 0 ? 1 : 2) * fields[k % (4 * spins), i];
            (double x, double y, double z) = (f[1] + f[5], f[2] + f[6], f[3] + f[7]);
            (Dual up, Dual down) = (Dual.Variable(0, f[0]), Dual.Variable(1, f[4]));
            Dual correlation =
                f[0] + f[4] < Empty ? default
                : parts > 1 ? ElectronGas.GradientCorrelation(up, down, Dual.Variable(2, x * x + y * y + z * z))
                : ElectronGas.LocalCorrelation(up, down);
            totals[0] += weights[i] * correlation.Value;
            totals[1] += weights[i] * (f[0] + f[4]);
            for (int spin = 0; spin < spins; spin++)
            {
                Span<double> g = f.Slice(4 * spin, 4);
                Dual exchange =
                    g[0] < Empty
                        ? default
                        : share * ElectronGas.Exchange(Dual.Variable(0, g[0]), Dual.Variable(1, g[1] * g[1] + g[2] * g[2] + g[3] * g[3]));
                totals[0] += weights[i] * exchange.Value * 2 / spins;
                fields[4 * spin, i] = weights[i] / 2 * (exchange.Gradient[0] + correlation.Gradient[spin]);
                for (int k = 1; k < 4; k++)
                    fields[4 * spin + k, i] = 2 * weights[i] * (exchange.Gradient[1] * g[k] + correlation.Gradient[2] * (f[k] + f[4 + k]));
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void Scatter(Dense<double> block, Span<(int First, int Count)> runs, Dense<double> sum)
    {
        int row = 0;
        foreach ((int top, int rows) in runs)
        {
            for (int i = top; i < top + rows; i++)
            {
                Span<double> from = block.Row(row++),
                    to = sum.Row(i);
                foreach ((int first, int count) in runs)
                {
                    if (count >= 16)
                        Vectors.AddScaled<double>(1, from[..count], to.Slice(first, count));
                    else
                        for (int j = 0; j < count; j++)
                            to[first + j] += from[j];
                    from = from[count..];
                }
            }
        }
    }
}
