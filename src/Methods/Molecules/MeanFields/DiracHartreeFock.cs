using LanguageExt;

namespace Gf.Typed.Molecules;

/// <summary>The determinant of four-component spinors that a <see cref="DiracHartreeFock"/> found. Energies are in hartree, without the rest energy.</summary>
/// <param name="Energy">The total energy, with the repulsion of the nuclei.</param>
/// <param name="Energies">Of the spinors of positive energy, occupied ones first.</param>
/// <param name="Coefficients">A column for each of those, in the functions of the <see cref="DiracFitting"/>.</param>
/// <param name="Occupied">The number of electrons.</param>
/// <param name="Residuals">The largest element of F P - P F in each iteration.</param>
public sealed record DiracMeanField(
    double Energy,
    ImmutableArray<double> Energies,
    Matrix Coefficients,
    int Occupied,
    ImmutableArray<double> Residuals
);

/// <summary>Hartree-Fock theory of the Dirac-Coulomb Hamiltonian, F = h + J - K, with the lowest spinors of positive energy filled.</summary>
public sealed record DiracHartreeFock
{
    /// <summary>Its tolerance is that of F P - P F, in hartree.</summary>
    public FixedPoint Iteration { get; init; } = new() { Tolerance = 1e-7 };

    /// <summary>The field; or a failure, which is an <see cref="Unconverged{T}"/> of the last one if the iteration did not converge.</summary>
    public Fin<DiracMeanField> Solve(DiracFitting fitting)
    {
        MolecularBasis basis = fitting.Large.RequireOf(fitting.Large.Basis).Basis;

        // The small functions go with the large ones that are kept, and are then made orthonormal among themselves.
        Dense<double> large = Orthonormal.Columns(PairIntegrals.Overlap(basis), SelfConsistentField.Dependent),
            kinetic = Product.Of(large, Product.Of(PairIntegrals.Kinetic(basis), large), ProductForm.TransposeLeft),
            small = Product.Of(large, Orthonormal.Columns(kinetic, 0)).Scaled(Math.Sqrt(2) * fitting.SpeedOfLight),
            atoms = AtomicGuess.Of(fitting.Large);
        int negative = 2 * small.Columns,
            electrons = basis.Molecule.Electrons;
        if (electrons > 2 * large.Columns)
            return SelfConsistentField.TooFewFunctions((electrons + 1) / 2, large.Columns);

        Dense<Complex> x = new(fitting.Size, 2 * large.Columns + negative),
            start = new(fitting.Size, 2 * atoms.Columns),
            core = fitting.CoreHamiltonian().View;
        for (int part = 0; part < 4; part++)
        {
            (part < 2 ? large : small).Widened().CopyTo(x.Part(part * basis.Size, part * large.Columns, basis.Size, large.Columns));
            atoms.Widened().CopyTo(start.Part(part * basis.Size, part % 2 * atoms.Columns, basis.Size, atoms.Columns));
        }

        (double, Dense<Complex>[]) Field(Dense<Complex>[] occupied)
        {
            Dense<Complex> density = Product.Of(occupied[0], occupied[0].Adjoint()),
                fock = fitting
                    .Tensor.Coulomb(density, hermitian: true)
                    .Add(-1, fitting.Tensor.Exchange(occupied[0], occupied[0]))
                    .Add(1, core);
            double twice = Vectors.Dot<double>(
                Vectors.Doubles<Complex>(density.Data.AsSpan()),
                Vectors.Doubles<Complex>(fock.Copy().Add(1, core).Data.AsSpan())
            );
            return (basis.Molecule.NuclearRepulsion + twice / 2, [fock]);
        }
        var equations = new Roothaan<Complex>(x, [negative..(negative + electrons)], Field);
        Iterated<Determinant<Complex>> run = equations.Iterate([start], Iteration).Run;
        (double[] levels, Dense<Complex> spinors) = equations.Canonical(run.State)[0];
        var field = new DiracMeanField(
            run.State.Energy,
            [.. levels[negative..]],
            new(spinors.ColumnRange(negative, 2 * large.Columns).Copy()),
            electrons,
            run.Residuals
        );
        return Iteration
            .Outcome<DiracMeanField>(
                new(field, run.Residuals),
                $"The Dirac-Hartree-Fock field of {basis.Molecule}",
                SelfConsistentField.Advice
            )
            .Map(done => done.State);
    }
}
