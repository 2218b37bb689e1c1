namespace Gf.Typed.Continuation;

/// <summary>What a method makes of one diagonal element.</summary>
/// <param name="Evidence">What the user is told.</param>
/// <param name="Constant">The limit at high frequency.</param>
/// <param name="Window">A range that shows the whole spectrum.</param>
/// <param name="Eta">The least distance from the real axis at which the result is known to be causal.</param>
/// <param name="Values">The function, with its constant, at points with Im z >= 0.</param>
/// <param name="Errors">The standard error of -Im / pi there.</param>
internal sealed record Approximation(
    Evidence Evidence,
    double Constant,
    (double Min, double Max) Window,
    double Eta,
    Func<Complex[], Complex[]> Values,
    Func<Complex[], double[]> Errors
);
