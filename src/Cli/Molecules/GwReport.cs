using Gf.Typed.Gw;
using Gf.Typed.Molecules;

namespace Gf.Typed.Cli;

/// <summary>A mean field and perhaps its GW, in words and as JSON.</summary>
/// <param name="Field">The mean field.</param>
/// <param name="Orbitals">Those that were asked for.</param>
internal sealed record GwReport(MeanField Field, Range? Orbitals)
{
    public const double Ev = MeanField.HartreeInEv;

    public GwResult? Result { get; init; }

    public string Method { get; init; } = "none";

    public bool Converged { get; init; }

    public (double GalitskiiMigdal, double Rpa)? Totals { get; init; }

    public double FieldSeconds { get; init; }

    public double GwSeconds { get; init; }

    public ImmutableArray<Quasiparticle> States => Result?.States ?? Field.States(Orbitals);

    public string Label =>
        (Result is null ? "" : Method.Replace("gw", "GW", StringComparison.Ordinal).Replace("g0w", "G0W", StringComparison.Ordinal) + "@") + (Field.Functional?.Name ?? "mean field");

    public IEnumerable<string> Warnings()
    {
        foreach (DensityFitting fitting in new[] { Field.Fitting, Result?.G0.Interaction }.OfType<DensityFitting>().Where(fitting => fitting.Dropped > 0))
            yield return $"the auxiliary set of {(fitting == Field.Fitting ? "--jk-aux" : "--aux")} is linearly dependent: {fitting.Dropped} of its {fitting.Count + fitting.Dropped} functions dropped.";
        if (Field.Basis.Size - Field.Spins[0].Count is > 0 and var dropped)
            yield return $"the basis is linearly dependent: {dropped} of its {Field.Basis.Size} functions dropped.";
        if (Converged && Field.Spins.Any(s => s.Occupied > 0 && s.Occupied < s.Count && s.Energies[s.Occupied] < s.Energies[s.Occupied - 1]))
            yield return "an empty level lies below an occupied one of its spin, so no single determinant describes this state well.";
        if (Field.Basis.Molecule.Unpaired / 2.0 is var spin && Field.SpinSquared is var squared && squared > 1.1 * spin * (spin + 1) + 0.1)
            yield return $"S^2 is {squared:F3} where {spin * (spin + 1):G4} belongs: higher spins are mixed in.";
        if (Result?.Screening.Misfit > 1e-3)
            yield return $"W misses its values on the imaginary axis by {Result.Screening.Misfit:0e0}. Compare with --frequency exact.";
        foreach (Quasiparticle state in States.Where(state => state.IsAmbiguous))
            yield return $"orbital {state.Orbital}{(SpinOf(state) is { } name ? $" {name}" : "")}: "
                + (state.OtherRoots is [var rival, ..]
                    ? $"the choice of the root is close, {state.Energy * Ev:F3} eV with weight {state.Weight:F2} against {rival.Energy * Ev:F3} eV with {rival.Weight:F2}."
                    : $"the root at {state.Energy * Ev:F3} eV has a weight of only {state.Weight:F2}.");
    }

    public Table Table()
    {
        string? OfGw(string text) => Result is null ? null : text;
        string Iterations(ImmutableArray<double> residuals) => residuals.IsEmpty ? "" : $", {residuals.Length} iterations";
        string?[] footer =
        [
            $"{Field}{Iterations(Field.Residuals)}; {Field.Fitting}; {FieldSeconds:F1} s.",
            OfGw($"{Label}{Iterations(Result?.Residuals ?? [])}: {Result?.Screening}; {GwSeconds:F1} s."),
            Totals is var (migdal, rpa) ? $"Total energy in hartree: Galitskii-Migdal {migdal:F6}, RPA {rpa:F6}." : null,
            Result?.IonisationEnergy is { } removal ? $"Ionisation energy {removal * Ev:F3} eV{(Result.ElectronAffinity is { } addition ? $", electron affinity {addition * Ev:F3} eV" : "")}." : null,
            Converged ? null : "NOT CONVERGED.",
        ];
        return new(
            ["spin", "orbital", "occupied", "mean field/eV", "GW/eV", "weight", "other roots/eV (weight)"],
            States.Select(state => new[]
            {
                SpinOf(state),
                $"{state.Orbital}",
                state.Occupied ? "yes" : "no",
                $"{state.MeanFieldEnergy * Ev,9:F3}",
                OfGw($"{state.Energy * Ev,9:F3}"),
                OfGw($"{state.Weight:F3}"),
                state.OtherRoots.IsEmpty ? null : string.Join(", ", state.OtherRoots.Select(root => $"{root.Energy * Ev:F3} ({root.Weight:F2})")),
            }),
            string.Join('\n', footer.OfType<string>())
        );
    }

    public JsonObject Json() =>
        new()
        {
            ["molecule"] = Field.Basis.Molecule.ToString(),
            ["method"] = Method,
            ["meanFieldEnergy"] = Field.Energy,
            ["converged"] = Converged,
            ["basisFunctions"] = Field.Basis.Size,
            ["storage"] = Field.Fitting.Storage.ToString().ToLowerInvariant(),
            ["spinSquared"] = Field.SpinSquared,
            ["dipole"] = Report.Numbers(Field.DipoleMoment),
            ["states"] = Report.List(
                States,
                state => new JsonObject
                {
                    ["spin"] = state.Spin,
                    ["orbital"] = state.Orbital,
                    ["occupied"] = state.Occupied,
                    ["meanFieldEv"] = state.MeanFieldEnergy * Ev,
                    ["energyEv"] = state.Energy * Ev,
                    ["weight"] = state.Weight,
                    ["otherRoots"] = Report.List(state.OtherRoots, root => new JsonObject { ["energyEv"] = root.Energy * Ev, ["weight"] = root.Weight }),
                    ["ambiguous"] = state.IsAmbiguous,
                }
            ),
            ["ionisationEv"] = Result?.IonisationEnergy * Ev,
            ["affinityEv"] = Result?.ElectronAffinity * Ev,
            ["fermiLevelEv"] = Result?.FermiLevel * Ev,
            ["galitskiiMigdalEnergy"] = Totals?.GalitskiiMigdal,
            ["rpaEnergy"] = Totals?.Rpa,
            ["residuals"] = new JsonObject { ["meanField"] = Report.Numbers(Field.Residuals), ["gw"] = Report.Numbers(Result?.Residuals ?? []) },
            ["seconds"] = new JsonObject { ["meanField"] = FieldSeconds, ["gw"] = GwSeconds },
        };

    private string? SpinOf(Quasiparticle state) => Field.Spins.Length == 1 ? null : state.Spin == 0 ? "up" : "down";
}
