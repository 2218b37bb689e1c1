using Gf.Typed.Embedding;
using Gf.Typed.IO;
using Gf.Typed.Lattices;
using LanguageExt;
using Members = System.Collections.Generic.Dictionary<string, object>;

namespace Gf.Typed.Tests;

/// <summary>
/// A shell of three orbitals, which the solver has as a block of the turned orbitals 2 and 0, and a block of the turned orbital 1.
/// </summary>
public sealed class StoredStructureTests : IDisposable
{
    private static readonly RealFrequency Mesh = new(-1, 1, 5);
    private static readonly string[] Spins = ["up", "down"];
    private static readonly int[][] Rows =
    [
        [2, 0],
        [1],
    ];
    private static readonly string[] OrbitalNames = ["xy", "yz", "zx"];

    private readonly TemporaryFolder folder = new();
    private readonly Random random = new(5);

    public enum Form
    {
        MatrixForEachSpin,
        OneMatrix,
        NoneForTheShell,
        NoneAtAll,
        IndexNames,
        NumpyIntegers,
    }

    private static ProjectedBands Bands { get; } =
        ProjectedBands
            .Of(TightBinding.FromBonds(BravaisLattice.Chain, (1, Matrix.Diagonal(1, 2, 3))), new(BravaisLattice.Chain, 2), 1)
            .ThrowIfFail();

    private string File => folder["sigma.h5"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Form.MatrixForEachSpin)]
    [InlineData(Form.OneMatrix)]
    [InlineData(Form.NoneForTheShell)]
    [InlineData(Form.NoneAtAll)]
    [InlineData(Form.IndexNames)]
    [InlineData(Form.NumpyIntegers)]
    public void EveryStoredFormIsApplied(Form form)
    {
        Matrix up = form is Form.MatrixForEachSpin or Form.OneMatrix ? random.Unitary(3) : Matrix.Identity(3);
        Matrix down = form is Form.MatrixForEachSpin ? random.Unitary(3) : up;
        Blocks<Gf<RealFrequency>> sigma = SolverBlocks();
        Write("/run", new Members { ["Sigma_w"] = sigma, ["block_structure"] = Structure(form, up, down) });

        StoredSelfEnergy stored = StoredSelfEnergy.Read([File]).ThrowIfFail();
        AssertPlaced(stored, "up", sigma, up);
        AssertPlaced(stored, "down", sigma, down);
        Assert.Equal(form == Form.IndexNames ? ["zx", "xy"] : ["0", "1"], stored.SolverBases[0].Blocks["up_0"].IndexNames.ToArray());
        Assert.Contains("/run/block_structure", stored.Source, StringComparison.Ordinal);
    }

    [Law(10)]
    public void ASolverGetsItsBlocksBack(Seed seed)
    {
        Random draws = seed.Random();
        Matrix t = draws.Unitary(4);
        SolverBlock Block(params int[] rows) =>
            new("ud", Matrix.Create(rows.Length, 4, (i, a) => t[rows[i], a]), [.. rows.Select(i => $"{i}")]);
        var basis = new SolverBasis(Blocks.Of(("ud", 4)), Blocks.Of(("a", Block(3, 0)), ("b", Block(1))));
        Blocks<Gf<RealFrequency>> blocks = basis.Blocks.Map(block =>
            Mesh.Tabulate(_ => draws.Gaussian(block.IndexNames.Length, block.IndexNames.Length))
        );

        Blocks<Gf<RealFrequency>> whole = basis.ToShell(blocks);
        Assert.All(basis.ToSolver(whole), block => Near.Equal(blocks[block.Name], block.Value, 1e-12));
        Near.Zero((Block(2).Transformation * whole["ud"][0]).MaxNorm(), 1e-12);
        Assert.Throws<ArgumentException>(() => new SolverBasis(basis.Spins, Blocks.Of(("a", Block(3, 0)), ("b", Block(0)))));
    }

    [Fact]
    public void AStructureElsewhereIsTakenIfItIsTheOnlyOneWithTheseBlocks()
    {
        (Matrix t, Matrix other) = (random.Unitary(3), random.Unitary(3));
        Blocks<Gf<RealFrequency>> sigma = SolverBlocks();
        Write("/dmft_output/Sigma_w", sigma);
        Write(
            "/user_data",
            new Members
            {
                ["block_structure"] = Structure(Form.OneMatrix, t, t),
                ["chemical_potential"] = 0.7,
                ["dc_energ"] = new object[] { 1.5 },
            }
        );
        StoredSelfEnergy stored = StoredSelfEnergy.Read([File]).ThrowIfFail();
        AssertPlaced(stored, "up", sigma, t);
        Assert.Equal((0.7, 1.5), (stored.Mu, stored.DoubleCountingEnergies.Single()));

        Write("/old", new Members { ["structure"] = Structure(Form.OneMatrix, other, other), ["chemical_potential"] = 0.2 });
        StoredSelfEnergy.Read([File]).Fails(Cause.Unreadable, "/old/structure, /user_data/block_structure", "--block-structure");
        StoredSelfEnergy named = Read(new() { BlockStructure = "/old/structure", ParameterGroup = "old" }).ThrowIfFail();
        AssertPlaced(named, "up", sigma, other);
        Assert.Equal(0.2, named.Mu);
        Assert.Empty(Read(new() { IgnoreBlockStructure = true }).ThrowIfFail().SolverBases);
        Read(new() { ParameterGroup = "/nowhere", IgnoreBlockStructure = true }).Fails(Cause.Unreadable, "/nowhere");
    }

    [Fact]
    public void AStructureThatDoesNotSuitIsRefusedOrWarnedOf()
    {
        Matrix t = random.Unitary(3);
        Gf<RealFrequency> whole = Mesh.Tabulate(_ => random.Gaussian(3, 3));
        Write(
            "/a",
            new Members { ["Sigma"] = Blocks.Of(("up_0", whole), ("down_0", whole)), ["block_structure"] = Structure(Form.OneMatrix, t, t) }
        );
        Read(new() { Path = "/a" }).Fails(Cause.Unreadable, "up_0 (3x3)", "up_0 (2x2)", "--block-structure none");

        Write("/a/Sigma_sumk", Blocks.Of(("up", whole), ("down", whole)));
        Assert.Contains(
            "not applied",
            Assert.Single(Read(new() { Path = "/a/Sigma_sumk" }).ThrowIfFail().Warnings),
            StringComparison.Ordinal
        );

        Write("/b", new Members { ["Sigma"] = SolverBlocks(), ["block_structure"] = Structure(Form.OneMatrix, 2 * t, 2 * t) });
        Read(new() { Path = "/b" }).Fails(Cause.Unreadable, "not unitary");
    }

    [Fact]
    public void TextTakesTheOrderOfItsIndicesAndItsMissingBlocksFromTheStructure()
    {
        Matrix v = random.Unitary(2);
        Members structure = Structure(Form.IndexNames, Matrix.Identity(3), Matrix.Identity(3));
        var turned = new Members { ["up_0"] = new object[] { Matrix.Identity(2), false }, ["down_0"] = new object[] { v, true } };
        structure["deg_shells"] = new object[] { new object[] { turned, new object[] { "up_1", "down_1" } } };
        Write("/user_data/block_structure", structure);

        Blocks<Gf<RealFrequency>> sigma = SolverBlocks();
        Directory.CreateDirectory(folder["s_up_0"]);
        foreach ((int i, int j) in new[] { (0, 0), (0, 1), (1, 0), (1, 1) })
            TextSelfEnergyTests.WriteTable(
                folder[$"s_up_0/{OrbitalNames[Rows[0][i]]}_{OrbitalNames[Rows[0][j]]}.dat"],
                sigma["up_0"].Element(i, j)
            );
        TextSelfEnergyTests.WriteTable(folder["s_up_1.dat"], sigma["up_1"]);

        var options = new SelfEnergyOptions { Hints = new() { Axis = Axis.RealFrequency } };
        StoredSelfEnergy.ReadWith([folder["s"]], options).Fails(Cause.Unreadable, "named xy, zx", "order");
        StoredSelfEnergy stored = StoredSelfEnergy.ReadWith([folder["s"]], options with { BandsArchive = File }).ThrowIfFail();
        AssertPlaced(stored, "up", sigma, Matrix.Identity(3));
        AssertPlaced(
            stored,
            "down",
            Blocks.Of(("down_0", v * sigma["up_0"].Transpose() * v.Adjoint()), ("down_1", sigma["up_1"])),
            Matrix.Identity(3)
        );
    }

    [Fact]
    public void ARunOfSolidDmftIsReadInTheFramesOfItsBands()
    {
        (Matrix before, Matrix turn, Matrix potential) = (random.Unitary(3), random.Unitary(3), Matrix.Diagonal(1, 2, 3));
        Blocks<Gf<RealFrequency>> sigma = SolverBlocks();
        Members Iteration(double mu) =>
            new()
            {
                ["Sigma_freq_0"] = sigma,
                ["chemical_potential_pre"] = -1.0,
                ["chemical_potential_post"] = mu,
                ["DC_pot"] = new object[] { Spins.ToDictionary(spin => spin, _ => potential) },
                ["DC_energ"] = new object[] { 2.5 },
            };
        Write(
            "/DMFT_results",
            new Members
            {
                ["it_1"] = Iteration(0.1),
                ["last_iter"] = Iteration(0.2),
                ["iteration_count"] = 2,
            }
        );
        Write("/dft_input", new Members { ["use_rotations"] = 1, ["rot_mat"] = new object[] { before } });
        Write("/DMFT_input/block_structure", Structure(Form.NoneAtAll, turn, turn));
        Write("/DMFT_input/rot_mat", new object[] { before * turn });
        Write("/DMFT_input/general_params", new Members { ["h_field"] = 0.05, ["h_field_it"] = 1 });

        StoredSelfEnergy last = StoredSelfEnergy.Read([File]).ThrowIfFail();
        AssertPlaced(last, "up", sigma, turn.Adjoint());
        Near.Equal(turn * potential * turn.Adjoint(), last.DoubleCounting[0]["down"], 1e-12);
        Assert.Equal((0.2, 0, 2.5), (last.Mu, last.Field, last.DoubleCountingEnergies.Single()));
        StoredSelfEnergy first = Read(new() { Path = "/DMFT_results/it_1" }).ThrowIfFail();
        Assert.Equal((0.1, 0.05), (first.Mu, first.Field));
    }

    [Fact]
    public void ErrorBarsGoThroughTheTransformation()
    {
        double half = Math.Sqrt(0.5);
        SolverBlock Block(double sign) => new("ud", Matrix.Of([half, sign * half]), ["0"]);
        var basis = new SolverBasis(Blocks.Of(("ud", 2)), Blocks.Of(("even", Block(1)), ("odd", Block(-1))));
        Blocks<Gf<RealFrequency>> errors = Blocks.Of(("even", Mesh.Sample(_ => 3)), ("odd", Mesh.Sample(_ => 4)));
        Near.Equal(Matrix.Of([2.5, 2.5], [2.5, 2.5]), basis.ErrorsInShell(errors)["ud"][0], 1e-12);
    }

    /// <summary>Compares with T^H X T, where X has the blocks at their rows.</summary>
    private static void AssertPlaced(StoredSelfEnergy stored, string spin, Blocks<Gf<RealFrequency>> blocks, Matrix t)
    {
        var x = new Complex[3, 3];
        foreach ((int b, int[] rows) in Rows.Index())
            for (int i = 0; i < rows.Length; i++)
                for (int j = 0; j < rows.Length; j++)
                    x[rows[i], rows[j]] = blocks[$"{spin}_{b}"][1][i, j];
        Near.Equal(t.Adjoint() * x * t, stored.On<RealFrequency>(Bands).ThrowIfFail().SelfEnergies[0][spin].Total()[1], 1e-12);
    }

    private static Members Structure(Form form, Matrix up, Matrix down)
    {
        bool named = form == Form.IndexNames;
        object Indices(params int[] orbitals) => named ? orbitals.Select(object (a) => OrbitalNames[a]).ToArray() : orbitals.Length;
        string Literal(string block, int position, int orbital) =>
            named ? $"(u'{block}', '{OrbitalNames[orbital]}')"
            : form == Form.NumpyIntegers ? $"('{block}', np.int64({position}))"
            : $"('{block}', {position})";
        (string Spin, string Name, int[] Rows)[] blocks =
        [
            .. from spin in Spins from b in Rows.Index() select (spin, $"{spin}_{b.Index}", b.Item),
        ];
        Dictionary<string, string> map = (
            from block in blocks
            from row in block.Rows.Index()
            select (Literal(block.Name, row.Index, row.Item), Literal(block.Spin, row.Item, row.Item))
        ).ToDictionary();
        var structure = new Members
        {
            ["gf_struct_sumk"] = new object[] { Spins.Select(spin => new[] { spin, Indices(0, 1, 2) }).ToArray() },
            ["gf_struct_solver"] = new object[] { blocks.ToDictionary(block => block.Name, block => Indices(block.Rows)) },
            ["solver_to_sumk"] = new object[] { map },
        };
        if (named)
            return structure;
        structure["corr_to_inequiv"] = new object[] { 0 };
        structure["deg_shells"] = "None";
        structure["transformation"] = form switch
        {
            Form.MatrixForEachSpin => new object[]
            {
                new Members { ["up"] = up, ["down"] = down },
            },
            Form.OneMatrix => new object[] { up },
            Form.NoneForTheShell => new object[] { "None" },
            _ => "None",
        };
        return structure;
    }

    private Blocks<Gf<RealFrequency>> SolverBlocks() =>
        Blocks.Of([
            .. from spin in Spins
            from b in Rows.Index()
            select ($"{spin}_{b.Index}", Mesh.Tabulate(_ => random.Gaussian(b.Item.Length, b.Item.Length))),
        ]);

    private void Write(string path, object value) => Archive.Write(File, path, value).ThrowIfFail();

    private Fin<StoredSelfEnergy> Read(SelfEnergyOptions options) => StoredSelfEnergy.ReadWith([File], options);
}
