namespace Gf.Typed.Continuation;

/// <summary>How one diagonal element was continued, and how well.</summary>
public sealed record Evidence
{
    internal Evidence(string method, Problem problem) => (Method, Noise, Warnings) = (method, problem.Noise, problem.Warnings);

    /// <summary><c>maxent</c> or <c>pade</c>.</summary>
    public string Method { get; }

    /// <summary>The typical error bar of the input, given or estimated.</summary>
    public double Noise { get; }

    /// <summary>The root mean square of (result - input) / error bar on the input mesh. Up to about 1, the input is reproduced within its noise.</summary>
    public double Misfit { get; internal init; }

    /// <summary>The weight of the whole spectrum: 1 for a Green's function, the first moment for a self-energy. It is fitted, not imposed.</summary>
    public double Weight { get; internal init; }

    /// <summary>MaxEnt's weight of the entropy, for a spectrum normalised to 1; with Bryan's average, the most probable one.</summary>
    public double? Alpha { get; internal init; }

    /// <summary>The number of Padé approximants in the average.</summary>
    public int? Approximants { get; internal init; }

    /// <summary>Reasons to distrust the result; usually none.</summary>
    public ImmutableArray<string> Warnings { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Method}: weight {Weight:G5}, misfit {Misfit:G3} at noise {Noise:G2}")
        + string.Concat(Warnings.Select(warning => $"; {warning}"));

    internal Evidence With(string warning) => this with { Warnings = Warnings.Add(warning) };
}
