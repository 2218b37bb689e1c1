using Gf.Typed.Gw;

namespace Gf.Typed.Cli;

/// <summary>Saves what <c>gft gw</c> found: a table in eV, or a group of an archive in hartree.</summary>
internal static class GwArchive
{
    public const string Group = "/gw";

    /// <summary>The last G0 by spin and k-point; and of scGW its functions in those orbitals.</summary>
    public static Dictionary<string, object> Of(
        IEnumerable<ImmutableArray<double>> levels,
        IEnumerable<Matrix> orbitals,
        ScGwSolution? thermal
    )
    {
        var group = new Dictionary<string, object> { ["levels"] = levels.Select(Row).ToArray(), ["orbitals"] = orbitals.ToArray() };
        if (thermal is not null)
        {
            (group["mu"], group["energy"], group["G"]) = (thermal.Mu, thermal.Energy, thermal.Green.ToArray());
            (group["Sigma"], group["SigmaStatic"]) = (
                thermal.SelfEnergies.Select(sigma => sigma.Dynamic).ToArray(),
                thermal.SelfEnergies.Select(sigma => sigma.Static).ToArray()
            );
        }
        return group;
    }

    public static void Save(
        string file,
        bool force,
        string method,
        bool converged,
        ImmutableArray<Quasiparticle> states,
        Func<Dictionary<string, object>> rest
    )
    {
        List<(string Name, double Unit, Func<Quasiparticle, double> Of)> columns =
        [
            ("spin", 1, state => state.Spin),
            ("orbital", 1, state => state.Orbital),
            ("occupied", 1, state => state.Occupied ? 1 : 0),
            ("meanField", StateList.Ev, state => state.MeanFieldEnergy),
            ("energy", StateList.Ev, state => state.Energy),
            ("weight", 1, state => state.Weight),
        ];
        if (states[0].K is not null)
            columns.Insert(1, ("k", 1, state => state.K!.Value));
        if (!GfFile.NamesArchive(file))
        {
            columns.Add(("converged", 1, _ => converged ? 1 : 0));
            Refusal.Unless(
                TextTable.Write(
                    file,
                    columns.ConvertAll(c => c.Unit == 1 ? c.Name : $"{c.Name}Ev"),
                    states.Select(state => columns.ConvertAll(c => c.Unit * c.Of(state)))
                )
            );
            return;
        }
        Dictionary<string, object> group = rest();
        (group["version"], group["method"], group["converged"]) = (1, method, converged);
        group["states"] = columns.ToImmutableDictionary(c => c.Name, c => (object)Row([.. states.Select(c.Of)]));
        Refusal.Unless(Archive.Write(file, Group, group.ToImmutableDictionary(), force));
    }

    private static NumberArray<double> Row(ImmutableArray<double> numbers) => new([numbers.Length], numbers);
}
