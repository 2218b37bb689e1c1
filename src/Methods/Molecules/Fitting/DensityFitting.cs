using LanguageExt;

namespace Gf.Typed.Molecules;

/// <summary>
/// The electron repulsion as (ab|cd) = sum over Q of B^Q_ab B^Q_cd, where B^Q is (P|ab) in auxiliary functions that are orthonormal
/// in the Coulomb metric. Its results do not depend on where the integrals are kept.
/// </summary>
public sealed class DensityFitting
{
    private readonly SpinorTensor complex;

    internal DensityFitting(MolecularBasis basis, FittedTensor tensor, CoulombKernel kernel, Storage storage, int dropped) =>
        (Basis, Tensor, Kernel, Storage, Dropped, complex) = (basis, tensor, kernel, storage, dropped, new((Matrix.Identity(1), tensor)));

    /// <summary>The functions a, b, c and d.</summary>
    public MolecularBasis Basis { get; }

    /// <summary>The repulsion that is fitted.</summary>
    public CoulombKernel Kernel { get; }

    /// <summary>Where the integrals are.</summary>
    public Storage Storage { get; }

    /// <summary>The number of Q.</summary>
    public int AuxiliaryCount => Tensor.Count;

    /// <summary>The combinations of auxiliary functions that were left out as linearly dependent.</summary>
    public int Dropped { get; }

    /// <summary>The bytes of memory that the integrals hold.</summary>
    public long Bytes => Storage == Storage.Memory ? 8L * AuxiliaryCount * Packing.Count(Basis.Size) : 0;

    internal FittedTensor Tensor { get; }

    /// <summary>The least <see cref="FittingOptions.MemoryBudget"/> in bytes, with which the integrals are not in memory.</summary>
    public static long MemoryNeeded(MolecularBasis basis, MolecularBasis auxiliary)
    {
        (double reserved, double least) = FittingPlan.Needs(basis, auxiliary.Size, 1);
        return (long)(8 * (reserved + 2 * least));
    }

    /// <summary>Computes the integrals. It is a failure if the budget is too small for any storage, or the scratch space for this one.</summary>
    /// <exception cref="ArgumentException">The two bases are on different atoms.</exception>
    public static Fin<DensityFitting> Of(MolecularBasis basis, MolecularBasis auxiliary, FittingOptions? options = null) =>
        from made in Tensors(basis, auxiliary, options ??= new(), PairForm.Product)
        select new DensityFitting(basis, made.Tensors[0], options.Kernel, made.Storage, auxiliary.Size - made.Tensors[0].Count);

    /// <summary>All B^Q in order, in blocks that suit the budget.</summary>
    public IEnumerable<FittedBlock> Blocks() => Tensor.Blocks().Select(block => new FittedBlock(block.First, block.Rows, Basis.Size));

    /// <summary>J_ab = sum of (ab|cd) D_dc.</summary>
    public Matrix Coulomb(Matrix density) => new(complex.Coulomb(complex.Checked(density, square: true)));

    /// <summary>K_ab = sum of (ac|db) D_cd. The work grows with the rank of D.</summary>
    public Matrix Exchange(Matrix density)
    {
        Matrix Of(Dense<double> real)
        {
            (Dense<double> left, Dense<double> right) = CrossFactors.Of(real);
            return new(Tensor.Exchange(left, right).Widened());
        }
        Dense<Complex> d = complex.Checked(density, square: true);
        return d.ImaginaryPart() is { } imaginary ? Of(d.RealPart()) + Complex.ImaginaryOne * Of(imaginary) : Of(d.RealPart());
    }

    /// <summary>L^H B^Q R for each Q: the integrals between orbitals, which are the columns of L and of R.</summary>
    public ImmutableArray<Matrix> Transform(Matrix left, Matrix right)
    {
        (Dense<Complex> l, Dense<Complex> r) = (complex.Checked(left), complex.Checked(right));
        if ((l.ImaginaryPart() ?? r.ImaginaryPart()) is not null)
            return complex.Transform(l, r);
        Dense<double> all = Tensor.Transform(l.RealPart(), r.RealPart());
        return [.. Enumerable.Range(0, AuxiliaryCount).Select(q => new Matrix(all.RowRange(q, 1).Widened().Data, l.Columns, r.Columns))];
    }

    /// <summary>(ij|kl) of four sets of orbitals, with a row for each (i, j) and a column for each (k, l); j and l count fastest.</summary>
    public Matrix FourIndex(Matrix i, Matrix j, Matrix k, Matrix l)
    {
        Dense<Complex> Stacked(Matrix left, Matrix right) =>
            new([.. Transform(left, right).SelectMany(b => b.Data)], AuxiliaryCount, left.Columns * right.Columns);
        return new(Product.Of(Stacked(i, j).Transposed(), Stacked(k, l)));
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Kernel} of {Basis.Size} functions fitted with {AuxiliaryCount}{(Dropped > 0 ? $" ({Dropped} dropped as dependent)" : "")}, "
        + (
            Storage == Storage.Memory ? "in memory"
            : Storage == Storage.Disk ? "on disk"
            : "recomputed"
        );

    /// <summary>Itself, if it is the whole repulsion in a basis.</summary>
    internal DensityFitting RequireOf(MolecularBasis basis) =>
        Kernel != CoulombKernel.Full ? throw new ArgumentException($"The electrons repel by 1/r, and this fitting is of {Kernel}.")
        : basis.Shells.SequenceEqual(Basis.Shells) && basis.Molecule.Equals(Basis.Molecule) ? this
        : throw new ArgumentException($"The orbitals are made of {basis}, and this fitting is of other ones: {Basis}.");

    /// <summary>Of a table of B^Q that exists already. It is loaded if the budget allows.</summary>
    internal static Fin<DensityFitting> OfRows(MolecularBasis basis, int count, PairRows.Reader read, FittingOptions options) =>
        options.Storage == Storage.Recomputed
            ? throw new ArgumentException("Integrals from a file cannot be recomputed.", nameof(options))
            : from plan in FittingPlan.Of(basis, count, 1, options, hasFile: true)
              let columns = Packing.Count(basis.Size)
              let rows = plan.Storage == Storage.Memory
                  ? PairRows.InMemory(count, columns, read)
                  : PairRows.Streamed(count, columns, plan.Work, read)
              select new DensityFitting(basis, new(rows, basis.Size, 1, null, plan.Work), options.Kernel, plan.Storage, 0);

    /// <summary>
    /// The relative error of J for a smooth density, whose exact J is a three-centre integral: the squares of one s function on each atom.
    /// It tells whether integrals from elsewhere belong to the basis.
    /// </summary>
    internal double ProbeError()
    {
        static double Width(GaussianShell s) =>
            Math.Abs(Math.Log(s.Exponents.Index().MaxBy(p => Math.Abs(s.Factors[p.Index]) / Math.Pow(p.Item, 0.75)).Item / 0.5));
        GaussianShell[] probes =
        [
            .. Basis.Gaussians.Where(shell => shell.L == 0).GroupBy(shell => shell.Centre, (_, own) => own.MinBy(Width)!),
        ];
        if (probes.Length == 0)
            return 0;
        Dense<double> density = new(Basis.Size, Basis.Size),
            packed = new(1, Packing.Count(Basis.Size));
        foreach (GaussianShell probe in probes)
            density[probe.First, probe.First] = 1;
        GaussianShell[] squares =
        [
            .. probes.Select(s => new GaussianShell(
                0,
                s.Centre,
                [.. from a in s.Exponents from b in s.Exponents select a + b],
                [.. from a in s.Factors from b in s.Factors select a * b / Math.Sqrt(4 * Math.PI)],
                0
            )),
        ];
        PairIntegrals.AddThreeCentre(Basis, .., PairForm.Product, HarmonicSources.Of(squares), Kernel, packed);
        Dense<double> exact = Packing.Unpacked(packed.Data, Basis.Size, 1);
        return Vectors.LargestModulus<double>(Tensor.Coulomb(density).Add(-1, exact).Data) / Vectors.LargestModulus<double>(exact.Data);
    }

    /// <summary>Tensors that share one metric and one budget.</summary>
    internal static Fin<(ImmutableArray<FittedTensor> Tensors, Storage Storage)> Tensors(
        MolecularBasis basis,
        MolecularBasis auxiliary,
        FittingOptions options,
        params PairForm[] forms
    ) =>
        !basis.Molecule.Atoms.SequenceEqual(auxiliary.Molecule.Atoms)
            ? throw new ArgumentException(
                $"The basis and the auxiliary basis are on different atoms: those of {basis.Molecule} and {auxiliary.Molecule}, or in other places."
            )
            : from plan in FittingPlan.Of(basis, auxiliary.Size, forms.Length, options, options.Scratch is not null)
              let metric = new FittingMetric(PairIntegrals.Metric(auxiliary, options.Kernel))
              from tensors in Failure.FirstOf(forms.Select(form => FittedTensor.Of(basis, auxiliary, form, metric, options, plan)))
              select (tensors, plan.Storage);
}
