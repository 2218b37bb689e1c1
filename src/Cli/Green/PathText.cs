using System.Text.RegularExpressions;

namespace Gf.Typed.Cli;

/// <summary>A path through the zone as typed: names of points of high symmetry, fractional coordinates, or both joined by =.</summary>
internal static partial class PathText
{
    public static KPath Parse(BravaisLattice lattice, string text, int count)
    {
        if (Corner().Replace(text, "").Trim(" ,;:->".ToCharArray()) != "" || Corner().Count(text) < 2)
            throw new Refusal($"--k-path takes at least two points, as in G,X,M,G or \"G=0,0,0 A=0.5,0,0.5\", not '{text}'.");
        (string, KPoint)[] corners = [.. Corner().Matches(text).Select(match => Of(lattice, match))];
        return new(lattice, corners, Math.Max(count, corners.Length));
    }

    private static (string, KPoint) Of(BravaisLattice lattice, Match match)
    {
        string name = match.Groups["name"].Value is "G" or "Gamma" ? "Γ" : match.Groups["name"].Value;
        if (!match.Groups["x"].Success)
            return (name, name == "Γ" ? default : new KPath(lattice, $"G {name}", 2).K(1));
        double[] x =
        [
            .. match
                .Groups["x"]
                .Captures.Select(number =>
                    number.Value.Split('/').Select(part => Flags.Finite(part) ?? double.NaN).Aggregate((a, b) => a / b)
                ),
        ];
        var k = new KPoint(x[0], x[1], x[2]);
        return (name == "" ? k.ToString() : name, k);
    }

    [GeneratedRegex(@"(?:(?<name>\p{L}[\w']*)=)?(?:(?<x>-?[\d.]+(?:/\d+)?),\s*){2}(?<x>-?[\d.]+(?:/\d+)?)|(?<name>\p{L}[\w']*)")]
    private static partial Regex Corner();
}
