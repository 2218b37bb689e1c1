using Gf.Typed.Continuation;

namespace Gf.Typed.Cli;

/// <summary>The flags that choose a method of continuation, and its options.</summary>
internal sealed class MethodFlags
{
    private static readonly (string Name, ContinuationMethod Method)[] Methods =
    [
        ("auto", new Auto()),
        ("pade", new Pade()),
        ("pole-pade", new PolePade()),
        ("aaa", new Aaa()),
        ("maxent", new MaxEnt()),
        ("nevanlinna", new Nevanlinna()),
        ("caratheodory", new Caratheodory()),
        ("pes", new Pes()),
        ("minimal-pole", new MinimalPole()),
        ("som", new Som()),
    ];

    private readonly Option<int?> method = Choice();
    private readonly Option<AlphaRule?> alpha = Flags.Choice(
        "--alpha",
        "How maxent weighs the entropy; by default chi2-kink.",
        ("chi2-kink", AlphaRule.Chi2Kink),
        ("bryan", AlphaRule.Bryan)
    );
    private readonly Option<string?> defaultModel = new("--default-model")
    {
        Description = "The default model of maxent or som: columns of frequency and A.",
        HelpName = "FILE",
    };
    private readonly Option<double?> preblur = Flags.Positive(
        "--preblur",
        "The width of a Gaussian that maxent convolves its spectrum with."
    );
    private readonly Option<bool> symmetric = new("--symmetric") { Description = "Hold maxent or som to particle-hole symmetry." };
    private readonly Option<(double Min, double Max)?> support = Flags.Range(
        "--support",
        "The energies to which maxent or som confine the spectrum; by default found."
    );

    private readonly Option<int?> poles = Flags.Count(
        "--poles",
        "The poles of pole-pade and minimal-pole, or the most of pes; by default found.",
        1,
        60
    );
    private readonly Option<int?> hardy = Flags.Count(
        "--hardy-terms",
        "The terms in the smoothing of nevanlinna and caratheodory; by default 25.",
        0,
        200
    );

    public SomFlags Som { get; } = new();

    /// <summary>How the table of the default model was read, once it has been.</summary>
    public string? ModelReadAs { get; private set; }

    public Option[] Options => [method, alpha, defaultModel, preblur, symmetric, support, poles, hardy, .. Som.Options];

    /// <summary>The flag alone. Its value is for <see cref="Chosen"/>.</summary>
    public static Option<int?> Choice() =>
        Flags.Choice(
            "--method",
            "By default auto, which chooses from the data and says why.",
            [.. Methods.Select((entry, index) => (entry.Name, index))]
        );

    public static ContinuationMethod Chosen(int? choice) => Methods[choice ?? 0].Method;

    public IEnumerable<string> Inputs(ParseResult call) => new[] { call.GetValue(defaultModel) }.OfType<string>();

    /// <summary>A flag of SOM or of MaxEnt chooses it. One that the chosen method has no use for is refused.</summary>
    public ContinuationMethod Read(ParseResult call, double? eta)
    {
        Option[] ofMaxEnt = [alpha, defaultModel, preblur, symmetric, support],
            given = [.. Options.Skip(1).Where(option => call.GetResult(option) is { Implicit: false })];
        ContinuationMethod chosen =
            call.GetValue(method) is { } choice ? Chosen(choice)
            : given.Intersect(Som.Options).Any() ? new Som()
            : given.Intersect(ofMaxEnt).Any() ? new MaxEnt()
            : Chosen(null);
        (ContinuationMethod tuned, Option[] used) = chosen switch
        {
            MaxEnt => (MaxEntOf(call), ofMaxEnt),
            Continuation.Som => (
                Som.Read(call, call.GetValue(symmetric), call.GetValue(support), ModelOf(call)?.Shape),
                [defaultModel, symmetric, support, .. Som.Options]
            ),
            Pade => (new Pade { Eta = eta > 0 ? eta : null }, []),
            PolePade => (new PolePade { PoleCount = call.GetValue(poles) }, [poles]),
            MinimalPole => (new MinimalPole { PoleCount = call.GetValue(poles) }, [poles]),
            Pes pes => (pes with { MaxPoles = call.GetValue(poles) ?? pes.MaxPoles }, [poles]),
            Caratheodory schur => (schur with { HardyTerms = call.GetValue(hardy) ?? schur.HardyTerms }, [hardy]),
            _ => (chosen, Array.Empty<Option>()),
        };
        return given.Except(used).FirstOrDefault() is { } idle
            ? throw new Refusal(
                $"{idle.Name} is not a flag of --method {Methods.First(entry => entry.Method.GetType() == chosen.GetType()).Name}. See 'gft continue --help'."
            )
            : tuned;
    }

    private MaxEnt MaxEntOf(ParseResult call)
    {
        var model = ModelOf(call);
        return new()
        {
            Rule = call.GetValue(alpha) ?? AlphaRule.Chi2Kink,
            Preblur = call.GetValue(preblur),
            Symmetric = call.GetValue(symmetric),
            DefaultModel = model?.Shape,
            Support = call.GetValue(support) ?? model?.Range,
        };
    }

    private (Func<double, double> Shape, (double, double) Range)? ModelOf(ParseResult call)
    {
        if (call.GetValue(defaultModel) is not { } file)
            return null;
        (Gf<RealFrequency> model, string? readAs) = DensityTable.Read(file, "a default model", "Keep only that column.", new());
        ModelReadAs = readAs is null ? null : $"the default model as {readAs}";
        if (model.Values.ToArray().Any(value => value.Real < 0))
            throw new Refusal($"{file}: a default model is one real column that is not negative.");
        return (w => w < model.Mesh.Min || w > model.Mesh.Max ? 0 : Math.Max(0, model.At(w).Scalar.Real), (model.Mesh.Min, model.Mesh.Max));
    }
}
