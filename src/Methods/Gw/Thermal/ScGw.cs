using Gf.Typed.Molecules;
using LanguageExt;
using static Gf.Typed.Gw.FittedCorrelation;

namespace Gf.Typed.Gw;

/// <summary>
/// Fully self-consistent GW at a finite temperature, on the sparse points of the IR: G = 1 / (i w + mu - F - Sigma), P = G G, W = v / (1 - P v) and
/// Sigma = -G (W - v), with F the Hartree-Fock matrix of the density of G. The chemical potential is part of what is iterated.
/// </summary>
/// <param name="Beta">The inverse temperature; for molecules and crystals in 1 / hartree.</param>
public sealed record ScGw(double Beta)
{
    /// <summary>The inverse temperature.</summary>
    public double Beta
    {
        get;
        init => field = Require.Positive(value, nameof(Beta));
    } = Require.Positive(Beta);

    /// <summary>Of the IR; by default three times the farthest level, with a margin for the interaction.</summary>
    public double? OmegaMax
    {
        get;
        init => field = value is { } given ? Require.Positive(given, nameof(OmegaMax)) : null;
    }

    /// <summary>Its tolerance is that of F, of Sigma(tau) and of the number of electrons; by default 1e-6.</summary>
    public FixedPoint Iteration { get; init; } =
        new()
        {
            Tolerance = 1e-6,
            MaxIterations = 100,
            Mixing = 0.7,
        };

    /// <summary>For a molecule, all of whose orbitals are correlated. A failure to converge is an <see cref="Unconverged{T}"/> of the last result.</summary>
    public Fin<ScGwSolution> Solve(Propagator g0) =>
        (g0.First, g0.End) != (0, g0.OrbitalCount) ? throw new ArgumentException("scGW freezes no orbitals.", nameof(g0))
        : MemoryNeeded(g0.OrbitalCount, g0.Interaction.AuxiliaryCount, g0.Levels.Length) is var bytes && bytes > g0.MemoryBudget
            ? new Failure(
                Cause.UnsuitableData,
                Invariant($"scGW needs {bytes / 1e9:G3} GB here, and the memory budget is {g0.MemoryBudget / 1e9:G3} GB.")
            )
        : Solve(new MolecularElectrons(g0));

    /// <summary>For a crystal, without any finite-size correction.</summary>
    public Fin<ScGwSolution> Solve(CrystalMeanField field) => Solve(new CrystalElectrons(field));

    /// <summary>For a model, whose k-points are numbered as the positions of its mesh.</summary>
    public Fin<ScGwSolution> Solve(ExtendedHubbard model) => Solve((IElectrons)model);

    /// <summary>The bytes for a molecule: six copies of P, the states of DIIS and the integrals, for an IR of 120 functions.</summary>
    public static long MemoryNeeded(int orbitals, int auxiliary, int spins) =>
        16L * 120 * (6L * auxiliary * auxiliary + 60L * spins * orbitals * orbitals) + 8L * (spins + 12) * auxiliary * orbitals * orbitals;

    private Fin<ScGwSolution> Solve(IElectrons system)
    {
        (ImmutableArray<Matrix> core, ImmutableArray<Matrix> start) = (system.Core, system.Start);
        double weight = 2.0 / core.Length;
        double[] levels = [.. start.SelectMany(h => h.Eigen().Values).Order()];
        double MuOf(IEnumerable<Matrix> hamiltonians) =>
            Levels
                .Fill(
                    [.. hamiltonians.SelectMany(h => h.HermitianPart().Eigen().Values).Order()],
                    [.. levels.Select(_ => weight)],
                    Beta,
                    system.Electrons
                )
                .Mu;
        if (system.Electrons >= weight * levels.Length)
            return new Failure(Cause.UnsuitableData, "Every orbital is full, so there is no chemical potential. Take a larger basis.");
        double first = MuOf(start),
            reach = Math.Max(levels[^1] - first, first - levels[0]) + system.Strength + 1 / Beta,
            nearest = levels.Min(level => Math.Abs(level - first)),
            room = Beta * nearest > 5 ? nearest : reach;
        var basis = new Ir<Fermion>(Beta, OmegaMax ?? 3 * reach, 1e-10);
        int n = core[0].Rows,
            each = 2 * n * n * (1 + basis.Times.Size);

        // A state is F and Sigma(tau) of each channel, and mu.
        static double[] Packed(IEnumerable<(Matrix Fock, Gf<SparseTime<Fermion>> Sigma)> channels, double mu) =>
            [
                .. Roothaan<Complex>.Flat([
                    .. channels.SelectMany(one => (Dense<Complex>[])[one.Fock.View, new(one.Sigma.Data, 1, one.Sigma.Data.Length)]),
                ]),
                mu,
            ];
        FixedPoint.Step<ScGwSolution> Step(double[] state)
        {
            double mu = state[^1];
            SelfEnergy<SparseMatsubara<Fermion>>[] sigma = [.. Threads.Map([.. Enumerable.Range(0, core.Length)], c =>
                {
                    ReadOnlySpan<Complex> own = System.Runtime.InteropServices.MemoryMarshal.Cast<double, Complex>(
                        state.AsSpan(c * each, each)
                    );
                    return SelfEnergy.Of(
                        new Matrix(own[..(n * n)].ToArray(), n, n) - core[c],
                        basis.Times.WithValues(own[(n * n)..], n).ToMatsubara(Any)
                    );
                })];
            Gf<SparseTime<Fermion>>[] g =
            [
                .. Threads.Map([.. sigma.Index()], one =>
                    (basis.Frequencies.Sample(z => z + mu - core[one.Index]) - one.Item.Total()).Inverse().ToImaginaryTime(Any)
                ),
            ];
            var result = new ScGwSolution(system, mu, [.. g], [.. sigma], []);

            (Matrix Fock, Gf<SparseTime<Fermion>> Sigma)[] updated =
            [
                .. system.HartreeFock([.. result.Densities]).Select((potential, c) => core[c] + potential).Zip(system.Correlation(g)),
            ];

            // Mu moves with the levels, and makes up for missing electrons by dN / dmu, which -beta G(beta / 2) estimates. In a gap that
            // vanishes, and the step stays well inside it: there a conserving G needs no help to keep its electrons.
            double moved =
                    MuOf(updated.Select(one => one.Fock + one.Sigma.Coefficients(basis).AtIndex(0)))
                    - MuOf(sigma.Select((one, c) => core[c] + one.Static + one.Dynamic.Coefficients(basis).AtIndex(0))),
                missing = system.Electrons - result.Electrons,
                slope = weight * g.Sum(one => Math.Abs(one.Coefficients(basis).AtTime(Beta / 2).Trace().Real)) * Beta / 2.5 + 1 / room;
            double[] next = Packed(updated, mu + moved + missing / slope),
                error = Diis.Difference(next, state);
            error[^1] = missing;
            return new(result, next, error);
        }
        Gf<SparseTime<Fermion>> none = basis.Times.Tabulate(_ => Matrix.Zero(n, n));
        return from run in Iteration.Attempt<ScGwSolution>(
                Packed(start.Select(h => (h, none)), first),
                (state, _) => Step(state),
                Invariant($"scGW at beta {Beta} with {basis.Size} functions")
            )
               from done in Iteration.Outcome<ScGwSolution>(
                   new(run.State.With(run.Residuals), run.Residuals),
                   $"scGW of {system.Subject}",
                   "Allow more iterations, or raise the temperature."
               )
               from inside in done.State.Green.Select(g => g.CheckCutoff(1e-6)).FirstOrDefault(check => !check.Passed) is { } spilled
                   ? new Failure(
                       Cause.UnsuitableData,
                       Invariant($"G reaches beyond the cut-off of {basis.OmegaMax:G3}, by {spilled.Deviation:0e0}. Give a larger one.")
                   )
                   : (Fin<ScGwSolution>)done.State
               select inside;
    }
}
