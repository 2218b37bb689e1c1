using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// The maximum entropy method: of the spectra that fit the data, the one closest to a default model D. It minimises
/// chi^2 / 2 - alpha S with S = integral of A - D - A ln(A / D). The result is non-negative by construction, and that of a matrix positive semidefinite
/// (Kraberger, Triebl, Zingl and Aichhorn, Phys. Rev. B 96, 155128). For bosons, A stands for A(w) / w.
/// </summary>
public sealed record MaxEnt : ContinuationMethod
{
    /// <summary>How alpha is chosen. The default is <see cref="AlphaRule.Chi2Kink"/>.</summary>
    public AlphaRule Rule { get; init; }

    /// <summary>
    /// The shape of D(w), of any norm; it must not be negative. By default it is flat over the middle half of the
    /// energies that the data need, with Gaussian shoulders.
    /// </summary>
    public Func<double, double>? DefaultModel { get; init; }

    /// <summary>The energies outside which the spectrum is zero. By default they are found from the data.</summary>
    public (double Min, double Max)? Support
    {
        get;
        init => field = EnergyRange.Checked(value);
    }

    /// <summary>The least number of intervals of the grid; 400 by default. It is refined near zero and around sharp peaks.</summary>
    public int Intervals
    {
        get;
        init => field = Require.Between(value, 10, 100_000, nameof(Intervals));
    } = 400;

    /// <summary>The standard deviation of a Gaussian that the spectrum is a convolution with, which damps ripples; by default none.</summary>
    public double? Preblur
    {
        get;
        init => field = value is { } width ? Require.Positive(width, nameof(Preblur)) : null;
    }

    /// <summary>Whether to impose A(-w) = A(w), or for bosons A(-w) = -A(w). What the data have of the other symmetry stays in the misfit.</summary>
    public bool Symmetric { get; init; }

    private protected override Fin<Approximation> Continue(Problem problem) =>
        EntropyGrid
            .Of(problem, this)
            .Bind(grid =>
                grid.Solve(
                    DefaultModel is null ? grid.Plateau : w => Require.NonNegative(DefaultModel(w), Invariant($"DefaultModel({w:G6})"))
                )
            )
            .Map(fit => fit.ToApproximation(Seed));
}
