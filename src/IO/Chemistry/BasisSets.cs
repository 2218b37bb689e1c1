using Gf.Typed.Molecules;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>Gaussian basis sets: those that are built in, and files in the formats of Gaussian94 and NWChem.</summary>
public static class BasisSets
{
    /// <summary>The set that fits Coulomb and exchange unless another is named.</summary>
    public const string UniversalFitting = "def2-universal-jkfit";

    private const string Prefix = "Sets/";

    /// <summary>Those that are built in, for H to Kr as far as they are published.</summary>
    public static ImmutableArray<string> Names { get; } =
    [
        .. typeof(BasisSets)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>One that is built in. Letter case and punctuation do not matter, and rifit means ri.</summary>
    public static Fin<BasisSet> Named(string name)
    {
        static string Key(string text) =>
            string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant().Replace("RIFIT", "RI", StringComparison.Ordinal);

        // def2-SV(P) is another basis than def2-SVP, and 6-31G* another than 6-31G.
        if (name.Any("(*+./\\".Contains) || Names.FirstOrDefault(known => Key(known) == Key(name)) is not { } found)
            return new Failure(
                Cause.Unreadable,
                $"'{name}' is no basis that is built in. Those are {string.Join(", ", Names)}; any other can be read from a file."
            );
        using var reader = new StreamReader(typeof(BasisSets).Assembly.GetManifestResourceStream(Prefix + found)!);
        var content = new BasisContent();
        NwChemBasis.Read(ChemistryLine.Of(reader.ReadToEnd().Split('\n')), content);

        // From Rb to Rn the def2 sets go with core potentials.
        if (found.StartsWith("def2", StringComparison.Ordinal))
            content.ValenceOnly.AddRange(Enumerable.Range(37, 50).Select(number => new Element(number)));
        return content.ToSet(found);
    }

    /// <summary>The functions on a molecule of the set that is built in under a name, or else of the file with that name.</summary>
    public static Fin<MolecularBasis> InBasis(this Molecule molecule, string basis) =>
        (
            Named(basis) is var known && (known.IsSucc || !(File.Exists(basis) || basis.AsSpan().ContainsAny("./\\"))) ? known : Read(basis)
        ).Bind(set => set.On(molecule));

    /// <summary>The fitted repulsion of a molecule, for two sets that are named as in <see cref="InBasis"/>.</summary>
    public static Fin<DensityFitting> Fitted(
        this Molecule molecule,
        string basis,
        string auxiliary = UniversalFitting,
        FittingOptions? options = null
    ) =>
        from functions in molecule.InBasis(basis)
        from fitting in molecule.InBasis(auxiliary)
        from fitted in DensityFitting.Of(functions, fitting, options)
        select fitted;

    /// <summary>That of a file. Its format is told from the content.</summary>
    public static Fin<BasisSet> Read(string file) =>
        FileProblem.Catch(
            file,
            Cause.Unreadable,
            () =>
            {
                ChemistryLine[] lines = ChemistryLine.Of(ChemistryLine.Read(file, "a basis set"));
                var content = new BasisContent();
                if (lines.Any(line => Gaussian94Basis.IsEnd(line) || Gaussian94Basis.IsHead(line)))
                    Gaussian94Basis.Read(lines, content);
                else
                    NwChemBasis.Read(lines, content);
                return content.ToSet(Path.GetFileName(file));
            }
        );
}
