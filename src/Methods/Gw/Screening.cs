using Gf.Typed.Molecules;

namespace Gf.Typed.Gw;

/// <summary>The screened interaction as a sum of neutral excitations: W(z) = 1 + sum over m of v_m v_m^T 2 Omega_m / (z^2 - Omega_m^2), in the auxiliary functions.</summary>
public sealed class Screening
{
    internal Screening(DensityFitting? interaction, ImmutableArray<double> energies, Dense<double> modes)
    {
        (Interaction, Energies) = (interaction, energies);
        Modes = LargeArray.Aligned(modes.Columns, Simd.Padded(modes.Rows)).Cleared();
        Threads.ForRanges(
            modes.Rows,
            32,
            8.0 * modes.Columns,
            (start, count) => modes.RowRange(start, count).TransposeTo(Modes.ColumnRange(start, count))
        );
    }

    internal Screening(Screening other, Samples samples, double misfit) =>
        (Interaction, Energies, Modes, Samples, Misfit) = (other.Interaction, other.Energies, other.Modes, samples, misfit);

    /// <summary>Omega in hartree, rising. With <see cref="ImaginaryAxis"/> one of the higher ones stands for many excitations.</summary>
    public ImmutableArray<double> Energies { get; }

    /// <summary>The imaginary frequencies at which P and its slope were computed; none with <see cref="ExactFrequency"/>.</summary>
    public ImmutableArray<double> Frequencies => [.. (Samples?.All ?? []).Select(sample => sample.Frequency).Order()];

    /// <summary>How far (1 - P) W is from 1 at the worst of those frequencies, as the relative error on a test vector; 0 without any.</summary>
    public double Misfit { get; }

    internal DensityFitting? Interaction { get; }

    /// <summary>A column for each v, and columns of zeros up to a multiple of the lanes.</summary>
    internal Dense<double> Modes { get; }

    internal Samples? Samples { get; }

    /// <summary>W at a frequency that is not one of its poles.</summary>
    public Matrix At(Complex z)
    {
        Dense<Complex> v = Modes.ColumnRange(0, Energies.Length).Widened(),
            scaled = v.Transposed();
        foreach ((int m, double omega) in Energies.Index())
            Vectors.Scale(scaled.Row(m), 2 * omega / (z * z - omega * omega));
        return new Matrix(Product.Of(v, scaled)) + 1;
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"W with {Energies.Length} poles{(Samples is null ? "" : $" from {Samples.All.Length} imaginary frequencies")}";

    /// <summary>That at one imaginary frequency, where -P is known.</summary>
    internal double MisfitAt(double frequency, Dense<double> minusP)
    {
        double[] x = [.. Enumerable.Range(0, Modes.Rows).Select(q => Math.Cos((double)q * q))],
            along = Modes.CombineRows(x);
        foreach ((int m, double omega) in Energies.Index())
            along[m] *= 2 * omega / (frequency * frequency + omega * omega);
        double[] screened = Modes.Times(along);
        return Vectors.Norm<double>(Diis.Difference(minusP.Times(Diis.Difference(x, screened)), screened)) / Vectors.Norm<double>(x);
    }

    /// <summary>That of P(z) = U^T (z^2 - A)^-1 U, whose poles are the roots of the eigenvalues of A + U U^T. Those up to a bound are dropped.</summary>
    internal static Screening Of(Transitions source, Dense<double> lower, Dense<double> u, double least)
    {
        Product.Accumulate(1, u, u, lower, ProductForm.TransposeRight | ProductForm.LowerOnly);
        (double[] squares, Dense<double> modes) = ProjectedEigen.Of(lower, u);
        int dropped = squares.Count(square => square <= least);
        for (int m = dropped; m < squares.Length; m++)
            Vectors.Scale(modes.Row(m), 1 / Math.Sqrt(2 * Math.Sqrt(squares[m])));
        return new(
            source.OfMolecule?.Source.Interaction,
            [.. squares[dropped..].Select(Math.Sqrt)],
            modes.RowRange(dropped, squares.Length - dropped)
        );
    }
}
