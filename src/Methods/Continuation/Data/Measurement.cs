namespace Gf.Typed.Continuation;

/// <summary>A matrix function at the points of its kernel.</summary>
/// <param name="Kernel">The kernel.</param>
/// <param name="Size">The number of orbitals.</param>
/// <param name="Table">A row for each point, without the static part of a self-energy.</param>
/// <param name="Variances">Of the real and of the imaginary part of each value, if stated.</param>
/// <param name="Correlations">The covariance, if stated.</param>
/// <param name="OnMatsubara">The same data at non-negative Matsubara frequencies.</param>
internal sealed partial record Measurement(
    CompressedKernel Kernel,
    int Size,
    Dense<Complex> Table,
    Dense<Complex>? Variances,
    Whitening? Correlations,
    Lazy<(double[] Frequencies, Dense<Complex> Table)> OnMatsubara
)
{
    public bool OnFrequencies => Kernel.Kernel is MatsubaraKernel;

    /// <summary>Whether the function may tend to a constant.</summary>
    public bool HasConstant => Kernel.Constant is not null;

    public double Largest => Vectors.LargestModulus<Complex>(Table.Data);

    /// <summary>The real numbers of a scalar.</summary>
    public double[] Rows => RowsOf(Table);

    /// <summary>The stated errors of a scalar. An error bar of zero marks a value that was fixed, not one of infinite weight.</summary>
    public Whitening? Whitening(double least)
    {
        if (
            Correlations is not null
            || Variances is not { } variances
            || RowsOf(variances) is var rows && !rows.Any(variance => variance > 0)
        )
            return Correlations;
        least = Math.Max(least, Math.Sqrt(rows.Where(variance => variance > 0).Min()));
        return new([.. rows.Select(variance => Math.Max(least, Math.Sqrt(variance)))]);
    }

    /// <summary>The scalar Tr(E G), for a Hermitian E of norm 1.</summary>
    public Measurement Along(Matrix e) => Size == 1 ? this : Mapped(new(e.Transpose().Data, Size * Size, 1), 1);

    /// <summary>U^H G U, for orthonormal columns.</summary>
    public Measurement InBasis(Matrix u) => Mapped(HermitianBasis.Rotation(u), u.Columns);

    private static Dense<Complex> Propagated(Dense<Complex> variances, Dense<Complex> map)
    {
        var mapped = new Dense<Complex>(variances.Rows, map.Columns);
        for (int k = 0; k < map.Rows; k++)
        {
            for (int j = 0; j < map.Columns; j++)
            {
                (double same, double crossed) = (map[k, j].Real * map[k, j].Real, map[k, j].Imaginary * map[k, j].Imaginary);
                for (int i = 0; same + crossed > 0 && i < variances.Rows; i++)
                    mapped[i, j] += same * variances[i, k] + crossed * new Complex(variances[i, k].Imaginary, variances[i, k].Real);
            }
        }
        return mapped;
    }

    private double[] RowsOf(Dense<Complex> column) =>
        OnFrequencies ? Vectors.Doubles(column.Data.AsSpan()).ToArray() : [.. column.Data.Select(value => value.Real)];

    private Measurement Mapped(Dense<Complex> map, int size) =>
        this with
        {
            Size = size,
            Table = Product.Of(Table, map),
            Variances = Variances is { } variances ? Propagated(variances, map) : null,
            OnMatsubara = new(() => (OnMatsubara.Value.Frequencies, Product.Of(OnMatsubara.Value.Table, map))),
        };
}
