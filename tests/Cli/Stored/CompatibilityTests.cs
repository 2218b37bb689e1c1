using System.Globalization;
using System.Text.Json.Nodes;
using Gf.Typed.IO;
using Gf.Typed.Molecules;

namespace Gf.Typed.Tests;

/// <summary>
/// What version 1 of each format looks like. The files are never written again: a change of format gets a folder of its own, and these must still open whole.
/// </summary>
public sealed class CompatibilityTests : IDisposable
{
    private static readonly Matsubara<Fermion> Half = new(5, 3, positiveOnly: true);

    private readonly TemporaryFolder folder = new();

    public CompatibilityTests() => folder.CopyFrom("tests/Cli/Stored/v1");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void FunctionsKeepTheirMeshesAndValues()
    {
        (var ir, BrillouinZone zone) = (new Ir<Fermion>(5, 2, 1e-6), new BrillouinZone(BravaisLattice.Square, 2).Shifted((0.5, 0.5)));
        void Holds<TMesh>(string path, TMesh mesh)
            where TMesh : IMesh => Assert.Equal(Pattern(mesh), GfFile.Read<TMesh>(folder["functions.h5"], path).ThrowIfFail());
        Holds("bosons", new Matsubara<Boson>(5, 2));
        Holds("times", new ImaginaryTime<Fermion>(5, 4));
        Holds("real", new RealFrequency(-1, 2, 4));
        Holds("real_times", new RealTime(0, 1, 3));
        Holds("legendre", new Legendre<Fermion>(5, 3));
        Holds("chebyshev", new Chebyshev<Boson>(5, 3));
        Holds("ir", ir);
        Holds("ir_times", ir.Times);
        Holds("zone", zone);
        Holds("cells", zone.RealSpace);
        Holds("path", new KPath(BravaisLattice.Square, "G X", 3));
        Holds("product", zone.By(ir.Frequencies));

        // A DLR keeps the poles that it was written with.
        Gf<Dlr<Fermion>> dlr = GfFile.Read<Dlr<Fermion>>(folder["functions.h5"], "dlr").ThrowIfFail();
        Assert.Equal((5, 2, Pattern(dlr.Mesh)), (dlr.Mesh.Beta, dlr.Mesh.OmegaMax, dlr));
    }

    [Theory]
    [InlineData("functions.h5", "half")]
    [InlineData("half.dat", null)]
    [InlineData("half.csv", null)]
    public void ErrorBarsAndHalfMeshesComeBack(string file, string? path)
    {
        StoredFunction stored = GfFile.ReadStored(folder[file], path).ThrowIfFail().Single();
        Assert.Equal(Pattern(Half), stored.Function);
        Assert.Equal(Half.Tabulate(_ => Matrix.Create(2, 2, (_, _) => new Complex(0.125, 0.5))), stored.Errors);
    }

    [Fact]
    public void AMonteCarloRunGivesItsResultAgain() =>
        Near.Zero(Gft("impurity impurity.toml --resume impurity.h5 --cycles 0")["order"].Real() - 1.6128489735414193, 1e-12);

    [Fact]
    public void APoolOfSolutionsGoesOn()
    {
        Gft("continue g.dat --method som --solutions 4 --noise 1e-3 --seed 9 --pool pools.h5");
        Continuation.SolutionPool pool = Archive.Read<Continuation.SolutionPool[]>(folder["pools.h5"], "/som_pools").ThrowIfFail().Single();
        Assert.Equal([0, 0, 0, 9], pool.Solutions.Select(one => one.Seed));
        Assert.Contains(0.0006551060536613209, pool.Solutions.Select(one => one.ChiSquared));
    }

    [Fact]
    public void ACheckpointResumesAndTheResultOfALoopIsAnalysed()
    {
        Assert.Equal(2, CheckpointFile.Read(folder["checkpoint.h5"]).ThrowIfFail().Iterations);
        Near.Zero(Gft("dmft dmft.toml --checkpoint checkpoint.h5")["mu"].Real() - 0.1740466750984572, 1e-6);
        JsonNode charges = Gft("analyze charges dmft.toml --sigma dmft.h5");
        Assert.Equal(0.1740466750984572, charges["mu"].Real());
        Near.Zero(charges["electrons"].Real() - 0.8, 1e-6);
    }

    [Fact]
    public void QuasiparticlesAreReadAndTheirTableKeepsItsColumns()
    {
        Near.Zero(
            Archive.Read<double[]>(folder["gw.h5"], "/gw/states/energy").ThrowIfFail().Single() * MeanField.HartreeInEv + 8.999678609955982,
            1e-12
        );
        File.Copy(Places.Repository("examples/data/water.xyz"), folder["water.xyz"]);
        Gft("gw water.xyz --basis sto-3g --start hf --orbitals=4,4 -o new.csv");
        Assert.Equal(File.ReadLines(folder["states.csv"]).Take(2), File.ReadLines(folder["new.csv"]).Take(2));
    }

    [Fact]
    public void TheFormatsOfOtherProgramsAreReadAndWrittenAsBefore()
    {
        Assert.Equal(Pattern(Half), GfFile.Read<Matsubara<Fermion>>(folder["element_{i}_{j}.dat"]).ThrowIfFail());
        Assert.Equal(Pattern(new RealFrequency(-1, 2, 4)), CaratheodoryTables.ReadOutput(folder["caratheodory_out.txt"]).ThrowIfFail());
        CaratheodoryTables.WriteInput(folder["new.txt"], Pattern(Half)).ThrowIfFail();
        Assert.Equal(File.ReadLines(folder["caratheodory_in.txt"]), File.ReadLines(folder["new.txt"]));

        Gf<ImaginaryTime<Fermion>> g = Pattern(new ImaginaryTime<Fermion>(5, 3));
        Assert.Equal(
            TwoParticle.Outer(g, g, (x, y) => x * y).Pairs,
            GfFile.ReadTwoParticle<ImaginaryTime<Boson>>(folder["two_particle.h5"]).ThrowIfFail().Pairs
        );

        // (11|11) of hydrogen in STO-3G is 0.7746 (Szabo and Ostlund).
        MolecularBasis hydrogen = new Molecule([Atom.InBohr("H", 0, 0, 0), Atom.InBohr("H", 0, 0, 1.4)]).InBasis("sto-3g").ThrowIfFail();
        Near.Zero(PyscfIntegrals.Read(folder["j3c.h5"], hydrogen).ThrowIfFail().Coulomb(Matrix.Diagonal(1, 0))[0, 0].Real - 0.7746, 1e-3);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void AnAnalysisIsReadAndKeepsItsLayout()
    {
        Gft("analyze dos dmft.toml --points 5 -o new.h5 --text new");
        Gft("analyze bands dmft.toml --points 5 --k-path G,X --k-points 3 -o new.h5 --text new");
        Gft("analyze charges dmft.toml -o new.h5");
        Gft("analyze transport dmft.toml --beta 5 --step 0.1 --eta 0.2 -o new.h5");
        IEnumerable<string> Layout(string file) =>
            from entry in Archive.Browse(folder[file]).ThrowIfFail()
            where entry.Kind != "group"
            select $"{entry.Path} {entry.Kind} {string.Join('x', entry.Shape)}";
        Assert.Empty(Layout("analysis.h5").Except(Layout("new.h5")));
        Near.Zero(Archive.Read<double>(folder["analysis.h5"], "/transp_output/seebeck/xx").ThrowIfFail() + 21.7583, 1e-4);

        double[] Numbers(string file) =>
            [
                .. File.ReadAllText(folder[file])
                    .Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                    .Select(x => double.Parse(x, CultureInfo.InvariantCulture)),
            ];
        foreach (string file in (string[])["DOS_up.dat", "DOS_wann_up_proj0_0_0.dat", "Akw_up.dat", "ham.dat"])
            Assert.Equal(Numbers(file), Numbers($"new/{file}"), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    private static Gf<TMesh> Pattern<TMesh>(TMesh mesh)
        where TMesh : IMesh => mesh.Tabulate(i => Matrix.Create(2, 2, (a, b) => new Complex(i + 0.5 * a, 0.25 * b)));

    private JsonNode Gft(string command) => Call.Of("gft", folder.Root, [.. command.Split(' '), "--json"]).Json;
}
