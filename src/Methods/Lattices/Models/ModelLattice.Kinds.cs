namespace Gf.Typed.Lattices;

// With D the half bandwidth, c_i = cos k_i, and s = c_1 + c_2 + cos(k_1 + k_2).
public abstract partial class ModelLattice
{
    /// <summary>The names that <see cref="Named"/> knows.</summary>
    public static ImmutableArray<string> Names { get; } =
    ["bethe", "bethez", "box", "chain", "square", "rectangular", "lieb", "triangular", "honeycomb", "kagome", "sc", "bcc", "fcc"];

    /// <summary>The lattice of a name, whatever its case, blanks and dashes. Null for an unknown name, or if what it needs is not given.</summary>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <param name="halfBandwidth">Half the width of the band.</param>
    /// <param name="coordination">The neighbours on a Bethe lattice, which <c>bethez</c> needs.</param>
    /// <param name="scale">The ratio of the hoppings, which <c>rectangular</c> needs.</param>
    public static ModelLattice? Named(string name, double halfBandwidth, int? coordination = null, double? scale = null) =>
        string.Concat(name.ToLowerInvariant().Where(c => c is not ('-' or '_' or ' '))) switch
        {
            "bethe" or "bethez" when coordination is { } z => FiniteBethe(halfBandwidth, z),
            "bethe" => Bethe(halfBandwidth),
            "box" => Box(halfBandwidth),
            "chain" or "onedim" => Chain(halfBandwidth),
            "square" => Square(halfBandwidth),
            "rectangular" when scale is { } ratio => Rectangular(halfBandwidth, ratio),
            "lieb" => Lieb(halfBandwidth),
            "triangular" => Triangular(halfBandwidth),
            "honeycomb" => Honeycomb(halfBandwidth),
            "kagome" => Kagome(halfBandwidth),
            "sc" or "simplecubic" or "cubic" => SimpleCubic(halfBandwidth),
            "bcc" => Bcc(halfBandwidth),
            "fcc" => Fcc(halfBandwidth),
            _ => null,
        };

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
