using Gf.Typed.Gw;

namespace Gf.Typed.Cli;

/// <summary>What <c>gft gw</c> has to show of a molecule or a crystal. The costly parts wait until they are asked for.</summary>
internal sealed record GwOutcome(
    ImmutableArray<Quasiparticle> States,
    IEnumerable<string> Warnings,
    Table Table,
    Func<JsonObject> Json,
    Func<Dictionary<string, object>> Saved,
    Func<Plot> Plot
);
