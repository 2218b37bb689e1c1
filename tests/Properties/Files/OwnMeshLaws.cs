using Gf.Typed.IO;

namespace Gf.Typed.Tests.Files;

/// <summary>TRIQS fails on a whole list or dictionary if one member has the tag of a function and a mesh that TRIQS lacks.</summary>
public sealed class OwnMeshLaws : IDisposable
{
    private static readonly Ir<Fermion> Basis = new(5, 2, 1e-6);
    private static readonly BrillouinZone Zone = new(BravaisLattice.Square, 2);

    private readonly TemporaryFolder folder = new();

    private string Name => folder["a.h5"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TriqsSeesATagOnlyOnWhatItCanBuild()
    {
        var line = new KPath(BravaisLattice.Square, "G X", 3);
        IMesh[] lacking = [Basis, Basis.Times, new Chebyshev<Boson>(5, 3), Zone.Shifted((0.5, 0.5)), line];
        IMesh[] known = [new Matsubara<Fermion>(5, 2), new Legendre<Fermion>(5, 3), new Dlr<Fermion>(5, 2, 1e-6), Zone];
        foreach (IMesh mesh in (IMesh[])[.. lacking, .. known])
        {
            IGf g = Untyped.Function(mesh, 1, 1, new Complex[mesh.Size]);
            IGf product = Untyped.Function(Untyped.Product([Zone, mesh]), 1, 1, new Complex[Zone.Size * mesh.Size]);
            Archive.Write(Name, "all", new object[] { g, product, Blocks.Of(("up", g)) }, replace: true).ThrowIfFail();

            string[] paths = ["all/0", "all/1", "all/2", "all/2/up"];
            string?[] tags = ["Gf", "Gf", "BlockGf", "Gf"];
            Assert.Equal(known.Contains(mesh) ? tags : new string?[4], paths.Select(path => Attribute(path, "Format")));
            Assert.Equal(tags, paths.Select(path => Archive.Browse(Name, path).ThrowIfFail()[0].Tag));
            Assert.Equal([g, product, g], paths.Where(path => path != "all/2").Select(path => Archive.Read<IGf>(Name, path).ThrowIfFail()));
        }
    }

    [Fact]
    public void OnlyAFunctionThatTriqsLacksIsOfVersion2()
    {
        GfFile.Write(Name, Pattern(Basis), "ir").ThrowIfFail();
        GfFile.Write(Name, 2 * Pattern(Basis), "ir").ThrowIfFail();
        GfFile.Write(Name, Pattern(Zone), "zone").ThrowIfFail();
        Assert.Equal(["1", "2", "1"], ((string[])["/", "ir", "zone"]).Select(path => Attribute(path, "gf_typed_version")));
        Assert.Equal(2 * Pattern(Basis), GfFile.Read<Ir<Fermion>>(Name, "ir").ThrowIfFail());
    }

    [Fact]
    public void CheckpointsAndCrystalsAreNotTakenForFunctions()
    {
        foreach (string file in (string[])[Places.Repository("tests/Cli/Stored/v1/checkpoint.h5"), Places.Crystal("shifted")])
        {
            Assert.Equal("group", Archive.Browse(file).ThrowIfFail()[0].Kind);
            Assert.Empty(GfFile.List(file).ThrowIfFail());
        }
    }

    /// <summary>The file is never written again.</summary>
    [Fact]
    public void TheStoredFileOfVersion2Opens()
    {
        string file = Places.Repository("tests/Cli/Stored/v2/own_meshes.h5");
        Assert.Equal(Pattern(Basis), GfFile.Read<Ir<Fermion>>(file, "ir").ThrowIfFail());
        Assert.Equal(Blocks.Of(("up", Pattern(Basis.Times))), GfFile.ReadBlocks<SparseTime<Fermion>>(file, "blocks").ThrowIfFail());
    }

    private static Gf<TMesh> Pattern<TMesh>(TMesh mesh)
        where TMesh : IMesh => mesh.Tabulate(i => Matrix.Create(2, 2, (a, b) => new Complex(i + 0.5 * a, 0.25 * b)));

    private string? Attribute(string path, string name) =>
        Archive.Reading(Name, path, node => new[] { node.TextAttribute(name) }).ThrowIfFail()[0];
}
