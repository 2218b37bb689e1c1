using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

public sealed class MaterialTests : IDisposable
{
    private const string Square = """
        beta = 10
        U = 1
        electrons = 0.8
        frequencies = 256
        solver.method = "ipt"
        [lattice]
        bravais = "square"
        hoppings = [0.25, -0.05]
        k = 12
        """;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    [Trait("Speed", "Slow")]
    public void AModelGoesFromTheLoopToItsSpectraAndConductivity()
    {
        string model = folder.With("square.toml", Square);
        JsonNode loop = Call.Gft("dmft", model, "-o", folder["out.h5"], "--json").Json;
        JsonNode Analysed(params string[] flags) =>
            Call.Gft(["analyze", flags[0], model, "--sigma", folder["out.h5"], "--json", .. flags[1..]]).Json;
        Assert.True((bool)loop["converged"]!);
        Near.Zero(loop["occupations"]!["down"]![0].Real() - 0.4, 1e-6);

        JsonNode charges = Analysed("charges");
        Assert.Equal(loop["mu"].Real(), charges["mu"].Real());
        Near.Zero(charges["electrons"].Real() - 0.8, 1e-5);

        JsonNode dos = Analysed("dos", "--eta", "0.02", "--text", folder["text"], "--plot", folder["dos.svg"]);
        (double[] omega, double[] a) = (Call.Numbers(dos["omega"]), Call.Numbers(dos["total"]!["up"]));
        Near.Zero((omega[1] - omega[0]) * a.Select((x, i) => x * Fermi.Function(omega[i], 10)).Sum() - 0.4, 0.01);
        Assert.Equal("up_0", (string)dos["continuation"]![0]!["block"]!);
        Assert.Equal(a, Columns(folder["text/DOS_wann_up_proj0.dat"]).Select(row => row[1]), (x, y) => Math.Abs(x - y) < 1e-12);

        JsonNode bands = Analysed(
            "bands",
            "--k-path",
            "G,X,M",
            "--k-points",
            "9",
            "--shift",
            "10",
            "--points",
            "50",
            "--text",
            folder["text"],
            "--plot",
            folder["bands.svg"],
            "-o",
            folder["all.h5"]
        );
        Assert.Equal([8, bands["omega"]![49].Real(), bands["a"]!["down"]![8]![49].Real()], Columns(folder["text/Akw_down.dat"])[^1]);
        Near.Zero(Columns(folder["text/ham.dat"])[0][1] + 0.8, 1e-12);
        Assert.Contains(">Γ<", File.ReadAllText(folder["bands.svg"]), StringComparison.Ordinal);

        JsonNode transport = Analysed("transport", "--directions", "xx,yy", "--frequencies=0,0.5", "-o", folder["all.h5"]);
        Assert.Equal(
            Call.Numbers(transport["conductivity"]!["xx"]),
            Archive.Read<double[]>(folder["all.h5"], "/transp_output/optic_cond/yy").ThrowIfFail(),
            (x, y) => x > 0 && Math.Abs(x / y - 1) < 1e-9
        );
        Call.Gft("analyze", "transport", model, "--sigma", folder["out.h5"], "--beta", "40").IsRefused("beta 10", "--beta is 40");
        Call.Gft("analyze", "dos", Places.Repository("examples/data/srvo3.toml"), "--sigma", folder["out.h5"], "--beta", "10")
            .IsRefused("up (1x1)", "up (3x3)");
        Call.Gft("dmft", model, "-o", folder["out.h5"]).IsRefused("already holds");
        Assert.Equal(0, Call.Gft("dmft", model, "-o", folder["out.h5"], "--output-group", "again").Status);
        Assert.Equal(loop["mu"].Real(), Analysed("charges", "--path", "/again")["mu"].Real());
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void AKilledRunResumes()
    {
        string[] call =
        [
            "dmft",
            folder.With("bethe.toml", "beta = 20\nU = 2\nelectrons = 0.9\nfrequencies = 256\nlattice.name = 'bethe'"),
            "--cycles",
            "6000",
            "--json",
        ];
        using (
            var run = Process.Start(
                new ProcessStartInfo(
                    "dotnet",
                    [Path.Combine(AppContext.BaseDirectory, "gft.dll"), .. call, "--checkpoint", folder["loop.h5"]]
                )
                {
                    RedirectStandardError = true,
                }
            )!
        )
        {
            while (
                !run.HasExited
                && !(
                    File.Exists(folder["loop.h5"]) && CheckpointFile.Read(folder["loop.h5"]).Map(kept => kept.Iterations > 1).IfFail(false)
                )
            )
                Thread.Sleep(20);
            run.Kill();
            run.WaitForExit();
        }
        int before = CheckpointFile.Read(folder["loop.h5"]).ThrowIfFail().Iterations;
        JsonNode resumed = Call.Gft([.. call, "--checkpoint", folder["loop.h5"]]).Json;
        Assert.Equal(Call.Gft(call).Json.ToJsonString(), resumed.ToJsonString());
        Assert.InRange(before, 2, resumed["residuals"]!.AsArray().Count - 1);
        Assert.Equal(1, Call.Gft([.. call, "--iterations", "1"]).Status);
    }

    [Fact]
    public void ATableOfBothSpinsIsTakenAsThatAndSaysSo()
    {
        string table = Places.Data("faults/tables/sigma_up_down.dat");
        JsonNode dos = Call.Gft("analyze", "dos", Places.Data("faults/tables/square.toml"), "--sigma", table, "--mu", "0.5", "--json").Json;
        Assert.Contains("2 blocks are the spins", (string)dos["readAs"]!, StringComparison.Ordinal);

        // The first row has Sigma(-3) = 0.56 - 0.03i, and the band is -0.5 (cos x + cos y) on 8 x 8 points.
        double[] cosines = [.. Enumerable.Range(0, 8).Select(i => Math.Cos(i * Math.PI / 4))];
        IEnumerable<Complex> green = from x in cosines from y in cosines select 1 / new Complex(-3 + 0.5 - 0.56 + 0.5 * (x + y), 0.04);
        Near.Zero(dos["total"]!["down"]![0].Real() + green.Average(g => g.Imaginary) / Math.PI, 1e-12);
    }

    [Fact]
    public void TransportSaysWhatAWannierModelLacks()
    {
        string model = Places.Data("faults/models/two_sites.toml");
        Call call = Call.Gft("analyze", "transport", model, "--k", "2", "--mu", "0", "--eta", "0.1", "--step", "0.05", "--json");
        Assert.Contains("lattice.positions", call.Error, StringComparison.Ordinal);
        Assert.Contains("cell as given; no positions", (string)call.Json["wannier90"]![0]!["readAs"]!, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("name = 'square'\nconcentrations = [0.5, 0.5]\nenergies = [0, -0.5]\ninteraction_scales = [0, 1]", 2)]
    [InlineData("name = 'sc'\norbitals = 2", 2)]
    [InlineData("bravais = 'square'\nhoppings = [0.25]\nk = [4, 8]\ncluster = [[2, 0], [0, 1]]", 2)]
    [InlineData("wannier = 'srvo3_hr.dat'\nwannier_down = 'srvo3_hr.dat'\nk = 4\nshells = [1, 2]", 3)]
    [InlineData("wannier = 'srvo3_hr.dat'\ninp = 'srvo3.inp'", 3)]
    [Trait("Speed", "Slow")]
    public void EveryKindOfLatticeIsRead(string lattice, int orbitals)
    {
        File.Copy(Places.Repository("examples/data/srvo3_hr.dat"), folder["srvo3_hr.dat"]);
        folder.With("srvo3.inp", "0 4 4 4\n3.0\n1\n0 0 2 3 0 0\n");
        JsonNode result = Call.Gft(
            "dmft",
            folder.With("m.toml", $"beta = 2\nU = 1\nfrequencies = 128\nsolver.method = 'hubbard-i'\n[lattice]\n{lattice}"),
            "--json"
        ).Json;
        Assert.Equal(orbitals, result["occupations"]!["up"]!.AsArray().Count);
        Near.Zero(2 * Call.Numbers(result["occupations"]!["up"]).Average() - 1, 1e-4);
    }

    [Theory]
    [InlineData("k = 12", "", "lattice.k is missing")]
    [InlineData("k = 12", "k = 12\nname = 'bethe'", "does not go with")]
    [InlineData("k = 12", "k = [2, 2, 2, 2]", "m.toml")]
    [InlineData("electrons = 0.8", "electrons = 2.5", "2 states")]
    [InlineData("electrons = 0.8", "electrons = 0.8\nmu = 0", "mu does not go with electrons")]
    [InlineData("electrons = 0.8", "double_counting = 'lda'", "\"fll\"")]
    [InlineData("electrons = 0.8", "loop.mixing = 2", "Mixing")]
    public void AWrongModelIsRefused(string right, string wrong, string words) =>
        Call.Gft("dmft", folder.With("m.toml", Square.Replace(right, wrong, StringComparison.Ordinal))).IsRefused("m.toml", words);

    [Theory]
    [InlineData("name = 'sqare'", "none of the lattices")]
    [InlineData("name = 'bethez'", "needs coordination")]
    [InlineData("name = 'square'\ncoordination = 4", "belongs to the Bethe lattice")]
    public void AWrongModelLatticeIsRefused(string lattice, string words) =>
        Call.Gft("dmft", folder.With("m.toml", "beta = 5\nU = 1\n[lattice]\n" + lattice)).IsRefused("lattice.name", words);

    [CorpusFact]
    public void TheReferenceTransportIsMetFromAnArchiveAndFromText()
    {
        string[] common =
        [
            "analyze",
            "transport",
            Corpus("srvo3.h5"),
            "--beta",
            "40",
            "--directions",
            "xx",
            "--window=-0.3,0.3",
            "--frequencies=0,0.02",
            "--json",
        ];
        double potential = Archive.Read<Matrix>(Corpus("srvo3_sigma_w.h5"), "/dmft_transp_input/dc_imp/0/up").ThrowIfFail()[0, 0].Real;
        foreach (
            string[] sigma in new string[][]
            {
                ["--sigma", Corpus("srvo3_sigma_w.h5")],
                [
                    "--sigma",
                    .. Enumerable.Range(0, 3).Select(a => Corpus($"srvo3_sigma_up_{a}.dat")),
                    "--mu=-0.4287022336934672",
                    "--double-counting",
                    Invariant($"{potential:R}"),
                ],
            }
        )
        {
            JsonNode found = Call.Gft([.. common, .. sigma]).Json;
            Assert.Equal(
                [0.029263520639569593, 0.012863679396110494, -717.1949650722714, 0.103421397217663],
                [.. Call.Numbers(found["conductivity"]!["xx"]), found["seebeck"]!["xx"].Real(), found["thermalConductivity"]!["xx"].Real()],
                (a, b) => Math.Abs(a - b) < 1e-8
            );
        }
        Call.Gft([.. common[..^3], "--window=-1.5,1", "--sigma", Corpus("srvo3_sigma_w.h5")]).IsRefused("-1.5 to 1", "from -1 to 1");
        Call.Gft("analyze", "dos", Corpus("srvo3_spin_orbit.h5"), "--sigma", Corpus("srvo3_sigma_w.h5"))
            .IsRefused("for 1 shells", "have 2");
        Call.Gft("analyze", "charges", Corpus("srvo3.h5"), "--sigma", Corpus("srvo3_sigma_w.h5")).IsRefused("RealFrequency", "Matsubara");
        Call.Gft("analyze", "bands", Corpus("srvo3.h5")).IsRefused("dft_bands_input");
        Call.Gft("analyze", "dos", Corpus("ref_gloc.h5")).IsRefused("dft_input");
    }

    private static string Corpus(string file) => Places.Corpus("dft_tools/" + file);

    private static double[][] Columns(string file) =>
        [
            .. File.ReadLines(file)
                .Where(line => line != "")
                .Select(line => line.Split(' ').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()),
        ];
}
