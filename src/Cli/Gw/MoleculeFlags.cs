using Gf.Typed.Molecules;

namespace Gf.Typed.Cli;

/// <summary>What names a molecule, its bases and its mean field.</summary>
internal sealed class MoleculeFlags
{
    private readonly Option<string?> basis = Set(
            "--basis",
            $"The basis: a Gaussian94 or NWChem file, or one of {string.Join(", ", BasisSets.Names.Where(IsOrbital))}."
        ),
        auxiliary = Set("--aux", "The set that fits the screened interaction; by default the RI set of the basis."),
        jkAuxiliary = Set("--jk-aux", $"The set that fits Coulomb and exchange; by default {BasisSets.UniversalFitting}.");
    private readonly Option<int?> charge = Flags.Count("--charge", "The electrons that are missing.", -1000, 1000),
        unpaired = Flags.Count("--unpaired", "2S; by default 0, or 1 for an odd number of electrons.", 0, 1000),
        iterations = Flags.Count("--scf-iterations", "The most iterations of the mean field; by default 400.", 1, 1_000_000);
    private readonly Option<int?> start = Flags.Choice(
        "--start",
        "The mean field; by default pbe.",
        [.. Functionals.Select((f, i) => (f.Name.ToLowerInvariant(), i))]
    );
    private readonly Option<bool> unrestricted = new("--unrestricted") { Description = "Give a closed shell orbitals for each spin too." };

    public Option[] All => [basis, auxiliary, jkAuxiliary, charge, unpaired, start, unrestricted, iterations];

    private static Functional[] Functionals => [Functional.HartreeFock, Functional.Lda, Functional.Pbe, Functional.Pbe0];

    public IEnumerable<string> Files(ParseResult call) => new[] { basis, auxiliary, jkAuxiliary }.Select(call.GetValue).OfType<string>();

    /// <summary>The functions, and the mean field if the file holds one already.</summary>
    public (MolecularBasis Basis, MeanField? Stored) Read(ParseResult call, string file)
    {
        if (PyscfCheckpoint.IsOne(file))
        {
            if (Flags.FirstGiven(call, basis, charge, unpaired, start, unrestricted, iterations) is { } given)
                throw new Refusal($"{file} holds a finished mean field with its basis, so leave out {given.Name}.");
            MeanField field = Refusal.Unless(
                PyscfCheckpoint.Read(file, JkName(call), new() { Storage = Storage.Recomputed, MemoryBudget = long.MaxValue })
            );
            return (field.Basis, field);
        }
        Molecule molecule = Refusal.Unless(XyzFile.Read(file, call.GetValue(charge) ?? 0, call.GetValue(unpaired)));
        return (
            Refusal.Unless(molecule.InBasis(call.GetValue(basis) ?? throw new Refusal("name the basis, as in --basis def2-tzvp."))),
            null
        );
    }

    public MolecularBasis JkBasis(ParseResult call, Molecule molecule) => Refusal.Unless(molecule.InBasis(JkName(call)), "--jk-aux");

    public MolecularBasis ScreeningBasis(ParseResult call, Molecule molecule)
    {
        string? own = call.GetValue(basis) is { } name ? BasisSets.Named(name).Match<string?>(set => set.Name, _ => null) : null;
        return Refusal.Unless(
            molecule.InBasis(
                call.GetValue(auxiliary)
                    ?? (
                        own == "sto-3g" ? "def2-svp-ri"
                        : BasisSets.Names.Contains($"{own}-ri") ? $"{own}-ri"
                        : throw new Refusal(
                            "no RI set is known for this basis. Name one for the screened interaction, as in --aux def2-tzvp-ri."
                        )
                    )
            ),
            "--aux"
        );
    }

    public SelfConsistentField Method(ParseResult call)
    {
        var method = new SelfConsistentField { Unrestricted = call.GetValue(unrestricted) };
        return method with
        {
            Functional = call.GetValue(start) is { } chosen ? Functionals[chosen] : method.Functional,
            Iteration = method.Iteration with { MaxIterations = call.GetValue(iterations) ?? method.Iteration.MaxIterations },
        };
    }

    private static bool IsOrbital(string name) => !name.EndsWith("-ri", StringComparison.Ordinal) && name != BasisSets.UniversalFitting;

    private static Option<string?> Set(string name, string description) => new(name) { Description = description, HelpName = "NAME|FILE" };

    private string JkName(ParseResult call) => call.GetValue(jkAuxiliary) ?? BasisSets.UniversalFitting;
}
