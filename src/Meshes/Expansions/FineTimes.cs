namespace Gf.Typed;

/// <summary>
/// A quadrature on [0, 1] that is exact to rounding for products of polynomials up to a degree and of decays up to a
/// cutoff. It is Gauss's rule on panels in the angle of t = sin^2(angle / 2), in which polynomials oscillate evenly; the
/// panels shrink towards both ends.
/// </summary>
internal sealed class FineTimes
{
    public FineTimes(double cutoff, int degree)
    {
        double[] coarse = [.. Panels.Dyadic(2 / Math.Max(cutoff, 8), 0.5).Select(t => 2 * Math.Asin(Math.Sqrt(t)))];
        var angles = new Panels(
            [
                0,
                .. from i in Enumerable.Range(1, coarse.Length - 1)
                let width = coarse[i] - coarse[i - 1]
                let parts = 1 + (int)(width * degree / 10)
                from part in Enumerable.Range(1, parts)
                select coarse[i - 1] + width * part / parts,
            ],
            order: 20
        );
        Fractions = Fraction.Mirrored(angles.Nodes.Select(angle => Math.Pow(Math.Sin(angle / 2), 2)));
        AngleWeights = [.. angles.Weights, .. Enumerable.Reverse(angles.Weights)];
        Weights = [.. Fractions.Select((t, i) => AngleWeights[i] * Math.Sqrt(Math.Abs(t) * (1 - Math.Abs(t))))];
    }

    /// <summary>Rising, and symmetric about the middle.</summary>
    public double[] Fractions { get; }

    /// <summary>For integrals over t.</summary>
    public double[] Weights { get; }

    /// <summary>For integrals over the angle, which is Chebyshev's measure.</summary>
    public double[] AngleWeights { get; }
}
