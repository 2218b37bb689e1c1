namespace Gf.Typed.Molecules;

/// <summary>One determinant of a molecule, from a <see cref="SelfConsistentField"/> or from a file. Energies are in hartree.</summary>
public sealed class MeanField
{
    /// <summary>The hartree in eV, by CODATA 2018.</summary>
    public const double HartreeInEv = 27.211386245988;

    private readonly Lazy<Dense<double>> core,
        coulomb;

    private readonly double? energy;

    private FieldCheck? check;

    internal MeanField(
        DensityFitting fitting,
        Functional? functional,
        double? energy,
        ImmutableArray<Orbitals> spins,
        ImmutableArray<double> residuals,
        Dense<double>? knownCore = null
    )
    {
        (Fitting, Functional, this.energy, Spins, Residuals) = (fitting, functional, energy, spins, residuals);
        (core, coulomb) = (new(() => knownCore ?? PairIntegrals.Core(Basis)), new(() => fitting.Tensor.Coulomb(TotalDensity())));
    }

    /// <summary>That of its Coulomb and exchange matrices.</summary>
    public DensityFitting Fitting { get; }

    /// <summary>The functions of its orbitals, with the molecule.</summary>
    public MolecularBasis Basis => Fitting.Basis;

    /// <summary>Null if a file does not tell, or if the orbitals are those of another method.</summary>
    public Functional? Functional { get; }

    /// <summary>The total energy, with the repulsion of the nuclei. For orbitals that minimise none it is <see cref="HartreeFockEnergy"/>.</summary>
    public double Energy => energy ?? HartreeFockEnergy;

    /// <summary>One set for both spins if it is restricted, and else up and down.</summary>
    public ImmutableArray<Orbitals> Spins { get; }

    /// <summary>The largest element of F P - P F in each iteration; none if it was read.</summary>
    public ImmutableArray<double> Residuals { get; }

    /// <summary>The density matrix of all electrons.</summary>
    public Matrix Density => Spins[0].Density + Spins[^1].Density;

    /// <summary>The Hartree energy, Tr(D J) / 2.</summary>
    public double CoulombEnergy => Trace(TotalDensity(), Coulomb) / 2;

    /// <summary>The exact exchange energy of its orbitals, whatever the functional.</summary>
    public double ExchangeEnergy => -Spins.Select((spin, s) => Trace(spin.RealDensity(), Exchanges[s])).Average();

    /// <summary>The expectation value of the Hamiltonian in this determinant.</summary>
    public double HartreeFockEnergy => Basis.Molecule.NuclearRepulsion + Trace(TotalDensity(), Core) + CoulombEnergy + ExchangeEnergy;

    /// <summary>The dipole moment of nuclei and electrons about the origin, in atomic units.</summary>
    public ImmutableArray<double> DipoleMoment =>
        [
            .. Enumerable
                .Range(0, 3)
                .Select(axis =>
                    Basis.Molecule.Atoms.Sum(atom => atom.Element.Number * atom.Place[axis])
                    - Trace(TotalDensity(), PairIntegrals.Moment(Basis, PairForm.Product, axis))
                ),
        ];

    /// <summary>The expectation value of S^2. Its excess over S (S + 1) is the contamination by higher spins.</summary>
    public double SpinSquared
    {
        get
        {
            if (Spins is not [var up, var down])
                return 0;
            double s = (up.Occupied - down.Occupied) / 2.0;
            Dense<double> overlaps = Product.Of(
                up.Filled,
                Product.Of(PairIntegrals.Overlap(Basis), down.Filled),
                ProductForm.TransposeLeft
            );
            return s * (s + 1) + down.Occupied - Vectors.NormSquared<double>(overlaps.Data);
        }
    }

    internal Dense<double> Core => core.Value;

    internal Dense<double> Coulomb => coulomb.Value;

    /// <summary>K of each spin.</summary>
    internal Dense<double>[] Exchanges =>
        field ??= Ranks.Alone(() => Spins.Select(spin => Fitting.Tensor.Exchange(spin.Filled, spin.Filled)).ToArray());

    /// <summary>The same orbitals with another fitting for their Coulomb and exchange matrices.</summary>
    /// <exception cref="ArgumentException">It is not of 1 / r in this basis.</exception>
    public MeanField With(DensityFitting fitting) => new(fitting.RequireOf(Basis), Functional, energy, Spins, Residuals);

    /// <summary>
    /// Tests whether the orbitals and levels are a converged field of the plain molecule, by rebuilding the Fock matrix. It costs about as
    /// much as one iteration of the field, and is done once. A field from a file needs it, since the file does not name its Hamiltonian.
    /// </summary>
    public FieldCheck Check() => check ??= Ranks.Alone(() => FieldCheck.Of(this));

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"{(Spins.Length == 1 ? "restricted" : "unrestricted")} {Functional?.Name ?? "mean field"} of {Basis.Molecule}: {Energy:F8} hartree"
        );

    /// <summary>That of the product of two symmetric matrices.</summary>
    internal static double Trace(Dense<double> a, Dense<double> b) => Vectors.Dot<double>(a.Data, b.Data);

    /// <summary>Other orbitals of the same molecule.</summary>
    internal MeanField With(ImmutableArray<Orbitals> spins) => new(Fitting, null, null, spins, [], Core);

    private Dense<double> TotalDensity() => Spins[0].RealDensity().Add(1, Spins[^1].RealDensity());
}
