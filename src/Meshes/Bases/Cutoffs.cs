namespace Gf.Typed;

/// <summary>The limits and the default that the IR and the DLR share.</summary>
internal static class Cutoffs
{
    /// <summary>Gives eight digits at every point up to the largest cutoff.</summary>
    public const double DefaultEpsilon = 1e-12;

    /// <summary>Above this the index of a sampling frequency is no longer an int.</summary>
    public const double Largest = 1e8;

    public static double Of(double beta, double omegaMax) =>
        Require.Positive(beta) * Require.Positive(omegaMax) is var cutoff and >= 0.999e-3 and <= 1.001 * Largest
            ? cutoff
            : throw new ArgumentOutOfRangeException(
                nameof(omegaMax),
                Invariant($"beta times omegaMax must be from 0.001 to 1e8, not {beta * omegaMax:G3}.")
            );
}

/// <summary>A basis for all spectra inside a cut-off.</summary>
internal interface ISpectralBasis
{
    double OmegaMax { get; }

    double Epsilon { get; }
}
