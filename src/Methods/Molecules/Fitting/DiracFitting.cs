using LanguageExt;

namespace Gf.Typed.Molecules;

/// <summary>
/// The Coulomb repulsion between four-component spinors, fitted. The basis is four times the scalar one: the large component with spin up and
/// down, then the small one, whose functions are sigma.p / 2c times those (restricted kinetic balance). B^Q has a large-large and a small-small block.
/// </summary>
public sealed class DiracFitting
{
    /// <summary>In atomic units, as in PySCF.</summary>
    public const double PhysicalSpeedOfLight = 137.03599967994;

    private static readonly PairForm[] Forms = [PairForm.Product, PairForm.Dot, PairForm.CrossX, PairForm.CrossY, PairForm.CrossZ];

    private readonly Matrix[] spins;

    /// <summary>(sigma.p a)^H (sigma.p b) = grad a . grad b + i sigma . (grad a x grad b).</summary>
    private DiracFitting(DensityFitting large, ImmutableArray<FittedTensor> tensors, double c)
    {
        Complex i = Complex.ImaginaryOne;
        Matrix[] small = [Matrix.Identity(2), Matrix.Of([0, i], [i, 0]), Matrix.Of([0, 1], [-1, 0]), Matrix.Diagonal(i, -i)];
        spins =
        [
            Matrix.Diagonal(1, 1, 0, 0),
            .. small.Select(m => Matrix.Create(4, 4, (s, t) => s < 2 || t < 2 ? 0 : m[s - 2, t - 2] / (4 * c * c))),
        ];
        (Large, SpeedOfLight, Tensor) = (large, c, new([.. spins.Zip(tensors)]));
    }

    /// <summary>The large-large part alone, which is the fitting without relativity.</summary>
    public DensityFitting Large { get; }

    /// <summary>c.</summary>
    public double SpeedOfLight { get; }

    /// <summary>The number of spinor functions.</summary>
    public int Size => Tensor.Size;

    internal SpinorTensor Tensor { get; }

    /// <summary>Computes the integrals, as <see cref="DensityFitting.Of"/> does. A larger speed of light, up to 1e4, weakens relativity.</summary>
    public static Fin<DiracFitting> Of(
        MolecularBasis basis,
        MolecularBasis auxiliary,
        FittingOptions? options = null,
        double speedOfLight = PhysicalSpeedOfLight
    )
    {
        Require.Between(speedOfLight, basis.Molecule.Atoms.Max(atom => atom.Element.Number), 1e4);
        return from made in DensityFitting.Tensors(basis, auxiliary, options ??= new(), Forms)
               let large = new DensityFitting(basis, made.Tensors[0], options.Kernel, made.Storage, auxiliary.Size - made.Tensors[0].Count)
               select new DiracFitting(large, made.Tensors, speedOfLight);
    }

    /// <summary>The overlap of the spinor functions.</summary>
    public Matrix Overlap() => Sum((spins[0], PairIntegrals.Overlap(Large.Basis)), (2 * spins[1], PairIntegrals.Kinetic(Large.Basis)));

    /// <summary>The Dirac Hamiltonian in the field of point nuclei, without the rest energy.</summary>
    public Matrix CoreHamiltonian() =>
        Sum([
            (Matrix.Of([0, 0, 1, 0], [0, 0, 0, 1], [1, 0, -1, 0], [0, 1, 0, -1]), PairIntegrals.Kinetic(Large.Basis)),
            .. spins.Zip(Forms.Select(form => PairIntegrals.Nuclear(Large.Basis, form))),
        ]);

    /// <summary>J = sum of B^Q Tr(B^Q D).</summary>
    public Matrix Coulomb(Matrix density) => new(Tensor.Coulomb(Tensor.Checked(density, square: true)));

    /// <summary>K = sum of B^Q D B^Q.</summary>
    public Matrix Exchange(Matrix density)
    {
        (Dense<Complex> left, Dense<Complex> right) = CrossFactors.Of(Tensor.Checked(density, square: true));
        return new(Tensor.Exchange(left, right));
    }

    /// <summary>L^H B^Q R for each Q, where the columns of L and R are spinors.</summary>
    public ImmutableArray<Matrix> Transform(Matrix left, Matrix right) => Tensor.Transform(Tensor.Checked(left), Tensor.Checked(right));

    private Matrix Sum(params (Matrix Spin, Dense<double> Block)[] terms)
    {
        var sum = new Dense<Complex>(Size, Size);
        foreach ((Matrix spin, Dense<double> block) in terms)
            SpinorTensor.AddBlocks(1, spin, block, sum);
        return new(sum);
    }
}
