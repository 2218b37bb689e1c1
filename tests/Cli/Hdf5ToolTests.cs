using System.Diagnostics;
using Gf.Typed.IO;
using Gf.Typed.Molecules;

namespace Gf.Typed.Tests;

/// <summary>The tools of the HDF5 library dump, repack and compare every kind of archive that we write.</summary>
public sealed class Hdf5ToolTests : IDisposable
{
    private static readonly string[] ToolFolders = (Environment.GetEnvironmentVariable("GFT_HDF5_TOOLS") ?? "").Split(
        Path.PathSeparator,
        StringSplitOptions.RemoveEmptyEntries
    );

    private readonly TemporaryFolder folder = new();

    public Hdf5ToolTests()
    {
        folder.CopyFrom("tests/Cli/Stored/v1");
        File.Copy(Places.Repository("examples/data/water.xyz"), folder["water.xyz"]);
    }

    public void Dispose() => folder.Dispose();

    [ToolFact]
    [Trait("Speed", "Slow")]
    public void TheOutputOfEveryCommandIsRepacked()
    {
        (string simulation, string input, string grid) = new BathCrystal(new Random(1)).Save(folder);
        string[] commands =
        [
            "lattice bethe --beta 10 -o new_lattice.h5",
            "convert g.dat new_dlr.h5 --to dlr",
            "continue g.dat --method som --solutions 4 --noise 1e-3 --pool new_pool.h5 -o new_spectrum.h5",
            "cpa --lattice bethe --energies=-0.5,0.5 --concentrations=0.3,0.7 --hopping=1,0.3,0.3,1.2 -o new_alloy.h5",
            "gw water.xyz --basis sto-3g --start hf --method scgw --beta 50 --checkpoint new_cycles.h5 -o new_gw.h5",
            $"green {simulation} --input {input} --grid {grid} -o new_green.h5",
            "impurity impurity.toml --cycles 200 -o new_impurity.h5",
            "dmft dmft.toml --checkpoint new_loop.h5 -o new_dmft.h5",
            "analyze dos dmft.toml --points 5 -o new_analysis.h5",
            "analyze bands dmft.toml --points 5 --k-path G,X --k-points 3 -o new_analysis.h5",
            "analyze charges dmft.toml -o new_analysis.h5",
            "analyze transport dmft.toml --beta 5 --step 0.1 --eta 0.2 -o new_analysis.h5",
        ];
        foreach (string command in commands)
        {
            Call call = Call.Of("gft", folder.Root, command.Split(' '));
            Assert.True(call.Status == 0, $"{command}: {call.Error}");
        }
        string[] written = Directory.GetFiles(folder.Root, "new_*.h5");
        Assert.Equal(12, written.Length);
        Assert.All(written, AssertRepacked);
    }

    [ToolFact]
    public void WhatOnlyTheLibraryWritesIsRepacked()
    {
        string file = folder["new.h5"];
        Dictionary<string, object> values = new()
        {
            ["functions"] = Archive.Read<object>(folder["functions.h5"], "/").ThrowIfFail(),
            ["two particles"] = Archive.Read<object>(folder["two_particle.h5"], "/").ThrowIfFail(),
            ["texts"] = (string[])["", "χ₀", new('x', 100_000)],
            ["many"] = Enumerable.Range(0, 500).Select(i => Invariant($"text {i}")).ToArray(),
            ["flag"] = true,
            ["nothing"] = Array.Empty<double>(),
            ["around the limit of a header"] = Enumerable.Range(8185, 10).Select(length => new double[length]).ToArray(),
        };
        Archive.Write(file, "all", values).ThrowIfFail();
        MolecularBasis hydrogen = new Molecule([Atom.InBohr("H", 0, 0, 0), Atom.InBohr("H", 0, 0, 1.4)]).InBasis("sto-3g").ThrowIfFail();
        PyscfIntegrals.Write(file, PyscfIntegrals.Read(folder["j3c.h5"], hydrogen).ThrowIfFail()).ThrowIfFail();
        AssertRepacked(file);
    }

    /// <summary>One archive is the HDF5 library's. In the others, of release 1.0, adding mends the strings that h5repack rejects.</summary>
    [ToolFact]
    public void ArchivesThatWereAddedToAreRepacked()
    {
        Assert.Equal(0, Tool(ToolFolders[0], "h5repack", folder["j3c.h5"], folder["foreign.h5"]).Status);
        bool StringIsNeverFilled() =>
            Tool(ToolFolders[0], "h5dump", "--properties", "--dataset=/som_pools/0/kind", folder["pools.h5"])
                .Output.Contains("H5D_FILL_TIME_NEVER", StringComparison.Ordinal);
        Assert.True(StringIsNeverFilled());
        foreach (string name in (string[])["foreign.h5", "dmft.h5", "analysis.h5", "pools.h5"])
        {
            Archive.Write(folder[name], "notes/author", "someone").ThrowIfFail();
            AssertRepacked(folder[name]);
        }
        Assert.False(StringIsNeverFilled());
    }

    private static Call Tool(string tools, string name, params string[] arguments)
    {
        using Process process = Call.Started(new(Path.Combine(tools, name), arguments));
        return Call.Of(process);
    }

    private static double?[] Norms(string file) => [.. GfFile.List(file).ThrowIfFail().Select(each => each.Norm)];

    /// <summary>The copy is in the library's newest format, and we read from it what we read from our own file.</summary>
    private void AssertRepacked(string file)
    {
        string copy = folder["repacked.hdf5"];
        foreach (string tools in ToolFolders)
        {
            void Passes(string name, params string[] arguments)
            {
                Call call = Tool(tools, name, arguments);
                Assert.True(call is { Status: 0, Error: "" }, $"{tools}/{name} on {file}: {call.Error}");
            }
            Passes("h5dump", file);
            Passes("h5repack", file, copy);
            Passes("h5diff", file, copy);
            Passes("h5repack", "--latest", file, copy);
            Assert.Equal(Archive.Browse(file).ThrowIfFail().ToArray(), Archive.Browse(copy).ThrowIfFail().ToArray());
            Assert.Equal(Norms(file), Norms(copy));
        }
    }

    private sealed class ToolFactAttribute : FactAttribute
    {
        public ToolFactAttribute() => Skip = ToolFolders.Length == 0 ? "GFT_HDF5_TOOLS names no folder with h5repack." : null;
    }
}
