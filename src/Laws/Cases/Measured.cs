namespace Gf.Typed.Laws;

/// <summary>Noisy Matsubara data of a known spectrum: the input of a continuation.</summary>
/// <param name="Truth">The spectrum.</param>
/// <param name="Noise">The noise.</param>
public sealed record Measured(ContinuousSpectrum Truth, GaussianNoise Noise) : ICase<Measured>
{
    /// <inheritdoc/>
    public int Orbitals => Truth.Orbitals;

    /// <inheritdoc/>
    public double Reach => Truth.Reach;

    /// <summary>The values without noise, at positive frequencies up to six times the reach or more.</summary>
    public Gf<Matsubara<Fermion>> Exact =>
        new Matsubara<Fermion>(Truth.Beta, 100 + (int)(Truth.Beta * Reach), positiveOnly: true).Sample(Truth.At);

    /// <summary>The values with noise.</summary>
    public Gf<Matsubara<Fermion>> Data => Noise.AddTo(Exact);

    /// <summary>The error bar of each real and imaginary part.</summary>
    public double Sigma => Noise.Sigma(Exact);

    /// <inheritdoc/>
    public Measured InBasis(Matrix u) => this with { Truth = Truth.InBasis(u) };

    /// <inheritdoc/>
    public Measured Shifted(double energy) => this with { Truth = Truth.Shifted(energy) };

    /// <inheritdoc/>
    public Measured Scaled(double factor) => this with { Truth = Truth.Scaled(factor) };

    /// <summary>The spectrum and the noise.</summary>
    public override string ToString() => $"{Truth}, {Noise}";
}
