namespace Gf.Typed.Molecules;

/// <summary>Some consecutive matrices B^Q of a <see cref="DensityFitting"/>.</summary>
public sealed class FittedBlock
{
    private readonly Dense<double> rows;
    private readonly int size;

    internal FittedBlock(int first, Dense<double> rows, int size) => (First, this.rows, this.size) = (first, rows, size);

    /// <summary>The Q of the first.</summary>
    public int First { get; }

    /// <summary>How many there are.</summary>
    public int Count => rows.Rows;

    /// <summary>The lower triangle of each, row after row.</summary>
    public ReadOnlySpan<double> Packed => rows.Data;

    /// <summary>The matrix with Q = First + index.</summary>
    public Matrix this[int index] => new(Packing.Unpacked(rows.Row(Require.Between(index, 0, Count - 1)), size, 1).Widened());
}
