using LanguageExt;

namespace Gf.Typed.Gw;

/// <summary>
/// P(z) = sum over transitions t = (i, a) of u_t u_t^T / (z^2 - D_t^2), with D = e_a - e_i and u = sqrt(2 D) B_ia for each spin. It is a matrix of the
/// auxiliary functions, in which the bare interaction is 1.
/// </summary>
public sealed class Polarisation
{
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

    internal Transitions Transitions => new(Gaps, Size, Blocks, this);

    internal int Size => Source.Interaction.AuxiliaryCount;

    /// <summary>The spins that a transition stands for.</summary>
    internal int Degeneracy => 2 / Source.Levels.Length;

    /// <summary>P at a frequency that is not one of its poles.</summary>
    public Matrix At(Complex z)
    {
        Dense<double>[] parts = Transitions.Sums([gap => (1 / (z * z - gap * gap)).Real, gap => (1 / (z * z - gap * gap)).Imaginary]);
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
        : Transitions.Screened(treatment);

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
                Ranks
                    .Map(
                        [.. Transitions.Sums([.. some.Select(u => Transitions.Resolvent(Math.Pow(least * Math.Sinh(u), 2), 1))]).Zip(some)],
                        one => Term(one.Item1, one.Item2)
                    )
                    .Sum()
            );
    }

    /// <summary>The u of consecutive transitions as rows, with the number of the first.</summary>
    private IEnumerable<(int First, Dense<double> Rows)> Blocks(double reserved)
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
                Threads.ForRanges(b.Columns, 32, 8.0 * Size, (start, count) =>
                {
                    b.ColumnRange(start, count).TransposeTo(rows.RowRange(start, count));
                    for (int t = start; t < start + count; t++)
                        Vectors.Scale(rows.Row(t), Math.Sqrt(2 * Degeneracy * Math.Abs(Gaps[first + t])));
                });
                yield return (first, rows);
                first += rows.Rows;
            }
        }
    }

    private Failure? Obstacle() =>
        Gaps.DefaultIfEmpty(1).Min() is var gap && gap < Transitions.LeastGap
            ? new(
                Cause.UnsuitableData,
                Invariant(
                    $"GW needs a gap, but the lowest empty level minus the highest occupied one of its spin is {gap * Molecules.MeanField.HartreeInEv:0.###} eV. Check the spin of the molecule, or start from HF or PBE0."
                )
            )
            : null;
}
