namespace Gf.Typed.Molecules;

/// <summary>
/// The terms of which functionals are made, on the density of a field. The built-in functionals are exact sums of them, and others
/// such as B3LYP, TPSS or CAM-B3LYP are close to some mixture of them.
/// </summary>
internal sealed class FunctionalTerms(FieldProbe probe)
{
    /// <summary>In bytes, beyond the least that a fitting needs. The caller has planned no memory for it, so it stays small.</summary>
    private const long MostBuffer = 32_000_000;

    /// <summary>In 1 / bohr. Those of the usual range-separated hybrids, 0.11 to 0.47, are near or between these.</summary>
    private static readonly double[] Ranges = [0.2, 0.4];

    /// <summary>The long range of the repulsion is so smooth that these few functions on each atom fit it.</summary>
    private static readonly Shell[] SmoothShells =
    [
        new(0, (0.15, 1)),
        new(0, (0.6, 1)),
        new(0, (2.4, 1)),
        new(1, (0.25, 1)),
        new(1, (1, 1)),
        new(2, (0.5, 1)),
    ];

    private readonly ProbedTerm[] semilocal = SemilocalProbe.Of(probe);

    /// <summary>The terms of GGAs and global hybrids.</summary>
    public ProbedTerm[] OfHybrids => [probe.ExactExchange, .. semilocal.Where((_, term) => !SemilocalTerms.UsesKineticEnergy(term))];

    /// <summary>The further terms of meta-GGAs.</summary>
    public ProbedTerm[] OfKineticEnergy => [.. semilocal.Where((_, term) => SemilocalTerms.UsesKineticEnergy(term))];

    public ProbedTerm Of(Functional functional)
    {
        if (functional == Functional.HartreeFock)
            return probe.ExactExchange;
        if (!functional.UsesGradients)
            return semilocal[SemilocalTerms.Slater] + semilocal[SemilocalTerms.Vosko];
        double share = functional.ExactExchange;
        return share * probe.ExactExchange + (1 - share) * semilocal[SemilocalTerms.PbeExchange] + semilocal[SemilocalTerms.PbeCorrelation];
    }

    /// <summary>The further terms of range-separated hybrids: exact exchange by erf(omega r) / r.</summary>
    public IEnumerable<ProbedTerm> OfLongRange()
    {
        MeanField field = probe.Field;
        Molecule molecule = field.Basis.Molecule;
        var auxiliary = new MolecularBasis(molecule, [.. molecule.Atoms.Select(_ => SmoothShells.ToImmutableArray())]);

        // With room for all half-transformed integrals, one pass over them gives K.
        long onePass = 16L * auxiliary.Size * field.Basis.Size * field.Spins[0].Occupied;
        long budget = DensityFitting.MemoryNeeded(field.Basis, auxiliary) + Math.Min(onePass, MostBuffer);
        foreach (double omega in Ranges)
        {
            var options = new FittingOptions
            {
                Kernel = CoulombKernel.LongRange(omega),
                Storage = Storage.Recomputed,
                MemoryBudget = budget,
            };
            FittedTensor tensor = DensityFitting.Of(field.Basis, auxiliary, options).OrThrow().Tensor;
            Dense<double>[] exchanges = [.. field.Spins.Select(spin => tensor.Exchange(spin.Filled, spin.Filled))];
            double energy = field.Spins.Zip(exchanges, (spin, exchange) => MeanField.Trace(spin.RealDensity(), exchange)).Average();
            yield return -1 * (probe.InBasis(spin => exchanges[spin]) with { Energy = energy });
        }
    }
}
