using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Gf.Typed.Molecules;

namespace Gf.Typed.Tests;

/// <summary>A case of gw_molecules.json with its mean field, which is solved once for all tests.</summary>
internal sealed record MoleculeCase(JsonNode Input, JsonNode Expected, MeanField Field)
{
    public const string File = "gw_molecules.json";

    private static readonly ConcurrentDictionary<string, Lazy<MoleculeCase>> Solved = [];

    public static JsonNode Whole { get; } = JsonNode.Parse(System.IO.File.ReadAllText(Places.Data(File)))!;

    public static double Tolerance(string name) => Whole["tolerances"]![name].Real();

    public static MoleculeCase Named(string name) => Solved.GetOrAdd(name, _ => new(() => Solve(ReferenceCase.Named(File, name)))).Value;

    private static MoleculeCase Solve(JsonNode test)
    {
        JsonNode input = test["input"]!;
        var molecule = new Molecule(
            input["atoms"].Each(atom => Atom.InAngstrom((string)atom[0]!, atom[1].Real(), atom[2].Real(), atom[3].Real())),
            (int)input["charge"]!,
            (int)input["unpaired"]!
        );
        return new(input, test["expected"]!, molecule.Field(Specimens.FunctionalOf((string)input["start"]!), (string)input["basis"]!));
    }
}
