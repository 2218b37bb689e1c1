namespace Gf.Typed.Continuation;

/// <summary>How uncertain the input of a continuation is. A number converts to <see cref="Uniform"/>.</summary>
public sealed class Noise
{
    private readonly double? level;
    private readonly IGf? errorBars;

    private Noise(double? level, IGf? errorBars) => (this.level, this.errorBars) = (level, errorBars);

    /// <summary>Estimated from the data, as the local size of what no causal function explains. The default.</summary>
    public static Noise Estimated { get; } = new(null, null);

    /// <summary>The same as <see cref="Uniform"/>.</summary>
    public static implicit operator Noise(double standardDeviation) => Uniform(standardDeviation);

    /// <summary>One positive standard deviation for every real and every imaginary part.</summary>
    public static Noise Uniform(double standardDeviation) => new(Require.Positive(standardDeviation), null);

    /// <summary>
    /// Error bars on the mesh of the data. Their real part is the standard deviation of the real part, and their
    /// imaginary part that of the imaginary part; error bars that are real throughout serve for both.
    /// </summary>
    public static Noise ErrorBars(IGf errors)
    {
        foreach (Complex error in errors.Values)
            if (error.Real < 0 || error.Imaginary < 0)
                throw new ArgumentException("Error bars cannot be negative.", nameof(errors));
        return new(null, errors);
    }

    internal Gf<TMesh>? ErrorsOf<TMesh>(Gf<TMesh> g)
        where TMesh : IMesh
    {
        if (level is { } sigma)
            return new(g.Mesh, g.Rows, g.Columns, [.. g.Data.Select(_ => new Complex(sigma, sigma))]);
        if (errorBars is null)
            return null;
        Agreement.Of(g, errorBars);
        var errors = (Gf<TMesh>)errorBars;
        return errors.Data.Any(error => error.Imaginary > 0) ? errors : new Complex(1, 1) * errors;
    }
}
