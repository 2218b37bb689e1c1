using MathNet.Numerics;

namespace Gf.Typed.Molecules;

/// <summary>The 2l + 1 functions R(r) Y_lm with a contracted Gaussian R of norm 1. Shells are equal when all their numbers are.</summary>
public sealed record Shell
{
    /// <summary>The letters of l = 0, 1 and so on.</summary>
    internal const string Letters = "spdfghik";

    /// <summary>Creates a shell.</summary>
    /// <param name="angularMomentum">l, from 0 to 7.</param>
    /// <param name="primitives">Positive exponents in 1 / bohr^2, and coefficients of normalised Gaussians, as they are published.</param>
    public Shell(int angularMomentum, params IEnumerable<(double Exponent, double Coefficient)> primitives)
    {
        AngularMomentum = Require.Between(angularMomentum, 0, Letters.Length - 1);
        Primitives =
        [
            .. primitives.Select(p => (Require.Positive(p.Exponent, "An exponent"), Require.Finite(p.Coefficient, "A coefficient"))),
        ];
        double power = angularMomentum + 1.5,
            squares = Primitives.Sum(p =>
                Primitives.Sum(q =>
                    p.Coefficient * q.Coefficient * Math.Pow(2 * Math.Sqrt(p.Exponent * q.Exponent) / (p.Exponent + q.Exponent), power)
                )
            );
        if (!(squares > 1e-12 * Primitives.Sum(p => p.Coefficient * p.Coefficient) && double.IsFinite(squares)))
            throw new ArgumentException("The primitives of a shell must not add up to zero.", nameof(primitives));
        Factors =
        [
            .. Primitives.Select(p =>
                p.Coefficient * Math.Sqrt(2 * Math.Pow(2 * p.Exponent, power) / SpecialFunctions.Gamma(power) / squares)
            ),
        ];
    }

    /// <summary>l.</summary>
    public int AngularMomentum { get; }

    /// <summary>As they were given.</summary>
    public ImmutableArray<(double Exponent, double Coefficient)> Primitives { get; }

    /// <summary>The number of functions, 2l + 1.</summary>
    public int Size => 2 * AngularMomentum + 1;

    /// <summary>Of r^l exp(-exponent r^2) in R.</summary>
    internal ImmutableArray<double> Factors { get; }

    /// <summary>R at a distance in bohr.</summary>
    public double Radial(double r) =>
        Math.Pow(Require.NonNegative(r), AngularMomentum)
        * Factors.Select((factor, i) => factor * Math.Exp(-Primitives[i].Exponent * r * r)).Sum();

    /// <inheritdoc/>
    public bool Equals(Shell? other) =>
        other is not null && AngularMomentum == other.AngularMomentum && Primitives.SequenceEqual(other.Primitives);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(AngularMomentum, Primitives[0]);

    /// <inheritdoc/>
    public override string ToString() => $"{Letters[AngularMomentum]} shell of {Primitives.Length} Gaussians";
}
