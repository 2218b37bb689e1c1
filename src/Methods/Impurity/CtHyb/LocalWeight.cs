namespace Gf.Typed.Impurity;

/// <summary>
/// The trace of a diagram, without the factor exp(-integral of the lowest energy of the sector) that <see cref="Worldline"/> follows.
/// Its modulus is the weight in the sampling, and all that it measures is divided by that.
/// </summary>
internal abstract class LocalWeight
{
    /// <summary>The new modulus over the present one for the proposed change; or zero, if that is sure to be below what is needed.</summary>
    public abstract double Ratio(double needed);

    /// <summary>Before the worldline accepts.</summary>
    public abstract void Accept();

    /// <summary>Of any diagram whose sectors are set.</summary>
    public abstract double LogModulus(ReadOnlySpan<Vertex> vertices, int outer);

    /// <summary>After the worldline has been replaced. False if the trace is zero.</summary>
    public abstract bool Reset();

    /// <summary>Returns the trace.</summary>
    /// <param name="weight">The rest of the weight.</param>
    /// <param name="energies">Gets the trace with H_local put in before each vertex, and after the last.</param>
    /// <param name="density">The local density matrix between eigenstates, to which the mean of this diagram over time is added.</param>
    /// <param name="atZero">Unless it is empty, the same for tau = 0 alone.</param>
    public abstract Complex Measure(Complex weight, Span<Complex> energies, Span<Complex> density, Span<Complex> atZero);

    /// <summary>Adds the trace with A(tau) B(0) of a pair of operators put in, on an even mesh.</summary>
    public abstract void Correlate(int pair, Complex weight, Span<Complex> sums);
}
