namespace Gf.Typed.Cli;

/// <summary>Says which files the lattice of a model was made from, in the same way for every command that reads one.</summary>
internal static class ModelAccount
{
    public static void Warn(ParseResult call, DmftModel model)
    {
        foreach (string warning in model.Warnings)
            ResultCommand.Warn(call, warning);
    }

    /// <summary>The report with a line under its table, and a member of the JSON list <c>wannier90</c>, for each Wannier90 model.</summary>
    public static Report AddedTo(Report report, DmftModel? model)
    {
        if (model is null || model.WannierModels.IsEmpty)
            return report;
        JsonObject Json()
        {
            JsonObject all = report.Json();
            all["wannier90"] = Report.List(model.WannierModels, one => new JsonObject
            {
                ["readAs"] = one.ReadAs,
                ["files"] = Report.List(one.Files, file => file),
                ["cell"] = one.HasCell ? Report.List(one.Model.Lattice.Units, Components) : null,
                ["positions"] = one.HasPositions ? Report.List(one.Model.Orbitals, orbital => Components(orbital.Position)) : null,
            });
            return all;
        }
        string footer = string.Join('\n', model.WannierModels.Select(one => one.ReadAs).Prepend(report.Table.Footer ?? ""));
        return report with { Table = report.Table with { Footer = footer }, Json = Json };
    }

    private static JsonArray Components(Cartesian vector) => Report.Numbers([vector.X, vector.Y, vector.Z]);
}
