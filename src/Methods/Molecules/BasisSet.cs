using LanguageExt;

namespace Gf.Typed.Molecules;

/// <summary>Shells of spherical Gaussians for some elements.</summary>
public sealed class BasisSet
{
    private readonly ILookup<Element, Shell> shells;
    private readonly ImmutableHashSet<Element> valenceOnly;

    /// <summary>Creates a basis set.</summary>
    /// <param name="name">For messages.</param>
    /// <param name="shells">The shells of all elements.</param>
    /// <param name="valenceOnly">The elements for which it was made to go with a core potential.</param>
    public BasisSet(string name, IEnumerable<(Element Element, Shell Shell)> shells, IEnumerable<Element>? valenceOnly = null)
    {
        (Name, this.valenceOnly) = (name, [.. valenceOnly ?? []]);
        this.shells = shells.OrderBy(one => one.Shell.AngularMomentum).ToLookup(one => one.Element, one => one.Shell);
        Elements = [.. this.shells.Select(group => group.Key).Except(this.valenceOnly).OrderBy(element => element.Number)];
    }

    /// <summary>Its name, or that of its file.</summary>
    public string Name { get; }

    /// <summary>The elements whose electrons it describes all.</summary>
    public ImmutableArray<Element> Elements { get; }

    /// <summary>The shells of an element by rising l, and else in the order given. It is a failure if there are none for all its electrons.</summary>
    public Fin<ImmutableArray<Shell>> ShellsOf(Element element) =>
        valenceOnly.Contains(element)
            ? new Failure(Cause.UnsuitableData, $"{Name} needs a core potential for {element}, and only all-electron bases can be used.")
        : shells.Contains(element) ? shells[element].ToImmutableArray()
        : new Failure(Cause.UnsuitableData, $"{Name} has no functions for {element}, only for {Ranges()}.");

    /// <summary>The functions on every atom of a molecule.</summary>
    public Fin<MolecularBasis> On(Molecule molecule) =>
        Failure.FirstOf(molecule.Atoms.Select(atom => ShellsOf(atom.Element))).Map(each => new MolecularBasis(molecule, each));

    /// <inheritdoc/>
    public override string ToString() => $"{Name} for {Ranges()}";

    private string Ranges() =>
        string.Join(
            ", ",
            Elements
                .Index()
                .GroupBy(one => one.Item.Number - one.Index, one => one.Item)
                .Select(run => run.Count() > 2 ? $"{run.First()} to {run.Last()}" : string.Join(", ", run))
                .DefaultIfEmpty("no element")
        );
}
