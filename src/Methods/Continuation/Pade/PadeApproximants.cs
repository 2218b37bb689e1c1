using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>
/// An immutable family of Thiele continued fractions through the same data; the one of order n passes through the first
/// n points. This is the layer below <see cref="Pade"/>, for any points of the complex plane.
/// </summary>
public sealed class PadeApproximants
{
    private const int PointsPerPiece = 64;

    private readonly ThieleFraction fraction;
    private readonly int[] orders;

    private PadeApproximants(ThieleFraction fraction, int[] orders) => (this.fraction, this.orders) = (fraction, orders);

    /// <summary>The orders in the family, rising.</summary>
    public ImmutableArray<int> Orders => [.. orders];

    /// <summary>The a_k of a_0 / (1 + a_1 (z - z_0) / (1 + ...)), computed with 32 digits and then rounded.</summary>
    public ImmutableArray<Complex> Coefficients => [.. fraction.Coefficients];

    /// <summary>The approximants of all orders in a range that have the right asymptotics.</summary>
    /// <param name="points">Distinct points, usually the lowest Matsubara frequencies.</param>
    /// <param name="values">The function there.</param>
    /// <param name="asymptotics">Its behaviour at high frequency.</param>
    /// <param name="minOrder">By default half the highest.</param>
    /// <param name="maxOrder">By default the number of points.</param>
    public static PadeApproximants Through(
        ReadOnlySpan<Complex> points,
        ReadOnlySpan<Complex> values,
        Asymptotics asymptotics = Asymptotics.Green,
        int? minOrder = null,
        int? maxOrder = null
    )
    {
        RequireSamples(points, values);
        int highest = Require.Between(maxOrder ?? points.Length, 1, points.Length, nameof(maxOrder));
        int lowest = Require.Between(minOrder ?? (highest + 1) / 2, 1, highest, nameof(minOrder));
        int[] orders =
        [
            .. Enumerable.Range(lowest, highest - lowest + 1).Where(order => order % 2 == (asymptotics == Asymptotics.SelfEnergy ? 1 : 0)),
        ];
        return orders.Length > 0
            ? new(new ThieleFraction(points[..orders[^1]], values[..orders[^1]]), orders)
            : throw new ArgumentException($"No order from {lowest} to {highest} has the asymptotics of a {asymptotics}.");
    }

    /// <summary>The value of each approximant at z, in the order of <see cref="Orders"/>.</summary>
    public ImmutableArray<Complex> At(Complex z) => [.. Finite(Table([z]).Data)];

    /// <summary>
    /// Keeps the approximants with Im f &lt;= 0 at all probe points, to 1e-9 of the largest |Im f|. If fewer than
    /// <paramref name="atLeast"/> are left, the least acausal ones fill up.
    /// </summary>
    public PadeApproximants Causal(ReadOnlySpan<Complex> probe, int atLeast = 1)
    {
        double[] violations = Violations(probe);
        int keep = Math.Max(Require.Between(atLeast, 1, int.MaxValue), violations.Count(violation => violation == 0));
        return Subset(Enumerable.Range(0, orders.Length).OrderBy(k => violations[k]).Take(keep));
    }

    /// <summary>Drops the approximant farthest from the mean on the probe points, again and again, until a share is left.</summary>
    public PadeApproximants LowVariance(ReadOnlySpan<Complex> probe, double share)
    {
        int keep = (int)Math.Ceiling(Math.Min(1, Require.Positive(share)) * orders.Length);
        Dense<Complex> curves = Table(probe).Adjoint();
        List<int> kept = [.. Enumerable.Range(0, orders.Length)];
        while (kept.Count > keep)
        {
            var mean = new Complex[probe.Length];
            foreach (int k in kept)
                Vectors.AddScaled<Complex>(1.0 / kept.Count, curves.Row(k), mean);
            kept.Remove(
                kept.MaxBy(k =>
                    System.Numerics.Tensors.TensorPrimitives.Distance<double>(
                        Vectors.Doubles(curves.Row(k)),
                        Vectors.Doubles(mean.AsSpan())
                    )
                )
            );
        }
        return Subset(kept);
    }

    /// <summary>The mean and variance of the approximants at the points.</summary>
    /// <param name="points">Where to evaluate.</param>
    /// <param name="after">
    /// A pure function of z and the value, applied to each approximant before averaging; for example the lattice
    /// Green's function of a self-energy.
    /// </param>
    /// <exception cref="NotFiniteNumberException">A point lies exactly on a pole.</exception>
    public PadeAverage Average(ReadOnlySpan<Complex> points, Func<Complex, Complex, Complex>? after = null)
    {
        Complex[] z = points.ToArray(),
            mean = new Complex[z.Length],
            variance = new Complex[z.Length];
        Threads.ForRanges(z.Length, PointsPerPiece, 10.0 * orders[^1], (start, count) =>
        {
            Dense<Complex> table = Table(z.AsSpan(start, count));
            for (int i = 0; i < count; i++)
            {
                Span<Complex> values = table.Row(i);
                for (int k = 0; after is not null && k < values.Length; k++)
                    values[k] = after(z[start + i], values[k]);
                (mean[start + i], variance[start + i]) = MeanAndVariance(values);
            }
        });
        return new([.. Finite(mean)], [.. variance]);
    }

    /// <summary>Keeps the approximants whose Cauchy integrals show no pole; if all have one, the tenth with the smallest.</summary>
    internal PadeApproximants Regular((Complex[] Points, Dense<Complex> Factors) contour)
    {
        Dense<Complex> integrals = Product.Of(contour.Factors, Table(contour.Points)).Adjoint();
        double[] residues = [.. orders.Select((_, k) => Vectors.Norm<Complex>(integrals.Row(k)))];
        int regular = residues.Count(residue => residue < 1);
        return Subset(Enumerable.Range(0, orders.Length).OrderBy(k => residues[k]).Take(regular > 0 ? regular : (orders.Length + 9) / 10));
    }

    internal static void RequireSamples(ReadOnlySpan<Complex> points, ReadOnlySpan<Complex> values)
    {
        if (
            points.Length != values.Length
            || Vectors.IndexOfNonFinite(points) >= 0
            || Vectors.IndexOfNonFinite(values) >= 0
            || points.ToArray().ToHashSet().Count < points.Length
        )
            throw new ArgumentException("The points must be distinct and finite, with one finite value for each.");
    }

    /// <summary>For each approximant its largest positive imaginary part; 0 if that is rounding.</summary>
    private double[] Violations(ReadOnlySpan<Complex> probe)
    {
        Dense<Complex> conjugates = Table(probe).Adjoint();
        return
        [
            .. Enumerable
                .Range(0, orders.Length)
                .Select(k =>
                {
                    double worst = 0,
                        largest = 0;
                    foreach (Complex value in conjugates.Row(k))
                        (worst, largest) = (Math.Max(worst, -value.Imaginary), Math.Max(largest, Math.Abs(value.Imaginary)));
                    return worst <= 1e-9 * largest ? 0
                        : double.IsFinite(worst) ? worst
                        : double.MaxValue;
                }),
        ];
    }

    [MethodImpl(Simd.Hot)]
    private static (Complex Mean, Complex Variance) MeanAndVariance(ReadOnlySpan<Complex> values)
    {
        Complex mean = 0;
        foreach (Complex value in values)
            mean += value;
        mean /= values.Length;
        double re = 0,
            im = 0;
        foreach (Complex value in values)
        {
            Complex deviation = value - mean;
            (re, im) = (re + deviation.Real * deviation.Real, im + deviation.Imaginary * deviation.Imaginary);
        }
        return (mean, new Complex(re, im) / Math.Max(1, values.Length - 1));
    }

    private static Complex[] Finite(Complex[] values) =>
        Vectors.IndexOfNonFinite<Complex>(values) < 0
            ? values
            : throw new NotFiniteNumberException(
                "A Padé approximant is infinite at one of the points. Evaluate it off the real axis, with eta > 0."
            );

    private PadeApproximants Subset(IEnumerable<int> indices) => new(fraction, [.. indices.Order().Select(k => orders[k])]);

    private Dense<Complex> Table(ReadOnlySpan<Complex> points)
    {
        var table = new Dense<Complex>(LargeArray.Uninitialised<Complex>(points.Length * orders.Length), points.Length, orders.Length);
        fraction.Evaluate(points, orders, table.Data);
        return table;
    }
}
