using MathNet.Numerics.Integration;

namespace Gf.Typed.Numerics;

/// <summary>An interval cut into panels, with Gauss's rule of one order on each, and polynomials of lower degree there.</summary>
internal sealed class Panels
{
    private readonly double[] edges;
    private readonly GaussLegendreRule rule;

    /// <param name="edges">Rising.</param>
    /// <param name="order">Up to 20, or 32: Math.NET has these rules to full precision.</param>
    public Panels(IEnumerable<double> edges, int order)
    {
        (this.edges, rule) = ([.. edges], new(0, 1, order));
        Nodes = [.. from panel in Enumerable.Range(0, Count) from x in rule.Abscissas select this.edges[panel] + Width(panel) * x];
        Weights = [.. from panel in Enumerable.Range(0, Count) from w in rule.Weights select Width(panel) * w];
    }

    public double[] Nodes { get; }

    public double[] Weights { get; }

    private int Count => edges.Length - 1;

    private int Order => rule.Order;

    /// <summary>0, and the top halved again and again until it is no more than <paramref name="finest"/>.</summary>
    public static List<double> Dyadic(double finest, double top)
    {
        List<double> edges = [0, top];
        while (edges[1] > finest)
            edges.Insert(1, edges[1] / 2);
        return edges;
    }

    /// <summary>The Legendre coefficients, by panel and degree, of the functions whose values at the nodes are the columns.</summary>
    public Dense<double> Coefficients(Dense<double> values)
    {
        Dense<double> polynomials = new(Order, Order),
            coefficients = new(values.Rows, values.Columns);
        for (int i = 0; i < Order; i++)
            LegendrePolynomials.OnUnitInterval(rule.GetAbscissa(i), polynomials.Row(i));

        // Gauss's sums would give the same, but for the rounding of the nodes, which the ends of a panel amplify.
        Dense<double> analysis = Lu<double>.Of(polynomials)!.Inverse();
        for (int first = 0; first < values.Rows; first += Order)
            Product.Accumulate(1, analysis, values.RowRange(first, Order), coefficients.RowRange(first, Order));
        return coefficients;
    }

    /// <summary>The value of each function at a point of the interval.</summary>
    public double[] At(Dense<double> coefficients, double x)
    {
        int found = Array.BinarySearch(edges, x),
            panel = Math.Clamp(found < 0 ? ~found - 1 : found, 0, Count - 1);
        Span<double> polynomials = stackalloc double[Order];
        LegendrePolynomials.OnUnitInterval((x - edges[panel]) / Width(panel), polynomials);
        return coefficients.RowRange(panel * Order, Order).CombineRows(polynomials);
    }

    /// <summary>The integral of exp(i pi k x) times each function: two rows for each k, the real and the imaginary part.</summary>
    public Dense<double> Fourier(Dense<double> coefficients, ReadOnlySpan<double> ks)
    {
        var integrals = new Dense<Complex>(ks.Length, Nodes.Length);
        for (int i = 0; i < ks.Length; i++)
            for (int panel = 0; panel < Count; panel++)
                LegendrePolynomials.Fourier(ks[i], edges[panel], Width(panel), integrals.Row(i).Slice(panel * Order, Order));
        return Product.Of(integrals.SplitRows(), coefficients);
    }

    private double Width(int panel) => edges[panel + 1] - edges[panel];
}
