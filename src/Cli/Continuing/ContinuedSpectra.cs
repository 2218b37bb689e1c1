using Gf.Typed.Continuation;

namespace Gf.Typed.Cli;

/// <summary>The result of <c>gft continue</c> on one mesh, in each form in which it leaves the program.</summary>
internal sealed class ContinuedSpectra
{
    /// <summary>The diagonals of all blocks, and then the other elements that are not zero.</summary>
    private readonly SpectrumElement[] elements;

    private readonly RealFrequency mesh;
    private readonly double eta;
    private readonly bool selfEnergy;

    public ContinuedSpectra((ContinuationJob Job, Continued Result)[] results, RealFrequency mesh, double eta, bool selfEnergy)
    {
        (this.mesh, this.eta, this.selfEnergy) = (mesh, eta, selfEnergy);
        elements =
        [
            .. from one in results.Zip(
                Ranks.Map(results, one => (Spectrum: one.Result.SpectrumOn(mesh, eta), one.Result.CheckCausality(mesh, eta).Passed)),
                (one, found) => (one.Job, one.Result, found.Spectrum, found.Passed)
            )
            from row in Enumerable.Range(0, one.Job.Data.Rows)
            from column in Enumerable.Range(0, one.Job.Data.Rows)
            let element = new SpectrumElement(one.Job, one.Result, one.Spectrum, one.Passed, row, column)
            where element.IsDiagonal || element.Values.MaxNorm() > 0
            orderby !element.IsDiagonal
            select element,
        ];
    }

    private IEnumerable<SpectrumElement> Diagonal => elements.Where(element => element.IsDiagonal);

    private string Method =>
        string.Join(
            '+',
            Diagonal.SelectMany(element => element.Evidence.Method.Split('+')).Where(name => name != "none").Distinct().Order()
        );

    public IEnumerable<string> Warnings() =>
        (
            elements.Any(element => element.Job.Sign < 0)
                ? ["only the negative of the data is causal, so they are taken for a susceptibility, and the spectrum is Im chi / pi."]
                : Array.Empty<string>()
        ).Concat(
            from element in Diagonal
            from warning in element.Warnings(selfEnergy)
            select element.Name is null ? $"{warning}." : $"{element.Name}: {warning}."
        );

    public Table Table(string? advice) =>
        new(
            ["block", "orbital", "method", "norm", "integral of A/w", "filling", "constant", "causal", "misfit", "noise"],
            Diagonal.Select(e =>
                new[]
                {
                    e.Job.Name,
                    e.Job.Data.Rows > 1 ? $"{e.Row}" : null,
                    e.Evidence.Method,
                    e.IsFermionic ? $"{e.Norm.Real:G4}" : null,
                    e.IsFermionic ? null : $"{e.Evidence.Weight:G4}",
                    selfEnergy || e.Filling is null ? null : $"{e.Filling.Value.Real:G4}",
                    selfEnergy ? $"{e.Constant.Real:G6}" : null,
                    e.Causal && e.WholeIsCausal ? "yes" : "NO",
                    $"{e.Evidence.Misfit:G3}",
                    $"{e.Evidence.Noise:G2}",
                }
            ),
            string.Join('\n', [.. Reasons(), $"{mesh.Size} frequencies from {mesh.Min} to {mesh.Max}, eta {eta:G3}. {advice}".TrimEnd()])
        );

    public JsonObject Json() =>
        new()
        {
            ["method"] = Method,
            ["eta"] = eta,
            ["omega"] = Report.Numbers(mesh.Points()),
            ["spectra"] = Report.List(elements, element => element.Json(selfEnergy)),
        };

    /// <summary>For text: A and its error for each element.</summary>
    public StoredFunction[] Columns() =>
        [.. elements.Select(e => new StoredFunction(e.Values, "/A", e.Name) { Errors = e.Errors, ScalarTarget = true })];

    /// <summary>For an archive: the retarded function, as TRIQS' own tools expect it.</summary>
    public StoredFunction[] Retarded() =>
        [
            .. Diagonal
                .Where(element => element.Row == 0)
                .GroupBy(
                    element => element.Job.Stored,
                    (stored, each) =>
                    {
                        SpectrumElement[] slices = [.. each];
                        IGf Stacked(Func<SpectrumElement, Gf<RealFrequency>> of) =>
                            slices[0].Job.Points is { } points ? points.Stack(k => of(slices[k])) : of(slices[0]);
                        return stored with
                        {
                            Function = Stacked(e => e.Job.Sign * e.Result.On(mesh, eta)),
                            Path = selfEnergy ? "/Sigma_w" : "/G_w",
                            Errors = Stacked(e => new Complex(0, Math.PI) * e.Whole.Errors!),
                        };
                    }
                ),
        ];

    /// <summary>The diagonals; of a function of k, their means.</summary>
    public Plot Plot()
    {
        static Spectrum Mean(SpectrumElement[] same) =>
            new(
                1.0 / same.Length * same.Select(e => e.Values).Aggregate((a, b) => a + b),
                1.0 / same.Length * same.Select(e => e.Errors).Aggregate((a, b) => a + b)
            );
        var curves = Diagonal.GroupBy(
            e => (e with { Job = e.Job with { Points = null } }).Name ?? "A",
            (name, same) => (name, Mean([.. same]))
        );
        return IO.Plot.Of(Blocks.Of(curves)) with
        {
            YLabel = selfEnergy ? "−Im Σ(ω) / π" : "A(ω)",
            Subtitle =
                $"{Method}, misfit {Diagonal.Max(e => e.Evidence.Misfit):G2}{(eta > 0 ? $", η = {eta:G2}" : "")}"
                + $"{(elements[0].Job.Points is null ? "" : ", mean over k")}; the band is one standard error",
        };
    }

    /// <summary>Those of the first function. The JSON has all.</summary>
    private IEnumerable<string> Reasons() =>
        elements[0].Evidence.Reasons.Select((reason, i) => i == 0 && elements[0].Name is { } name ? $"{name}: {reason}" : reason);
}
