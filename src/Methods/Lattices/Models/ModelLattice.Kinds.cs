namespace Gf.Typed.Lattices;

// With D the half bandwidth, c_i = cos k_i, and s = c_1 + c_2 + cos(k_1 + k_2).
public abstract partial class ModelLattice
{
    /// <summary>The semicircle: the Bethe lattice with infinitely many neighbours.</summary>
    public static BetheLattice Bethe(double halfBandwidth) => new(halfBandwidth);

    /// <summary>The Bethe lattice with <paramref name="coordination"/> neighbours, at least 2.</summary>
    public static ModelLattice FiniteBethe(double halfBandwidth, int coordination) =>
        new ClosedForm<Tree>($"Bethe (coordination {coordination})", halfBandwidth, new(Require.Between(coordination, 2, int.MaxValue)));

    /// <summary>The end site of a half-infinite chain with this hopping: the semicircle with D = 2 |t|.</summary>
    public static BetheLattice ChainSurface(double hopping) => new(2 * Require.Positive(Math.Abs(hopping), "The modulus of the hopping"));

    /// <summary>The constant density 1 / 2D.</summary>
    public static ModelLattice Box(double halfBandwidth) => new BoxLattice(halfBandwidth);

    /// <summary>D c_1.</summary>
    public static ModelLattice Chain(double halfBandwidth) => new ClosedForm<Tree>("chain", halfBandwidth, new(2));

    /// <summary>D (c_1 + c_2) / 2.</summary>
    public static ModelLattice Square(double halfBandwidth) => new ClosedForm<RectangularBand>("square", halfBandwidth, new(1));

    /// <summary>D (c_1 + scale c_2) / (1 + scale), for a scale that is not negative.</summary>
    public static ModelLattice Rectangular(double halfBandwidth, double scale) =>
        new ClosedForm<RectangularBand>(Invariant($"rectangular (scale {scale})"), halfBandwidth, new(Require.NonNegative(scale)));

    /// <summary>A flat band at 0, and ±D sqrt((2 + c_1 + c_2) / 4).</summary>
    public static ModelLattice Lieb(double halfBandwidth) => new ClosedForm<LiebBands>("Lieb", halfBandwidth, default);

    /// <summary>4 D s / 9, from -2D/3 to 4D/3.</summary>
    public static ModelLattice Triangular(double halfBandwidth) => new ClosedForm<TriangularBand>("triangular", halfBandwidth, default);

    /// <summary>±D sqrt(3 + 2s) / 3.</summary>
    public static ModelLattice Honeycomb(double halfBandwidth) => new ClosedForm<HoneycombBands>("honeycomb", halfBandwidth, default);

    /// <summary>A flat band at -2D/3, and D (1 ± sqrt(3 + 2s)) / 3.</summary>
    public static ModelLattice Kagome(double halfBandwidth) => new ClosedForm<KagomeBands>("kagome", halfBandwidth, default);

    /// <summary>D (c_1 + c_2 + c_3) / 3.</summary>
    public static ModelLattice SimpleCubic(double halfBandwidth) => new ClosedForm<SimpleCubicBand>("simple cubic", halfBandwidth, default);

    /// <summary>D c_1 c_2 c_3.</summary>
    public static ModelLattice Bcc(double halfBandwidth) => new ClosedForm<BccBand>("bcc", halfBandwidth, default);

    /// <summary>D (c_1 c_2 + c_2 c_3 + c_3 c_1) / 2, from -D/2 to 3D/2.</summary>
    public static ModelLattice Fcc(double halfBandwidth) => new ClosedForm<FccBand>("fcc", halfBandwidth, default);

    /// <summary>The trace of a spectrum, divided by its weight. It is linear between its points, and its transform is exact for that.</summary>
    /// <exception cref="ArgumentException">It is negative somewhere, or zero everywhere.</exception>
    public static ModelLattice Tabulated(Spectrum densityOfStates) => TabulatedLattice.Of(densityOfStates);
}
