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
    private readonly Option<string?> block = new("--block")
    {
        Description = "Of several densities of states in a table, the one to use: its number from 0, or its name in the header.",
        HelpName = "NAME",
    };
    private readonly TableFlags table = new();

    public Option[] Options => [.. OfShape, .. OfTable];

    private Option[] OfShape => [halfBandwidth, coordination, scale];

    private Option[] OfTable => [block, table.Columns, table.Negate];

    /// <param name="call">The call.</param>
    /// <param name="name">The name of a lattice or of a file.</param>
    /// <param name="command">The command, which says how a file was read.</param>
    public ModelLattice Read(ParseResult call, string name, ResultCommand command) =>
        ModelLattice
            .Named(name, call.GetValue(halfBandwidth) ?? 1, call.GetValue(coordination), call.GetValue(scale))
            .Map(lattice =>
                Flags.FirstGiven(call, OfTable) is { } idle ? throw new Refusal($"{name} is no table, so leave out {idle.Name}.") : lattice
            )
            .IfFail(failure =>
                failure is not Failure { Cause: Cause.Unreadable } ? throw new Refusal(WithFlags(failure.Message))
                : !File.Exists(name) ? throw new Refusal($"'{name}' is neither a lattice nor a file. The lattices are {Names}.")
                : Flags.FirstGiven(call, OfShape) is { } given
                    ? throw new Refusal($"{name}: a table has its own width and shape, so leave out {given.Name}.")
                : Table(call, name, command)
            );

    private string WithFlags(string message) =>
        OfShape.Aggregate(message, (text, flag) => text.Replace(flag.Name[2..], flag.Name, StringComparison.Ordinal));

    private ModelLattice Table(ParseResult call, string file, ResultCommand command)
    {
        const string Remedy = "Choose one with --block, or with --columns as re among others that are skip.";
        var density = DensityTable.Read(file, "a density of states", Remedy, table.Hints(call), call.GetValue(block));
        command.SayReadAs(density.ReadAs);
        var spectrum = new Spectrum(density.Values);
        try
        {
            ModelLattice lattice = ModelLattice.Tabulated(spectrum);
            if (spectrum.Weight().Scalar.Real is var weight && Math.Abs(weight - 1) > 1e-3)
                ResultCommand.Warn(call, $"{file}: the density of states has the weight {weight:G4}, and is scaled to 1.");
            return lattice;
        }
        catch (ArgumentException wrong)
        {
            throw new Refusal($"{file}: {Refusal.Reason(wrong)}");
        }
    }
}
