using Gf.Typed.IO;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests.Files;

/// <summary>
/// A chain with orbitals at 0 and at 1.6 of 4 angstrom, as Wannier90 would write it from two k-points. These cannot tell the cell 1 from
/// the cell -1, so the bond of -0.5 eV is listed half in each, and only the nearest images put it where it is.
/// </summary>
public sealed class WannierCompanionTests : IDisposable
{
    private const string Hr = """
         written on 24Dec2026 at 21:35:35
        2
        3
        2 1 2
        -1 0 0 1 1 0.000000 0.000000
        -1 0 0 2 1 -0.500000 0.000000
        -1 0 0 1 2 -0.500000 0.000000
        -1 0 0 2 2 0.000000 0.000000
        0 0 0 1 1 0.250000 0.000000
        0 0 0 2 1 -1.000000 0.000000
        0 0 0 1 2 -1.000000 0.000000
        0 0 0 2 2 0.000000 0.000000
        1 0 0 1 1 0.000000 0.000000
        1 0 0 2 1 -0.500000 0.000000
        1 0 0 1 2 -0.500000 0.000000
        1 0 0 2 2 0.000000 0.000000

        """;

    private const string Win = """
        num_wann = 2
        begin unit_cell_cart
        4.0 0.0 0.0
        0.0 5.0 0.0
        0.0 0.0 6.0
        end unit_cell_cart

        """;

    private const string Centres = """
        3
         Wannier centres
        X 0.00000000 0.00000000 0.00000000
        X 1.60000000 0.00000000 0.00000000
        Xe 0.00000000 0.00000000 0.00000000

        """;

    /// <summary>A semicolon stands for a line break.</summary>
    private static readonly string Wsvec = """
        ## written on 24Dec2026 at 21:35:36 with use_ws_distance=.true.
        -1 0 0 1 1;2;0 0 0;2 0 0
        -1 0 0 1 2;1;0 0 0
        -1 0 0 2 1;1;2 0 0
        -1 0 0 2 2;2;0 0 0;2 0 0
        0 0 0 1 1;1;0 0 0
        0 0 0 1 2;1;0 0 0
        0 0 0 2 1;1;0 0 0
        0 0 0 2 2;1;0 0 0
        1 0 0 1 1;2;-2 0 0;0 0 0
        1 0 0 1 2;1;-2 0 0
        1 0 0 2 1;1;0 0 0
        1 0 0 2 2;2;-2 0 0;0 0 0

        """.Replace(';', '\n');

    private static readonly string Tb = """
         written on 24Dec2026 at 21:35:35
        4.0 0.0 0.0;0.0 5.0 0.0;0.0 0.0 6.0
        2;3;2 1 2
        ;-1 0 0;1 1 0.0 0.0;2 1 -0.5 0.0;1 2 -0.5 0.0;2 2 0.0 0.0
        ;0 0 0;1 1 0.25 0.0;2 1 -1.0 0.0;1 2 -1.0 0.0;2 2 0.0 0.0
        ;1 0 0;1 1 0.0 0.0;2 1 -0.5 0.0;1 2 -0.5 0.0;2 2 0.0 0.0
        ;-1 0 0;1 1 0 0 0 0 0 0;2 1 0 0 0 0 0.2 0;1 2 0 0 0 0 0.2 0;2 2 0 0 0 0 0 0
        ;0 0 0;1 1 0 0 0 0 0 0;2 1 0 0 0 -0.3 0 0;1 2 0 0 0 0.3 0 0;2 2 1.6 0 0 0 0 0
        ;1 0 0;1 1 0 0 0 0 0 0;2 1 0 0 0 0 0.2 0;1 2 0 0 0 0 0.2 0;2 2 0 0 0 0 0 0

        """.Replace(';', '\n');

    private static readonly BravaisLattice Box = new(new(4), new(0, 5), new(0, 0, 6));

    private static readonly TightBinding Chain = new(
        TightBinding.FromBonds(Box, (0, Matrix.Of([0.25, -1], [-1, 0])), (1, Matrix.Of([0, 0], [-0.5, 0]))).Hoppings,
        [new(""), new("", new(1.6))]
    );

    private readonly TemporaryFolder folder = new();

    public WannierCompanionTests()
    {
        folder.With("c_hr.dat", Hr);
        folder.With("c_wsvec.dat", Wsvec);
        folder.With("c.win", Win);
        folder.With("c_centres.xyz", Centres);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheFilesBesideAModelAreUsedAndNamed()
    {
        WannierModel read = Read();
        Assert.Equal(Chain, read.Model);
        Assert.Equal(Chain, Wannier90.Read(folder["c_hr.dat"]).ThrowIfFail());
        Assert.Equal("c_hr.dat: 2 orbitals; nearest images from c_wsvec.dat; cell from c.win; positions from c_centres.xyz.", read.ReadAs);
        Assert.Equal(["c_hr.dat", "c_wsvec.dat", "c.win", "c_centres.xyz"], read.Files.Select(Path.GetFileName));
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void AModelAloneSaysWhatItLacks()
    {
        WannierModel read = Read(new() { Companions = WannierCompanions.None });
        Assert.Equal((false, false, BravaisLattice.SimpleCubic), (read.HasCell, read.HasPositions, read.Model.Lattice));
        Assert.Equal(-0.25, read.Model.Hoppings[1][0, 1]);
        Assert.Contains("no _wsvec.dat; no cell", read.ReadAs, StringComparison.Ordinal);
        Assert.True(Read(new() { Companions = WannierCompanions.NearestImages }).LacksPositions);
    }

    [Theory]
    [InlineData("c_hr.dat")]
    [InlineData("c_tb.dat")]
    public void ATightBindingFileGivesCellCentresAndOnRequestDipoles(string name)
    {
        folder.With("c_tb.dat", Tb);
        File.Delete(folder["c.win"]);
        File.Delete(folder["c_centres.xyz"]);
        Assert.Equal(Chain, Wannier90.Read(folder[name]).ThrowIfFail());

        ImmutableArray<LatticeFunction> dipoles = Wannier90
            .ReadModel(folder[name], new() { PositionMatrix = true })
            .ThrowIfFail()
            .Model.Dipoles;
        Assert.Empty(dipoles[0].Terms);
        Assert.Equal(new Complex(0, 0.3), dipoles[1][0][0, 1]);
        Assert.Equal(Matrix.Of([0, 0.2], [0, 0]), dipoles[2][-1]);
    }

    [Fact]
    public void TheFilesOfOneSpinOfWien2kGoTogether()
    {
        foreach (string file in Directory.GetFiles(folder.Root))
            File.Move(file, file + "dn");
        Assert.Equal(Chain, Wannier90.Read(folder["c_hr.datdn"]).ThrowIfFail());
    }

    [Theory]
    [InlineData("NUM_WANN : 2 ! two\nBegin Unit_Cell_Cart\nAng\n4 0 0\n\n# none\n0,5.d0,0\n2*0.0 0.6D+01 c\nEnd Unit_Cell_Cart", 1)]
    [InlineData("num_wann\t2\r\nbegin : unit_cell_cart\r\n Bohr\r\n4 0 0\r\n0 5 0\r\n0 0 6\r\nendunit_cell_cart\r\n", 0.529177211)]
    [InlineData("length_unit = bohr\n!num_wann = 3\nnum_wann_x = 4\nbegin unit_cell_cart\n4 0 0\n0 5 0\n0 0 6\nend unit_cell_cart", 1)]
    public void TheCellIsReadAsWannier90ReadsIt(string win, double unit)
    {
        folder.With("c.win", win);
        Assert.All(Read().Model.Lattice.Units.Index(), one => Near.Zero((one.Item - unit * Box.Units[one.Index]).Length, 1e-8));
    }

    [Theory]
    [InlineData("c.win", "num_wann = 2", "num_wann = 3", "num_wann is 3")]
    [InlineData("c.win", "num_wann = 2", "num_wann = 2\nnum_wann = 3", "line 2: num_wann is given twice")]
    [InlineData("c.win", "4.0 0.0 0.0", "nm\n4.0 0.0 0.0", "bohr or ang")]
    [InlineData("c.win", "4.0 0.0 0.0", "4,0 0,0 0,0", "decimal points")]
    [InlineData("c.win", "4.0 0.0 0.0", "0.0 5.0 0.0", "independent")]
    [InlineData("c.win", "end unit_cell_cart", "", "end once")]
    [InlineData("c_centres.xyz", "Xe", "X", "3 centres")]
    [InlineData("c_centres.xyz", "1.60000000", "********", "line 4")]
    [InlineData("c_wsvec.dat", "\n1 0 0 2 2\n2\n-2 0 0\n0 0 0\n", "", "11 entries")]
    [InlineData("c_wsvec.dat", "\n0 0 0 2 2", "\n0 0 0 2 3", "of another")]
    [InlineData("c_wsvec.dat", "\n0 0 0 2 2", "\n0 1 0 2 2", "of another")]
    [InlineData("c_wsvec.dat", "\n0 0 0 2 2", "\n0 0 0 2 1", "twice")]
    [InlineData("c_wsvec.dat", "1 0 0 1 2\n1\n-2 0 0", "1 0 0 1 2\n1\n0 0 0", "two directions")]
    [InlineData("c_tb.dat", "\n1 0 0\n", "\n2 0 0\n", "not Hermitian")]
    [InlineData("c_tb.dat", "2 2 1.6 0 0 0 0 0\n", "", "line")]
    public void ACompanionThatIsDamagedOrOfAnotherSizeIsRefused(string name, string clean, string changed, string words)
    {
        Change(name, clean, changed);
        Wannier90.ReadModel(folder["c_hr.dat"]).Fails(Cause.Unreadable, $"{name} beside it", words, "companions");
        Assert.True(Wannier90.ReadModel(folder["c_hr.dat"], new() { Companions = WannierCompanions.None }).IsSucc);
    }

    [Theory]
    [InlineData("c_wsvec.dat", "24Dec2026", " 3Nov2026", "another run", true)]
    [InlineData("c.win", "num_wann = 2", "use_ws_distance = .FALSE.", "turns use_ws_distance off", true)]
    [InlineData("c.win", "num_wann = 2", "translate_home_cell T", "translate_home_cell", false)]
    [InlineData("c_centres.xyz", "1.60000000", "-2.40000000", "do not give the images", false)]
    [InlineData("c_tb.dat", "0.25 0.0", "0.35 0.0", "up to 0.1 eV", true)]
    [InlineData("c_tb.dat", "0.0 5.0 0.0", "0.0 5.1 0.0", "c.win has another cell", true)]
    [InlineData("c_tb.dat", "2 2 1.6", "2 2 0.6", "c_centres.xyz has other centres", true)]
    public void ACompanionOfAnotherRunIsWarnedOf(string name, string clean, string changed, string words, bool hasPositions)
    {
        Change(name, clean, changed);
        WannierModel read = Read();
        Assert.Contains(words, Assert.Single(read.Warnings), StringComparison.Ordinal);
        Assert.Equal(hasPositions, read.HasPositions);
        Assert.Equal(Chain.Hoppings.Terms.ToArray(), read.Model.Hoppings.Terms.ToArray());
    }

    [Theory]
    [InlineData("c_wsvec.dat", "c_wsvec.dat is missing")]
    [InlineData("c.win", "without the cell")]
    public void AMissingCompanionIsWarnedOfIfTheOthersNeedIt(string name, string words)
    {
        File.Delete(folder[name]);
        Assert.Contains(words, Assert.Single(Read().Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void WhatIsGivenComesFirstAndIsComparedWithTheFiles()
    {
        WannierModel scaled = Read(new() { Lattice = new(new(0, 8), new(5), new(0, 0, 6)) });
        Near.Zero((scaled.Model.Orbitals[1].Position - new Cartesian(0, 3.2)).Length, 1e-12);
        Assert.Contains("in place of that in c.win", Assert.Single(scaled.Warnings), StringComparison.Ordinal);

        WannierModel same = Read(
            new()
            {
                Lattice = new(new Cartesian(4.001)),
                Positions = [new(0.1), new(0.5)],
                PositionsAreFractions = true,
            }
        );
        Assert.Empty(same.Warnings);
        Assert.Equal(new(2.0005), same.Model.Orbitals[1].Position);

        // Angstrom that are taken for fractions.
        WannierModel far = Read(new() { Positions = [new(0), new(1.6)], PositionsAreFractions = true });
        Assert.Collection(
            far.Warnings,
            warning => Assert.Contains("in place of the centres", warning, StringComparison.Ordinal),
            warning => Assert.Contains("in another cell", warning, StringComparison.Ordinal)
        );
        Wannier90.ReadModel(folder["c_hr.dat"], new() { Positions = [new(0)] }).Fails(Cause.Unreadable, "2 orbitals", "1 positions");
        Wannier90.ReadModel(folder["c_hr.dat"], new() { PositionMatrix = true }).Fails(Cause.Unreadable, "_tb.dat");
    }

    [Fact]
    public void AModelFileHasKeysForAllOfThis()
    {
        DmftModel Model(string keys) =>
            DmftModel.Read(folder.With("m.toml", $"beta = 5\nU = 1\n[lattice]\nwannier = 'c_hr.dat'\nk = 2\n{keys}")).ThrowIfFail();
        Assert.Equal(4, Model("").Files.Length);
        Assert.Equal(Chain, Model("companions = ['wsvec', 'win']\npositions = [[0], [0.4]]").WannierModels[0].Model);
        Assert.Equal(Chain, Model("companions = ['wsvec', 'win']\npositions_angstrom = [[0], [1.6]]").WannierModels[0].Model);
        Assert.Single(Model("companions = []").Files);

        Change("c.win", "num_wann = 2", "spinors = true");
        Assert.Contains("spin_orbit", Assert.Single(Model("").Warnings), StringComparison.Ordinal);
        Assert.Empty(Model("spin_orbit = 'interleaved'").Warnings);
    }

    private WannierModel Read(WannierOptions? options = null) => Wannier90.ReadModel(folder["c_hr.dat"], options).ThrowIfFail();

    private void Change(string name, string clean, string changed)
    {
        string text = name == "c_tb.dat" ? Tb : File.ReadAllText(folder[name]);
        Assert.Contains(clean, text, StringComparison.Ordinal);
        folder.With(name, text.Replace(clean, changed, StringComparison.Ordinal));
    }
}
