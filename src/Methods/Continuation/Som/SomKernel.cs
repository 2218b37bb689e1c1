namespace Gf.Typed.Continuation;

/// <summary>What stochastic optimisation may assume of a spectrum.</summary>
public enum SomKind
{
    /// <summary>Nothing.</summary>
    General,

    /// <summary>A(-w) = A(w): particle-hole symmetry, or an autocorrelator.</summary>
    Symmetric,

    /// <summary>The temperature is zero and w is not negative. The beta of the mesh is only the longest time.</summary>
    ZeroTemperature,
}

/// <summary>
/// How data follow from a non-negative A, in the conventions of Krivenko and Mishchenko, Comput. Phys. Commun. 280, 108491. The statistics is
/// part of the type of each kernel.
/// </summary>
public abstract record SomKernel
{
    private protected SomKernel(SomKind kind, Statistic statistic) => (Kind, Statistic) = (kind, statistic);

    /// <summary>G(z) = integral of A(w) / (z - w).</summary>
    public static SomKernel<Fermion> Fermionic { get; } = new(SomKind.General);

    /// <summary>The same for the even part of A.</summary>
    public static SomKernel<Fermion> SymmetricFermionic { get; } = new(SomKind.Symmetric);

    /// <summary>chi(z) = integral of w A(w) / (pi (w - z)), which is -G. So A = Im chi / w, and its norm is pi chi(0).</summary>
    public static SomKernel<Boson> Correlator { get; } = new(SomKind.General);

    /// <summary>The same for the even part of A, on the whole axis and with the same norm.</summary>
    public static SomKernel<Boson> Autocorrelator { get; } = new(SomKind.Symmetric);

    /// <summary>What it assumes of A.</summary>
    public SomKind Kind { get; }

    /// <summary>That of the data.</summary>
    public Statistic Statistic { get; }

    internal bool IsCorrelator => Statistic == Statistic.Boson && Kind != SomKind.ZeroTemperature;

    /// <summary>A in units of the density that a <see cref="Kernel"/> takes.</summary>
    internal double Unit => IsCorrelator ? Math.PI : 1;

    /// <summary>G(tau) = -integral of exp(-tau w) A(w), and G(z) as for fermions.</summary>
    public static SomKernel<TStatistic> ZeroTemperature<TStatistic>()
        where TStatistic : struct, IStatistic => new(SomKind.ZeroTemperature);

    /// <summary>The function anywhere in the complex plane; on the real axis, the retarded one.</summary>
    public Complex At(Configuration spectrum, Complex z) => Function(spectrum)(z);

    /// <summary>The retarded function.</summary>
    /// <param name="spectrum">A.</param>
    /// <param name="mesh">The frequencies.</param>
    /// <param name="binned">Whether to take the mean from halfway to each neighbour, which keeps the weight and is smoother.</param>
    public Gf<RealFrequency> Retarded(Configuration spectrum, RealFrequency mesh, bool binned = true) =>
        binned
            ? mesh.WithValues(Binning.Means(Seen(spectrum).Steps, [.. mesh.Points()], IsCorrelator))
            : mesh.Sample(Function(spectrum), 0);

    /// <summary>The expansion at high frequency, up to 1 / z^order.</summary>
    public Tail Tail(Configuration spectrum, int order)
    {
        Configuration seen = Seen(spectrum);
        return Typed.Tail.Of([
            .. Enumerable
                .Range(1, Require.Between(order, 1, 100))
                .Select(k => IsCorrelator ? -seen.SpectralMoment(k) / Math.PI : seen.SpectralMoment(k - 1)),
        ]);
    }

    /// <inheritdoc/>
    public sealed override string ToString() =>
        Kind == SomKind.ZeroTemperature ? $"zero-temperature {(Statistic == Statistic.Boson ? "bosonic" : "fermionic")}"
        : IsCorrelator ? (Kind == SomKind.Symmetric ? "autocorrelator" : "correlator")
        : (Kind == SomKind.Symmetric ? "symmetric fermionic" : "fermionic");

    internal static SomKernel Of(SomKind kind, Statistic statistic) =>
        statistic == Statistic.Fermion ? new SomKernel<Fermion>(kind) : new SomKernel<Boson>(kind);

    private protected Func<Complex, Complex> Function(Configuration spectrum)
    {
        Configuration seen = Seen(spectrum);
        double weight = seen.Weight;
        return z => IsCorrelator ? (weight - z * seen.Green(z)) / Math.PI : seen.Green(z);
    }

    private protected Configuration Seen(Configuration spectrum) =>
        Kind == SomKind.Symmetric ? spectrum.Symmetrised()
        : Kind == SomKind.ZeroTemperature && spectrum.Any(one => one.Min < -1e-12 * one.Max)
            ? throw new ArgumentException("At zero temperature a spectrum has no weight at negative energies.", nameof(spectrum))
        : spectrum;
}

/// <summary>A <see cref="SomKernel"/> for data of one statistics.</summary>
public sealed record SomKernel<TStatistic> : SomKernel
    where TStatistic : struct, IStatistic
{
    internal SomKernel(SomKind kind)
        : base(kind, TStatistic.Value) { }

    /// <summary>The data that a spectrum gives at any times, Matsubara frequencies or Legendre coefficients.</summary>
    public Gf<TMesh> Reconstruct<TMesh>(Configuration spectrum, TMesh mesh)
        where TMesh : IImaginaryMesh<TStatistic>
    {
        if (mesh is IFrequencyMesh frequencies)
        {
            Func<Complex, Complex> function = Function(spectrum);
            return mesh.WithValues([.. frequencies.Points().Select(w => function(new(0, w)))]);
        }
        Kernel kernel = Kernel.Of(mesh, Kind == SomKind.ZeroTemperature);
        (double[] nodes, double[] weights) = Binning.Poles(Seen(spectrum).Steps, kernel.Smoothness);
        double[] values = kernel.Poles([.. Enumerable.Range(0, mesh.Size)], nodes).Times(weights);
        return mesh.Tabulate(i => (Complex)(IsCorrelator ? -values[i] / Math.PI : values[i]));
    }
}
