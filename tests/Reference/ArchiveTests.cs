using System.Text.Json.Nodes;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

/// <summary>Archives that other programs wrote.</summary>
public sealed class ArchiveTests
{
    /// <summary>The manifest was made with h5py.</summary>
    [CorpusFact]
    public void EveryTriqsFileAgreesWithTheManifest()
    {
        int read = 0;
        foreach (
            JsonNode entry in JsonNode
                .Parse(File.ReadAllText(Places.Corpus("manifest.json")))!["files"]
                .Each(entry => entry)
                .Where(entry => (string)entry["format"]! == "triqs")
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

                var stored = GfFile.ReadStored(file, info.Path, info.Block);
                Assert.Equal(info.Target.ToArray(), stored.ThrowIfFail()[0].Describe().Target.ToArray());
                Assert.Equal(expected["first"].Pair(), stored.ThrowIfFail()[0].Function.Values[0]);
                Assert.Equal(expected["last"].Pair(), stored.ThrowIfFail()[0].Function.Values[^1]);
                read++;
            }
        }
        Assert.InRange(read, 110, int.MaxValue);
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
        Assert.True(
            H5pyFactAttribute.Runs(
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
            )
        );
        var mesh = new ImaginaryTime<Boson>(7, 2);
        Assert.Equal(mesh.WithValues([new(1, 2), 3]), GfFile.Read<ImaginaryTime<Boson>>(folder["a.h5"], "run/compound").ThrowIfFail());
        Assert.Equal(mesh.WithValues([1, 3]), GfFile.Read<ImaginaryTime<Boson>>(folder["a.h5"], "run/χ").ThrowIfFail());
        GfFile.ReadStored(folder["a.h5"], "run/broken").Fails(Cause.Unreadable, "/run/broken/data", "NaN", "position 1");
    }
}
