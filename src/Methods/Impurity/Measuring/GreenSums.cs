using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>
/// G_ab(tau) = -(1 / beta) sum_ij M_ij delta(tau - t_i + t_j), and F = -&lt;[c_a, H_local](tau) c+_b&gt; beside it. The commutator is the jump of
/// the local energy at a vertex, and the equation of motion is (iw - Delta) G = 1 + F.
/// </summary>
internal sealed class GreenSums<T>(Diagrams diagrams, Layout layout, CellTransforms transforms)
    where T : unmanaged, INumberBase<T>
{
    private readonly int elements = layout.Elements.Length,
        times = diagrams.Options.Times;

    /// <summary>By cell and element: the sum and the first moment of G, and those of F.</summary>
    private readonly T[] cells = new T[4 * layout.Elements.Length * transforms.Cells];

    private readonly T[] bins = new T[layout.Elements.Length * diagrams.Options.Times];

    /// <summary>By element and time.</summary>
    public Tally Times { get; } = new(layout.Elements.Length * diagrams.Options.Times * (Scalar.IsComplex<T>() ? 2 : 1));

    /// <summary>Adds a diagram, and puts the integral of G over time for each flavour into the probes.</summary>
    [MethodImpl(Simd.Hot)]
    public void Add(Snapshot<T> snapshot, Complex localTrace, ReadOnlySpan<Complex> energies, Span<double> probes)
    {
        (int shift, int flavours, int[] elementOf) = (Vertex.PeriodBits - transforms.Bits, diagrams.Flavours, layout.ElementOf);
        (double perCell, double perBin) = (Math.ScaleB(2, -shift), (times - 1.0) / Vertex.Period);
        (T weight, T trace) = (Scalar.Times(snapshot.Weight, -1 / diagrams.Problem.Beta), Scalar.Narrowed<T>(localTrace));
        for (int g = 0; g < snapshot.Groups.Length; g++)
        {
            Lines<T> lines = snapshot.Groups[g];
            ReadOnlySpan<long> creatorTimes = lines.Times(true);
            ReadOnlySpan<int> creators = lines.Flavours(true);
            for (int i = 0; i < lines.Count; i++)
            {
                (int a, long time, int vertex) = (lines.Flavours(false)[i], lines.Times(false)[i], snapshot.VertexOf(g, i, false));
                (T drop, double integral) = (Scalar.Narrowed<T>(0.5 * (energies[vertex] - energies[vertex + 1])), 0);
                ReadOnlySpan<T> row = lines.Inverse.Row(i);
                for (int j = 0; j < row.Length; j++)
                {
                    (long difference, int b, int other) = (time - creatorTimes[j], creators[j], snapshot.VertexOf(g, j, true));
                    long tau = Vertex.Wrapped(difference);
                    double x = (tau & ((1L << shift) - 1)) * perCell - 1;
                    T m = Scalar.Times(weight * row[j], (difference >> 63) | 1),
                        green = m * trace,
                        mirrored = Scalar.Conjugate(m * Scalar.Narrowed<T>(0.5 * (energies[other + 1] - energies[other])));
                    (int element, int cell) = (elementOf[a * flavours + b], (int)(tau >> shift) * elements);
                    Span<T> own = cells.AsSpan(4 * (cell + element), 4),
                        transposed = cells.AsSpan(4 * (cell + elementOf[b * flavours + a]), 4);
                    Put(own, green, x);
                    Put(own[2..], m * drop, x);
                    Put(transposed[2..], mirrored, x);
                    bins[element * times + (int)(tau * perBin + 0.5)] += green;
                    integral += a == b ? Scalar.Real(green) : 0;
                }
                probes[a] += integral;
            }
        }
    }

    /// <summary>Moves the sums into the row of a batch with this norm.</summary>
    [MethodImpl(Simd.Hot)]
    public void Close(Complex[] row, double norm)
    {
        // G_ab(tau) is the conjugate of G_ba(tau).
        var table = new Dense<Complex>(transforms.Cells, 4 * elements);
        foreach ((int e, (int a, int b)) in layout.Elements.Index())
        {
            int mirror = layout.ElementOf[b * diagrams.Flavours + a];
            for (int c = 0; c < table.Rows; c++)
                for (int k = 0; k < 2; k++)
                {
                    table[c, 2 * e + k] =
                        0.5 * Scalar.Widened(cells[4 * (c * elements + e) + k] + Scalar.Conjugate(cells[4 * (c * elements + mirror) + k]));
                    table[c, 2 * (elements + e) + k] = Scalar.Widened(cells[4 * (c * elements + e) + 2 + k]);
                }
            for (int t = 0; e <= mirror && t < times; t++)
            {
                T mean = Scalar.Times(
                    bins[e * times + t] + Scalar.Conjugate(bins[mirror * times + t]),
                    0.5 * (times - 1) / diagrams.Problem.Beta
                );
                (bins[e * times + t], bins[mirror * times + t]) = (mean, Scalar.Conjugate(mean));
            }
        }
        Times.Add(norm, Vectors.Doubles<T>(bins.AsSpan()));
        Array.Clear(bins);
        Array.Clear(cells);

        Dense<Complex> legendre = transforms.ToLegendre(table.ColumnRange(0, 2 * elements)),
            frequencies = transforms.ToFrequencies(table);
        foreach ((string block, Matrix h) in diagrams.Problem.Levels)
        {
            Gather(block, legendre).CopyTo(row.AsSpan(layout.Legendre[block]));
            Complex[] green = Gather(block, frequencies),
                sources = Gather(block, frequencies.ColumnRange(elements, elements));
            green.AsSpan(green.Length / 2).CopyTo(row.AsSpan(layout.Direct[block]));
            Improve(h, diagrams.Problem.WeissField[block].Data, green, sources, norm, row.AsSpan(layout.Improved[block]));
        }
    }

    [MethodImpl(Simd.Inline)]
    private static void Put(Span<T> cell, T value, double x) => (cell[0], cell[1]) = (cell[0] + value, cell[1] + Scalar.Times(value, x));

    /// <summary>The mean of G0 (1 + F - h G) at a frequency and its adjoint at the opposite one.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Improve(Matrix h, Complex[] g0, Complex[] green, Complex[] sources, double norm, Span<Complex> improved)
    {
        (int n, int area, int half) = (h.Rows, h.Data.Length, improved.Length / h.Data.Length);
        Span<Complex> product = stackalloc Complex[area];
        for (int w = 0; w < 2 * half; w++)
        {
            Span<Complex> source = sources.AsSpan(w * area, area);
            Tiny.Multiply(n, h.Data, green.AsSpan(w * area, area), product);
            for (int e = 0; e < area; e++)
                source[e] += (e % (n + 1) == 0 ? norm : 0) - product[e];
            Tiny.Multiply(n, g0.AsSpan(w * area, area), source, product);
            for (int e = 0; e < area; e++)
                improved[(w < half ? half - 1 - w : w - half) * area + e] +=
                    0.5 * (w < half ? Complex.Conjugate(product[e % n * n + e / n]) : product[e]);
        }
    }

    /// <summary>The matrices of a block, from a column for each element.</summary>
    [MethodImpl(Simd.Hot)]
    private Complex[] Gather(string block, Dense<Complex> columns)
    {
        (int first, int n) = (diagrams.Problem.FirstOf(block), diagrams.Problem.Levels[block].Rows);
        var matrices = new Complex[columns.Rows * n * n];
        for (int e = 0; e < n * n; e++)
            for (
                int point = 0, element = layout.ElementOf[(first + e / n) * diagrams.Flavours + first + e % n];
                element >= 0 && point < columns.Rows;
                point++
            )
                matrices[point * n * n + e] = columns[point, element];
        return matrices;
    }
}
