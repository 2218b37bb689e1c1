using Gf.Typed.Continuation;

namespace Gf.Typed.Cli;

/// <summary>One element of a continued matrix on the reported frequencies.</summary>
/// <param name="Job">What was continued.</param>
/// <param name="Result">The result.</param>
/// <param name="Whole">Its spectrum.</param>
/// <param name="WholeIsCausal">Whether that is positive semidefinite.</param>
/// <param name="Row">The row.</param>
/// <param name="Column">The column.</param>
internal sealed record SpectrumElement(ContinuationJob Job, Continued Result, Spectrum Whole, bool WholeIsCausal, int Row, int Column)
{
    public Evidence Evidence => Result.Evidence[Row];

    public bool IsDiagonal => Row == Column;

    public bool IsFermionic => Result.Statistic == Statistic.Fermion;

    public Gf<RealFrequency> Values { get; } = Whole.Values.Element(Row, Column);

    public Gf<RealFrequency> Errors => Whole.Errors!.Element(Row, Column);

    public string? Name =>
        Whole.Values.Rows == 1 ? Job.Name : $"{Job.Name}{(Job.Name is null ? "" : ".")}{Row}{(IsDiagonal ? "" : $".{Column}")}";

    public Complex Norm => Whole.Weight()[Row, Column];

    public Complex Constant => Job.Sign * Result.Constant[Row, Column];

    public Complex? Filling =>
        IsFermionic && !Evidence.Pools.Any(pool => pool.Kernel.Kind == SomKind.ZeroTemperature)
            ? Whole.Density(Job.Data.Mesh.Beta)[Row, Column]
            : null;

    public bool Causal => WholeIsCausal || (IsDiagonal && IsFermionic && new Spectrum(Values).CheckCausality().Passed);

    public IEnumerable<string> Warnings(bool selfEnergy)
    {
        List<string> warnings = [.. Evidence.Warnings];
        if (!Causal)
            warnings.Add("the spectrum is negative in places; a larger --eta, or --method auto, avoids that");
        if (IsFermionic && !selfEnergy && Math.Abs(Evidence.Weight - 1) > 0.05)
            warnings.Add(
                $"the weight is {Evidence.Weight:G4}, not 1; for a Green's function, check beta, the statistics and that the file is complete"
            );
        if (IsFermionic && Math.Abs(Norm.Real / Evidence.Weight - 1) > 0.05)
            warnings.Add(
                $"the reported frequencies show {Norm.Real / Evidence.Weight * 100:F0} % of the weight; see --window, --points and --eta"
            );
        return warnings;
    }

    public JsonObject Json(bool selfEnergy)
    {
        JsonNode? Number(Complex? value) =>
            value is not { } z ? null
            : IsDiagonal ? z.Real + 0
            : Report.Pair(z);
        var entry = new JsonObject
        {
            ["block"] = Job.Stored.Block,
            ["row"] = Row,
            ["column"] = Column,
            ["method"] = Evidence.Method,
            ["reasons"] = Report.List(Evidence.Reasons, reason => reason),
            ["norm"] = Number(Norm),
            ["weight"] = IsDiagonal ? Evidence.Weight : null,
            [selfEnergy ? "constant" : "filling"] = Number(selfEnergy ? Constant : Filling),
            ["causal"] = Causal,
            ["misfit"] = Evidence.Misfit,
            ["noise"] = Evidence.Noise,
            ["poles"] = Result.Poles?.Element(Row, Column) is { } poles
                ? Report.List(
                    poles.Terms,
                    pole => new JsonObject { ["position"] = Report.Pair(pole.Position), ["residue"] = Report.Pair(pole.Residue.Scalar) }
                )
                : null,
            ["a"] = Report.List(Values.Values.ToArray(), value => Number(value)),
            ["error"] = Report.Numbers(Errors.Values.ToArray().Select(error => error.Real)),
        };
        if (IsDiagonal && !Evidence.Pools.IsEmpty)
            entry["pools"] = Report.List(Evidence.Pools, PoolJson);
        if (Job.Points is not null)
            entry["k"] = Job.Position;
        return entry;
    }

    private static JsonObject PoolJson(SolutionPool pool)
    {
        Histogram histogram = pool.Histogram();
        return new()
        {
            ["solutions"] = pool.Solutions.Length,
            ["globalUpdates"] = pool.Solutions.Average(one => one.GlobalUpdates),
            ["chiSquared"] = new JsonObject
            {
                ["min"] = histogram.Min,
                ["max"] = histogram.Max,
                ["counts"] = Report.Numbers(histogram.Counts),
            },
        };
    }
}
