using LanguageExt;

namespace Gf.Typed.Molecules;

/// <summary>
/// The real matrices B^Q = sum over P of W_QP (P|ab). If the rows are recomputed they lack W, which is then applied to whatever has been
/// made of them, since that is smaller.
/// </summary>
/// <param name="rows">The packed matrices.</param>
/// <param name="size">Their order.</param>
/// <param name="parity">1 or -1.</param>
/// <param name="pending">The metric, if the rows lack it.</param>
/// <param name="work">The doubles that a buffer may have.</param>
internal sealed class FittedTensor(PairRows rows, int size, int parity, FittingMetric? pending, int work)
{
    public int Count => pending?.Whitening.Rows ?? rows.Count;

    public int Size => size;

    public int Parity => parity;

    /// <summary>How many columns can be half transformed at once.</summary>
    public int Batch => Math.Max(1, work / rows.Count / size);

    public static Fin<FittedTensor> Of(
        MolecularBasis basis,
        MolecularBasis auxiliary,
        PairForm form,
        FittingMetric metric,
        FittingOptions options,
        FittingPlan plan
    ) =>
        plan.Storage == Storage.Recomputed
            ? new FittedTensor(
                PairRows.Recomputed(basis, auxiliary, form, options.Kernel, plan.Work),
                basis.Size,
                Packing.ParityOf(form),
                metric,
                plan.Work
            )
            : PairRows
                .Stored(basis, auxiliary, form, metric, options, plan)
                .Map(stored => new FittedTensor(stored, basis.Size, Packing.ParityOf(form), null, plan.Work));

    /// <summary>The packed B^Q, in blocks of which none is changed later.</summary>
    public IEnumerable<(int First, Dense<double> Rows)> Blocks()
    {
        int columns = Packing.Count(size),
            each = work / columns;
        if (pending is null)
        {
            foreach ((int first, Dense<double> block) in rows.Blocks)
                for (int at = 0; at < block.Rows; at += each)
                    yield return (first + at, block.RowRange(at, Math.Min(each, block.Rows - at)).Copy());
            yield break;
        }
        for (int at = 0; at < Count; at += each)
        {
            var sum = new Dense<double>(Math.Min(each, Count - at), columns);
            foreach ((int first, Dense<double> raw) in rows.Blocks)
                Product.Accumulate(1, pending.Whitening.Part(at, first, sum.Rows, raw.Rows), raw, sum);
            yield return (at, sum);
        }
    }

    /// <summary>The trace of B^Q D for each Q.</summary>
    public double[] Fit(Dense<double> density)
    {
        double[] folded = Packing.Folded(density, parity),
            traces = new double[rows.Count];
        foreach ((int first, Dense<double> block) in rows.Blocks)
            Threads.For(block.Rows, folded.Length, q => traces[first + q] = Vectors.Dot<double>(block.Row(q), folded));
        return pending?.Whitening.Times(traces) ?? traces;
    }

    /// <summary>The sum of c_Q B^Q.</summary>
    public Dense<double> Combine(double[] coefficients)
    {
        double[] ofRows = pending?.Whitening.CombineRows(coefficients) ?? coefficients,
            packed = new double[Packing.Count(size)];
        foreach ((int first, Dense<double> block) in rows.Blocks)
        {
            Threads.ForRanges(
                packed.Length,
                4096,
                block.Rows,
                (start, count) =>
                {
                    for (int q = 0; q < block.Rows; q++)
                        Vectors.AddScaled<double>(ofRows[first + q], block.Row(q).Slice(start, count), packed.AsSpan(start, count));
                }
            );
        }
        return Packing.Unpacked(packed, size, parity);
    }

    public Dense<double> Coulomb(Dense<double> density) => Combine(Fit(density));

    /// <summary>The sum of B^Q L R^T B^Q, for symmetric B.</summary>
    public Dense<double> Exchange(Dense<double> left, Dense<double> right)
    {
        bool same = left == right;
        var sum = new Dense<double>(size, size);
        ProductForm form = ProductForm.TransposeLeft | (same ? ProductForm.LowerOnly : 0);
        if (pending is null && left.Columns > 0)
        {
            // As many Q at a time as make a product of good depth, which stays in the cache.
            int each = Math.Max(1, 256 / left.Columns);
            foreach ((_, Dense<double> block) in rows.Blocks)
            {
                OrderedSum.Add(
                    sum,
                    (block.Rows + each - 1) / each,
                    (double)each * left.Columns * size * size,
                    (piece, partial) =>
                    {
                        Dense<double> some = block.RowRange(piece * each, Math.Min(each, block.Rows - piece * each));
                        using Pooled x = new(some.Rows * left.Columns, size),
                            y = new(same ? 0 : x.View.Rows, size);
                        Transform(some, left, null, x.As(some.Rows, left.Columns * size));
                        if (!same)
                            Transform(some, right, null, y.As(some.Rows, left.Columns * size));
                        Product.Accumulate(1, x.View, same ? x.View : y.View, partial, form);
                    }
                );
            }
        }
        for (int at = 0, batch = Math.Max(1, same ? Batch : Batch / 2); pending is not null && at < left.Columns; at += batch)
        {
            int count = Math.Min(batch, left.Columns - at);
            Dense<double> x = Half(left.ColumnRange(at, count));
            Product.Accumulate(1, x, same ? x : Half(right.ColumnRange(at, count)), sum, form);
        }
        return same ? sum.Mirrored() : sum;
    }

    /// <summary>The matrices L^T B^Q, one below the other.</summary>
    public Dense<double> Half(Dense<double> left) => new(Transform(left, null).Data, Count * left.Columns, size);

    /// <summary>L^T B^Q R, or without R, as one row for each Q.</summary>
    public Dense<double> Transform(Dense<double> left, Dense<double>? right) => Transform([(left, right)])[0];

    /// <summary>The same for several pairs of factors, in one pass over the integrals.</summary>
    public Dense<double>[] Transform(IReadOnlyList<(Dense<double> Left, Dense<double>? Right)> factors)
    {
        Dense<double>[] all =
        [
            .. factors.Select(pair => LargeArray.Uninitialised(rows.Count, checked(pair.Left.Columns * (pair.Right?.Columns ?? size)))),
        ];
        foreach ((int first, Dense<double> block) in rows.Blocks)
        {
            foreach ((int k, (Dense<double> left, Dense<double>? right)) in factors.Index())
                Threads.ForRanges(
                    block.Rows,
                    8,
                    (double)size * size * (left.Columns + 1),
                    (start, count) => Transform(block.RowRange(start, count), left, right, all[k].RowRange(first + start, count))
                );
        }
        return pending is null ? all : Array.ConvertAll(all, pending.Whiten);
    }

    /// <summary>The narrower factor goes first.</summary>
    private void Transform(Dense<double> packed, Dense<double> left, Dense<double>? right, Dense<double> target)
    {
        int columns = right?.Columns ?? size;
        using Pooled whole = new(size, size),
            half = new(size, right is null ? 0 : Math.Min(left.Columns, columns));
        target.Cleared();
        for (int q = 0; q < packed.Rows; q++)
        {
            Packing.Unpack(packed.Row(q), parity, whole.View);
            var result = new Dense<double>(target.Data, target.Offset + q * target.Stride, left.Columns, columns, columns);
            if (right is not { } second)
                Product.Accumulate(1, left, whole.View, result, ProductForm.TransposeLeft);
            else if (left.Columns <= columns)
            {
                Product.Accumulate(1, left, whole.View, half.As(left.Columns, size).Cleared(), ProductForm.TransposeLeft);
                Product.Accumulate(1, half.As(left.Columns, size), second, result);
            }
            else
            {
                Product.Accumulate(1, whole.View, second, half.View.Cleared());
                Product.Accumulate(1, left, half.View, result, ProductForm.TransposeLeft);
            }
        }
    }
}
