namespace Gf.Typed.Cli;

internal sealed class ConvertCommand : FileCommand
{
    private readonly Argument<string> output = new("OUT") { Description = "The file to write: .h5, .dat or .csv." };
    private readonly Option<Representation?> to = Flags.Choice(
        "--to",
        "The representation to convert to; by default that of the input.",
        ("matsubara", Representation.Matsubara),
        ("imaginary-time", Representation.ImaginaryTime),
        ("legendre", Representation.Legendre),
        ("chebyshev", Representation.Chebyshev),
        ("ir", Representation.Ir),
        ("dlr", Representation.Dlr)
    );
    private readonly Option<int?> points = Flags.Count(
        "--points",
        "The number of times, real frequencies, non-negative Matsubara frequencies or polynomials; for ir and dlr, the most coefficients.",
        1,
        100_000_000
    );
    private readonly Option<double?> omegaMax = Flags.Positive(
        "--omega-max",
        "The cut-off of ir and dlr; by default one that holds the data."
    );
    private readonly Option<double?> epsilon = Flags.Positive(
        "--epsilon",
        "The accuracy of ir and dlr; by default 1e-12, or that of the input if it is finer."
    );
    private readonly Option<string?> grid = new("--grid")
    {
        Description = "Convert to the basis of a grid file of Green.",
        HelpName = "FILE.h5",
    };
    private readonly Option<Axis?> sparse = Flags.Choice(
        "--sparse",
        "Write the values at the sampling points of the basis, not its coefficients.",
        ("matsubara", Axis.Matsubara),
        ("imaginary-time", Axis.ImaginaryTime)
    );
    private readonly Option<double?> tolerance = Flags.NonNegative(
        "--tolerance",
        "The residual to accept besides noise, relative to the largest value; by default the accuracy of the basis."
    );
    private readonly Option<double?> newBeta = Flags.Positive("--new-beta", "Resample the same spectrum at this inverse temperature.");
    private readonly Option<bool> selfEnergy = new("--self-energy") { Description = "Carry a constant over, between Matsubara meshes." };
    private readonly Option<bool> force = ForceFlag();

    public ConvertCommand()
        : base("convert", "Write a function in another format, on another mesh, or in a basis.")
    {
        Add(output);
        AddFlags(to, points, omegaMax, epsilon, grid, sparse, tolerance, newBeta, selfEnergy, force);
    }

    protected override string OutputOf(ParseResult call) => call.GetRequiredValue(output);

    protected override IEnumerable<string> InputsOf(ParseResult call) =>
        [.. base.InputsOf(call), .. new[] { call.GetValue(grid) }.OfType<string>()];

    protected override Report Run(ParseResult call)
    {
        var request = new ConversionRequest(
            call.GetValue(to),
            call.GetValue(points),
            call.GetValue(omegaMax),
            call.GetValue(epsilon),
            call.GetValue(grid),
            call.GetValue(sparse),
            call.GetValue(tolerance),
            call.GetValue(newBeta),
            call.GetValue(selfEnergy)
        );
        ImmutableArray<StoredFunction> inputs = Read(call);
        Converted[] results;
        try
        {
            results = Conversion.Of([.. inputs.Select(stored => (stored, PlaceOf(call, stored)))], request);
        }
        catch (Exception unsuitable) when (unsuitable is ArgumentException or InvalidOperationException)
        {
            throw new Refusal($"{FileOf(call)}: {Refusal.Reason(unsuitable)}");
        }

        ImmutableArray<StoredFunction> converted = [.. inputs.Select((stored, i) => Replaced(call, stored, results[i]))];
        Plot? picture = Plots(call) ? Plot.Of(converted) : null;
        Refusal.Unless(GfFile.Write(OutputOf(call), converted, call.GetValue(force)));
        Draw(call, () => picture!);
        return InfoCommand.Describe([.. converted.Select(stored => stored.Describe())], [.. results.Select(result => result.Residual)]);
    }

    private StoredFunction Replaced(ParseResult call, StoredFunction stored, Converted result)
    {
        if (result.Warning is { } warning)
            Warn(call, $"{PlaceOf(call, stored)}: {warning}");
        if (!GfFile.NamesArchive(OutputOf(call)) && stored.Function.Rows > 1 && IndexNames.AreTelling(stored.IndexNames))
            Warn(call, $"{PlaceOf(call, stored)}: text keeps the order of the orbitals, but not their names.");
        if (result.Function.Mesh.Equals(stored.Function.Mesh))
            return stored;
        if (stored.Errors is not null)
            Warn(call, $"{PlaceOf(call, stored)}: the error bars belong to the old mesh, and are not written.");
        return stored with { Function = result.Function, Errors = null };
    }
}
