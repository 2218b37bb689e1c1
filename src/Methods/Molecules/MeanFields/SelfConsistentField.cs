using LanguageExt;

namespace Gf.Typed.Molecules;

/// <summary>
/// Hartree-Fock and Kohn-Sham theory: F C = S C e with F = h + J - a K + V_xc, where a is the share of exact exchange. A molecule with
/// unpaired electrons has orbitals for each spin.
/// </summary>
public sealed record SelfConsistentField
{
    /// <summary>Combinations of the normalised functions with a smaller overlap eigenvalue are left out.</summary>
    internal const double Dependent = 1e-7;

    internal const string Advice = "Check the geometry and its unit, the charge and the spin, or allow more iterations.";

    /// <summary>The iterations that DIIS gets before the energy is minimised directly.</summary>
    private const int Patience = 30;

    /// <summary>By default PBE.</summary>
    public Functional Functional { get; init; } = Functional.Pbe;

    /// <summary>Whether a closed shell has orbitals for each spin too. They stay equal unless those of <see cref="Start"/> differ.</summary>
    public bool Unrestricted { get; init; }

    /// <summary>For a functional of the density.</summary>
    public BeckeGrid Grid { get; init; } = new();

    /// <summary>Its tolerance is that of F P - P F, in hartree. It keeps no checkpoints; see <see cref="Start"/>.</summary>
    public FixedPoint Iteration { get; init; } = new() { MaxIterations = 400 };

    /// <summary>Gives the first density, and must have as many functions. By default it is that of the free atoms.</summary>
    public MeanField? Start { get; init; }

    /// <summary>The mean field; or a failure, which is an <see cref="Unconverged{T}"/> of the last one if the iteration did not converge.</summary>
    /// <exception cref="ArgumentException">The kernel of the fitting is not 1 / r, or the start has other functions.</exception>
    public Fin<MeanField> Solve(DensityFitting fitting)
    {
        MolecularBasis basis = fitting.RequireOf(fitting.Basis).Basis;
        Molecule molecule = basis.Molecule;
        if (Start is not null && Start.Basis.Size != basis.Size)
            throw new ArgumentException($"The start has {Start.Basis.Size} functions, and the basis {basis.Size}.");
        int up = (molecule.Electrons + molecule.Unpaired) / 2;
        int[] electrons = Unrestricted || molecule.Unpaired > 0 ? [up, molecule.Electrons - up] : [up];
        Dense<double> x = Orthonormal.Columns(PairIntegrals.Overlap(basis), Dependent),
            core = PairIntegrals.Core(basis);
        if (up > x.Columns)
            return TooFewFunctions(up, x.Columns);

        GridIntegration? semilocal = Functional.ExactExchange < 1 ? new(basis, Functional, Grid) : null;
        Dense<double>[] start = Start is null
            ? [AtomicGuess.Of(fitting)]
            : [.. Start.Spins.Take(electrons.Length).Select(spin => spin.Filled)];
        var equations = new Roothaan<double>(x, [.. electrons.Select(count => ..count)], occupied =>
            Field(fitting, core, semilocal, occupied)
        );
        (Iterated<Determinant<double>> run, Determinant<double> lowest) = equations.Iterate(
            start,
            Iteration with
            {
                MaxIterations = Math.Min(Patience, Iteration.MaxIterations),
            }
        );

        // DIIS can stall, or end on a saddle above what it has passed.
        bool unsettled = run.Residual > Iteration.Tolerance || run.State.Energy > lowest.Energy + Math.Max(1e-7, Iteration.Tolerance);
        if (unsettled && run.Iterations < Iteration.MaxIterations && !Ranks.Cancelled(Iteration.Cancellation))
            run = new OrbitalDescent(equations, electrons).From(lowest, Iteration, run.Residuals);
        ImmutableArray<Orbitals> spins =
        [
            .. equations.Canonical(run.State).Zip(electrons, (spin, count) => new Orbitals(spin.Levels, spin.Orbitals, count)),
        ];
        var field = new MeanField(fitting, Functional, run.State.Energy, spins, run.Residuals, core);
        return Iteration
            .Outcome<MeanField>(new(field, run.Residuals), $"The {Functional} field of {molecule}", Advice)
            .Map(done => done.State);
    }

    internal static Failure TooFewFunctions(int electrons, int functions) =>
        new(Cause.UnsuitableData, $"{electrons} electrons of one spin do not fit into the {functions} orbitals of this basis.");

    private (double Energy, Dense<double>[] Focks) Field(
        DensityFitting fitting,
        Dense<double> core,
        GridIntegration? semilocal,
        Dense<double>[] occupied
    )
    {
        Dense<double>[] densities = [.. occupied.Select(c => Product.Of(c, c, ProductForm.TransposeRight))];
        Dense<double> total = densities[0].Copy().Add(1, densities[^1]),
            coulomb = fitting.Tensor.Coulomb(total);
        (double energy, _, Dense<double>[] focks) = semilocal?.Of(occupied)
            ?? (0, 0, [.. occupied.Select(_ => new Dense<double>(core.Rows, core.Rows))]);
        energy += fitting.Basis.Molecule.NuclearRepulsion + MeanField.Trace(total, core) + MeanField.Trace(total, coulomb) / 2;
        foreach ((int spin, Dense<double> fock) in focks.Index())
        {
            fock.Add(1, core).Add(1, coulomb);
            if (Functional.ExactExchange == 0)
                continue;
            Dense<double> exchange = fitting.Tensor.Exchange(occupied[spin], occupied[spin]);
            fock.Add(-Functional.ExactExchange, exchange);
            energy -= Functional.ExactExchange * MeanField.Trace(densities[spin], exchange) / focks.Length;
        }
        return (energy, focks);
    }
}
