using LanguageExt;

namespace Gf.Typed.Gw;

/// <summary>The real vectors u and energies D of a polarisation P(z) = sum of u u^T / (z^2 - D^2), whatever system they belong to.</summary>
/// <param name="Gaps">The D.</param>
/// <param name="Size">The length of a u.</param>
/// <param name="Blocks">Given the doubles of memory that are in use, the u of consecutive transitions as rows, with the number of the first.</param>
/// <param name="OfMolecule">Their source, if that is a molecule.</param>
internal sealed record Transitions(
    ImmutableArray<double> Gaps,
    int Size,
    Func<double, IEnumerable<(int First, Dense<double> Rows)>> Blocks,
    Polarisation? OfMolecule = null
)
{
    /// <summary>In hartree. A smaller gap is a degeneracy.</summary>
    public const double LeastGap = 1e-6;

    private const int Chunk = 256;

    /// <summary>1 / (D^2 + s), or its square.</summary>
    public static Func<double, double> Resolvent(double s, int power) =>
        gap => power == 1 ? 1 / (gap * gap + s) : 1 / ((gap * gap + s) * (gap * gap + s));

    public Fin<Screening> Screened(FrequencyTreatment treatment) =>
        Gaps.IsEmpty ? new Screening(OfMolecule?.Source.Interaction, [], new(0, Size)) : treatment.Screen(this);

    /// <summary>For each function f of D, the sum of f u u^T: symmetric rank-k updates, in one pass over the transitions on each rank.</summary>
    public Dense<double>[] Sums(IReadOnlyList<Func<double, double>> weights, Loan? loan = null) =>
        [
            .. Ranks.Dealt<Dense<double>>(weights.Count, (double)Gaps.Length * Size * Size, own =>
                Sums([.. own.Select(k => weights[k])], weights.Count, loan)
            ),
        ];

    /// <summary>The blocks are those that leave room for all sums, whichever are made here.</summary>
    private Dense<double>[] Sums(Func<double, double>[] weights, int ofAll, Loan? loan)
    {
        Dense<double> all = (loan?.Aligned(weights.Length * Size, Size) ?? LargeArray.Aligned(weights.Length * Size, Size)).Cleared();
        Dense<double>[] sums = [.. weights.Select((_, k) => all.RowRange(k * Size, Size))];
        foreach ((int first, Dense<double> rows) in Blocks((double)ofAll * Size * Size))
        {
            Threads.For(weights.Length, (double)rows.Rows * Size * Size / 8, k =>
            {
                using var scaled = new Pooled(Chunk, Size);
                for (int at = 0; at < rows.Rows; at += Chunk)
                {
                    Dense<double> some = rows.RowRange(at, Math.Min(Chunk, rows.Rows - at)),
                        weighted = scaled.View.RowRange(0, some.Rows).Cleared();
                    for (int t = 0; t < some.Rows; t++)
                        Vectors.AddScaled<double>(
                            Math.Sign(Gaps[first + at + t]) * weights[k](Gaps[first + at + t]),
                            some.Row(t),
                            weighted.Row(t)
                        );
                    Product.Accumulate(1, weighted, some, sums[k], ProductForm.TransposeLeft | ProductForm.LowerOnly);
                }
            });
        }
        return [.. Threads.Map(sums, sum => sum.Mirrored())];
    }
}
