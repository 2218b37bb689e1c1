using LanguageExt;

namespace Gf.Typed.Molecules;

/// <summary>A table with a row for each auxiliary function and a column for each packed pair, which is seen in blocks of rows.</summary>
/// <param name="Count">The rows.</param>
/// <param name="Blocks">Each with its first row. One holds only until the next is taken.</param>
internal sealed record PairRows(int Count, IEnumerable<(int First, Dense<double> Rows)> Blocks)
{
    /// <summary>The doubles in one array of the memory.</summary>
    private const int MostInArray = 1 << 27;

    /// <summary>Fills a block of rows that starts at a given one.</summary>
    public delegate void Reader(int first, Dense<double> block);

    public static PairRows InMemory(int count, int columns, Reader? read = null)
    {
        int each = Math.Max(1, MostInArray / columns);
        List<(int, Dense<double>)> blocks = [];
        for (int first = 0; first < count; first += each)
        {
            blocks.Add((first, LargeArray.Uninitialised(Math.Min(each, count - first), columns)));
            read?.Invoke(first, blocks[^1].Item2);
        }
        return new(count, blocks);
    }

    public static PairRows Streamed(int count, int columns, int work, Reader read)
    {
        IEnumerable<(int, Dense<double>)> Blocks()
        {
            Dense<double> buffer = LargeArray.Uninitialised(Math.Min(count, work / columns), columns);
            for (int first = 0; first < count; first += buffer.Rows)
            {
                Dense<double> block = buffer.RowRange(0, Math.Min(buffer.Rows, count - first));
                read(first, block);
                yield return (first, block);
            }
        }
        return new(count, Blocks());
    }

    /// <summary>The integrals (P|ab) themselves, in blocks of whole shells.</summary>
    public static PairRows Recomputed(MolecularBasis basis, MolecularBasis auxiliary, PairForm form, CoulombKernel kernel, int work)
    {
        IEnumerable<(int, Dense<double>)> Blocks()
        {
            int columns = Packing.Count(basis.Size);
            Dense<double> buffer = LargeArray.Uninitialised(Math.Min(auxiliary.Size, work / columns), columns);
            foreach (Range range in Runs(auxiliary.Gaussians, function => function, buffer.Rows))
            {
                GaussianShell[] shells = auxiliary.Gaussians[range];
                var sources = HarmonicSources.Of(shells);
                Dense<double> block = buffer.RowRange(0, sources.Size).Cleared();
                PairIntegrals.AddThreeCentre(basis, .., form, sources, kernel, block);
                yield return (shells[0].First, block);
            }
        }
        return new(auxiliary.Size, Blocks());
    }

    /// <summary>W (P|ab), made in strips of columns and kept as the plan says.</summary>
    public static Fin<PairRows> Stored(
        MolecularBasis basis,
        MolecularBasis auxiliary,
        PairForm form,
        FittingMetric metric,
        FittingOptions options,
        FittingPlan plan
    )
    {
        int count = metric.Whitening.Rows,
            columns = Packing.Count(basis.Size);
        IEnumerable<(int Start, Dense<double> Strip)> Strips()
        {
            var sources = HarmonicSources.Of(auxiliary.Gaussians);
            Dense<double> buffer = LargeArray.Uninitialised(auxiliary.Size, Math.Min(columns, plan.Work / auxiliary.Size));
            foreach (Range range in Runs(basis.Gaussians, Packing.Count, buffer.Columns))
            {
                GaussianShell[] shells = basis.Gaussians[range];
                int start = Packing.Count(shells[0].First);
                Dense<double> raw = buffer.ColumnRange(0, Packing.Count(shells[^1].First + shells[^1].Size) - start).Cleared();
                PairIntegrals.AddThreeCentre(basis, range, form, sources, options.Kernel, raw);
                yield return (start, metric.Whiten(raw));
            }
        }

        if (plan.Storage == Storage.Disk)
            return options
                .Scratch!.Reserve((long)count * columns)
                .Map(file =>
                {
                    foreach ((int start, Dense<double> strip) in Strips())
                        for (int row = 0; row < count; row++)
                            file.Write((long)row * columns + start, strip.Row(row));
                    return Streamed(
                        count,
                        columns,
                        plan.Work,
                        (first, block) => file.Read((long)first * columns, block.Data.AsSpan(0, block.Rows * columns))
                    );
                });
        PairRows rows = InMemory(count, columns);
        foreach ((int start, Dense<double> strip) in Strips())
            foreach ((int first, Dense<double> block) in rows.Blocks)
                Threads.For(block.Rows, 4.0 * strip.Columns, row => strip.Row(first + row).CopyTo(block.Row(row)[start..]));
        return rows;
    }

    /// <summary>Consecutive shells, as many as keep the difference of a measure of their first and last function within a bound.</summary>
    private static IEnumerable<Range> Runs(GaussianShell[] shells, Func<int, int> measure, int most)
    {
        for (int start = 0, end = 1; start < shells.Length; start = end++)
        {
            while (end < shells.Length && measure(shells[end].First + shells[end].Size) - measure(shells[start].First) <= most)
                end++;
            yield return start..end;
        }
    }
}
