namespace Gf.Typed.Impurity;

/// <summary>A measured value with its statistical error.</summary>
/// <typeparam name="T">A number, a matrix, a function, or blocks of those.</typeparam>
/// <param name="Value">The mean.</param>
/// <param name="Error">
/// One standard deviation of each element, as a real number: the root of the variances of the real and the imaginary part together.
/// It is zero for an exact result.
/// </param>
/// <param name="AutocorrelationTime">In cycles, of the slowest of a few components that are followed cycle by cycle; 0.5 for independent ones.</param>
public sealed record Estimate<T>(T Value, T Error, double AutocorrelationTime);
