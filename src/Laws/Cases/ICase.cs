namespace Gf.Typed.Laws;

/// <summary>A physical input that knows its own symmetry operations, which is all that the covariance laws need.</summary>
/// <typeparam name="TSelf">The case itself.</typeparam>
public interface ICase<out TSelf>
{
    /// <summary>The number of orbitals.</summary>
    int Orbitals { get; }

    /// <summary>A positive energy that no spectral weight lies beyond.</summary>
    double Reach { get; }

    /// <summary>The same physics in the orbitals that are the columns of a unitary matrix.</summary>
    TSelf InBasis(Matrix u);

    /// <summary>Every one-particle energy raised by this much.</summary>
    TSelf Shifted(double energy);

    /// <summary>Every energy times a positive factor, and beta divided by it.</summary>
    TSelf Scaled(double factor);
}
