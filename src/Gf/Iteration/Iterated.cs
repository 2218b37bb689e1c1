namespace Gf.Typed;

/// <summary>Where an iteration ended.</summary>
/// <typeparam name="T">The state.</typeparam>
/// <param name="State">The result of the last step.</param>
/// <param name="Residuals">That of each step.</param>
public sealed record Iterated<T>(T State, ImmutableArray<double> Residuals)
{
    /// <summary>The number of steps.</summary>
    public int Iterations => Residuals.Length;

    /// <summary>That of the last step.</summary>
    public double Residual => Residuals[^1];
}
