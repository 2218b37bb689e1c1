using System.Text.Json.Nodes;
using Gf.Typed.Electronic;
using Gf.Typed.IO;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests;

/// <summary>Two GW runs of Green, one in each layout, against every value of green.json.</summary>
public sealed class GreenRunTests
{
    private static readonly Dictionary<string, Lazy<GreenRun>> Runs = new()
    {
        ["current"] = new(() => Read("h2_gw", "green-grids/ir_1e4.h5")),
        ["legacy"] = new(() => Read("h2_gw_legacy", "green-mbtools/ir_1e4_legacy.h5")),
    };

    public static TheoryData<string> Names => ReferenceCase.Names("green.json", "");

    [CorpusTheory]
    [MemberData(nameof(Names))]
    public void TheAnalysisIsThatOfPesto(string name)
    {
        JsonNode reference = ReferenceCase.Named("green.json", name);
        string layout = name.Split('/')[0];
        double[] actual = [.. Flat(Calculated(Runs[layout].Value, reference["input"]!, layout))],
            expected = [.. Flat(reference["expected"]!)];
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected, (value, i) => Near.Equal(value, actual[i], reference["tolerance"]!["abs"].Real()));
    }

    [CorpusFact]
    public void FilesOfDifferentRunsAreRefused()
    {
        static string Of(string name) => Places.Corpus($"green-mbtools/{name}.h5");
        GreenRun.Read(Of("h2_gw_sim"), Of("h2_gw_legacy_input"), Of("ir_1e4_legacy")).Fails(Cause.Unreadable, "input of another run");
        GreenRun.Read(Of("h2_gw_sim"), Of("h2_gw_input"), Of("ir_1e4_legacy")).Fails(Cause.Unreadable, "another grid");
    }

    private static GreenRun Read(string run, string grid) =>
        GreenRun
            .Read(Places.Corpus($"green-mbtools/{run}_sim.h5"), Places.Corpus($"green-mbtools/{run}_input.h5"), Places.Corpus(grid))
            .ThrowIfFail();

    private static object Calculated(GreenRun run, JsonNode input, string layout)
    {
        SpinChannel<BrillouinZone> up = run.Spins[0];
        int[] k = input["k"] is JsonArray list ? list.Each(each => (int)each) : [(int?)input["k"] ?? 0];
        OrbitalKind kind = (string?)input["basis"] == "sao" ? OrbitalKind.Symmetric : OrbitalKind.Molecular;
        var times = ImaginaryTime<Fermion>.Of(up.Basis.Beta, [0, .. up.Basis.Times.Points(), up.Basis.Beta]);
        Matrix[] At(Gf<BrillouinZone> f) => [.. k.Select(i => f[i])];
        object OnFrequencies(Gf<Product<BrillouinZone, SparseTime<Fermion>>> f) =>
            input["n"].Each(n => k.Select(i => f.AtFirst(i).AtIndex((int)n)));
        object Values(OrbitalKind of) => run.Spins.Select(spin => k.Select(i => spin.Orbitals(of)[i].Values));
        static IEnumerable<double> Moduli(Matrix m) => m.Elements.ToArray().Select((z, i) => i % 3 == 0 ? z.Real : z.Magnitude);

        // At the two ends the run stores G beside the basis.
        double ResidualInTime(SpinChannel<BrillouinZone> spin) =>
            Math.Max(
                (spin.Dyson().ToImaginaryTime() - spin.Green).MaxNorm(),
                (spin.Mesh.Tabulate(i => spin.Dyson().AtFirst(i).Density()) - spin.Density).MaxNorm()
            );
        double ResidualAtZero(int spin, int slot, int point) =>
            (
                run.Spins[spin].Dyson().AtFirst(point).AtTime(0)
                - GfFile
                    .Read<ImaginaryTime<Fermion>>(
                        Places.Corpus($"green-mbtools/h2_gw{(layout == "legacy" ? "_legacy" : "")}_sim.h5"),
                        Invariant($"iter{run.Iteration}/G_tau/spin{spin}_k{slot}")
                    )
                    .ThrowIfFail()[0]
            ).MaxNorm();

        return (string)input["function"]! switch
        {
            "header" => new[]
            {
                run.Iteration,
                run.Mu,
                up.Basis.Beta,
                run.Spins.Length,
                up.Fock.Rows,
                up.Mesh.Size,
                run.IrreduciblePoints,
                times.Size,
                up.Basis.Frequencies.Size,
            },
            "electron_count" => run.Electrons,
            "mulliken" => run.Spins.Select(spin => spin.Mulliken()),
            "fock" => At(up.Fock),
            "density_matrix" => At(up.Density),
            "gf_iw" => OnFrequencies(up.Green),
            "self_energy_iw" => OnFrequencies(up.SelfEnergy),
            "dyson_gf_tau" => input["tau_index"].Each(i => up.Dyson().AtFirst(k[0]).On(times)[(int)i]),
            "dyson_residual" => new[]
            {
                Math.Max(run.Spins.Max(ResidualInTime), ResidualAtZero(0, 0, 0)),
                run.Spins.Max(spin => spin.DysonResidual()),
            },
            "mo_energies" => Values(OrbitalKind.Molecular),
            "natural_occupations" => Values(OrbitalKind.Natural),
            "symmetric_orthogonalisation" when up.InBasis(OrbitalKind.Symmetric) is var sao => new[] { At(sao.Fock), At(sao.Density) },
            "canonical_orthogonalisation" when up.InBasis(OrbitalKind.Canonical, input["threshold"].Real()) is var cao => new object[]
            {
                k.Select(i => up.Orbitals(OrbitalKind.Canonical)[i].Values),
                At(cao.Fock).Select(Moduli),
                At(cao.Density).Select(Moduli),
            },
            "wannier_eigenvalues" => run.Spins.Select(spin =>
                spin.Interpolated(
                        new KPath(up.Mesh.Lattice, input["k_scaled"].Each(q => ("", new KPoint(q[0].Real(), q[1].Real(), q[2].Real()))), 3),
                        RealSpaceCells.Box
                    )
                    .ThrowIfFail()
                    .Orbitals(OrbitalKind.Molecular)
                    .Select(orbitals => orbitals.Values)
            ),
            "z_matsubara" => up.QuasiparticleWeights(kind)[k[0]],
            "z_real_axis" => up.RealAxisWeights(k[0], input["eta"].Real(), kind, input["omega"].Each(w => w.Real())).ThrowIfFail(),
            var other => throw new InvalidOperationException($"No formula for {other}."),
        };
    }

    private static IEnumerable<double> Flat(object value) =>
        value switch
        {
            double x => [x],
            Matrix m => m.Elements.ToArray().SelectMany(z => new[] { z.Real, z.Imaginary }),
            JsonValue number => [number.Real()],
            JsonObject members => members.SelectMany(member => Flat(member.Value!)),
            _ => ((System.Collections.IEnumerable)value).Cast<object>().SelectMany(Flat),
        };
}
