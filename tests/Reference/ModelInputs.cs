using System.Text.Json.Nodes;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests;

/// <summary>The lattices and poles that reference cases name.</summary>
internal static class ModelInputs
{
    public static ModelLattice Lattice(this JsonNode input)
    {
        double d = input["half_bandwidth"].Real();
        return (string)input["lattice"]! switch
        {
            "bethe" => ModelLattice.Bethe(d),
            "bethez" => ModelLattice.FiniteBethe(d, (int)input["coordination"]!),
            "box" => ModelLattice.Box(d),
            "onedim" => ModelLattice.Chain(d),
            "square" => ModelLattice.Square(d),
            "rectangular" => ModelLattice.Rectangular(d, input["scale"].Real()),
            "lieb" => ModelLattice.Lieb(d),
            "triangular" => ModelLattice.Triangular(d),
            "honeycomb" => ModelLattice.Honeycomb(d),
            "kagome" => ModelLattice.Kagome(d),
            "sc" => ModelLattice.SimpleCubic(d),
            "bcc" => ModelLattice.Bcc(d),
            "fcc" => ModelLattice.Fcc(d),
            var other => throw new InvalidDataException($"Unknown lattice {other}."),
        };
    }

    public static Poles SumOfPoles(this JsonNode input, string weights = "weights") =>
        Poles.Of(
            input["poles"]
                .Each(ReferenceCase.Number)
                .Zip(input[weights].Each(ReferenceCase.Number), (position, weight) => (position, weight))
        );
}
