using Gf.Typed.Gw;

namespace Gf.Typed.Cli;

/// <summary>Quasiparticles in words and as JSON.</summary>
internal static class StateList
{
    public const double Ev = Molecules.MeanField.HartreeInEv;

    public const string Unfinished = "NOT CONVERGED.";

    private const int MostWarnings = 10;

    public static string NameOf(string method) =>
        method.Replace("gw", "GW", StringComparison.Ordinal).Replace("g0w", "G0W", StringComparison.Ordinal);

    public static string Iterations(ImmutableArray<double> residuals) => residuals.IsEmpty ? "" : $", {residuals.Length} iterations";

    public static string Summary(ScGwSolution result) =>
        $"beta {result.Green[0].Mesh.Beta:G6}, {result.Electrons:F6} electrons at mu = {result.Mu * Ev:F3} eV, Galitskii-Migdal energy {result.Energy:F6} hartree";

    public static IEnumerable<string> Warnings(ImmutableArray<Quasiparticle> states, double? misfit)
    {
        if (misfit > 1e-3)
            yield return $"W misses its values on the imaginary axis by {misfit:0e0}. Compare with --frequency exact.";
        double top = states.Where(state => state.Occupied).Max(state => (double?)state.Energy) ?? states.Min(state => state.Energy);
        Quasiparticle[] close = [.. states.Where(state => state.IsAmbiguous)];
        foreach (Quasiparticle state in close.OrderBy(state => Math.Abs(state.Energy - top)).Take(MostWarnings))
            yield return $"orbital {state.Orbital}{(SpinOf(state, states) is { } name ? $" {name}" : "")}{(state.K is { } k ? $" at k-point {k}" : "")}: "
                + (
                    state.OtherRoots is [var rival, ..]
                        ? $"the choice of the root is close, {state.Energy * Ev:F3} eV with weight {state.Weight:F2} against {rival.Energy * Ev:F3} eV with {rival.Weight:F2}."
                        : $"the root at {state.Energy * Ev:F3} eV has a weight of only {state.Weight:F2}."
                );
        if (close.Length > MostWarnings)
            yield return $"so it is with {close.Length - MostWarnings} more states, farther from the gap.";
    }

    public static Table Table(ImmutableArray<Quasiparticle> states, bool corrected, params string?[] footer) =>
        new(
            ["spin", "k", "orbital", "occupied", "mean field/eV", "GW/eV", "weight", "other roots/eV (weight)"],
            states.Select(state =>
                new[]
                {
                    SpinOf(state, states),
                    state.K is { } k ? $"{k}" : null,
                    $"{state.Orbital}",
                    state.Occupied ? "yes" : "no",
                    $"{state.MeanFieldEnergy * Ev, 9:F3}",
                    corrected ? $"{state.Energy * Ev, 9:F3}" : null,
                    corrected ? $"{state.Weight:F3}" : null,
                    state.OtherRoots.IsEmpty
                        ? null
                        : string.Join(", ", state.OtherRoots.Select(root => $"{root.Energy * Ev:F3} ({root.Weight:F2})")),
                }
            ),
            string.Join('\n', footer.OfType<string>())
        );

    public static JsonArray Json(ImmutableArray<Quasiparticle> states) => Report.List(states, state =>
        {
            var json = new JsonObject
            {
                ["spin"] = state.Spin,
                ["orbital"] = state.Orbital,
                ["occupied"] = state.Occupied,
                ["meanFieldEv"] = state.MeanFieldEnergy * Ev,
                ["energyEv"] = state.Energy * Ev,
                ["weight"] = state.Weight,
                ["otherRoots"] = Report.List(state.OtherRoots, root => new JsonObject
                {
                    ["energyEv"] = root.Energy * Ev,
                    ["weight"] = root.Weight,
                }),
                ["ambiguous"] = state.IsAmbiguous,
            };
            if (state.K is { } k)
                json.Insert(1, "k", k);
            return json;
        });

    private static string? SpinOf(Quasiparticle state, ImmutableArray<Quasiparticle> all) =>
        all[^1].Spin == 0 ? null
        : state.Spin == 0 ? "up"
        : "down";
}
