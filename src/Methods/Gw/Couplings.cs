using System.Runtime.CompilerServices;

namespace Gf.Typed.Gw;

/// <summary>
/// The terms of the correlation of one spin: Sigma_pq(z) = sum over n, m of R_pnm R_qnm / (z - e_n +- Omega_m), with the transition densities
/// R_pnm = B_pn . v_m, and the upper sign for an occupied n. They are made for one orbital at a time, and never kept.
/// </summary>
internal sealed class Couplings(Propagator g0, Screening screening, int spin)
{
    public ImmutableArray<double> Levels { get; } = g0.Levels[spin];

    public int Occupied { get; } = g0.Field.Spins[spin].Occupied;

    public int First { get; } = g0.First;

    public int End { get; } = g0.End;

    public Range Active => First..End;

    /// <summary>The number of m, with the padding.</summary>
    public int Width => screening.Modes.Columns;

    /// <summary>The poles that belong to n. The padding is far away.</summary>
    [MethodImpl(Simd.Hot)]
    public void Positions(int n, Span<double> positions)
    {
        ReadOnlySpan<double> omega = screening.Energies.AsSpan();
        (double level, double sign) = (Levels[n], n < Occupied ? -1 : 1);
        for (int m = 0; m < omega.Length; m++)
            positions[m] = level + sign * omega[m];
        positions[omega.Length..Width].Fill(sign * 1e30);
    }

    /// <summary>A function of each orbital p of one range and its R, which has a row for each orbital of another. It runs on one rank, and must leave its result as its only trace.</summary>
    public T[] Map<T>(Range outer, Range inner, Func<int, Dense<double>, T> use)
    {
        List<T> results = [];
        foreach ((int first, int count, Dense<double> b) in Blocks(outer, inner))
            results.AddRange(Ranks.Map([.. Enumerable.Range(0, count)], i => With(b, count, i, r => use(first + i, r))));
        return [.. results];
    }

    /// <summary>The same for terms that add to a matrix.</summary>
    public Dense<double> Sum(Range outer, Range inner, Dense<double> total, Action<int, Dense<double>, Dense<double>> add)
    {
        foreach ((int first, int count, Dense<double> b) in Blocks(outer, inner))
        {
            OrderedSum.Add(total, count, (double)b.Rows * b.Columns / count * Width, (i, partial) => With(b, count, i, r =>
                {
                    add(first + i, r, partial);
                    return 0;
                }));
        }
        return total;
    }

    /// <summary>A function of each orbital and its diagonal element.</summary>
    public T[] Diagonals<T>(Range orbitals, Func<int, PoleSum, T> use)
    {
        double[] positions = LargeArray.Uninitialised<double>((End - First) * Width);
        for (int n = First; n < End; n++)
            Positions(n, positions.AsSpan((n - First) * Width));
        return Map(orbitals, Active, (p, r) =>
        {
            Span<double> weights = r.Data.AsSpan(r.Offset, positions.Length);
            System.Numerics.Tensors.TensorPrimitives.Multiply(weights, weights, weights);
            return use(p, new(positions, r.Data.AsMemory(r.Offset, positions.Length)));
        });
    }

    private IEnumerable<(int First, int Count, Dense<double> Integrals)> Blocks(Range outer, Range inner) =>
        g0.Pairs(spin, outer, inner, (screening.Modes.Rows + 2.0 * (End - First)) * Width, 4.0 * (End - First) * Width);

    private T With<T>(Dense<double> block, int count, int index, Func<Dense<double>, T> use)
    {
        int inner = block.Columns / count;
        using var r = new Pooled(inner, Width);
        Product.Accumulate(1, block.ColumnRange(index * inner, inner), screening.Modes, r.View.Cleared(), ProductForm.TransposeLeft);
        return use(r.View);
    }
}
