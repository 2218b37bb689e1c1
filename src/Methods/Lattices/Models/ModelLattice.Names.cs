using LanguageExt;

namespace Gf.Typed.Lattices;

public abstract partial class ModelLattice
{
    /// <summary>The names that <see cref="Named"/> knows.</summary>
    public static ImmutableArray<string> Names { get; } =
    ["bethe", "bethez", "box", "chain", "square", "rectangular", "lieb", "triangular", "honeycomb", "kagome", "sc", "bcc", "fcc"];

    /// <summary>The lattice of a name, whatever its case, blanks and dashes. An unknown name is unreadable, and a missing or foreign parameter unsuitable.</summary>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <param name="halfBandwidth">Half the width of the band.</param>
    /// <param name="coordination">The neighbours on a Bethe lattice, which <c>bethez</c> needs.</param>
    /// <param name="scale">The ratio of the hoppings, which <c>rectangular</c> needs.</param>
    public static Fin<ModelLattice> Named(string name, double halfBandwidth, int? coordination = null, double? scale = null)
    {
        string kind = string.Concat(name.ToLowerInvariant().Where(c => c is not ('-' or '_' or ' ')));
        ModelLattice? lattice = kind switch
        {
            "bethe" or "bethez" when coordination is { } z => FiniteBethe(halfBandwidth, z),
            "bethe" => Bethe(halfBandwidth),
            "box" => Box(halfBandwidth),
            "chain" or "onedim" => Chain(halfBandwidth),
            "square" => Square(halfBandwidth),
            "rectangular" when scale is { } ratio => Rectangular(halfBandwidth, ratio),
            "lieb" => Lieb(halfBandwidth),
            "triangular" => Triangular(halfBandwidth),
            "honeycomb" => Honeycomb(halfBandwidth),
            "kagome" => Kagome(halfBandwidth),
            "sc" or "simplecubic" or "cubic" => SimpleCubic(halfBandwidth),
            "bcc" => Bcc(halfBandwidth),
            "fcc" => Fcc(halfBandwidth),
            _ => null,
        };
        string? mistake = (lattice, kind) switch
        {
            (null, "bethez") => "bethez needs coordination, the number of neighbours.",
            (null, "rectangular") => "rectangular needs scale, the ratio of its two hoppings.",
            (null, _) => null,
            (_, not ("bethe" or "bethez")) when coordination is not null => $"coordination belongs to the Bethe lattice, not to {name}.",
            (_, not "rectangular") when scale is not null => $"scale belongs to the rectangular lattice, not to {name}.",
            _ => null,
        };
        return mistake is not null ? new Failure(Cause.UnsuitableData, mistake)
            : lattice is null ? new Failure(Cause.Unreadable, $"'{name}' is none of the lattices {string.Join(", ", Names)}.")
            : lattice;
    }
}
