namespace Gf.Typed.Molecules;

/// <summary>Integrals over the functions of a <see cref="MolecularBasis"/>, in atomic units. All matrices are real and symmetric.</summary>
public static class Integrals
{
    extension(MolecularBasis basis)
    {
        /// <summary>The integrals of a b.</summary>
        public Matrix Overlap() => new(PairIntegrals.Overlap(basis).Widened());

        /// <summary>The kinetic energy.</summary>
        public Matrix Kinetic() => new(PairIntegrals.Kinetic(basis).Widened());

        /// <summary>The potential energy of an electron in the field of the nuclei.</summary>
        public Matrix NuclearAttraction() => new(PairIntegrals.Nuclear(basis, PairForm.Product).Widened());

        /// <summary>The sum of kinetic energy and nuclear attraction.</summary>
        public Matrix CoreHamiltonian() => new(PairIntegrals.Core(basis).Widened());

        /// <summary>The integrals of a x b, a y b and a z b, about the origin.</summary>
        public ImmutableArray<Matrix> Dipole() =>
            [.. Enumerable.Range(0, 3).Select(axis => new Matrix(PairIntegrals.Moment(basis, PairForm.Product, axis).Widened()))];

        /// <summary>The two-centre integrals (P|Q), by default of 1 / r.</summary>
        public Matrix CoulombMetric(CoulombKernel? kernel = null) =>
            new(PairIntegrals.Metric(basis, kernel ?? CoulombKernel.Full).Widened());

        /// <summary>The three-centre integrals (P|ab): a matrix for each auxiliary function P.</summary>
        public ImmutableArray<Matrix> ThreeCentre(MolecularBasis auxiliary, CoulombKernel? kernel = null)
        {
            var packed = new Dense<double>(auxiliary.Size, Packing.Count(basis.Size));
            PairIntegrals.AddThreeCentre(
                basis,
                ..,
                PairForm.Product,
                HarmonicSources.Of(auxiliary.Gaussians),
                kernel ?? CoulombKernel.Full,
                packed
            );
            return
            [
                .. Enumerable.Range(0, auxiliary.Size).Select(p => new Matrix(Packing.Unpacked(packed.Row(p), basis.Size, 1).Widened())),
            ];
        }
    }
}
