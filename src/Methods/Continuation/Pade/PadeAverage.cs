namespace Gf.Typed.Continuation;

/// <summary>The plain average of Padé approximants at some points.</summary>
/// <param name="Mean">The mean at each point.</param>
/// <param name="Variance">The sample variance of the real parts plus i times that of the imaginary parts; zero for one approximant.</param>
public sealed record PadeAverage(ImmutableArray<Complex> Mean, ImmutableArray<Complex> Variance);
