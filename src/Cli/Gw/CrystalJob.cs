using System.Diagnostics;
using Gf.Typed.Gw;
using static Gf.Typed.Cli.StateList;

namespace Gf.Typed.Cli;

/// <summary><c>gft gw</c> on a crystal archive, with the flags that only that has.</summary>
internal sealed class CrystalJob
{
    private const int PathPoints = 240;

    /// <summary>For fcc, bcc, hexagonal, cubic, tetragonal and orthorhombic lattices; the first whose names exist is taken.</summary>
    private static readonly string[] UsualPaths =
    [
        "L G X W K G",
        "G H N G P H",
        "G M K G A L",
        "G X M G Z R",
        "G X M G R X",
        "G X S Y G Z",
    ];

    private readonly Option<bool> uncorrected = new("--no-finite-size") { Description = "Leave out the term at q = 0 of a crystal." };
    private readonly Option<FiniteSize?> direction = Flags.Choice(
        "--finite-size",
        "Take that term along the first reciprocal vector, the default, or as a mean over directions.",
        ("first", FiniteSize.FirstDirection),
        ("averaged", FiniteSize.Averaged)
    );
    private readonly Option<string?> path = new("--k-path")
    {
        Description = "The path of the plot and of the bands in JSON, as in G,X,M,G.",
        HelpName = "POINTS",
    };

    public Option[] All => [uncorrected, direction, path];

    public GwOutcome Run(
        ParseResult call,
        string file,
        GwFlags gw,
        GwMethod? method,
        GwIterations iterations,
        (double Min, double Max)? window
    )
    {
        var clock = Stopwatch.StartNew();
        if (call.GetValue(direction) is not null && (call.GetValue(uncorrected) || method is null))
            throw new Refusal($"--finite-size does not go with {(method is null ? $"--method {gw.Name(call)}" : "--no-finite-size")}.");
        CrystalMeanField field = Refusal.Unless(CrystalFile.Read(file));
        KPath? chosen = call.GetValue(path) is { } text ? PathText.Parse(field.Zone.Lattice, text, PathPoints) : null;
        var g0 = new CrystalPropagator(field) { Active = gw.Active(call) };
        g0 = g0 with
        {
            FiniteSize = call.GetValue(uncorrected) || method is null ? FiniteSize.None : call.GetValue(direction) ?? g0.FiniteSize,
        };
        CrystalGwSolution result = g0.Uncorrected(gw.Orbitals(call));
        double reading = clock.Elapsed.TotalSeconds;

        ScGwSolution? thermal = gw.Thermal(call) is { } full ? iterations.Of(full, options => options.Solve(field)) : null;
        result =
            thermal is not null ? g0.WithStates(thermal.Quasiparticles(gw.Orbitals(call)))
            : method is null ? result
            : iterations.Of(method, options => options.Solve(g0));
        (string name, double seconds, ImmutableArray<double> residuals) = (
            gw.Name(call),
            clock.Elapsed.TotalSeconds - reading,
            thermal?.Residuals ?? result.Residuals
        );
        string[] lacking =
            name == "none" || call.GetValue(uncorrected) || g0.FiniteSize != FiniteSize.None
                ? []
                :
                [
                    $"no finite-size correction is made {(thermal is null ? "for a metal" : "in scGW")}. Say --no-finite-size to silence this.",
                ];
        Table table = StateList.Table(
            result.States,
            name != "none",
            $"{field}.",
            name == "none"
                ? null
                : $"{NameOf(name)}{Iterations(residuals)}: {(thermal is null ? $"finite size {g0.FiniteSize}" : Summary(thermal))}; {seconds:F1} s.",
            result.Gap is { } gap ? $"Gap {gap * Ev:F3} eV, direct {result.DirectGap * Ev:F3} eV." : null,
            iterations.Failure is null ? null : Unfinished
        );
        JsonObject Json() =>
            new()
            {
                ["crystal"] = field.ToString(),
                ["method"] = name,
                ["meanFieldEnergy"] = null,
                ["converged"] = iterations.Failure is null,
                ["finiteSize"] = g0.FiniteSize != FiniteSize.None,
                ["kPoints"] = Report.List(field.KPoints, k => Report.Numbers([k.A, k.B, k.C])),
                ["states"] = StateList.Json(result.States),
                ["gapEv"] = result.Gap * Ev,
                ["directGapEv"] = result.DirectGap * Ev,
                ["fermiLevelEv"] = (thermal?.Mu ?? result.FermiLevel) * Ev,
                ["electrons"] = thermal?.Electrons ?? field.Electrons,
                ["galitskiiMigdalEnergy"] = thermal?.Energy,
                ["bandsEv"] = chosen is null
                    ? null
                    : Report.List(field.Spins.Select((_, spin) => result.Bands(chosen, spin)), bands =>
                        Report.List(Enumerable.Range(0, bands.Count), n => Report.Numbers(bands.Band(n).Select(e => e * Ev)))
                    ),
                ["residuals"] = new JsonObject { ["meanField"] = new JsonArray(), ["gw"] = Report.Numbers(residuals) },
                ["seconds"] = new JsonObject { ["meanField"] = reading, ["gw"] = seconds },
            };
        BlochOrbitals[] last = [.. result.G0.Field.Spins.SelectMany(spin => spin)];
        return new(
            result.States,
            [.. lacking, .. Warnings(result.States, result.Misfit)],
            table,
            Json,
            () => GwArchive.Of(last.Select(own => own.Energies), last.Select(own => own.Coefficients), thermal),
            () =>
                Picture(result, chosen ?? UsualPath(field.Zone.Lattice), window) with
                {
                    Subtitle = $"{(name == "none" ? "mean field" : NameOf(name))}, interpolated from {field.KPoints.Length} k-points",
                }
        );
    }

    /// <summary>The window counts from the Fermi level.</summary>
    private static Plot Picture(CrystalGwSolution result, KPath path, (double Min, double Max)? window)
    {
        (double min, double max) = window
            ?? (
                (result.States.Min(state => state.Energy) - result.FermiLevel) * Ev - 2,
                (result.States.Max(state => state.Energy) - result.FermiLevel) * Ev + 2
            );
        Plot plot = Plot.Of(result.Spectrum(path, new(min / Ev, max / Ev, 400), (max - min) / 250 / Ev));
        return plot with
        {
            YLabel = "(ω − μ) / eV",
            Shading = plot.Shading! with
            {
                Label = "A(k, ω) in 1 / eV",
                Y = [.. plot.Shading.Y.Select(w => w * Ev)],
                Values = [.. plot.Shading.Values.Select(a => a / Ev)],
            },
        };
    }

    private static KPath UsualPath(BravaisLattice lattice)
    {
        foreach (string names in UsualPaths)
        {
            try
            {
                return new(lattice, names, PathPoints);
            }
            catch (ArgumentException)
            {
                // This lattice is of another kind.
            }
        }
        return PathText.Parse(lattice, "0.5,0,0 G 0,0.5,0 0,0.5,0.5 0,0,0.5 G", PathPoints);
    }
}
