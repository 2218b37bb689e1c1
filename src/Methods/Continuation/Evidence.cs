namespace Gf.Typed.Continuation;

/// <summary>How an orbital, with those that it is coupled to, was continued, and how well.</summary>
public sealed record Evidence
{
    internal Evidence(string method, Problem? problem) =>
        (Method, Noise, Warnings) = (method, problem?.Noise ?? 0, problem?.Survey.Warnings ?? []);

    /// <summary>The method by its name on the command line; several are joined by a plus.</summary>
    public string Method { get; internal init; }

    /// <summary>The typical error bar of the input, given or estimated.</summary>
    public double Noise { get; private init; }

    /// <summary>The root mean square of (result - input) / error bar on the input mesh. Up to about 1, the input is reproduced within its noise.</summary>
    public double Misfit { get; internal init; }

    /// <summary>
    /// The sum rule, fitted and not imposed: the weight of the whole spectrum, which is 1 for a Green's function and the first moment for a
    /// self-energy. For bosons it is the integral of A(w) / w.
    /// </summary>
    public double Weight { get; internal init; }

    /// <summary>Whether the spectrum is positive semidefinite: by construction, or else at the least broadening and above.</summary>
    public bool Causal { get; internal init; } = true;

    /// <summary>MaxEnt's weight of the entropy, for a spectrum normalised to 1; with Bryan's average, the most probable one.</summary>
    public double? Alpha { get; internal init; }

    /// <summary>The number of poles, of averaged Padé approximants or particular solutions, or of conditions that Nevanlinna or Carathéodory interpolate.</summary>
    public int? Order { get; internal init; }

    /// <summary>For <see cref="Auto"/>, what it tried and why it chose as it did, a sentence a step; for <see cref="Som"/>, what it averaged.</summary>
    public ImmutableArray<string> Reasons { get; internal init; } = [];

    /// <summary>For <see cref="Som"/>, the particular solutions: one pool, or one for each scalar that coupled orbitals were taken apart into.</summary>
    public ImmutableArray<SolutionPool> Pools { get; internal init; } = [];

    /// <summary>Reasons to distrust the result; usually none.</summary>
    public ImmutableArray<string> Warnings { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Method}: weight {Weight:G5}, misfit {Misfit:G3} at noise {Noise:G2}")
        + string.Concat(Warnings.Select(warning => $"; {warning}"));

    /// <summary>That of a result which is made of several.</summary>
    internal static Evidence OfAll(IReadOnlyList<Evidence> parts) =>
        parts[0] with
        {
            Method = string.Join('+', parts.SelectMany(part => part.Method.Split('+')).Distinct().Order()),
            Noise = parts.Max(part => part.Noise),
            Misfit = parts.Max(part => part.Misfit),
            Causal = parts.All(part => part.Causal),
            Alpha = parts.Max(part => part.Alpha),
            Order = parts.Max(part => part.Order),
            Reasons = [.. parts.SelectMany(part => part.Reasons).Distinct()],
            Pools = [.. parts.SelectMany(part => part.Pools)],
            Warnings = [.. parts.SelectMany(part => part.Warnings).Distinct()],
        };

    internal Evidence With(string warning) => this with { Warnings = Warnings.Add(warning) };
}
