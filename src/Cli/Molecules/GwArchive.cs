using Gf.Typed.Gw;
using Gf.Typed.Molecules;

namespace Gf.Typed.Cli;

/// <summary>Saves what <c>gft gw</c> found: a table in eV, or a group of an archive in hartree.</summary>
internal static class GwArchive
{
    private const string Group = "/gw";

    /// <summary>Before the work, whose result would have nowhere to go.</summary>
    public static void RequireRoom(string? file, bool force)
    {
        if (file is null || !GfFile.NamesArchive(file) || new FileInfo(file) is not { Exists: true, Length: > 0 })
            return;
        if (Refusal.Unless(Archive.Browse(file, depth: 1)).Any(entry => entry.Path == Group) && !force)
            throw new Refusal($"{file}: this archive already holds {Group}, which would be lost. Choose another file, or replace it on purpose (--force).");
    }

    public static void Save(string file, GwReport report, GwSpectra spectra, bool force)
    {
        (string Name, double Unit, Func<Quasiparticle, double> Of)[] columns =
        [
            ("spin", 1, state => state.Spin),
            ("orbital", 1, state => state.Orbital),
            ("occupied", 1, state => state.Occupied ? 1 : 0),
            ("meanField", GwReport.Ev, state => state.MeanFieldEnergy),
            ("energy", GwReport.Ev, state => state.Energy),
            ("weight", 1, state => state.Weight),
            ("converged", 1, _ => report.Converged ? 1 : 0),
        ];
        if (!GfFile.NamesArchive(file))
        {
            Refusal.Unless(
                TextTable.Write(file, [.. columns.Select(c => c.Unit == 1 ? c.Name : $"{c.Name}Ev")], report.States.Select(state => Array.ConvertAll(columns, c => c.Unit * c.Of(state))))
            );
            return;
        }

        MeanField last = report.Result?.G0.Field ?? report.Field;
        var group = new Dictionary<string, object>
        {
            ["version"] = 1,
            ["method"] = report.Method,
            ["converged"] = report.Converged,
            ["meanFieldEnergy"] = report.Field.Energy,
            ["states"] = columns[..^1].ToImmutableDictionary(c => c.Name, c => (object)Row([.. report.States.Select(c.Of)])),
            ["levels"] = (report.Result?.G0.Levels ?? [.. last.Spins.Select(spin => spin.Energies)]).Select(Row).ToArray(),
            ["orbitals"] = last.Spins.Select(spin => spin.Coefficients).ToArray(),
        };
        if (report.Result is { } result)
        {
            string[] names = last.Spins.Length == 1 ? ["up"] : ["up", "down"];
            Blocks<(int Spin, SelfEnergy<RealFrequency> Sigma)> blocks = Blocks.Of(
                result.SelfEnergies.Select(sigma => (names[sigma.Spin], (sigma.Spin, sigma.On(spectra.Mesh, result.OrbitalsOf(sigma.Spin), 0, spectra.Eta, diagonal: true))))
            );
            group["eta"] = spectra.Eta;
            group["Sigma"] = blocks.Map(one => one.Sigma.Total());
            group["G"] = blocks.Map(one => result.G0.On(spectra.Mesh, result.OrbitalsOf(one.Spin), 0, spectra.Eta, one.Spin).Dressed(one.Sigma));
        }
        Refusal.Unless(Archive.Write(file, Group, group.ToImmutableDictionary(), force));
    }

    private static NumberArray<double> Row(ImmutableArray<double> numbers) => new([numbers.Length], numbers);
}
