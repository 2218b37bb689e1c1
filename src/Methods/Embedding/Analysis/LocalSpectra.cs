namespace Gf.Typed.Embedding;

/// <summary>The spectrum of each spin, summed over the zone or at one k.</summary>
/// <param name="Projection">What the shells are.</param>
/// <param name="Total">The trace over the bands.</param>
/// <param name="Shells">The matrix of each shell in its local frame. Its trace is the spectrum of the shell, and its diagonal that of the orbitals.</param>
public sealed record LocalSpectra(Projection Projection, Blocks<Spectrum> Total, ImmutableArray<Blocks<Spectrum>> Shells);
