using MathNet.Numerics.Interpolation;

namespace Gf.Typed.Embedding;

/// <summary>The rules for the integral over frequency.</summary>
public enum IntegrationRule
{
    /// <summary>The plain sum, as in dft_tools. For an integrand that vanishes at both ends it is the best.</summary>
    Rectangle,

    /// <summary>The trapezoid rule.</summary>
    Trapezoid,

    /// <summary>Simpson's rule, with the three-eighths rule at the end of an odd number of steps.</summary>
    Simpson,

    /// <summary>The integral of a natural cubic spline.</summary>
    Spline,
}

/// <summary>The transport distribution, and the coefficients that follow from it in the units of dft_tools.</summary>
/// <param name="Mesh">The frequencies w.</param>
/// <param name="Frequencies">The photon energies W that were used.</param>
/// <param name="Values">By direction, photon energy and frequency; with velocities and volume in atomic units, and A in 1 / eV.</param>
public sealed record TransportDistribution(
    RealFrequency Mesh,
    ImmutableArray<double> Frequencies,
    Blocks<ImmutableArray<ImmutableArray<double>>> Values
)
{
    /// <summary>
    /// hbar (alpha c)^2 / bohr^3 in 1e4 / (Ohm cm), k_B / e in microvolt / K, and their product for W / (m K). They are rounded as in the reference
    /// outputs of dft_tools, by 3e-5, 4e-5 and 1e-3.
    /// </summary>
    private const double ToConductivity = 10700 / Math.PI,
        ToSeebeck = 86.17,
        ToThermal = 293178;

    /// <summary>
    /// A_n = pi times the integral of Gamma f(w) f(-w) (beta w)^n at W = 0. At another photon energy there is only A_0, with
    /// (f(w) - f(w + W)) / (beta W) as the factor.
    /// </summary>
    /// <param name="direction">One of those that were asked for.</param>
    /// <param name="n">The power.</param>
    /// <param name="beta">The inverse temperature in 1 / eV.</param>
    /// <param name="photon">The position among <see cref="Frequencies"/>; by default that of W = 0.</param>
    /// <param name="rule">The rule.</param>
    /// <exception cref="ArgumentException">It needs W = 0, which is not among the photon energies.</exception>
    public double Coefficient(string direction, int n, double beta, int? photon = null, IntegrationRule rule = IntegrationRule.Rectangle)
    {
        int q = photon is { } given ? Require.Between(given, 0, Frequencies.Length - 1, nameof(photon)) : Frequencies.IndexOf(0);
        if (q < 0 || (Require.Between(n, 0, 100) > 0 && Frequencies[q] != 0))
            throw new ArgumentException("This coefficient needs the photon energy 0.", nameof(photon));
        double energy = Frequencies[q];
        double Factor(double w) =>
            energy == 0
                ? Fermi.Function(w, beta) * Fermi.Function(-w, beta) * Math.Pow(beta * w, n)
                : (Fermi.Function(w, beta) - Fermi.Function(w + energy, beta)) / (beta * energy);
        return Math.PI * Integral([.. Values[direction][q].Select((gamma, i) => gamma * Factor(Mesh[i]))], rule);
    }

    /// <summary>The optical conductivity at each photon energy, in 1e4 / (Ohm cm).</summary>
    public ImmutableArray<double> Conductivity(string direction, double beta, IntegrationRule rule = IntegrationRule.Rectangle) =>
        [.. Frequencies.Select((_, q) => ToConductivity * beta * Coefficient(direction, 0, beta, q, rule))];

    /// <summary>-(k_B / e) A_1 / A_0 in microvolt / K; null without the photon energy 0, or where nothing conducts.</summary>
    public double? Seebeck(string direction, double beta, IntegrationRule rule = IntegrationRule.Rectangle) =>
        Moments(direction, beta, rule) is [var a0, var a1, _] ? -ToSeebeck * a1 / a0 : null;

    /// <summary>The thermal conductivity of the electrons, from A_2 - A_1^2 / A_0, in W / (m K); null likewise.</summary>
    public double? ThermalConductivity(string direction, double beta, IntegrationRule rule = IntegrationRule.Rectangle) =>
        Moments(direction, beta, rule) is [var a0, var a1, var a2] ? ToThermal * (a2 - a1 * a1 / a0) : null;

    private double[] Moments(string direction, double beta, IntegrationRule rule) =>
        Frequencies.Contains(0) && Coefficient(direction, 0, beta, null, rule) != 0
            ? [.. Enumerable.Range(0, 3).Select(n => Coefficient(direction, n, beta, null, rule))]
            : [];

    private double Integral(double[] y, IntegrationRule rule)
    {
        (double step, int steps) = ((Mesh.Max - Mesh.Min) / (Mesh.Size - 1), y.Length - 1);
        int paired = steps - 3 * (steps % 2);
        return rule switch
        {
            IntegrationRule.Rectangle => step * y.Sum(),
            IntegrationRule.Spline => CubicSpline.InterpolateNaturalSorted([.. Mesh.Points()], y).Integrate(Mesh.Min, Mesh.Max),
            IntegrationRule.Simpson when steps > 1 => step
                / 3
                * Enumerable.Range(0, paired / 2).Sum(k => y[2 * k] + 4 * y[2 * k + 1] + y[2 * k + 2])
                + (paired < steps ? 3 * step / 8 * (y[^4] + 3 * y[^3] + 3 * y[^2] + y[^1]) : 0),
            _ => step * (y.Sum() - (y[0] + y[^1]) / 2),
        };
    }
}
