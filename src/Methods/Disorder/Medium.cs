namespace Gf.Typed.Disorder;

/// <summary>
/// The self-consistency of an alloy at one frequency: put each species into the bath Delta, average, and ask the lattice for the bath
/// that this average gives. An instance is the workspace of one thread, and remembers its last <see cref="Map"/>.
/// </summary>
/// <param name="size">The rows of Delta.</param>
/// <param name="alloy">The alloy.</param>
internal abstract class Medium(int size, Alloy alloy)
{
    public int Size => size;

    /// <summary>The on-site energies at this frequency, one matrix after another.</summary>
    public Complex[] Energies { get; } = new Complex[alloy.Species.Length * alloy.Orbitals * alloy.Orbitals];

    /// <summary>The Green's function of each species, laid out alike.</summary>
    public Complex[] Components { get; } = new Complex[alloy.Species.Length * alloy.Orbitals * alloy.Orbitals];

    /// <summary>The coherent potential, where there is one.</summary>
    public Complex[] Sigma { get; } = new Complex[alloy.Orbitals * alloy.Orbitals];

    protected double[] Concentrations { get; } = alloy.Concentrations;

    /// <summary>The new bath at z. Returns false where it is singular.</summary>
    public abstract bool Map(Complex z, ReadOnlySpan<Complex> delta, Span<Complex> image);

    /// <summary>The derivative of every element of the image (rows) by every element of Delta (columns).</summary>
    public abstract void Jacobian(Span<Complex> jacobian);
}
