using System.Text.Json.Nodes;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

/// <summary>Archives that other programs wrote.</summary>
public sealed class ArchiveTests
{
    /// <summary>The manifest was made with h5py.</summary>
    [CorpusFact]
    public void EveryArchiveAgreesWithTheManifest()
    {
        int read = 0;
        foreach (
            JsonNode entry in JsonNode
                .Parse(File.ReadAllText(Places.Corpus("manifest.json")))!["files"]
                .Each(entry => entry)
                .Where(entry => (string)entry["format"]! is "triqs" or "green")
        )
        {
            string file = Places.Corpus((string)entry["file"]!);
            ImmutableArray<FunctionInfo> listed = GfFile.List(file).ThrowIfFail();
            Assert.Equal((int)entry["function_count"]!, listed.Length);
            foreach (JsonNode expected in entry["functions"].Each(function => function))
            {
                FunctionInfo info = listed.Single(f => f.Path == (string)expected["path"]! && f.Block == (string?)expected["block"]);
                Assert.Equal(
                    expected["mesh"]
                        .Each(m =>
                            ((string)m["kind"]!, (int)m["size"]!, (double?)m["beta"], (string?)m["statistic"], (bool?)m["positive_only"])
                        ),
                    info.Mesh.Select(m => (m.Kind, m.Size, m.Beta, m.Statistic?.ToString().ToLowerInvariant(), m.PositiveOnly))
                );
                Assert.Equal(expected["target"].Each(length => (int)length), info.Target.ToArray());
                Near.Equal(expected["norm"].Real(), info.Norm!.Value, 1e-12 * info.Norm.Value);

                // A function of Green comes as a block for each spin and k.
                ImmutableArray<StoredFunction> stored = GfFile.ReadStored(file, info.Path, info.Block).ThrowIfFail();
                int blockAxes = (string)entry["format"]! == "green" ? 2 : 0;
                Assert.Equal(info.Target.Take(blockAxes).Aggregate(1, (a, b) => a * b), stored.Length);
                Assert.Equal(info.Target.Skip(blockAxes), stored[0].Describe().Target.ToArray());
                Assert.Equal(expected["first"].Pair(), stored[0].Function.Values[0]);
                Assert.Equal(expected["last"].Pair(), stored[^1].Function.Values[^1]);
                read++;
            }
        }
        Assert.InRange(read, 110, int.MaxValue);
    }

    [CorpusFact]
    public void AnOldTailIsThatOfItsFunction()
    {
        string file = Places.Corpus("triqs/v1_imfreq_refreq.h5");
        (Tail stored, Tail fitted) = (
            Archive.Read<Tail>(file, "g1/singularity").ThrowIfFail(),
            GfFile.Read<Matsubara<Fermion>>(file, "g1").ThrowIfFail().FitTail()
        );
        Near.Equal(Matrix.Identity(2), stored.Moment(1), 1e-14);
        Assert.All([0, 1, 2], k => Near.Equal(fitted.Moment(k), stored.Moment(k), 1e-6));
    }

    [CorpusFact]
    public void ListsDictsAndHistogramsRead()
    {
        string som = Places.Corpus("som/fermion_result.h5");
        Histogram[] histograms = Archive.Read<Histogram[]>(som, "histograms").ThrowIfFail();
        Assert.Equal([100, 100], histograms.Select(histogram => histogram.Counts.Length));
        Assert.All(histograms, histogram => Assert.Equal(histogram.Inside, histogram.Counts.Sum()));
        Assert.Equal(1000L, Archive.Read<ImmutableDictionary<string, object>>(som, "acc_params").ThrowIfFail()["l"]);
        var shells = Archive
            .Read<ImmutableDictionary<string, int>[]>(Places.Corpus("dft_tools/srvo3.h5"), "dft_input/corr_shells")
            .ThrowIfFail();
        Assert.Equal((2, 3), (shells[0]["l"], shells[0]["dim"]));
    }

    [CorpusFact]
    public void TheTextSelfEnergyOfDftToolsIsThatOfItsArchive()
    {
        var text = GfFile.Read<RealFrequency>(Places.Corpus("dft_tools/srvo3_sigma_up_{i}.dat")).ThrowIfFail();
        var blocks = GfFile
            .ReadBlocks<RealFrequency>(Places.Corpus("dft_tools/srvo3_sigma_w.h5"), "dmft_transp_input/Sigma_w")
            .ThrowIfFail();
        Assert.All([0, 1, 2], a => Near.Equal(blocks[Invariant($"up_{a}")], text.Element(a, a), 1e-14));
    }

    [CorpusFact]
    public void TheNamesOfOrbitalsAreKeptThroughAnArchive()
    {
        using var scratch = new TemporaryFolder();
        StoredFunction read = GfFile.ReadStored(Places.Corpus("triqs/v1_imfreq_refreq.h5"), "g1").ThrowIfFail().Single();
        Assert.Equal<string>(["eg1", "eg2"], read.IndexNames);
        GfFile.Write(scratch["g.h5"], [read with { IndexNames = ["x², y²", "100%"] }]).ThrowIfFail();
        Assert.Equal<string>(["x², y²", "100%"], GfFile.ReadStored(scratch["g.h5"]).ThrowIfFail().Single().IndexNames);
    }

    [CorpusFact]
    public void TimesAtBinCentresStayThere()
    {
        var g = GfFile.Read<ImaginaryTime<Fermion>>(Places.Corpus("cthyb/v1_half_bins_ed.h5"), "dn-0").ThrowIfFail();
        Near.Equal(5.0 / 10_001, g.Mesh[0], 1e-18);
        Near.Zero(g.CheckSumRule().Deviation, 1e-6);
    }

    [CorpusFact]
    public void OurTransformAgreesWithTheOneInTheArchive()
    {
        string file = Places.Corpus("som/boson_three_meshes_input.h5");
        var chi = GfFile.Read<Matsubara<Boson>>(file, "chi_iw").ThrowIfFail();
        Near.Equal(chi, GfFile.Read<ImaginaryTime<Boson>>(file, "chi_tau").ThrowIfFail().ToMatsubara(chi.Mesh.Count), 1e-3 * chi.MaxNorm());
    }

    /// <summary>Other number types, a compound, a flat 3.2 mesh, NaN, and the stale index that hides children from PureHDF.</summary>
    [H5pyFact]
    public void UnusualButValidArchivesRead()
    {
        using var folder = new TemporaryFolder();
        H5pyFactAttribute.Run(
            $$"""
            with h5py.File(r'{{folder["a.h5"]}}', 'w') as f:
                for name, data in [('compound', numpy.array([1 + 2j, 3])), ('narrow', numpy.float32([1, 3])), ('broken', [1, numpy.nan])]:
                    g = f.create_group('run/' + name)
                    g.attrs['Format'], g['data'] = 'Gf', data
                    g.create_group('mesh').attrs['Format'] = numpy.bytes_('MeshImTime')
                    g['mesh/beta'], g['mesh/statistic'], g['mesh/n_tau'] = numpy.int64(7), 'B', numpy.uint8(2)
            with h5py.File(r'{{folder["a.h5"]}}', 'a') as f:
                f.copy('run/narrow', 'run/\u03c7')
                f['run'].create_group('\u00e9')
            """
        );
        var mesh = new ImaginaryTime<Boson>(7, 2);
        Assert.Equal(mesh.WithValues([new(1, 2), 3]), GfFile.Read<ImaginaryTime<Boson>>(folder["a.h5"], "run/compound").ThrowIfFail());
        Assert.Equal(mesh.WithValues([1, 3]), GfFile.Read<ImaginaryTime<Boson>>(folder["a.h5"], "run/χ").ThrowIfFail());
        GfFile.ReadStored(folder["a.h5"], "run/broken").Fails(Cause.Unreadable, "/run/broken/data", "NaN", "position 1");
    }
}
