namespace Gf.Typed.Molecules;

/// <summary>Names what else was in the Hamiltonian of a field, by trying which further term removes most of its misfit.</summary>
internal static class Disturbances
{
    private const double SpeedOfLight = 137.036;

    /// <summary>The most of the residual that the right term leaves. Wrong terms of a plausible size leave 0.6 or more.</summary>
    private const double Explained = 0.5;

    /// <summary>In hartree. Level shifts are 0.1 or more, and the misfit of a range-separated hybrid can imitate 0.06.</summary>
    private const double LeastShift = 0.08;

    /// <summary>In hartree: what no mixture removes of such a shift. Below it, lone atoms with sound fields can imitate one.</summary>
    private const double MisfitOfShift = 2e-3;

    /// <summary>In atomic units. A weaker field moves no level by more than some 10 meV.</summary>
    private const double LeastField = 1e-3;

    /// <summary>The rest of a sentence that begins with "the field", or null if no disturbance stands out.</summary>
    /// <param name="probe">Of the field.</param>
    /// <param name="terms">The terms of functionals.</param>
    /// <param name="plain">The fit with those alone.</param>
    public static string? Find(FieldProbe probe, ProbedTerm[] terms, TermFit plain)
    {
        double[]? SharesIfExplained(params ProbedTerm[] extras) =>
            new TermFit(probe.Claimed, terms, extras) is var fit && fit.Residual < Explained * plain.Residual ? fit.ExtraShares : null;

        if (SharesIfExplained(Relativity(probe)) is [> 0.5 and < 1.5])
            return "has a relativistic Hamiltonian such as X2C, and GW here has none";
        if (plain.Misfit > MisfitOfShift && SharesIfExplained(LevelShift(probe)) is [> LeastShift and var shift])
            return Invariant($"seems to have a level shift of {shift:G2} hartree in its empty levels");
        if (SharesIfExplained(UniformFields(probe)) is { } vector && Vectors.Norm<double>(vector) is > LeastField and var strength)
            return Invariant($"is unconverged, or feels an electric field of {strength:G2} atomic units, as from a solvent");
        return null;
    }

    /// <summary>
    /// The first order of direct perturbation theory, (p V p - 2 e T) / 4c^2. The core levels of X2C have 0.7 to 1.2 times as much.
    /// </summary>
    private static ProbedTerm Relativity(FieldProbe probe)
    {
        MeanField field = probe.Field;
        Dense<double> kinetic = PairIntegrals.Kinetic(field.Basis);
        Dense<double> attraction = PairIntegrals.Nuclear(field.Basis, PairForm.Dot);
        Dense<double>[] t = [.. field.Spins.Select((_, spin) => probe.Between(spin, kinetic))];
        ProbedTerm ofNorm = probe.Of((spin, p, q) => -(field.Spins[spin].Energies[p] + field.Spins[spin].Energies[q]) * t[spin][p, q]);
        return 1 / (4 * SpeedOfLight * SpeedOfLight) * (probe.InBasis(_ => attraction) + ofNorm);
    }

    private static ProbedTerm LevelShift(FieldProbe probe) =>
        probe.Of((spin, row, column) => row == column && row >= probe.Field.Spins[spin].Occupied ? 1 : 0);

    /// <summary>The potentials x, y and z, about the centre of the nuclear charge.</summary>
    private static ProbedTerm[] UniformFields(FieldProbe probe)
    {
        MolecularBasis basis = probe.Field.Basis;
        ImmutableArray<Atom> atoms = basis.Molecule.Atoms;
        ProbedTerm constant = probe.Of((_, row, column) => row == column ? 1 : 0);
        ProbedTerm Along(int axis)
        {
            double centre = atoms.Sum(atom => atom.Element.Number * atom.Place[axis]) / atoms.Sum(atom => atom.Element.Number);
            Dense<double> moment = PairIntegrals.Moment(basis, PairForm.Product, axis);
            return probe.InBasis(_ => moment) + -centre * constant;
        }
        return [Along(0), Along(1), Along(2)];
    }
}
