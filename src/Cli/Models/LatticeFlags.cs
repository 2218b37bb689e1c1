using Gf.Typed.Lattices;

namespace Gf.Typed.Cli;

/// <summary>The flags that make a name into a model lattice.</summary>
internal sealed class LatticeFlags
{
    private static readonly string Names = string.Join(", ", ModelLattice.Names);

    public static readonly string About = $"One of {Names}; or a file with the columns of energy and density of states.";

    private readonly Option<double?> halfBandwidth = Flags.Positive("--half-bandwidth", "Half the width of the band; by default 1.");
    private readonly Option<int?> coordination = Flags.Count(
        "--coordination",
        "The number of neighbours on a Bethe lattice; by default infinite.",
        2,
        int.MaxValue
    );
    private readonly Option<double?> scale = Flags.NonNegative("--scale", "The ratio of the two hoppings of the rectangular lattice.");

    public Option[] Options => [halfBandwidth, coordination, scale];

    public ModelLattice Read(ParseResult call, string name, Action<string> warn) =>
        ModelLattice
            .Named(name, call.GetValue(halfBandwidth) ?? 1, call.GetValue(coordination), call.GetValue(scale))
            .IfFail(failure =>
                failure is not Failure { Cause: Cause.Unreadable } ? throw new Refusal(WithFlags(failure.Message))
                : !File.Exists(name) ? throw new Refusal($"'{name}' is neither a lattice nor a file. The lattices are {Names}.")
                : Options.FirstOrDefault(flag => call.GetResult(flag) is { Implicit: false }) is { } given
                    ? throw new Refusal($"{name}: a table has its own width and shape, so leave out {given.Name}.")
                : Table(name, warn)
            );

    private string WithFlags(string message) =>
        Options.Aggregate(message, (text, flag) => text.Replace(flag.Name[2..], flag.Name, StringComparison.Ordinal));

    private static ModelLattice Table(string file, Action<string> warn)
    {
        Gf<RealFrequency> table = Refusal.Unless(GfFile.Read<RealFrequency>(file, hints: new() { Axis = Axis.RealFrequency }));
        if (table.Values.Length != table.Mesh.Size || table.Values.ToArray().Any(value => value.Imaginary != 0))
            throw new Refusal($"{file}: a density of states is one real column after that of the energies.");
        var spectrum = new Spectrum(table);
        try
        {
            ModelLattice lattice = ModelLattice.Tabulated(spectrum);
            if (spectrum.Weight().Scalar.Real is var weight && Math.Abs(weight - 1) > 1e-3)
                warn($"{file}: the density of states has the weight {weight:G4}, and is scaled to 1.");
            return lattice;
        }
        catch (ArgumentException wrong)
        {
            throw new Refusal($"{file}: {Refusal.Reason(wrong)}");
        }
    }
}
