namespace Gf.Typed.Laws;

/// <summary>A spectrum made of semicircular bands, with G(z) in closed form. Spectra are equal when beta and bands are.</summary>
/// <param name="Beta">The inverse temperature.</param>
/// <param name="Bands">At least one, with positive half widths and square weights of one size.</param>
public sealed record ContinuousSpectrum(double Beta, ImmutableArray<(double Centre, double HalfWidth, Matrix Weight)> Bands)
    : ICase<ContinuousSpectrum>
{
    /// <inheritdoc/>
    public int Orbitals => Bands[0].Weight.Rows;

    /// <inheritdoc/>
    public double Reach => Bands.Max(band => Math.Abs(band.Centre) + band.HalfWidth);

    /// <summary>G(z); on the real axis the retarded one.</summary>
    public Matrix At(Complex z) =>
        z.Imaginary < 0
            ? At(Complex.Conjugate(z)).Adjoint()
            : Bands
                .Select(band => (x: new Complex(z.Real - band.Centre, Math.Abs(z.Imaginary)), d: band.HalfWidth, band.Weight))
                .Select(band => 2 / (band.x + Complex.Sqrt(band.x - band.d) * Complex.Sqrt(band.x + band.d)) * band.Weight)
                .Aggregate((a, b) => a + b);

    /// <summary>A(w).</summary>
    public Matrix Spectrum(double omega) => At(omega).ImaginaryPart() / -Math.PI;

    /// <summary>The coefficient of 1 / z^k, from k = 1.</summary>
    public Matrix Moment(int k) => WithPoles(_ => k).Moment(k);

    /// <summary>Poles that give the same function on the imaginary axis of this beta, to rounding: for G(tau) and the density.</summary>
    public PoleSum AsPoles() => WithPoles(halfWidth => 20 + (int)(6 * Beta * halfWidth));

    /// <inheritdoc/>
    public ContinuousSpectrum InBasis(Matrix u) =>
        new(Beta, [.. Bands.Select(band => band with { Weight = u.Adjoint() * band.Weight * u })]);

    /// <inheritdoc/>
    public ContinuousSpectrum Shifted(double energy) => new(Beta, [.. Bands.Select(band => band with { Centre = band.Centre + energy })]);

    /// <inheritdoc/>
    public ContinuousSpectrum Scaled(double factor) =>
        new(Beta / factor, [.. Bands.Select(band => (factor * band.Centre, factor * band.HalfWidth, band.Weight))]);

    /// <inheritdoc/>
    public bool Equals(ContinuousSpectrum? other) => other is not null && Beta == other.Beta && Bands.SequenceEqual(other.Bands);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Beta, Bands.Length);

    /// <summary>Beta and the bands.</summary>
    public override string ToString() =>
        Invariant($"beta {Beta:G6}, ")
        + string.Join(
            " and ",
            Bands.Select(band =>
                Invariant(
                    $"a semicircle of weight {Text.Of(band.Weight)} from {band.Centre - band.HalfWidth:G6} to {band.Centre + band.HalfWidth:G6}"
                )
            )
        );

    /// <summary>Gauss's rule for the weight of a semicircle.</summary>
    private PoleSum WithPoles(Func<double, int> count) =>
        new(
            Beta,
            [
                .. from band in Bands
                let n = count(band.HalfWidth) + 1
                from j in Enumerable.Range(1, n - 1)
                select (
                    band.Centre + band.HalfWidth * double.CosPi((double)j / n),
                    2.0 / n * Math.Pow(double.SinPi((double)j / n), 2) * band.Weight
                ),
            ]
        );
}
