using System.Text.Json.Nodes;
using Gf.Typed.Embedding;
using Gf.Typed.IO;

namespace Gf.Typed.Benchmarks;

/// <summary>
/// The k-sums of SrVO3, from the archives in the folder that GFT_CORPUS names, and checked against dft_tools 3.2. Equal spins would be summed only
/// once, so spin down gets a difference in the last digit and both are summed, as by the peer.
/// </summary>
internal static class MaterialWorkloads
{
    private const double Faint = 1e-15;

    private static readonly string? Corpus = Environment.GetEnvironmentVariable("GFT_CORPUS");

    public static bool HasArchives => Corpus is { Length: > 0 } && File.Exists(Named("srvo3.h5"));

    public static JsonObject LocalGreen()
    {
        var zero = SelfEnergy.Of(0, new Matsubara<Fermion>(40, 1025).Tabulate(_ => Matrix.Zero(3, 3)));
        var lattice = Bands("srvo3.h5").With(Blocks.Of(("up", zero), ("down", zero))).ThrowIfFail() with { Field = Faint };
        return Checked(Measurement.Best(() => lattice.LocalGreen()[0]["up"][1025, 0, 0].Imaginary), -0.24256048662831164);
    }

    public static JsonObject DensityOfStates()
    {
        CorrelatedBands<RealFrequency> lattice = Correlated("srvo3_bands.h5") with { Eta = 0.01 };
        return Checked(
            Measurement.Best(() =>
                lattice.DensityOfStates().ThrowIfFail().Shells[0]["up"].Values.Trace().Values.ToArray().Sum(a => a.Real)
            ),
            80.19743242662422
        );
    }

    public static JsonObject Transport()
    {
        (CorrelatedBands<RealFrequency> lattice, var method) = (
            Correlated("srvo3.h5"),
            new Transport { Window = (-0.3, 0.3), Frequencies = [0, 0.02] }
        );
        return Checked(
            Measurement.Best(() => method.Solve(lattice).ThrowIfFail().Values["xx"].Sum(row => row.Sum())),
            0.030427706931874552
        );
    }

    private static string Named(string file) => Path.Combine(Corpus!, "dft_tools", file);

    private static ProjectedBands Bands(string file) => DftArchive.Read(Named(file)).ThrowIfFail();

    private static CorrelatedBands<RealFrequency> Correlated(string file) =>
        StoredSelfEnergy.Read([Named("srvo3_sigma_w.h5")]).Bind(sigma => sigma.On<RealFrequency>(Bands(file))).ThrowIfFail() with
        {
            Field = Faint,
        };

    private static JsonObject Checked((double Seconds, double Found) run, double expected) =>
        Measurement.Report(run.Seconds, ("differenceFromPeer", Math.Abs(run.Found / expected - 1), 1e-8));
}
