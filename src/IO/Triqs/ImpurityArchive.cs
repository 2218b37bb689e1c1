using Gf.Typed.Impurity;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>The solution of an impurity problem in a TRIQS archive, under the names that its CT-HYB solver uses.</summary>
public static class ImpurityArchive
{
    /// <summary>The member that holds the <see cref="MonteCarloSamples"/>.</summary>
    public const string Samples = "samples";

    /// <summary>The names of all members that a solution can have.</summary>
    internal static ImmutableArray<string> Names { get; } =
    [
        "G_iw",
        "G_tau",
        "G_l",
        "Sigma_iw",
        "Sigma_moments",
        "Sigma_moments_error",
        "G0_iw",
        "Delta_iw",
        "levels",
        "h_int",
        "orbital_occupations",
        "orbital_occupations_error",
        "density_matrix",
        "density_matrix_error",
        "h_loc_diagonalization",
        "O_tau",
        "average_order",
        "checks",
        "average_sign",
        "average_sign_error",
        "auto_corr_time",
        "perturbation_order",
        "perturbation_order_total",
        "acceptance_rates",
        "solve_status",
        "G2_tau",
        "G2_iw",
        "G2_iw_ph",
        "G2_iw_pp",
        "G2_iwll_ph",
        "G2_iwll_pp",
        Samples,
    ];

    /// <summary>Writes the problem and every measurement with its errors. All else in the file stays as it is.</summary>
    /// <param name="file">The archive.</param>
    /// <param name="solution">The solution.</param>
    /// <param name="path">The group; by default the root.</param>
    /// <param name="replace">Whether to replace members of the same names. By default that is refused.</param>
    public static Fin<Unit> Write(string file, ImpuritySolution solution, string path = "/", bool replace = false) =>
        Archive.WriteAll(file, Members(solution).Select(member => ($"{path}/{member.Name}", member.Value)), replace);

    internal static Dictionary<string, T> ByName<T>(Blocks<T> blocks) => blocks.ToDictionary(block => block.Name, block => block.Value);

    private static IEnumerable<(string Name, object Value)> Members(ImpuritySolution solution)
    {
        (ImpurityProblem problem, var sigma) = (solution.Problem, solution.SelfEnergy);
        Dictionary<string, Matrix[]> Moments(Blocks<SelfEnergy<Matsubara<Fermion>>> parts, Blocks<Matrix> first) =>
            ByName(parts.Zip(first, (part, moment) => new[] { part.Static, moment }));
        return
        [
            ("G_iw", solution.Green),
            ("G_tau", solution.GreenInTime),
            ("G_l", solution.GreenInLegendre),
            (
                "Sigma_iw",
                new Estimate<Blocks<Gf<Matsubara<Fermion>>>>(
                    sigma.Value.Map(one => one.Total()),
                    sigma.Error.Map(one => one.Dynamic),
                    sigma.AutocorrelationTime
                )
            ),
            ("Sigma_moments", Moments(sigma.Value, solution.SelfEnergyMoment.Value)),
            ("Sigma_moments_error", Moments(sigma.Error, solution.SelfEnergyMoment.Error)),
            ("G0_iw", problem.WeissField),
            ("Delta_iw", problem.Hybridization),
            ("levels", ByName(problem.Levels)),
            ("h_int", problem.Interaction.ToString()),
            ("orbital_occupations", ByName(solution.Density.Value)),
            ("orbital_occupations_error", ByName(solution.Density.Error)),
            ("density_matrix", solution.LocalDensityMatrix.Value),
            ("density_matrix_error", solution.LocalDensityMatrix.Error),
            ("h_loc_diagonalization", solution.Atom.Sectors.Select(Described)),
            ("O_tau", solution.Correlations),
            ("average_order", solution.Order.Value),
            ("checks", solution.Checks.ToDictionary(check => check.Name, Described)),
            .. solution is CtHybSolution sampled ? Members(sampled) : [],
        ];
    }

    private static IEnumerable<(string Name, object Value)> Members(CtHybSolution solution) =>
        from member in new (string Name, object? Value)[]
        {
            ("average_sign", solution.Sign.Value),
            ("average_sign_error", solution.Sign.Error),
            ("auto_corr_time", solution.Green.AutocorrelationTime),
            ("perturbation_order", ByName(solution.OrderHistograms)),
            ("perturbation_order_total", solution.OrderHistogram),
            ("acceptance_rates", solution.Moves.ToDictionary(move => $"{move.Move}", move => move.Accepted)),
            ("solve_status", $"{solution.Status}"),
            ("G2_tau", solution.TwoParticle?.InTime),
            ("G2_iw", solution.TwoParticle?.InFrequencies),
            ("G2_iw_ph", solution.TwoParticle?.ParticleHole),
            ("G2_iw_pp", solution.TwoParticle?.ParticleParticle),
            ("G2_iwll_ph", solution.TwoParticle?.ParticleHoleLegendre),
            ("G2_iwll_pp", solution.TwoParticle?.ParticleParticleLegendre),
            (Samples, solution.Samples),
        }
        where member.Value is not null
        select (member.Name, member.Value);

    private static Dictionary<string, object> Described(Sector sector) =>
        new()
        {
            ["fock_states"] = sector.States,
            ["energies"] = sector.Energies,
            ["unitary_matrix"] = sector.Vectors,
        };

    private static Dictionary<string, object> Described(Check check) => new() { ["passed"] = check.Passed, ["detail"] = check.ToString() };
}
