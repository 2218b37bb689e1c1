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
    private readonly Option<int?> charge = Flags.Count("--charge", "Missing electrons; by default as in the file.", -1000, 1000),
        unpaired = Flags.Count("--unpaired", "2S; by default what the file states, or else the least that is possible.", 0, 1000),
        iterations = Flags.Count("--scf-iterations", "The most iterations of the mean field; by default 400.", 1, 1_000_000);
    private readonly Option<int?> start = Flags.Choice(
        "--start",
        "The mean field; by default pbe.",
        [.. Functionals.Select((f, i) => (f.Name.ToLowerInvariant(), i))]
    );
    private readonly Option<bool> unrestricted = new("--unrestricted") { Description = "Give a closed shell orbitals for each spin too." };
    private readonly Option<LengthUnit?> units = Flags.Choice(
        "--units",
        "The unit of the geometry; by default what the file states, or else angstrom.",
        ("bohr", LengthUnit.Bohr),
        ("angstrom", LengthUnit.Angstrom)
    );
    private readonly Option<int?> xColumn = Flags.Count("--x-column", "The column of x in the geometry, counted from 1.", 2, 1000);
    private readonly Option<bool> trustField = new("--trust-field")
    {
        Description = "Use a checkpoint of PySCF even if it is no converged field of the plain molecule.",
    };

    public Option[] All => [basis, auxiliary, jkAuxiliary, charge, unpaired, start, unrestricted, iterations, units, xColumn, trustField];

    private static Functional[] Functionals => [Functional.HartreeFock, Functional.Lda, Functional.Pbe, Functional.Pbe0];

    public IEnumerable<string> Files(ParseResult call) => new[] { basis, auxiliary, jkAuxiliary }.Select(call.GetValue).OfType<string>();

    /// <summary>
    /// The functions, and either the unchecked mean field of a checkpoint or how a geometry was read. Warns before any work.
    /// </summary>
    public (MolecularBasis Basis, MeanField? Stored, string? ReadAs) Read(ParseResult call, string file)
    {
        if (PyscfCheckpoint.IsOne(file))
        {
            if (Flags.FirstGiven(call, basis, charge, unpaired, start, unrestricted, iterations, units, xColumn) is { } given)
                throw new Refusal($"{file} holds a finished mean field with its basis, so leave out {given.Name}.");
            MeanField field = Refusal.Unless(
                PyscfCheckpoint.ReadUnchecked(file, JkName(call), new() { Storage = Storage.Recomputed, MemoryBudget = long.MaxValue })
            );
            return (field.Basis, field, null);
        }
        Geometry geometry = GeometryOf(call, file);
        string name = call.GetValue(basis) ?? throw new Refusal("name the basis, as in --basis def2-tzvp.");
        MolecularBasis functions = Refusal.Unless(geometry.Molecule.InBasis(name));
        foreach (string warning in geometry.Warnings)
            ResultCommand.Warn(call, $"{file}: {WithFlags(warning)}");
        return (functions, null, geometry.ReadAs);
    }

    /// <summary>Refuses the field of a checkpoint or warns of it, and says what it is.</summary>
    public string Checked(ParseResult call, string file, MeanField stored)
    {
        FieldCheck check = stored.Check();
        if (check.Verdict == FieldVerdict.Refuted && !call.GetValue(trustField))
            throw new Refusal($"{file}: {check}. Converge a field of the plain molecule, or use this one on purpose ({trustField.Name}).");
        if (check.Verdict != FieldVerdict.Confirmed)
            ResultCommand.Warn(call, $"{file}: {check}.");
        return $"a checkpoint of PySCF for {stored.Basis.Molecule}; {check}";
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

    private Geometry GeometryOf(ParseResult call, string file)
    {
        var hints = new GeometryHints
        {
            Units = call.GetValue(units),
            Charge = call.GetValue(charge),
            Unpaired = call.GetValue(unpaired),
            XColumn = call.GetValue(xColumn),
        };
        Geometry geometry = XyzFile.ReadGeometry(file, hints).Match(read => read, error => throw new Refusal(WithFlags(error.Message)));
        return call.GetValue(trustField)
            ? throw new Refusal($"{trustField.Name} is for a checkpoint, and {file} is a geometry.")
            : geometry;
    }

    /// <summary>The library names the hint that settles a question, and the command its flag.</summary>
    private string WithFlags(string message) =>
        message
            .Replace($"{nameof(GeometryHints)}.{nameof(GeometryHints.Units)}", units.Name, StringComparison.Ordinal)
            .Replace($"{nameof(GeometryHints)}.{nameof(GeometryHints.Charge)}", charge.Name, StringComparison.Ordinal)
            .Replace($"{nameof(GeometryHints)}.{nameof(GeometryHints.Unpaired)}", unpaired.Name, StringComparison.Ordinal)
            .Replace($"{nameof(GeometryHints)}.{nameof(GeometryHints.XColumn)}", xColumn.Name, StringComparison.Ordinal);

    private string JkName(ParseResult call) => call.GetValue(jkAuxiliary) ?? BasisSets.UniversalFitting;
}
