namespace Gf.Typed.Cli;

internal sealed class ConvertCommand : FileCommand
{
    private readonly Argument<string> output = new("OUT") { Description = "The file to write: .h5, .dat or .csv." };
    private readonly Option<Axis?> to = Flags.Choice(
        "--to",
        "The axis to transform to; by default that of the input.",
        ("matsubara", Axis.Matsubara),
        ("imaginary-time", Axis.ImaginaryTime)
    );
    private readonly Option<int?> points = Flags.Count(
        "--points",
        "The number of times or real frequencies, or of non-negative Matsubara frequencies.",
        1,
        100_000_000
    );
    private readonly Option<bool> force = ForceFlag();

    public ConvertCommand()
        : base("convert", "Write a function in another format, or on another mesh.")
    {
        Add(output);
        AddFlags(to, points, force);
    }

    protected override string OutputOf(ParseResult call) => call.GetRequiredValue(output);

    protected override Report Run(ParseResult call)
    {
        ImmutableArray<StoredFunction> converted = [.. Read(call).Select(stored => Convert(call, stored))];
        Refusal.Unless(GfFile.Write(OutputOf(call), converted, call.GetValue(force)));
        Draw(call, () => Plot.Of(converted));
        return InfoCommand.Describe([.. converted.Select(stored => stored.Describe())]);
    }

    private StoredFunction Convert(ParseResult call, StoredFunction stored)
    {
        IGf function;
        try
        {
            function = Transform(stored.Function, call.GetValue(to), call.GetValue(points));
        }
        catch (Exception unsuitable) when (unsuitable is ArgumentException or InvalidOperationException)
        {
            throw new Refusal($"{PlaceOf(call, stored)}: {unsuitable.Message}");
        }

        if (function.Mesh.Equals(stored.Function.Mesh))
            return stored;
        if (stored.Errors is not null)
            Warn(call, $"{PlaceOf(call, stored)}: the error bars belong to the old mesh, and are not written.");
        return stored with { Function = function, Errors = null };
    }

    private static IGf Transform(IGf function, Axis? axis, int? count)
    {
        IGf FromMatsubara<T>(Gf<Matsubara<T>> g)
            where T : struct, IStatistic =>
            axis == Axis.ImaginaryTime
                ? g.ToImaginaryTime(count)
                : g.On(new Matsubara<T>(g.Mesh.Beta, count ?? g.Mesh.Count, g.Mesh.PositiveOnly));
        IGf FromTime<T>(Gf<ImaginaryTime<T>> g)
            where T : struct, IStatistic =>
            axis == Axis.Matsubara ? g.ToMatsubara(count) : g.On(new ImaginaryTime<T>(g.Mesh.Beta, count ?? g.Mesh.Size));

        return function switch
        {
            _ when axis is null && count is null => function,
            Gf<Matsubara<Fermion>> g => FromMatsubara(g),
            Gf<Matsubara<Boson>> g => FromMatsubara(g),
            Gf<ImaginaryTime<Fermion>> g => FromTime(g),
            Gf<ImaginaryTime<Boson>> g => FromTime(g),
            Gf<RealFrequency> g when axis is null => g.On(new RealFrequency(g.Mesh.Min, g.Mesh.Max, count!.Value)),
            Gf<RealTime> g when axis is null => g.On(new RealTime(g.Mesh.Min, g.Mesh.Max, count!.Value)),
            _ => throw new ArgumentException(
                $"--to transforms between Matsubara frequencies and imaginary time, and this function is on {function.Mesh}."
            ),
        };
    }
}
