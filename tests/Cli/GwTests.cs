using System.Diagnostics;
using System.Text.Json.Nodes;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

public sealed class GwTests : IDisposable
{
    private static readonly string Water = Places.Repository("examples/data/water.xyz");

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("water q=0 def2-tzvp pbe", "g0w0", "--basis def2-tzvp")]
    [InlineData("water q=1 def2-svp hf", "evgw", "--basis def2-svp --start hf --charge 1 --method evgw --frequency exact")]
    [InlineData("water q=0 def2-svp hf", "qsgw", "--basis def2-SVP --start hf --method qsgw --eta 0.03 --orbitals=4,5 --memory 300MB")]
    public void TheJsonHasTheReferenceValues(string name, string method, string flags)
    {
        JsonNode expected = ReferenceCase.Named("gw_molecules.json", name)["expected"]!,
            json = Call.Gft(["gw", Water, "--json", .. flags.Split(' ')]).Json;
        Assert.True((bool)json["converged"]! && json["seconds"]!["meanField"].Real() > 0 && json["seconds"]!["gw"].Real() > 0);
        Near.Equal(expected["meanFieldEnergy"].Real(), json["meanFieldEnergy"].Real(), 1e-6);
        foreach (JsonNode right in expected[method].Each(state => state))
        {
            JsonNode ours = json["states"]
                .Each(state => state)
                .Single(state => ((int)state["spin"]!, (int)state["orbital"]!) == ((int)right["spin"]!, (int)right["orbital"]!));
            Near.Equal(right["energyEv"].Real(), ours["energyEv"].Real(), 0.003);
            Assert.Equal(right["energyEv"].Real() < -11, (bool)ours["occupied"]!);
        }
    }

    [Fact]
    public void TheMeanFieldAloneIsSavedAsATable()
    {
        JsonNode json = Call.Gft(
            "gw",
            Water,
            "--basis",
            "def2-svp",
            "--start",
            "hf",
            "--method",
            "none",
            "--json",
            "-o",
            folder["s.csv"]
        ).Json;
        Near.Equal(-75.960945718575, json["meanFieldEnergy"].Real(), 1e-7);
        string[] lines = File.ReadAllLines(folder["s.csv"]);
        Assert.Equal((12, "spin,orbital,occupied,meanFieldEv,energyEv,weight,converged"), (lines.Length, lines[1]));
        Assert.StartsWith(Invariant($"0,4,1,{json["states"]![4]!["energyEv"].Real()},"), lines[6], StringComparison.Ordinal);
    }

    [Fact]
    public void ACloseChoiceOfRootsIsTold()
    {
        Call call = Call.Gft(
            "gw",
            folder.With("lih.xyz", "Li 0 0 0\nH 0 0 1.5949"),
            "--basis",
            "def2-tzvp",
            "--orbitals=1,1",
            "--json",
            "--plot",
            folder["dos.svg"]
        );
        Assert.Contains("orbital 1: the choice of the root is close, -6.44", call.Error, StringComparison.Ordinal);
        Near.Equal(-8.87, call.Json["states"]![0]!["otherRoots"]![0]!["energyEv"].Real(), 0.01);
        Assert.Contains("G0W0@PBE", File.ReadAllText(folder["dos.svg"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--scf-iterations", "The HF field of H2O did not converge in 2 iterations")]
    [InlineData("--gw-iterations", "evGW of H2O did not converge in 2 iterations")]
    public void AnIterationThatDoesNotConvergeExitsWithOneAndKeepsItsState(string flag, string words)
    {
        string[] arguments =
        [
            "gw",
            Water,
            "--basis",
            "sto-3g",
            "--start",
            "hf",
            "--method",
            "evgw",
            flag,
            "2",
            "--json",
            "-o",
            folder["last.h5"],
        ];
        Call call = Call.Gft(arguments);
        Assert.Equal((1, false), (call.Status, (bool)JsonNode.Parse(call.Output)!["converged"]!));
        Assert.Contains(words, call.Error, StringComparison.Ordinal);
        Assert.False(Archive.Read<bool>(folder["last.h5"], "/gw/converged").ThrowIfFail());
        Assert.Equal(7, Archive.Read<Matrix[]>(folder["last.h5"], "/gw/orbitals").ThrowIfFail()[0].Columns);
        Call.Gft(arguments).IsRefused("already holds /gw", "--force");
    }

    [Fact]
    public void ACrystalHasStatesWithKAndBands()
    {
        string crystal = Places.Crystal("diamond-311");
        JsonNode json = Call.Gft("gw", crystal, "--no-finite-size", "--k-path", "G,L", "--json", "-o", folder["s.dat"]).Json,
            state = json["states"].Each(one => one).Single(one => ((int)one["k"]!, (int)one["orbital"]!) == (1, 3));
        Near.Equal(14.323376505647493, state["energyEv"].Real(), 0.01);
        Near.Equal(json["states"]![0]!["energyEv"].Real(), json["bandsEv"]![0]![0]![0].Real(), 1e-8);
        Assert.StartsWith("# spin k orbital", File.ReadAllLines(folder["s.dat"])[1], StringComparison.Ordinal);
        Call.Gft("gw", crystal, "--basis", "sto-3g").IsRefused("--basis is for molecules");
        Call.Gft("gw", Water, "--no-finite-size").IsRefused("--no-finite-size is for crystals");
        Call.Gft("gw", crystal, "--method", "qsgw", "--checkpoint", crystal).IsRefused("never replaced");
    }

    [Fact]
    public void AKilledRunResumesAndEndsWithTheSameNumbers()
    {
        string[] plain = ["gw", Places.Crystal("hydrogen-311"), "--method", "qsgw", "--json"],
            kept = [.. plain, "--checkpoint", folder["c.h5"]];
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "gft.dll"), .. kept])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using (Process process = Process.Start(start)!)
        {
            SpinWait.SpinUntil(() =>
                process.HasExited || CheckpointFile.Read(folder["c.h5"]).Match(saved => saved.Iterations >= 3, _ => false)
            );
            process.Kill();
            process.WaitForExit();
        }
        Assert.InRange(CheckpointFile.Read(folder["c.h5"]).ThrowIfFail().Iterations, 3, 100);
        Assert.Equal(Call.Gft(plain).Json["states"]!.ToJsonString(), Call.Gft(kept).Json["states"]!.ToJsonString());
        Call.Gft([.. kept, "--mode", "c"]).IsRefused("The checkpoint is of qsGW in mode B");
    }

    [Fact]
    public void FullSelfConsistencyGivesTheIonisationEnergyOfHelium()
    {
        JsonNode json = Call.Gft(
            "gw",
            folder.With("he.xyz", "He 0 0 0"),
            "--basis",
            "def2-tzvpp",
            "--method",
            "scgw",
            "--json",
            "-o",
            folder["he.h5"],
            "--plot",
            folder["he.svg"]
        ).Json;
        Near.Equal(-24.439, json["states"]![0]!["energyEv"].Real(), 0.01);
        Near.Equal(2, Archive.Read<Gf<SparseTime<Fermion>>[]>(folder["he.h5"], "/gw/G").ThrowIfFail()[0].Density().Trace() * 2, 1e-6);
    }

    [Theory]
    [InlineData("Xx 0 0 0", "--basis def2-svp", "'Xx' is no chemical element")]
    [InlineData("He 0 0 0", "--basis def9", "'def9' is no basis")]
    [InlineData("He 0 0 0", "", "name the basis")]
    [InlineData("K 0 0 0", "--basis cc-pvdz", "no functions for K")]
    [InlineData("Xe 0 0 0", "--basis def2-svp", "core potential for Xe")]
    [InlineData("H 0 0 0\nH 0 0 0", "--basis def2-svp", "coincide")]
    [InlineData("He 0 0 0", "--basis def2-svp --unpaired 1", "cannot be unpaired")]
    [InlineData("He 0 0 0", "--basis def2-svp --orbitals=0,5", "there are 5 orbitals")]
    [InlineData("Ne 0 0 0", "--basis def2-svp --frozen 5", "can be frozen")]
    [InlineData("He 0 0 0", "--basis def2-svp --mode a", "--mode needs --method qsgw")]
    [InlineData("He 0 0 0", "--basis def2-svp --memory lots", "--memory takes a size")]
    [InlineData(
        "Kr 0 0 0\nKr 0 0 4\nKr 0 4 0\nKr 4 0 0\nKr 4 4 4",
        "--basis def2-tzvp --frequency exact --memory 1GB",
        "take --frequency imaginary"
    )]
    public void AWrongCallIsRefusedByName(string geometry, string flags, string words) =>
        Call.Gft(["gw", folder.With("m.xyz", geometry), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]).IsRefused(words);
}
