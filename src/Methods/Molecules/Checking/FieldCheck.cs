namespace Gf.Typed.Molecules;

/// <summary>
/// The test of a mean field whose origin is not known. Its levels e claim the potential v = e - h - J between its orbitals. That potential
/// must be the exchange and correlation of its own density; it is not if the field is unconverged, or if its Hamiltonian had more than h.
/// </summary>
public sealed class FieldCheck
{
    // The limits are misfits in hartree, set on some 270 fields of PySCF with 30 functionals, from H to Br.

    /// <summary>Above the errors of fitting and of grids, and above what the mixture leaves of a GGA or a global hybrid.</summary>
    private const double Close = 6e-4;

    /// <summary>Above what the mixture leaves of most meta-GGAs and range-separated hybrids.</summary>
    private const double Rough = 2e-3;

    /// <summary>A field beyond it is refuted if something else speaks against it too. Few sound fields come so far.</summary>
    private const double Large = 5e-3;

    /// <summary>Twice the worst misfit of a sound field, that of CuH with MN15. A field beyond it is refuted.</summary>
    private const double Gross = 2e-2;

    /// <summary>
    /// The share by which the energy of the mixture may miss that of the field. For GGAs and global hybrids it was at most 0.014. The test
    /// matters for atoms and small molecules, whose few elements some mixture always fits.
    /// </summary>
    private const double NarrowGap = 0.02;

    /// <summary>
    /// The limit on that share for meta-GGAs and range-separated hybrids, which reached 0.06 with more than two electrons.
    /// </summary>
    private const double WideGap = 0.1;

    /// <summary>In hartree for each electron: how far the errors of fitting and grids move a total energy.</summary>
    private const double SameEnergy = 3e-5;

    private FieldCheck(FieldVerdict verdict, Functional? functional, double misfit, string description) =>
        (Verdict, Functional, Misfit, Description) = (verdict, functional, misfit, description);

    /// <summary>Whether the field can be used.</summary>
    public FieldVerdict Verdict { get; }

    /// <summary>The built-in functional whose converged field this is; null for any other field.</summary>
    public Functional? Functional { get; }

    /// <summary>
    /// In hartree, the largest element of v that the best functional leaves unexplained. Elements of deep levels count less.
    /// </summary>
    public double Misfit { get; }

    /// <summary>What was found, as a clause that begins with "the field".</summary>
    public string Description { get; }

    /// <summary>The clause <see cref="Description"/>.</summary>
    public override string ToString() => Description;

    /// <summary>Tries the cheapest explanation first: Hartree-Fock needs only K, which GW needs anyway.</summary>
    internal static FieldCheck Of(MeanField field)
    {
        var probe = new FieldProbe(field);
        if (probe.MisfitOf(probe.ExactExchange) <= Close)
            return Converged(probe, Functional.HartreeFock, probe.ExactExchange);

        var terms = new FunctionalTerms(probe);
        (Functional Functional, double Misfit, double EnergyError)[] known =
        [
            .. from functional in (Functional[])[Functional.HartreeFock, Functional.Lda, Functional.Pbe, Functional.Pbe0]
            let term = terms.Of(functional)
            select (functional, probe.MisfitOf(term), Math.Abs(term.Energy - probe.Claimed.Energy)),
        ];
        (Functional nearest, double misfit, _) = known.MinBy(one => one.Misfit);
        if (misfit <= Close)
            return Converged(probe, nearest, terms.Of(nearest));

        // The stored energy is that of the stored orbitals even before they converge, so it gives the functional away.
        (Functional ofEnergy, _, double energyError) = known.MinBy(one => one.EnergyError);
        return ByMixture(probe, terms, energyError < SameEnergy * field.Basis.Molecule.Electrons ? ofEnergy : null);
    }

    /// <summary>A term of the energy that does not act on the electrons does no harm to GW, so it is only mentioned.</summary>
    private static FieldCheck Converged(FieldProbe probe, Functional functional, ProbedTerm term)
    {
        double misfit = probe.MisfitOf(term);
        double excess = probe.Claimed.Energy - term.Energy;
        string description = Invariant($"the field is converged {functional}, to {misfit:0e0} hartree");
        if (Math.Abs(excess) > 3 * SameEnergy * probe.Field.Basis.Molecule.Electrons)
            description += Invariant($", but its energy has a further {excess:G2} hartree, as from a correction for dispersion");
        return new(FieldVerdict.Confirmed, functional, misfit, description);
    }

    private static FieldCheck ByMixture(FieldProbe probe, FunctionalTerms terms, Functional? ofEnergy)
    {
        // The long range costs most, so the further terms wait until those of hybrids have failed.
        double asHybrid = new TermFit(probe.Claimed, terms.OfHybrids, []).Misfit;
        ProbedTerm[] all = asHybrid <= Close ? terms.OfHybrids : [.. terms.OfHybrids, .. terms.OfKineticEnergy, .. terms.OfLongRange()];
        var mixture = new TermFit(probe.Claimed, all, []);
        double misfit = mixture.Misfit;
        string amount = Invariant($"its levels miss the Fock matrix of its own orbitals by {misfit:G2} hartree");
        FieldCheck Faulty(bool isRefuted, string what) =>
            new(isRefuted ? FieldVerdict.Refuted : FieldVerdict.Doubtful, null, misfit, $"the field {what}");

        if (Disturbances.Find(probe, all, mixture) is { } cause)
            return Faulty(misfit > Large, $"{cause}: whatever the functional, {amount}");
        if (ofEnergy is not null)
        {
            double ownMisfit = probe.MisfitOf(terms.Of(ofEnergy));
            return Faulty(
                misfit > Large || ownMisfit > Gross,
                Invariant($"has the energy of {ofEnergy}, but is unconverged: its levels miss its Fock matrix by {ownMisfit:G2} hartree")
            );
        }

        // Only a functional that needs the further terms gets the wider limits.
        bool needsAllTerms = misfit < 0.6 * asHybrid;

        // The elements of a lone electron are too few to fix the energy of the mixture.
        double energyGap = probe.Field.Basis.Molecule.Electrons > 1 ? Math.Abs(mixture.Energy / probe.Claimed.Energy - 1) : 0;
        bool levelsFit = misfit <= (needsAllTerms ? Rough : Close);
        if (levelsFit && energyGap <= (needsAllTerms ? WideGap : NarrowGap))
        {
            string description = Invariant($"the field fits a functional that is not built in, to {misfit:0e0} hartree");
            return new(FieldVerdict.Confirmed, null, misfit, description);
        }

        const string Causes = "unconverged, or of another Hamiltonian, as with a solvent, point charges, an external field or X2C";
        string evidence = levelsFit
            ? Invariant($"its levels and its energy differ on exchange and correlation by {100 * energyGap:F0} %")
            : amount;
        return misfit > Gross || (misfit > Large && energyGap > WideGap)
            ? Faulty(true, $"is {Causes}: whatever the functional, {evidence}")
            : Faulty(false, $"may be {Causes}, unless its functional is unusual: {evidence}");
    }
}
