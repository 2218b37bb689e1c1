namespace Gf.Typed.Molecules;

/// <summary>Hermitian B^Q that are sums of small complex matrices times real tensors, as blocks of the size of the basis.</summary>
internal sealed class SpinorTensor(params (Matrix Spin, FittedTensor Tensor)[] terms)
{
    private readonly int n = terms[0].Tensor.Size;

    public int Count => terms[0].Tensor.Count;

    public int Size => terms[0].Spin.Rows * n;

    /// <summary>target += factor spin (x) block.</summary>
    public static void AddBlocks(Complex factor, Matrix spin, Dense<double> block, Dense<Complex> target)
    {
        Dense<Complex> wide = block.Widened();
        foreach ((int s, int t, Complex weight) in Entries(spin))
            for (int i = 0; i < block.Rows; i++)
                Vectors.AddScaled<Complex>(factor * weight, wide.Row(i), target.Row(s * block.Rows + i).Slice(t * block.Rows, block.Rows));
    }

    /// <summary>The view of a matrix that has a row for each function.</summary>
    public Dense<Complex> Checked(Matrix matrix, bool square = false) =>
        matrix.Rows == Size && (!square || matrix.Columns == Size)
            ? matrix.View
            : throw new ArgumentException($"The basis has {Size} functions, which does not suit a {matrix.Shape} matrix.");

    /// <summary>The sum of B^Q Tr(B^Q D).</summary>
    public Dense<Complex> Coulomb(Dense<Complex> density, bool hermitian = false)
    {
        double[] real = new double[Count],
            imaginary = new double[Count];
        foreach ((Matrix spin, FittedTensor tensor) in terms)
        {
            var traced = new Dense<Complex>(n, n);
            foreach ((int s, int t, Complex weight) in Entries(spin))
                for (int i = 0; i < n; i++)
                    Vectors.AddScaled<Complex>(weight, density.Row(t * n + i).Slice(s * n, n), traced.Row(i));
            Vectors.AddScaled<double>(1, tensor.Fit(traced.RealPart()), real);
            if (!hermitian && traced.ImaginaryPart() is { } part)
                Vectors.AddScaled<double>(1, tensor.Fit(part), imaginary);
        }

        var sum = new Dense<Complex>(Size, Size);
        foreach ((Matrix spin, FittedTensor tensor) in terms)
        {
            AddBlocks(1, spin, tensor.Combine(real), sum);
            if (Vectors.LargestModulus<double>(imaginary) > 0)
                AddBlocks(Complex.ImaginaryOne, spin, tensor.Combine(imaginary), sum);
        }
        return sum;
    }

    /// <summary>The sum of B^Q L R^H B^Q.</summary>
    public Dense<Complex> Exchange(Dense<Complex> left, Dense<Complex> right)
    {
        var transposed = new Dense<Complex>(Size, Size);
        for (int at = 0, batch = Math.Max(1, terms[0].Tensor.Batch * n / Size / 6); at < left.Columns; at += batch)
        {
            int count = Math.Min(batch, left.Columns - at);
            Dense<Complex> x = Half(left.ColumnRange(at, count));
            Product.Accumulate(1, (left == right ? x : Half(right.ColumnRange(at, count))).Adjoint(), x, transposed);
        }
        return transposed.Transposed();
    }

    /// <summary>L^H B^Q R for each Q.</summary>
    public ImmutableArray<Matrix> Transform(Dense<Complex> left, Dense<Complex> right)
    {
        Dense<Complex> half = Half(right),
            adjoint = left.Adjoint();
        return
        [
            .. Enumerable
                .Range(0, Count)
                .Select(q => new Matrix(Product.Of(adjoint, half.RowRange(q * right.Columns, right.Columns).Transposed()))),
        ];
    }

    private static IEnumerable<(int Row, int Column, Complex Weight)> Entries(Matrix spin) =>
        spin.Data.Select((weight, at) => (at / spin.Rows, at % spin.Rows, weight)).Where(entry => entry.weight != 0);

    /// <summary>B^Q c as a row, for each Q and each column c.</summary>
    private Dense<Complex> Half(Dense<Complex> columns)
    {
        var half = new Dense<Complex>(Count * columns.Columns, Size);
        foreach ((Matrix spin, FittedTensor tensor) in terms)
        {
            foreach ((int s, int t, Complex weight) in Entries(spin))
            {
                Dense<Complex> part = tensor.Half(columns.RowRange(t * n, n).Split()).JoinedRows();
                for (int row = 0; row < half.Rows; row++)
                    Vectors.AddScaled<Complex>(tensor.Parity * weight, part.Row(row), half.Row(row).Slice(s * n, n));
            }
        }
        return half;
    }
}
