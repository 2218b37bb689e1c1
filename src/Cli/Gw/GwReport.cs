using Gf.Typed.Gw;
using Gf.Typed.Molecules;
using static Gf.Typed.Cli.StateList;

namespace Gf.Typed.Cli;

/// <summary>A mean field and perhaps its GW, in words and as JSON.</summary>
/// <param name="Field">The mean field.</param>
/// <param name="Orbitals">Those that were asked for.</param>
/// <param name="ReadAs">How the input was understood.</param>
internal sealed record GwReport(MeanField Field, Range? Orbitals, string ReadAs)
{
    public GwSolution? Result { get; init; }

    public DensityFitting? Interaction { get; init; }

    public string Method { get; init; } = "none";

    public bool Converged { get; init; }

    public (double GalitskiiMigdal, double Rpa)? Totals { get; init; }

    public double FieldSeconds { get; init; }

    public double GwSeconds { get; init; }

    public ScGwSolution? Thermal { get; init; }

    public ImmutableArray<Quasiparticle> States { get; init; } = Field.States(Orbitals);

    public string Label => (Method == "none" ? "" : $"{NameOf(Method)}@") + (Field.Functional?.Name ?? "mean field");

    private ImmutableArray<double> Residuals => Result?.Residuals ?? Thermal?.Residuals ?? [];

    public IEnumerable<string> Warnings()
    {
        foreach (
            DensityFitting fitting in new[] { Field.Fitting, Interaction }.OfType<DensityFitting>().Where(fitting => fitting.Dropped > 0)
        )
            yield return $"the auxiliary set of {(fitting == Field.Fitting ? "--jk-aux" : "--aux")} is linearly dependent: {fitting.Dropped} of its {fitting.AuxiliaryCount + fitting.Dropped} functions dropped.";
        if (Field.Basis.Size - Field.Spins[0].Count is > 0 and var dropped)
            yield return $"the basis is linearly dependent: {dropped} of its {Field.Basis.Size} functions dropped.";
        if (
            Converged && Field.Spins.Any(s => s.Occupied > 0 && s.Occupied < s.Count && s.Energies[s.Occupied] < s.Energies[s.Occupied - 1])
        )
            yield return "an empty level lies below an occupied one of its spin, so no single determinant describes this state well.";
        if (Field.Basis.Molecule.Unpaired / 2.0 is var spin && Field.SpinSquared is var squared && squared > 1.1 * spin * (spin + 1) + 0.1)
            yield return $"S^2 is {squared:F3} where {spin * (spin + 1):G4} belongs: higher spins are mixed in.";
        foreach (string warning in StateList.Warnings(States, Result?.Screening.Misfit))
            yield return warning;
    }

    public Table Table() =>
        StateList.Table(
            States,
            Method != "none",
            $"Read as {ReadAs}.",
            $"{Field}{Iterations(Field.Residuals)}; {Field.Fitting}; {FieldSeconds:F1} s.",
            Method == "none"
                ? null
                : $"{Label}{Iterations(Residuals)}: {Result?.Screening.ToString() ?? Summary(Thermal!)}; {GwSeconds:F1} s.",
            Totals is var (migdal, rpa) ? $"Total energy in hartree: Galitskii-Migdal {migdal:F6}, RPA {rpa:F6}." : null,
            Result?.IonisationEnergy is { } removal
                ? $"Ionisation energy {removal * Ev:F3} eV{(Result.ElectronAffinity is { } addition ? $", electron affinity {addition * Ev:F3} eV" : "")}."
                : null,
            Converged ? null : Unfinished
        );

    public JsonObject Json() =>
        new()
        {
            ["molecule"] = Field.Basis.Molecule.ToString(),
            ["readAs"] = ReadAs,
            ["method"] = Method,
            ["meanFieldEnergy"] = Field.Energy,
            ["converged"] = Converged,
            ["basisFunctions"] = Field.Basis.Size,
            ["storage"] = Field.Fitting.Storage.ToString().ToLowerInvariant(),
            ["spinSquared"] = Field.SpinSquared,
            ["dipole"] = Report.Numbers(Field.DipoleMoment),
            ["states"] = StateList.Json(States),
            ["ionisationEv"] = Result?.IonisationEnergy * Ev,
            ["affinityEv"] = Result?.ElectronAffinity * Ev,
            ["fermiLevelEv"] = (Result?.FermiLevel ?? Thermal?.Mu) * Ev,
            ["electrons"] = Thermal?.Electrons ?? Field.Basis.Molecule.Electrons,
            ["galitskiiMigdalEnergy"] = Totals?.GalitskiiMigdal ?? Thermal?.Energy,
            ["rpaEnergy"] = Totals?.Rpa,
            ["residuals"] = new JsonObject { ["meanField"] = Report.Numbers(Field.Residuals), ["gw"] = Report.Numbers(Residuals) },
            ["seconds"] = new JsonObject { ["meanField"] = FieldSeconds, ["gw"] = GwSeconds },
        };

    /// <summary>What an archive gets beside the states.</summary>
    public Dictionary<string, object> Saved(GwSpectra spectra)
    {
        MeanField last = Result?.G0.Field ?? Field;
        Dictionary<string, object> group = GwArchive.Of(
            Result?.G0.Levels ?? last.Spins.Select(spin => spin.Energies),
            last.Spins.Select(spin => spin.Coefficients),
            Thermal
        );
        group["meanFieldEnergy"] = Field.Energy;
        if (Result is { } result)
        {
            Blocks<(int Spin, SelfEnergy<RealFrequency> Sigma)> blocks = Blocks.Of(
                result.SelfEnergies.Select(sigma =>
                    (
                        sigma.Spin == 0 ? "up" : "down",
                        (sigma.Spin, sigma.On(spectra.Mesh, result.OrbitalsOf(sigma.Spin), 0, spectra.Eta, diagonal: true))
                    )
                )
            );
            group["eta"] = spectra.Eta;
            group["Sigma"] = blocks.Map(one => one.Sigma.Total());
            group["G"] = blocks.Map(one =>
                result.G0.On(spectra.Mesh, result.OrbitalsOf(one.Spin), 0, spectra.Eta, one.Spin).Dressed(one.Sigma)
            );
        }
        return group;
    }
}
