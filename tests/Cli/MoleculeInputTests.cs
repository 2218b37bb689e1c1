namespace Gf.Typed.Tests;

public sealed class MoleculeInputTests : IDisposable
{
    private static readonly string[] FieldOnly = ["--basis", "sto-3g", "--start", "hf", "--method", "none", "--json"];

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheFlagCuresTheUnitThatTheWarningDoubts()
    {
        string file = folder.With("w.xyz", "O 0 0 0\nH 0 -1.4307 1.1076\nH 0 1.4307 1.1076");
        Assert.Contains("if that is the unit, say so with --units.", Call.Gft(["gw", file, .. FieldOnly]).Error, StringComparison.Ordinal);

        Call cured = Call.Gft(["gw", file, "--units", "bohr", .. FieldOnly]);
        Assert.DoesNotContain("warning", cured.Error, StringComparison.Ordinal);
        Assert.Equal("H2O: in bohr, as asked", (string)cured.Json["readAs"]!);
        Near.Equal(-74.9631, cured.Json["meanFieldEnergy"].Real(), 1e-4);
    }

    [Fact]
    public void AnUnconvergedCheckpointIsUsedOnlyOnPurpose()
    {
        string[] call = ["gw", Places.Data("faults/molecules/unconverged.chk"), "--method", "none"];
        Call.Gft(call).IsRefused("unconverged", "--trust-field");

        Call trusted = Call.Gft([.. call, "--trust-field"]);
        Assert.Equal(0, trusted.Status);
        Assert.Contains("but is unconverged", trusted.Error, StringComparison.Ordinal);
    }
}
