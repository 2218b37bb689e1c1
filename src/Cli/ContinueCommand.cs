using Gf.Typed.Continuation;

namespace Gf.Typed.Cli;

internal sealed class ContinueCommand : FileCommand
{
    private readonly Option<Method?> method = MethodFlag();
    private readonly Option<bool> selfEnergy = SelfEnergyFlag();
    private readonly Option<double?> noise = Flags.NonNegative(
        "--noise",
        "The standard deviation of the data; by default the file's error bars, or else an estimate."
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
    private readonly Option<AlphaRule?> alpha = Flags.Choice(
        "--alpha",
        "How MaxEnt weighs the entropy; by default chi2-kink.",
        ("chi2-kink", AlphaRule.Chi2Kink),
        ("bryan", AlphaRule.Bryan)
    );
    private readonly Option<string?> defaultModel = new("--default-model")
    {
        Description = "MaxEnt's default model: columns of frequency and A.",
        HelpName = "FILE",
    };
    private readonly Option<string?> output = new("--output", "-o")
    {
        Description = "Save the spectrum (.dat, .csv) or the retarded function (.h5).",
        HelpName = "FILE",
    };
    private readonly Option<bool> force = ForceFlag();

    public ContinueCommand()
        : base("continue", "Continue a function from the imaginary axis to a spectrum.") =>
        AddFlags(method, selfEnergy, noise, window, points, eta, alpha, defaultModel, output, force);

    internal enum Method
    {
        Auto,
        Pade,
        MaxEnt,
    }

    internal static Option<Method?> MethodFlag() =>
        Flags.Choice(
            "--method",
            "By default auto: Padé for nearly exact data, else MaxEnt.",
            ("auto", Method.Auto),
            ("pade", Method.Pade),
            ("maxent", Method.MaxEnt)
        );

    protected override string? OutputOf(ParseResult call) => call.GetValue(output);

    protected override IEnumerable<string> InputsOf(ParseResult call) =>
        [.. base.InputsOf(call), .. new[] { call.GetValue(defaultModel) }.OfType<string>()];

    protected override Report Run(ParseResult call)
    {
        ImmutableArray<StoredFunction> inputs = Read(call);
        ContinuationMethod chosen = MethodOf(call);
        Func<ContinuationMethod, Continued>[] jobs = [.. inputs.Select(stored => Prepare(call, stored))];
        ContinuedSpectra spectra = Evaluate(call, inputs, [.. Threads.Map(jobs, job => job(chosen))]);

        // Padé is causal where it was tested, which need not include the requested points.
        if (chosen is Auto auto && !spectra.Causal)
            spectra = Evaluate(call, inputs, [.. Threads.Map(jobs, job => job(auto.MaxEnt))]);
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

    private ContinuedSpectra Evaluate(ParseResult call, ImmutableArray<StoredFunction> inputs, Continued[] results)
    {
        (double min, double max) =
            call.GetValue(window) ?? (results.Min(result => result.Window.Min), results.Max(result => result.Window.Max));
        var mesh = new RealFrequency(min, max, call.GetValue(points) ?? results[0].Window.Size);
        return new(inputs, results, mesh, call.GetValue(eta) ?? results.Max(result => result.EtaFor(mesh)), call.GetValue(selfEnergy));
    }

    private ContinuationMethod MethodOf(ParseResult call)
    {
        var pade = new Pade { Eta = call.GetValue(eta) is > 0 and var distance ? distance : null };
        var maxEnt = new MaxEnt { Rule = call.GetValue(alpha) ?? AlphaRule.Chi2Kink };
        if (call.GetValue(defaultModel) is { } file)
        {
            var model = Refusal.Unless(GfFile.Read<RealFrequency>(file, hints: new() { Axis = Axis.RealFrequency }));
            if (model.Values.Length != model.Mesh.Size || model.Values.ToArray().Any(value => value.Real < 0 || value.Imaginary != 0))
                throw new Refusal($"{file}: a default model is one real column that is not negative.");
            maxEnt = maxEnt with { DefaultModel = w => Math.Max(0, model.At(w).Scalar.Real), Support = (model.Mesh.Min, model.Mesh.Max) };
        }

        bool tunesMaxEnt = call.GetValue(alpha) is not null || call.GetValue(defaultModel) is not null;
        return call.GetValue(method) switch
        {
            Method.Pade => tunesMaxEnt ? throw new Refusal("--alpha and --default-model belong to MaxEnt, not to --method pade.") : pade,
            Method.MaxEnt => maxEnt,
            null when tunesMaxEnt => maxEnt,
            _ => new Auto { Pade = pade, MaxEnt = maxEnt },
        };
    }

    /// <summary>Checks and warns now, in order; the work that it returns can run on any thread.</summary>
    private Func<ContinuationMethod, Continued> Prepare(ParseResult call, StoredFunction stored)
    {
        string place = PlaceOf(call, stored);
        Noise uncertainty = call.GetValue(noise) switch
        {
            > 0 and var level => Noise.Uniform(level),
            null when stored.Errors is { Mesh: not ICompactMesh<Fermion> } errors => Noise.ErrorBars(errors),
            _ => Noise.Estimated,
        };

        Gf<TMesh> DiagonalOf<TMesh>(Gf<TMesh> g)
            where TMesh : IMesh
        {
            if (g.Rows != g.Columns || stored.TwoParticleShape is not null)
                throw new Refusal($"{place}: only square matrices can be continued.");
            Gf<TMesh> diagonal = g.Diagonal();
            if ((g - diagonal).MaxNorm() is var rest && rest > 1e-6 * g.MaxNorm())
                Warn(call, $"{place}: only the diagonal is continued; the other elements reach {rest:G3}.");
            return diagonal;
        }

        Func<ContinuationMethod, Continued> Later<T>(T input, Func<T, ContinuationMethod, LanguageExt.Fin<Continued>> run) =>
            chosen => Refusal.Unless(run(input, chosen), place);
        IGf data = stored.Function is IGf<ICompactMesh<Fermion>> compact
            ? Refusal.Unless(compact.To(compact.Mesh.Basis.DenseFrequencies), place)
            : stored.Function;
        return data switch
        {
            Gf<Matsubara<Fermion>> g when call.GetValue(selfEnergy) => Later(
                DiagonalOf(g),
                (f, chosen) => f.AsSelfEnergy().Continue(chosen, uncertainty)
            ),
            Gf<Matsubara<Fermion>> g => Later(DiagonalOf(g), (f, chosen) => f.Continue(chosen, uncertainty)),
            Gf<ImaginaryTime<Fermion>> g => Later(DiagonalOf(g), (f, chosen) => f.Continue(chosen, uncertainty)),
            var other => throw new Refusal(
                $"{place}: continuation takes fermionic data on the imaginary axis, and this function is on {other.Mesh}."
            ),
        };
    }
}
