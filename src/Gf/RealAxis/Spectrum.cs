namespace Gf.Typed;

/// <summary>
/// A spectral function A(w) = -(G - G^H) / (2 pi i): a Hermitian matrix at each frequency, linear in between and zero
/// outside the mesh. Its off-diagonal elements are complex in general.
/// </summary>
public sealed record Spectrum
{
    /// <summary>Creates a spectrum from its values and, if known, their error bars.</summary>
    /// <exception cref="ArgumentException">The values are not Hermitian, or the error bars have another mesh or shape.</exception>
    public Spectrum(Gf<RealFrequency> values, Gf<RealFrequency>? errors = null)
    {
        values.SquareSize("A spectrum");
        if ((values - values.Adjoint()).MaxNorm() > 1e-10 * values.MaxNorm())
            throw new ArgumentException(
                "A spectrum must be Hermitian, or real if it is a scalar. For the spectrum of a Green's function, call ToSpectrum().",
                nameof(values)
            );
        if (errors is not null)
            Agreement.Of(values, errors);
        (Values, Errors) = (values, errors);
    }

    /// <summary>A(w).</summary>
    public Gf<RealFrequency> Values { get; }

    /// <summary>One standard error of each value, or null.</summary>
    public Gf<RealFrequency>? Errors { get; }

    /// <summary>The frequencies.</summary>
    public RealFrequency Mesh => Values.Mesh;

    /// <summary>The real function A_aa(w) of one orbital, at the frequencies of the mesh.</summary>
    public ImmutableArray<double> Diagonal(int orbital = 0) => [.. Values.Element(orbital, orbital).Data.Select(value => value.Real)];

    /// <summary>The integral of A: the identity for a Green's function whose spectrum lies inside the mesh.</summary>
    public Matrix Weight() => Integral(_ => 1);

    /// <summary>The integral of A times the Fermi function: the density matrix of fermions.</summary>
    public Matrix Density(double beta) => Integral(w => Fermi.Function(w, beta));

    /// <summary>The integral of A(w) f(w), by the trapezoid rule.</summary>
    public Matrix Integral(Func<double, double> factor)
    {
        var sum = new Complex[Values.Area];
        for (int i = 0; i < Mesh.Size; i++)
            Vectors.AddScaled<Complex>(Mesh.Grid.Weight(i) * factor(Mesh[i]), Values.Point(i), sum);
        return new(sum, Values.Rows, Values.Columns);
    }

    /// <summary>G(z) = integral of A(w) / (z - w) at any z; on the real axis, the retarded function.</summary>
    public Matrix Green(Complex z) => new(Transform([z]), Values.Rows, Values.Columns);

    /// <summary>The Kramers-Kronig transform: the retarded G(w + i eta) on any mesh.</summary>
    public Gf<RealFrequency> ToGreen(RealFrequency mesh, double eta = 0) => On(mesh, new(0, Require.NonNegative(eta)));

    /// <summary>The function on the Matsubara axis that has this spectrum.</summary>
    public Gf<Matsubara<TStatistic>> ToGreen<TStatistic>(Matsubara<TStatistic> mesh)
        where TStatistic : struct, IStatistic => On(mesh, 0);

    /// <inheritdoc/>
    public override string ToString() => $"{Values.Shape} spectrum on {Mesh}";

    private Gf<TMesh> On<TMesh>(TMesh mesh, Complex shift)
        where TMesh : IFrequencyMesh =>
        new(mesh, Values.Rows, Values.Columns, Transform([.. Enumerable.Range(0, mesh.Size).Select(i => mesh.Z(i) + shift)]));

    private Complex[] Transform(Complex[] points) =>
        HilbertTransform.Apply(Mesh.Grid.ToArray(), new(Values.Data, Mesh.Size, Values.Area), points).Data;
}
