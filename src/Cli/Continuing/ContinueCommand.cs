using Gf.Typed.Continuation;

namespace Gf.Typed.Cli;

internal sealed class ContinueCommand : FileCommand
{
    /// <summary>The time for a whole matrix grows as the sixth power of its size.</summary>
    private const int MostOrbitalsByDefault = 5;

    private readonly MethodFlags methods = new();
    private readonly Option<bool> selfEnergy = SelfEnergyFlag();
    private readonly Option<double?> noise = Flags.NonNegative(
        "--noise",
        "The standard deviation of the data; by default the file's error bars, or else an estimate."
    );
    private readonly Option<string?> covariance = new("--covariance")
    {
        Description = "The covariance matrix of the data, as rows of text.",
        HelpName = "FILE",
    };
    private readonly Option<double?> filteringLevel = Flags.NonNegative(
        "--filtering-level",
        "A standard deviation to add to every direction of the covariance; negative directions are then left out."
    );
    private readonly Option<Elements?> elements = Flags.Choice(
        "--elements",
        $"What to continue of a matrix; by default all up to {MostOrbitalsByDefault} orbitals.",
        ("all", Elements.All),
        ("diagonal", Elements.Diagonal)
    );
    private readonly Option<(double Min, double Max)?> window = Flags.Range(
        "--window",
        "The frequencies to report; by default all that carry weight."
    );
    private readonly Option<int?> points = Flags.Count("--points", "How many; by default 2001.", 2, 10_000_000);
    private readonly Option<double?> eta = Flags.NonNegative(
        "--eta",
        "The distance from the real axis; by default the least that suits method and mesh."
    );
    private readonly Option<string?> output = OutputFlag("Save the spectrum (.dat, .csv) or the retarded function (.h5).");
    private readonly Option<bool> force = ForceFlag();

    public ContinueCommand()
        : base("continue", "Continue a function from the imaginary axis to a spectrum.") =>
        AddFlags([.. methods.Options, selfEnergy, noise, covariance, filteringLevel, elements, window, points, eta, output, force]);

    private enum Elements
    {
        All,
        Diagonal,
    }

    protected override string? OutputOf(ParseResult call) => call.GetValue(output);

    protected override string? ArchiveOf(ParseResult call) => methods.Som.Pool(call);

    protected override IEnumerable<string> InputsOf(ParseResult call) =>
        [.. base.InputsOf(call), .. methods.Inputs(call), .. new[] { call.GetValue(covariance) }.OfType<string>()];

    protected override Report Run(ParseResult call)
    {
        ContinuationMethod method = methods.Read(call, call.GetValue(eta)) with { Seed = SeedOf(call) };
        Noise? stated = NoiseOf(call);
        ContinuationJob[] jobs = [.. Read(call).SelectMany(stored => Prepare(call, stored))];
        SayReadAs(methods.ModelReadAs);
        if (method is Som som)
            method = SomRounds.Run(call, som, methods.Som.Seconds(call), methods.Som.Pool(call), round =>
                ContinueAll(call, jobs, round, stated).Select(one => one.Result)
            );
        (ContinuationJob Job, Continued Result)[] results = ContinueAll(call, jobs, method, stated);

        (double min, double max) = call.GetValue(window)
            ?? (results.Min(one => one.Result.DefaultMesh.Min), results.Max(one => one.Result.DefaultMesh.Max));
        var mesh = new RealFrequency(min, max, call.GetValue(points) ?? results[0].Result.DefaultMesh.Size);
        var spectra = new ContinuedSpectra(
            results,
            mesh,
            call.GetValue(eta) ?? Ranks.Map(results, one => one.Result.EtaFor(mesh)).Max(),
            call.GetValue(selfEnergy)
        );
        foreach (string warning in spectra.Warnings())
            Warn(call, warning);

        if (OutputOf(call) is { } file)
            Refusal.Unless(GfFile.Write(file, GfFile.NamesArchive(file) ? spectra.Retarded() : spectra.Columns(), call.GetValue(force)));
        Draw(call, spectra.Plot);
        return new(
            spectra.Table(
                OutputOf(call) is null && !Plots(call) ? "Save the spectrum with -o FILE.dat, or draw it with --plot FILE.svg." : null
            ),
            spectra.Json
        );
    }

    private (ContinuationJob Job, Continued Result)[] ContinueAll(
        ParseResult call,
        ContinuationJob[] jobs,
        ContinuationMethod method,
        Noise? stated
    ) =>
        [
            .. ContinuationJob
                .RunAll(jobs, method, stated, call.GetValue(selfEnergy))
                .Select(run => (run.Job, Refusal.Unless(run.Result, FileOf(call) + (run.Job.Name is { } name ? $", block {name}" : "")))),
        ];

    private Noise? NoiseOf(ParseResult call)
    {
        if (call.GetValue(filteringLevel) is not null && call.GetValue(covariance) is null)
            throw new Refusal("--filtering-level belongs to --covariance.");

        if (call.GetValue(covariance) is not { } file)
            return call.GetValue(noise) is { } level ? (level > 0 ? Noise.Uniform(level) : Noise.Estimated) : null;
        return call.GetValue(noise) is null
            ? Noise.Covariance(Refusal.Unless(GfFile.ReadMatrix(file)), filteringLevel: call.GetValue(filteringLevel) ?? 0)
            : throw new Refusal("give --noise or --covariance, not both.");
    }

    private ContinuationJob[] Prepare(ParseResult call, StoredFunction stored)
    {
        ContinuationJob[] jobs = [.. ContinuationJob.Of(stored, PlaceOf(call, stored))];
        if (call.GetValue(elements) is { } chosen ? chosen == Elements.All : stored.Function.Rows <= MostOrbitalsByDefault)
            return jobs;
        if (
            call.GetValue(elements) is null
            && jobs.Max(job => (job.Data - job.Data.Diagonal()).MaxNorm()) is var rest
            && rest > 1e-6 * jobs.Max(job => job.Data.MaxNorm())
        )
            Warn(
                call,
                $"{PlaceOf(call, stored)}: only the diagonal is continued, unless you give --elements all; the other elements reach {rest:G3}."
            );
        return [.. jobs.Select(job => job with { Data = job.Data.Diagonal() })];
    }
}
