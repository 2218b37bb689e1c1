using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Gf.Typed.IO;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests;

/// <summary>Each command gives on 1, 2 and 3 ranks what it gives without a launcher, to the last bit.</summary>
public sealed partial class WorkloadTests
{
    [MpiTheory]
    [InlineData("impurity data/anderson.toml --cycles 4001 --seed 3 -o out.dat")]
    [InlineData("dmft data/bethe.toml --cycles 2000 --iterations 2 --checkpoint c.h5 -o out.dat")]
    [InlineData("continue data/noisy_g_iw.dat --method som --solutions 20 --seed 5 --pool pool.h5 -o out.dat")]
    [InlineData("continue many.h5 --method maxent --points 201 -o out.h5 --plot out.svg")]
    [InlineData("gw data/diamond-311.h5 --method qsgw -o out.dat")]
    [InlineData("gw crystals/shifted.h5 --method scgw --beta 20 -o out.dat")]
    [InlineData("gw data/water.xyz --basis def2-svp --method evgw -o out.dat")]
    [InlineData("analyze dos data/srvo3.toml --k 12 -o out.dat")]
    [InlineData("analyze transport data/srvo3.toml --k 8 --beta 10 --eta 0.1 --frequencies=0,0.2")]
    public void TheNumberOfRanksChangesNothing(string command)
    {
        Outcome alone = Run(command, 0);
        foreach (int ranks in (int[])[1, 2, 3])
        {
            Outcome shared = Run(command, ranks);
            Assert.Equal(alone, shared with { Received = 0 });
            Assert.InRange(shared.Received, ranks == 1 ? 0 : 0.005, ranks == 1 ? 0 : 1e3);
        }
    }

    private static Outcome Run(string command, int ranks)
    {
        using var folder = new TemporaryFolder();
        Directory.CreateSymbolicLink(folder["data"], Places.Repository("examples/data"));
        Directory.CreateSymbolicLink(folder["crystals"], Places.Data("crystals"));
        var mesh = new Matsubara<Fermion>(20, 100);
        GfFile
            .Write(
                folder["many.h5"],
                new BrillouinZone(BravaisLattice.Chain, 5).Stack(k =>
                    mesh.Sample(z => ModelLattice.Bethe(1).Green(z - 0.2 * k)).WithNoise(1e-4, k)
                )
            )
            .ThrowIfFail();

        string[] arguments = [.. command.Split(' '), "--json"];
        Call call = ranks == 0 ? Call.Of("gft", folder.Root, arguments) : Launcher.Run(ranks, "gft", folder.Root, arguments);
        Assert.True(call.Output.StartsWith('{'), call.Error);
        JsonObject json = JsonNode.Parse(call.Output)!.AsObject();
        json.Remove("seconds");
        return new(
            call.Status,
            json.ToJsonString(),
            string.Join(' ', Directory.GetFiles(folder.Root).Order().Select(file => Path.GetFileName(file) + Content(file))),
            Received().Match(call.Error) is { Success: true } match ? double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : 0
        );
    }

    /// <summary>An archive may hold the time at which it was written.</summary>
    private static string Content(string file) =>
        Path.GetFileName(file) == "out.h5"
            ? string.Join(' ', GfFile.ReadStored(file).ThrowIfFail().SelectMany(stored => stored.Function.Values.ToArray()))
        : Path.GetExtension(file) == ".h5" ? ""
        : File.ReadAllText(file);

    [GeneratedRegex(@"received ([\d.]+) MB")]
    private static partial Regex Received();

    private sealed record Outcome(int Status, string Json, string Files, double Received);
}
