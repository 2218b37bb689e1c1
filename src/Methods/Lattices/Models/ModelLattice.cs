using System.Runtime.InteropServices;
using LanguageExt;

namespace Gf.Typed.Lattices;

/// <summary>
/// A density of states rho of weight 1, for one spin and one site, with G(z) = integral of rho(e) / (z - e). On the real axis
/// G is the retarded function. Lattices are equal when kind and parameters are.
/// </summary>
public abstract partial class ModelLattice : IEquatable<ModelLattice>
{
    private readonly Lazy<Cavity> cavity;

    private protected ModelLattice(string name, double halfBandwidth, double centre)
    {
        (Name, HalfBandwidth) = (name, Require.Between(Require.Positive(halfBandwidth), 1e-100, 1e100, nameof(halfBandwidth)));
        (Min, Max, cavity) = ((centre - 1) * halfBandwidth, (centre + 1) * halfBandwidth, new(() => new(this)));
    }

    /// <summary>The kind of lattice, with its parameter if it has one.</summary>
    public string Name { get; }

    /// <summary>D: half the distance between the lowest and the highest energy.</summary>
    public double HalfBandwidth { get; }

    /// <summary>The lowest energy.</summary>
    public double Min { get; private protected init; }

    /// <summary>The highest energy.</summary>
    public double Max { get; private protected init; }

    /// <summary>The energy of the flat band of the Lieb and kagome lattices, which has the weight 1/3; otherwise null.</summary>
    public double? FlatBand { get; private protected init; }

    /// <summary>The largest modulus of an energy.</summary>
    internal double Reach => Math.Max(-Min, Max);

    /// <summary>The energies at which G is infinite.</summary>
    internal ImmutableArray<double> Divergences { get; private protected init; } = [];

    internal Cavity Cavity => cavity.Value;

    /// <summary>G(z), anywhere in the complex plane.</summary>
    /// <exception cref="ArithmeticException">z is real, and G diverges there.</exception>
    public Complex Green(Complex z)
    {
        Evaluate(new(ref z));
        return z;
    }

    /// <summary>G at many points, with SIMD and threads.</summary>
    public ImmutableArray<Complex> GreenAt(IEnumerable<Complex> points) =>
        ImmutableCollectionsMarshal.AsImmutableArray(InPlace([.. points]));

    /// <summary>rho(e) without the flat band: zero outside the band, and infinite exactly on a van Hove peak.</summary>
    public abstract double DensityOfStates(double energy);

    /// <summary>The integral of rho(e) e^k, for k from 0 to 200. It is the coefficient of 1 / z^(k + 1) in G.</summary>
    public double SpectralMoment(int k) =>
        UnitMoment(Require.Between(k, 0, 200)) * Math.Pow(HalfBandwidth, k) is var moment && double.IsFinite(moment)
            ? moment
            : throw new OverflowException($"Moment {k} of {this} is beyond the range of a double.");

    /// <summary>The exact expansion of G(z + mu) up to 1 / z^order, for transforms and sums.</summary>
    public Tail Tail(double mu = 0, int order = 4) =>
        Typed.Tail.Of([
            .. Enumerable
                .Range(0, Require.Between(order, 1, 20))
                .Select(m => Enumerable.Range(0, m + 1).Sum(j => (double)Walks.Binomial(m, j) * SpectralMoment(j) * Math.Pow(-mu, m - j))),
        ]);

    /// <summary>Delta(z) = z - 1 / G(z), the bath that one site sees. It keeps its digits at large z.</summary>
    public Complex Hybridization(Complex z) => WithSlope(Require.Finite(z)).Value;

    /// <summary>G(t) = -i theta(t) integral of rho(e) exp(-iet), with theta(0) = 1.</summary>
    public Complex Retarded(double t) => Require.Finite(t) < 0 ? 0 : -Complex.ImaginaryOne * (t == 0 ? 1 : Overlap(t));

    /// <summary>The number of fermions on a site, from 0 to 1.</summary>
    public double Occupation(double beta, double mu) =>
        Occupation(Require.Finite(mu), PadeFrequencies.Covering(beta, Math.Max(Max - mu, mu - Min)));

    /// <summary>The mu at which a site holds <paramref name="occupation"/> fermions, strictly between 0 and 1.</summary>
    public Fin<ChemicalPotential> ChemicalPotential(double beta, double occupation) =>
        Typed.ChemicalPotential.OfStates(Occupation, occupation, 1, (Min, Max), beta);

    /// <inheritdoc/>
    public virtual bool Equals(ModelLattice? other) => other is not null && (Name, Min, Max) == (other.Name, other.Min, other.Max);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ModelLattice);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Name, Min, Max);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Name} lattice of half bandwidth {HalfBandwidth}");

    /// <summary>Replaces every z by G(z).</summary>
    internal abstract void Evaluate(Span<Complex> values);

    /// <summary>The mean of (e / D)^m.</summary>
    internal abstract double UnitMoment(int m);

    /// <summary>Delta(z), and its derivative to about eight digits.</summary>
    internal virtual (Complex Value, Complex Slope) WithSlope(Complex z) => Cavity.At(z);

    internal Complex[] InPlace(Complex[] values)
    {
        Threads.ForRanges(values.Length, 1024, 200, (start, count) => Evaluate(values.AsSpan(start, count)));
        return values;
    }

    /// <summary>Whether an energy is one of these, to the rounding of a fraction.</summary>
    private protected static bool IsAt(double energy, ReadOnlySpan<double> places)
    {
        foreach (double place in places)
            if (Math.Abs(energy - place) <= 3e-16 * Math.Abs(place))
                return true;
        return false;
    }

    /// <summary>Passes on a real energy at which G is finite.</summary>
    private protected double Regular(double energy) =>
        IsAt(energy, Divergences.AsSpan())
            ? throw new ArithmeticException(
                Invariant($"G of the {Name} lattice diverges at {energy + 0:G15}. Step off the real axis by a small eta.")
            )
            : energy;

    /// <summary>
    /// The mean of exp(-iet), as the integral of G(z) exp(-izt) / (2 pi i) around the band. The ellipse keeps 1 / t away from it,
    /// so nothing grows, and the trapezoid rule converges geometrically.
    /// </summary>
    private protected virtual Complex Overlap(double t)
    {
        double distance = 1 / Math.Max(1, Require.Between(HalfBandwidth * t, 0, 1e6, "The time in units of 1 / D"));
        int count = (int)(48 / distance);
        Complex Angle(int j) => new(2 * Math.PI * j / count, -distance);
        Complex[] nodes = [.. Enumerable.Range(0, count).Select(j => (Min + Max) / 2 + HalfBandwidth * Complex.Cos(Angle(j)))],
            weights = [.. nodes.Select((z, j) => Complex.Sin(Angle(j)) * Complex.Exp(new Complex(0, -t) * z))];
        return Vectors.Dot<Complex>(InPlace(nodes), weights) * new Complex(0, HalfBandwidth / count);
    }

    private double Occupation(double mu, PadeFrequencies frequencies) =>
        Math.Clamp(this.LocalGreen(frequencies, mu).Density(Typed.Tail.Of(1)).Scalar.Real, 0, 1);
}
