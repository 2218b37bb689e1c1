using LanguageExt;

namespace Gf.Typed.Gw;

/// <summary>
/// P(z) = sum over transitions t = (i, a) of u_t u_t^T / (z^2 - D_t^2), with D = e_a - e_i and u = sqrt(2 D) B_ia for each spin. It is a matrix of the
/// auxiliary functions, in which the bare interaction is 1.
/// </summary>
public sealed class Polarisation
{
    /// <summary>In hartree. A smaller gap is a degeneracy.</summary>
    private const double LeastGap = 1e-6;

    private const int Chunk = 256;

    internal Polarisation(Propagator g0)
    {
        Source = g0;
        Gaps =
        [
            .. g0.Levels.SelectMany(
                (levels, spin) =>
                    from i in levels[g0.First..g0.Field.Spins[spin].Occupied]
                    from a in levels[g0.Field.Spins[spin].Occupied..g0.End]
                    select a - i
            ),
        ];
    }

    /// <summary>D of each transition: by spin, then by the occupied and then the empty orbital.</summary>
    public ImmutableArray<double> Gaps { get; }

    internal Propagator Source { get; }

    internal int Size => Source.Interaction.Count;

    /// <summary>The spins that a transition stands for.</summary>
    internal int Degeneracy => 2 / Source.Levels.Length;

    /// <summary>P at a frequency that is not one of its poles.</summary>
    public Matrix At(Complex z)
    {
        Dense<double>[] parts = Sums([gap => (1 / (z * z - gap * gap)).Real, gap => (1 / (z * z - gap * gap)).Imaginary]);
        return new Matrix(parts[0].Widened()) + Complex.ImaginaryOne * new Matrix(parts[1].Widened());
    }

    /// <summary>W = (1 - P)^-1. It is a failure if the levels have no gap, the budget is too small, or the response is unstable.</summary>
    public Fin<Screening> Screened(FrequencyTreatment treatment) =>
        Obstacle() is { } obstacle ? obstacle
        : treatment.Doubles(Size, Gaps.Length, Source.End - Source.First) * 8 is var bytes && bytes > Source.MemoryBudget
            ? new Failure(
                Cause.UnsuitableData,
                Invariant(
                    $"The screening of {Gaps.Length} transitions needs {bytes / 1e9:G3} GB, and the memory budget is {Source.MemoryBudget / 1e9:G3} GB."
                )
            )
        : Gaps.IsEmpty ? new Screening(Source.Interaction, [], new(0, Size))
        : treatment.Screen(this);

    /// <summary>
    /// The correlation energy of the direct RPA, the integral of ln det(1 - P) + Tr P over the positive imaginary axis, over 2 pi.
    /// It is a failure if the levels have no gap.
    /// </summary>
    public Fin<double> RpaEnergy()
    {
        if (Obstacle() is { } obstacle)
            return obstacle;
        if (Gaps.IsEmpty)
            return 0;

        // With w = a sinh u the integrand is analytic within pi / 2 of the real u, so the midpoint rule errs by exp(-pi^2 / step).
        const double Step = 0.55;
        double least = Gaps.Min(),
            end = Math.Asinh((Gaps.Max() + 2) / least) + 4;
        double Term(Dense<double> minusP, double u)
        {
            double trace = Enumerable.Range(0, Size).Sum(q => minusP[q, q]);
            return (Cholesky<double>.Of(minusP.Add(1, Dense<double>.Identity(Size)))!.LogDeterminant - trace)
                * Step
                * least
                * Math.Cosh(u)
                / Math.Tau;
        }
        return Enumerable
            .Range(0, (int)Math.Ceiling(end / Step))
            .Select(k => (k + 0.5) * Step)
            .Chunk(12)
            .Sum(some =>
                Threads
                    .Map(
                        [.. Sums([.. some.Select(u => Resolvent(Math.Pow(least * Math.Sinh(u), 2), 1))]).Zip(some)],
                        one => Term(one.Item1, one.Item2)
                    )
                    .Sum()
            );
    }

    /// <summary>1 / (D^2 + s), or its square.</summary>
    internal static Func<double, double> Resolvent(double s, int power) =>
        gap => power == 1 ? 1 / (gap * gap + s) : 1 / ((gap * gap + s) * (gap * gap + s));

    /// <summary>The u of consecutive transitions as rows, with the number of the first.</summary>
    internal IEnumerable<(int First, Dense<double> Rows)> Transitions(double reserved)
    {
        int first = 0;
        foreach ((int spin, Molecules.Orbitals orbitals) in Source.Field.Spins.Index())
        {
            int filled = orbitals.Occupied;
            foreach (
                (_, _, Dense<double> b) in Source.Pairs(
                    spin,
                    Source.First..filled,
                    filled..Source.End,
                    reserved,
                    (double)Size * (Source.End - filled)
                )
            )
            {
                Dense<double> rows = LargeArray.Aligned(b.Columns, Size);
                Threads.ForRanges(
                    b.Columns,
                    32,
                    8.0 * Size,
                    (start, count) =>
                    {
                        b.ColumnRange(start, count).TransposeTo(rows.RowRange(start, count));
                        for (int t = start; t < start + count; t++)
                            Vectors.Scale(rows.Row(t), Math.Sqrt(2 * Degeneracy * Math.Abs(Gaps[first + t])));
                    }
                );
                yield return (first, rows);
                first += rows.Rows;
            }
        }
    }

    /// <summary>For each function f of D, the sum of f u u^T: symmetric rank-k updates, in one pass over the transitions.</summary>
    internal Dense<double>[] Sums(IReadOnlyList<Func<double, double>> weights)
    {
        Dense<double> all = LargeArray.Aligned(weights.Count * Size, Size).Cleared();
        Dense<double>[] sums = [.. weights.Select((_, k) => all.RowRange(k * Size, Size))];
        foreach ((int first, Dense<double> rows) in Transitions((double)weights.Count * Size * Size))
        {
            Threads.For(
                weights.Count,
                (double)rows.Rows * Size * Size / 8,
                k =>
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
                }
            );
        }
        return [.. Threads.Map(sums, sum => sum.Mirrored())];
    }

    private Failure? Obstacle() =>
        Gaps.DefaultIfEmpty(1).Min() is var gap && gap < LeastGap
            ? new(
                Cause.UnsuitableData,
                Invariant(
                    $"GW needs a gap, but the lowest empty level minus the highest occupied one of its spin is {gap * Molecules.MeanField.HartreeInEv:0.###} eV. Check the spin of the molecule, or start from HF or PBE0."
                )
            )
            : null;
}
