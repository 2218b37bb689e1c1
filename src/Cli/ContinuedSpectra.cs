using Gf.Typed.Continuation;

namespace Gf.Typed.Cli;

/// <summary>The result of <c>gft continue</c> on one mesh, in each form in which it leaves the program.</summary>
internal sealed class ContinuedSpectra
{
    private readonly ImmutableArray<StoredFunction> inputs;
    private readonly Continued[] results;
    private readonly Spectrum[] spectra;
    private readonly Element[] elements;
    private readonly RealFrequency mesh;
    private readonly double eta;
    private readonly bool selfEnergy;

    public ContinuedSpectra(ImmutableArray<StoredFunction> inputs, Continued[] results, RealFrequency mesh, double eta, bool selfEnergy)
    {
        (this.inputs, this.results, this.mesh, this.eta, this.selfEnergy) = (inputs, results, mesh, eta, selfEnergy);
        spectra = [.. results.Select(result => result.SpectrumOn(mesh, eta))];
        elements =
        [
            .. results.SelectMany(
                (result, b) =>
                    result.Evidence.Select(
                        (evidence, a) =>
                            new Element(
                                inputs[b].Block,
                                a,
                                result.Evidence.Length > 1,
                                evidence,
                                result.Constant[a, a].Real,
                                new Spectrum(spectra[b].Values.Element(a, a), spectra[b].Errors?.Element(a, a)),
                                ((IThermalMesh)inputs[b].Function.Mesh).Beta
                            )
                    )
            ),
        ];
    }

    public bool Causal => elements.All(element => element.Causal);

    private string Method => string.Join('+', elements.Select(element => element.Evidence.Method).Distinct().Order());

    private string Band => Method == "pade" ? "the band is the spread of the approximants" : "the band is one standard error";

    public IEnumerable<string> Warnings()
    {
        foreach (Element element in elements)
        {
            List<string> warnings = [.. element.Evidence.Warnings];
            if (!element.Causal)
                warnings.Add("the spectrum is negative in places; a larger --eta or --method maxent avoids that");
            if (!selfEnergy && Math.Abs(element.Evidence.Weight - 1) > 0.05)
                warnings.Add(
                    $"the weight is {element.Evidence.Weight:G4}, not 1; for a Green's function, check beta and that the file is complete"
                );
            if (Math.Abs(element.Norm / element.Evidence.Weight - 1) > 0.05)
                warnings.Add(
                    $"the reported frequencies show {element.Norm / element.Evidence.Weight * 100:F0} % of the weight; see --window, --points and --eta"
                );
            foreach (string warning in warnings)
                yield return element.Name is null ? $"{warning}." : $"{element.Name}: {warning}.";
        }
    }

    public Table Table(string? advice) =>
        new(
            ["block", "orbital", "method", "norm", "filling", "constant", "causal", "misfit", "noise"],
            elements.Select(e =>
                new[]
                {
                    e.Block,
                    e.InMatrix ? $"{e.Orbital}" : null,
                    e.Evidence.Method,
                    $"{e.Norm:G4}",
                    selfEnergy ? null : $"{e.Filling:G4}",
                    selfEnergy ? $"{e.Constant:G6}" : null,
                    e.Causal ? "yes" : "NO",
                    $"{e.Evidence.Misfit:G3}",
                    $"{e.Evidence.Noise:G2}",
                }
            ),
            $"{mesh.Size} frequencies from {mesh.Min} to {mesh.Max}, eta {eta:G3}. {advice}".TrimEnd()
        );

    public JsonObject Json() =>
        new()
        {
            ["method"] = Method,
            ["eta"] = eta,
            ["omega"] = Report.Numbers(mesh.Points()),
            ["spectra"] = new JsonArray([
                .. elements.Select(e => new JsonObject
                {
                    ["block"] = e.Block,
                    ["row"] = e.Orbital,
                    ["column"] = e.Orbital,
                    ["method"] = e.Evidence.Method,
                    ["norm"] = e.Norm,
                    ["weight"] = e.Evidence.Weight,
                    [selfEnergy ? "constant" : "filling"] = selfEnergy ? e.Constant : e.Filling,
                    ["causal"] = e.Causal,
                    ["misfit"] = e.Evidence.Misfit,
                    ["noise"] = e.Evidence.Noise,
                    ["a"] = Report.Numbers(e.Spectrum.Diagonal()),
                    ["error"] = Report.Numbers(e.Spectrum.Errors!.Values.ToArray().Select(error => error.Real)),
                }),
            ]),
        };

    /// <summary>For text: A and its error for each diagonal element.</summary>
    public StoredFunction[] Columns() =>
        [.. elements.Select(e => new StoredFunction(e.Spectrum.Values, "/A", e.Name) { Errors = e.Spectrum.Errors, ScalarTarget = true })];

    /// <summary>For an archive: the retarded function, as TRIQS' own tools expect it.</summary>
    public StoredFunction[] Retarded() =>
        [
            .. inputs.Select(
                (input, b) =>
                    input with
                    {
                        Function = results[b].On(mesh, eta),
                        Path = selfEnergy ? "/Sigma_w" : "/G_w",
                        Errors = new Complex(0, Math.PI) * spectra[b].Errors!,
                    }
            ),
        ];

    public Plot Plot() =>
        IO.Plot.Of(Blocks.Of(elements.Select(e => (e.Name ?? "A", e.Spectrum)))) with
        {
            YLabel = selfEnergy ? "−Im Σ(ω) / π" : "A(ω)",
            Subtitle = $"{Method}, misfit {elements.Max(e => e.Evidence.Misfit):G2}{(eta > 0 ? $", η = {eta:G2}" : "")}; {Band}",
        };

    private sealed record Element(
        string? Block,
        int Orbital,
        bool InMatrix,
        Evidence Evidence,
        double Constant,
        Spectrum Spectrum,
        double Beta
    )
    {
        public string? Name =>
            !InMatrix ? Block
            : Block is null ? $"{Orbital}"
            : $"{Block}.{Orbital}";

        public double Norm { get; } = Spectrum.Weight().Scalar.Real;

        public double Filling { get; } = Spectrum.Density(Beta).Scalar.Real;

        public bool Causal { get; } = Spectrum.CheckCausality().Passed;
    }
}
