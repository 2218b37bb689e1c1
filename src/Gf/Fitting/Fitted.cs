namespace Gf.Typed;

/// <summary>A function in a basis, with how well it matches what it was made from.</summary>
/// <param name="Function">The coefficients, or their values at the sparse points.</param>
/// <param name="Residual">The largest difference from the source, relative to its largest value. It includes the noise.</param>
/// <param name="Misfit">The root mean square of the differences in units of the error bars, near 1 if those are right; null without them.</param>
/// <param name="Uncertainty">
/// For dense data, the estimated error in imaginary time, relative to the largest value there. It is far above the residual
/// if the mesh is too short or too coarse for the spectrum.
/// </param>
/// <typeparam name="TMesh">The basis or one of its sparse meshes.</typeparam>
public sealed record Fitted<TMesh>(Gf<TMesh> Function, double Residual, double? Misfit, double Uncertainty)
    where TMesh : IMesh;
