using System.Numerics;

namespace Gf.Typed.Impurity;

/// <summary>The vertices of one block by orbital, with M between them as the value of &lt;c c+&gt; in this diagram.</summary>
internal sealed class BlockEnds
{
    /// <summary>For annihilators and then creators, by orbital: the times as parts of beta.</summary>
    private readonly double[][][] times;

    private readonly Dense<Complex>[] parts;

    private BlockEnds(double[][][] times, Dense<Complex>[] parts) => (this.times, this.parts) = (times, parts);

    public int Orbitals => times[0].Length;

    public static BlockEnds Of<T>(Lines<T> lines, int firstFlavour, int orbitals)
        where T : unmanaged, INumberBase<T>
    {
        int[][] Sorted(bool creates) =>
            [
                .. Enumerable
                    .Range(firstFlavour, orbitals)
                    .Select(a => Enumerable.Range(0, lines.Count).Where(i => lines.Flavours(creates)[i] == a).ToArray()),
            ];
        double[][] Times(int[][] indices, bool creates) =>
            [.. indices.Select(some => Array.ConvertAll(some, i => (double)lines.Times(creates)[i] / Vertex.Period))];
        (int[][] rows, int[][] columns) = (Sorted(false), Sorted(true));
        return new(
            [Times(rows, false), Times(columns, true)],
            [
                .. from some in rows
                from others in columns
                select new Dense<Complex>(
                    [.. from i in some from j in others select Scalar.Widened(lines.Inverse[i, j])],
                    some.Length,
                    others.Length
                ),
            ]
        );
    }

    public double[] Times(int orbital, bool creates) => times[creates ? 1 : 0][orbital];

    public Dense<Complex> M(int annihilated, int created) => parts[annihilated * Orbitals + created];

    /// <summary>
    /// For each pair of orbitals, the sum of M exp(i v' t) exp(-i v t+) with a row for each v and a column for each v', from the index -count on.
    /// </summary>
    public Dense<Complex>[] InFrequencies(int count, bool byFft) =>
        [
            .. parts.Select(
                (m, pair) =>
                {
                    Dense<Complex> Transform(double[] at, Dense<Complex> rows, int sign) =>
                        byFft ? UnevenFourier.ByFft(at, rows, count, sign) : UnevenFourier.Directly(at, rows, count, sign);
                    return m.Data.Length == 0
                        ? new(2 * count, 2 * count)
                        : Transform(Times(pair % Orbitals, true), Transform(Times(pair / Orbitals, false), m, 1).Transposed(), -1);
                }
            ),
        ];
}
