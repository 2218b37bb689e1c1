namespace Gf.Typed.Numerics;

/// <summary>
/// Eight panels for each doubling of knee + |x|, so that the bits of that number name the panel. Polynomials through eight nodes on each give
/// twelve digits of a function whose singularities lie on the imaginary axis, or a knee from the range, and no nearer to 0 than the knee.
/// </summary>
internal readonly struct GradedPanels
{
    public const int Order = 8;

    private const int FractionBits = 49;
    private const long OfOne = 1023L << (52 - FractionBits);

    private static readonly double[] Abscissas = [.. Enumerable.Range(0, Order).Select(q => -double.CosPi((q + 0.5) / Order))];

    private readonly double knee,
        inverseKnee;
    private readonly int first;

    public GradedPanels(double knee, double min, double max)
    {
        // Panels far wider than the range would lose the digits of its points.
        this.knee = Math.Min(knee, Math.Max(-min, max));
        inverseKnee = 1 / this.knee;
        first = Locate(min).Panel;
        Count = Locate(max).Panel + 1;
    }

    /// <summary>From the values at the nodes of a panel to the coefficients of the powers of t.</summary>
    public static Dense<double> ToPowers { get; } =
        Lu<double>.Of(new([.. from t in Abscissas from k in Enumerable.Range(0, Order) select Math.Pow(t, k)], Order, Order))!.Inverse();

    public int Count { get; }

    public double[] Nodes()
    {
        double[] nodes = new double[Count * Order];
        for (int i = 0; i < nodes.Length; i++)
            nodes[i] = Edge(i / Order) + HalfWidth(i / Order) * (1 + Abscissas[i % Order]);
        return nodes;
    }

    public double HalfWidth(int panel) => (Edge(panel + 1) - Edge(panel)) / 2;

    /// <summary>The panel of a point, and its place there, from -1 to 1.</summary>
    [MethodImpl(Simd.Inline)]
    public (int Panel, double T) Locate(double x)
    {
        // No branch on the sign, which would be mispredicted half of the time.
        long bits = BitConverter.DoubleToInt64Bits(1 + Math.Abs(x) * inverseKnee),
            sign = BitConverter.DoubleToInt64Bits(x + 0.0) >> 63,
            place = (((bits & ((1L << FractionBits) - 1)) - (1L << (FractionBits - 1))) ^ sign) - sign;
        return ((int)(((bits >> FractionBits) - OfOne) ^ sign) - first, place * (1.0 / (1L << (FractionBits - 1))));
    }

    /// <summary>The rule with these nodes for the integral of a function times a step function.</summary>
    [MethodImpl(Simd.Hot)]
    public double[] Weights(IEnumerable<Step> steps)
    {
        var moments = new Dense<double>(Count, Order);
        foreach (Step step in steps)
        {
            ((int low, double start), (int high, double end)) = (Locate(step.From), Locate(step.To));
            for (int panel = low; panel <= high; panel++)
            {
                double length = Math.Min(step.To, Edge(panel + 1)) - Math.Max(step.From, Edge(panel));
                Step.AddMoments(panel == low ? start : -1, panel == high ? end : 1, step.Height * length, moments.Row(panel));
            }
        }
        return Product.Of(moments, ToPowers).Data;
    }

    private double Edge(int panel) =>
        Math.Sign(panel + first) * knee * (BitConverter.Int64BitsToDouble((OfOne + Math.Abs(panel + first)) << FractionBits) - 1);
}
