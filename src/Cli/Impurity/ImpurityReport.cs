using Gf.Typed.Impurity;
using static Gf.Typed.Impurity.FermionOperator;

namespace Gf.Typed.Cli;

/// <summary>The solution of an impurity as a table and as JSON.</summary>
internal sealed class ImpurityReport(ImpuritySolution solution, SpinOrbitals? orbitals, int? points)
{
    private readonly CtHybSolution? sampled = solution as CtHybSolution;

    public int Points => Math.Min(points ?? 50, solution.Problem.Mesh.Count);

    private Estimate<double> Sign => sampled?.Sign ?? new(1, 0, 0);

    private Estimate<Complex>[] DoubleOccupancies =>
        field ??= orbitals is null ? [] : [.. orbitals.Up.Select((up, a) => solution.Average(N(up) * N(orbitals.Down[a])))];

    public static JsonArray Diagonal(Matrix m) => Report.Numbers(Enumerable.Range(0, m.Rows).Select(a => m[a, a].Real));

    /// <summary>G with its errors at the first frequencies.</summary>
    public StoredFunction[] Functions(int count)
    {
        var mesh = new Matsubara<Fermion>(solution.Problem.Beta, Math.Min(count, solution.Problem.Mesh.Count), positiveOnly: true);
        return
        [
            .. solution.Green.Value.Select(g => new StoredFunction(g.Value.On(mesh), "/G", g.Name)
            {
                Errors = sampled?.Green.Error[g.Name].On(mesh),
            }),
        ];
    }

    public Table Table()
    {
        (var g, var sigma, var n) = (solution.Green, solution.SelfEnergy, solution.Density);
        string? Error(Complex error) => sampled is null ? null : $"{error.Real:G2}";
        string Both(double value, double error) => sampled is null ? $"{value + 0:G8}" : $"{value + 0:G6} ± {Math.Round(error, 12):G2}";
        IEnumerable<string?[]> rows =
            from flavour in solution.Problem.Flavours
            from index in Enumerable.Range(0, Math.Min(points ?? 10, Points))
            let at = solution.Problem.Mesh.Count + index
            let a = flavour.Orbital
            let green = g.Value[flavour.Block][at, a, a]
            let self = sigma.Value[flavour.Block].Dynamic[at, a, a] + sigma.Value[flavour.Block].Static[a, a]
            select new[]
            {
                $"{flavour}",
                $"{index}",
                $"{green.Real:F6}",
                $"{green.Imaginary:F6}",
                Error(g.Error[flavour.Block][at, a, a]),
                $"{self.Real:F6}",
                $"{self.Imaginary:F6}",
                Error(sigma.Error[flavour.Block].Dynamic[at, a, a]),
            };
        IEnumerable<string> footer =
        [
            "",
            .. solution.Problem.Flavours.Select(a =>
                $"occupation of {a}: {Both(n.Value[a.Block][a.Orbital, a.Orbital].Real, n.Error[a.Block][a.Orbital, a.Orbital].Real)}"
            ),
            .. DoubleOccupancies.Select((both, a) => $"double occupancy of orbital {a}: {Both(both.Value.Real, both.Error.Real)}"),
            $"sign {Both(Sign.Value, Sign.Error)}, order {Both(solution.Order.Value, solution.Order.Error)}",
            .. sampled is null
                ? []
                : (string[])
                    [
                        $"{sampled.Samples}, by the {(sampled.UsesSegments ? "segment" : "matrix")} algorithm; autocorrelation time of G {g.AutocorrelationTime:F1} cycles",
                        $"accepted: {string.Join(", ", sampled.Moves.Select(move => $"{move.Move} {move.Accepted:P0}"))}",
                    ],
        ];
        return new(["flavour", "n", "Re G", "Im G", "error", "Re Sigma", "Im Sigma", "error"], rows, string.Join('\n', footer));
    }

    public JsonObject Json()
    {
        JsonArray First(Gf<Matsubara<Fermion>> g, Func<Matrix, JsonNode> each) =>
            Report.List(Enumerable.Range(0, Points), n => each(g.AtIndex(n)));
        JsonArray Sizes(Matrix errors) =>
            Report.List(Enumerable.Range(0, errors.Rows), a =>
                Report.Numbers(Enumerable.Range(0, errors.Rows).Select(b => errors[a, b].Real))
            );
        JsonArray Real(Gf<ImaginaryTime<Boson>> g) => Report.Numbers(g.Values.ToArray().Select(z => z.Real));
        return new()
        {
            ["solver"] = sampled is null ? "exact" : "cthyb",
            ["sign"] = Sign.Value,
            ["signError"] = Sign.Error,
            ["order"] = solution.Order.Value + 0,
            ["orderError"] = solution.Order.Error,
            ["frequencies"] = Report.Numbers(Enumerable.Range(0, Points).Select(solution.Problem.Mesh.Frequency)),
            ["gIw"] = Report.ByBlock(solution.Green.Value, g => First(g, Report.Rows)),
            ["gIwError"] = Report.ByBlock(solution.Green.Error, g => First(g, Sizes)),
            ["selfEnergy"] = Report.ByBlock(solution.SelfEnergy.Value, sigma => First(sigma.Total(), Report.Rows)),
            ["selfEnergyError"] = Report.ByBlock(solution.SelfEnergy.Error, sigma => First(sigma.Dynamic, Sizes)),
            ["occupations"] = Report.ByBlock(solution.Density.Value, Diagonal),
            ["occupationsError"] = Report.ByBlock(solution.Density.Error, Diagonal),
            ["doubleOccupancy"] = Report.Numbers(DoubleOccupancies.Select(both => both.Value.Real)),
            ["doubleOccupancyError"] = Report.Numbers(DoubleOccupancies.Select(both => both.Error.Real)),
            ["correlations"] = Report.List(solution.Correlations, one => new JsonObject
            {
                ["value"] = Real(one.Value),
                ["error"] = Real(one.Error),
            }),
            ["passed"] = solution.Checks.All(check => check.Passed),
            ["checks"] = Report.List(solution.Checks, check => new JsonObject
            {
                ["name"] = check.Name,
                ["passed"] = check.Passed,
                ["deviation"] = check.Deviation,
                ["detail"] = check.Detail,
            }),
            ["status"] = sampled?.Status switch
            {
                RunStatus.OutOfTime => "out-of-time",
                RunStatus.Cancelled => "cancelled",
                _ => "finished",
            },
            ["cycles"] = sampled?.Samples.Cycles,
            ["autocorrelationTime"] = solution.Green.AutocorrelationTime,
            ["acceptance"] = new JsonObject(
                (sampled?.Moves ?? []).Select(move =>
                    KeyValuePair.Create(System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName($"{move.Move}"), (JsonNode?)move.Accepted)
                )
            ),
        };
    }
}
