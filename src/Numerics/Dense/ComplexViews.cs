namespace Gf.Typed.Numerics;

/// <summary>Complex matrices as real ones, and back.</summary>
internal static class ComplexViews
{
    /// <summary>Multiplies a whole matrix in place, and returns it.</summary>
    public static Dense<T> Scaled<T>(this Dense<T> whole, double factor)
        where T : unmanaged, System.Numerics.INumberBase<T>
    {
        Span<double> numbers = Vectors.Doubles(whole.Data.AsSpan());
        System.Numerics.Tensors.TensorPrimitives.Multiply(numbers, factor, numbers);
        return whole;
    }

    /// <summary>The same numbers with imaginary parts of zero.</summary>
    [MethodImpl(Simd.Hot)]
    public static Dense<Complex> Widened(this Dense<double> real)
    {
        var wide = new Dense<Complex>(real.Rows, real.Columns);
        for (int i = 0; i < real.Rows; i++)
            for (int j = 0; j < real.Columns; j++)
                wide[i, j] = real[i, j];
        return wide;
    }

    /// <summary>The real parts.</summary>
    public static Dense<double> RealPart(this Dense<Complex> complex) => complex.Parts(0);

    /// <summary>The imaginary parts, or null if all are zero.</summary>
    public static Dense<double>? ImaginaryPart(this Dense<Complex> complex) =>
        complex.Parts(1) is var parts && Vectors.LargestModulus<double>(parts.Data) > 0 ? parts : null;

    /// <summary>Every column as two: its real and its imaginary part. A real matrix acts on these as on the complex one.</summary>
    public static Dense<double> Split(this Dense<Complex> complex)
    {
        var parts = new Dense<double>(complex.Rows, 2 * complex.Columns);
        for (int i = 0; i < complex.Rows; i++)
            Vectors.Doubles(complex.Row(i)).CopyTo(parts.Row(i));
        return parts;
    }

    /// <summary>The reverse of <see cref="Split"/>.</summary>
    public static Dense<Complex> Joined(this Dense<double> parts)
    {
        var complex = new Dense<Complex>(parts.Rows, parts.Columns / 2);
        for (int i = 0; i < parts.Rows; i++)
            parts.Row(i).CopyTo(Vectors.Doubles(complex.Row(i)));
        return complex;
    }

    /// <summary>Every row as two: its real and its imaginary part.</summary>
    [MethodImpl(Simd.Hot)]
    public static Dense<double> SplitRows(this Dense<Complex> complex)
    {
        var parts = new Dense<double>(2 * complex.Rows, complex.Columns);
        for (int i = 0; i < complex.Rows; i++)
            for (int j = 0; j < complex.Columns; j++)
                (parts[2 * i, j], parts[2 * i + 1, j]) = (complex[i, j].Real, complex[i, j].Imaginary);
        return parts;
    }

    /// <summary>The reverse of <see cref="SplitRows"/>.</summary>
    public static Dense<Complex> JoinedRows(this Dense<double> parts)
    {
        var complex = new Dense<Complex>(parts.Rows / 2, parts.Columns);
        for (int i = 0; i < complex.Rows; i++)
            for (int j = 0; j < complex.Columns; j++)
                complex[i, j] = new(parts[2 * i, j], parts[2 * i + 1, j]);
        return complex;
    }

    [MethodImpl(Simd.Hot)]
    private static Dense<double> Parts(this Dense<Complex> complex, int part)
    {
        var parts = new Dense<double>(complex.Rows, complex.Columns);
        for (int i = 0; i < complex.Rows; i++)
            for (int j = 0; j < complex.Columns; j++)
                parts[i, j] = part == 0 ? complex[i, j].Real : complex[i, j].Imaginary;
        return parts;
    }
}
