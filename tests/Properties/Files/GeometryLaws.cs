using Gf.Typed.IO;
using Gf.Typed.Molecules;

namespace Gf.Typed.Tests.Files;

public sealed class GeometryLaws : IDisposable
{
    private const string Water = "O 0 0 0.1173\nH 0 0.7572 -0.4692\nH 0 -0.7572 -0.4692\n",
        WaterInBohr = "O 0 0 0.2217\nH 0 1.4309 -0.8867\nH 0 -1.4309 -0.8867\n";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Law]
    public void EveryLayoutOfAProgramGivesTheMoleculeWithItsUnitAndState(Seed seed)
    {
        Random random = seed.Random();
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        Molecule molecule = Specimens.Water(random.Next(2)).Moved(random);
        bool inBohr = Any(true, false);
        string layout = Any(
            "{0} {3} {4} {5}",
            "{0} 0 {3} {4} {5}",
            "{0} -1 {3} {4} {5} 0.25",
            "{0} {2} {3} {4} {5}",
            "{0} {1}.0 {3} {4} {5}",
            "{0} {3} {4} {5} {2} 1 0",
            "{0} {3} 1 {4} 0 {5} 1",
            "{2} {0} {3} {4} {5} 21 2",
            "{2} {1} 0 {3} {4} {5}",
            "{1} {3} {4} {5}",
            "{0}W{2} {3} {4} {5}"
        );
        IEnumerable<string> lines = molecule.Atoms.Select(
            (atom, i) =>
            {
                object[] position = [.. atom.Place.Select(x => Invariant($"{x * (inBohr ? 1 : Atom.Bohr):F10}"))];
                object[] cells = [atom.Element, atom.Element.Number, i + 1, .. position];
                return string.Format(System.Globalization.CultureInfo.InvariantCulture, layout, cells);
            }
        );
        (int charge, int multiplicity) = (molecule.Charge, molecule.Unpaired + 1);
        string state = Any(
            $"{charge} {multiplicity}",
            $"charge={charge} mult={multiplicity}",
            $"Charge: +{charge}, Multiplicity: {multiplicity}"
        );
        string head = inBohr ? Any($"3 au\n{state}", $"3\n{state} units=bohr", $"3\n{state} (Bohr)") : $"3\n{state}";

        Geometry read = Read($"{head}\n{string.Join('\n', lines)}\n{Any("", "1671.4 3803.6 3907.7 4000.0\nO O\n", "\nEND")}");
        Assert.Empty(read.Warnings);
        Assert.Equal(molecule.ToString(), read.Molecule.ToString());
        Assert.All(molecule.Atoms.Zip(read.Molecule.Atoms), pair => Assert.InRange(pair.Item1.DistanceTo(pair.Item2), 0, 1e-9));
    }

    [Theory]
    [InlineData("bohr", true)]
    [InlineData("# water, coordinates in a.u.", true)]
    [InlineData("water in atomic units", true)]
    [InlineData("E = -76.02 hartree, geometry in Bohr", true)]
    [InlineData("Properties=species:S:1:pos:R:3 units=\"bohr\"", true)]
    [InlineData("converted from angstrom to bohr", true)]
    [InlineData("converted from bohr to angstrom", false)]
    [InlineData("Energy = -76.02 a.u.", false)]
    [InlineData("Energy (au): -76", false)]
    [InlineData("r(OH) = 1.81 bohr", false)]
    [InlineData("gradient in Hartree/Bohr", false)]
    [InlineData("energy_units=a.u.", false)]
    [InlineData("water on Au, Niels Bohr Institute", false)]
    [InlineData(" energy: -5.070544440612 gnorm: 0.000057326562 xtb: 6.4.1 (afa7bdf)", false)]
    [InlineData("Coordinates from ORCA-job water E -76.438912345678", false)]
    [InlineData(" i =        0, time =        0.000, E =       -17.1", false)]
    [InlineData(" RHF-SCF000/VDZ  ENERGY=-76.02", false)]
    [InlineData("UHF 6-31G", false)]
    [InlineData("with the Hirshfeld charge -0.33 on O", false)]
    [InlineData("Lattice=\"9 0 0 0 9 0 0 0 9\" pbc=\"F F F\"", false)]
    [InlineData("Lattice=\"0.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0\"", false)]
    public void OnlyTheUnitOfTheCoordinatesCounts(string comment, bool inBohr)
    {
        Geometry read = Read($"3\n{comment}\n{(inBohr ? WaterInBohr : Water)}");
        Assert.Equal((inBohr ? LengthUnit.Bohr : LengthUnit.Angstrom, "H2O"), (read.Units, read.Molecule.ToString()));
        Assert.Empty(read.Warnings);
    }

    [Theory]
    [InlineData("3\n0 3\n", "", 0, 2)]
    [InlineData("3\n-1 2 water\n", "", -1, 1)]
    [InlineData("1 2\n", "", 1, 1)]
    [InlineData("3\n1 2\n", "", 1, 1)]
    [InlineData("3\ntitle\n2 3\n", "", 2, 2)]
    [InlineData("3\ncharge 2+\n", "", 2, 0)]
    [InlineData("3\nwater;charge=1-\n", "", -1, 1)]
    [InlineData("3\n{\"charge\": -1, \"multiplicity\": 4}\n", "", -1, 3)]
    [InlineData("3\ntotal_charge=0.99999 2S+1=2\n", "", 1, 1)]
    [InlineData("3\nCSD_code = ABC | q = 2 | S = 1 | MND = 2\n", "", 2, 2)]
    [InlineData("3\nProperties=species:S:1:pos:R:3 charge=0 spin=3\n", "", 0, 2)]
    [InlineData("3\ncharge=1 spin=1\n", "", 1, 1)]
    [InlineData("3\ncharge=1 spin=1.5\n", "", 1, 3)]
    [InlineData("3\nchrg=0 uhf=2\n", "", 0, 2)]
    [InlineData("3\n\n", "$chrg 1\n$spin 3\n$end", 1, 3)]
    [InlineData("3\nProperties=species:S:1:pos:R:3:charge:R:1 fragment_charge=1\n", "", 0, 0)]
    public void TheFileGivesChargeAndSpin(string head, string tail, int charge, int unpaired)
    {
        Geometry read = Read(head + Water + tail);
        Assert.Equal((3, charge, unpaired), (read.Molecule.Atoms.Length, read.Molecule.Charge, read.Molecule.Unpaired));
        Assert.Empty(read.Warnings);
    }

    [Theory]
    [InlineData("N 0 0 0\nCA 1.46 0 0\nC 2.0 1.42 0\nO 3.2 1.6 0", "C2NO")]
    [InlineData("CB 0 0 0\nSG 1.82 0 0\nHG 2.0 1.32 0\n1HB -0.4 1.0 0\nCA 9 0 0\nCL 11.6 0 0", "CH2CaClS")]
    [InlineData("CD 0 0 0\nNE2 1.33 0 0\nHE21 1.85 0.86 0\nHE22 1.85 -0.86 0\nOD1 -0.6 1.07 0", "CH2NO")]
    [InlineData("C1 C 0 0 0\nOXT O 1.13 0 0", "CO")]
    [InlineData("CA 0 0 0\nO 1.82 0 0", "CaO")]
    [InlineData("CD 0 0 0\nC 2.11 0 0\nHG 9 0 0\nH 10.65 0 0\nNE 0 9 0\nHE 0 12 0", "CHCdHeHgNe")]
    [InlineData("HE 0 0 0\nH 0.774 0 0", "HHe")]
    [InlineData("SC 0 0 0\nO 1.67 0 0", "OSc")]
    [InlineData("SI 0 0 0\nOW 1.63 0 0\nHW 2.0 0.88 0", "HOSi")]
    public void TheBondsTellANameFromASymbol(string atoms, string formula)
    {
        Geometry read = Read(atoms);
        Assert.Equal(formula, read.Molecule.ToString().Split(',')[0]);
        Assert.Empty(read.Warnings);
    }

    [Theory]
    [InlineData("3\nProperties=id:I:1:q:R:1:pos:R:3:Z:I:1\n1 -.8 0 0 0.1173 8\n2 .4 0 0.7572 -0.4692 1\n3 .4 0 -0.7572 -0.4692 1")]
    [InlineData("O -1 0.0 0.0 0.1173\nH 0.0 0.7572 -0.4692\nH 0.0 -0.7572 -0.4692")]
    [InlineData("O 0 0 0.1173 -0.59\nH 0 0.7572 -0.4692 0.295\nH 0 -0.7572 -0.4692 0.295")]
    [InlineData("O 0 0 0.1173 1\nH 0 0.7572 -0.4692 2\nH 0 -0.7572 -0.4692 2")]
    [InlineData("O 0 0 1.173*^-1\nH 0 7.572*^-1 -0.4692\nH 0. -0.7572 -4692.*^-4")]
    [InlineData("atom,x,y,z\nO,0,0,0.1173\nH,0,0.7572,-0.4692\nH,0,-0.7572,-0.4692")]
    public void ColumnsAsPeopleWriteThemGiveWater(string text) => Assert.Equal(Read(Water).Molecule, Read(text).Molecule);

    [Fact]
    public void ColumnsWithTwoSensibleReadingsNeedTheHint()
    {
        const string Ozone = "O 0 0.0 0.0 0.44\nO 0 1.09 0.0 -0.22\nO 0 -1.09 0.0 -0.22";
        XyzFile.Read(folder.With("a.xyz", Ozone)).Fails(Cause.Unreadable, "columns 2, 3, 4", "columns 3, 4, 5", "GeometryHints.XColumn");
        Assert.Equal(Atom.InAngstrom("O", 1.09, 0, -0.22), Read(Ozone, new() { XColumn = 3 }).Molecule.Atoms[1]);
    }

    [Theory]
    [InlineData("3\n\n" + WaterInBohr, "They do in bohr")]
    [InlineData("3 bohr\n\n" + Water, "They do in angstrom")]
    [InlineData("H 0 0 0\nH 0 0 74", "confirm the unit")]
    [InlineData("Ca 0 0 0\nH 0 0 1.09", "Ca is 1.09 angstrom from its neighbour H")]
    [InlineData("3\nwater cation\n" + Water, "taken as neutral")]
    [InlineData("3\nH2O+\n" + Water, "taken as neutral")]
    [InlineData("3\ntriplet water\n" + Water, "2S = 0 was taken")]
    [InlineData("3\nS = 1\n" + Water, "2S = 0 was taken")]
    [InlineData("2\nProperties=species:S:1:pos:R:3:initial_magmoms:R:1\nO 0 0 0 1.0\nO 0 0 1.2 1.0", "moments of the atoms add up to 2")]
    [InlineData("2\nProperties=species:S:1:pos:R:3:initial_charges:R:1\nO 0 0 0 -1.2\nH 0 0 1 0.2", "charges of the atoms add up to -1")]
    [InlineData("3\nspin=2\n" + Water, "was taken as 2S")]
    [InlineData("3\n0 2\n" + Water, "was not used")]
    [InlineData("3\n18.6 18.6 18.6 90 90 90\n" + Water, "may be the cell")]
    [InlineData("2\n" + Water, "taken for the comment")]
    public void ADoubtIsTold(string text, string words) =>
        Assert.Contains(Read(text).Warnings, warning => warning.Contains(words, StringComparison.Ordinal));

    [Fact]
    public void AHintBeatsTheFileButNotInSilence()
    {
        Geometry neutral = Read($"3 bohr\ncharge=1 multiplicity=2\n{Water}", new() { Units = LengthUnit.Angstrom, Charge = 0 });
        Assert.Equal(Read(Water).Molecule, neutral.Molecule);
        Assert.Collection(
            neutral.Warnings,
            first => Assert.Contains("states bohr, but angstrom", first, StringComparison.Ordinal),
            second => Assert.Contains("states the charge 1, but 0", second, StringComparison.Ordinal)
        );
        Geometry triplet = Read($"3\n0 1\n{Water}", new() { Unpaired = 2 });
        Assert.Contains("states 2S = 0, but 2", Assert.Single(triplet.Warnings), StringComparison.Ordinal);
        Assert.Empty(Read("H 0 0 0\nH 0 0 4", new() { Units = LengthUnit.Angstrom }).Warnings);
    }

    [Theory]
    [InlineData("3\npbc=\"T T F\"\n" + Water, "a crystal")]
    [InlineData("3\nLattice=\"9 0 0 0 9 0 0 0 9\"\n" + Water, "a crystal")]
    [InlineData("3\n# CELL(abcABC): 9.0 9.0 9.0 90.0 90.0 90.0 Step: 0\n" + Water, "a crystal")]
    [InlineData("3\n\n" + Water + "VEC1 9 0 0", "line 6: this file has a lattice")]
    [InlineData(Water + "Tv 9 0 0", "a crystal")]
    [InlineData("3\nunits=nm\n" + Water, "the unit 'nm'")]
    [InlineData("3 bohr\nunits=angstrom\n" + Water, "GeometryHints.Units")]
    [InlineData("3\ncharge=0.5\n" + Water, "GeometryHints.Charge")]
    [InlineData("3\ncharge=0 charge=1\n" + Water, "the charge 0 and 1")]
    [InlineData("3\nmultiplicity=2\n" + Water, "10 electrons cannot have")]
    [InlineData("2\n\n" + Water, "2 atoms are announced, but 3")]
    [InlineData("3\n\n" + Water + "\n" + Water, "3 atoms are announced, but 6")]
    [InlineData("3\nProperties=species:S:1:forces:R:3\n" + Water, "lack the column 'pos'")]
    [InlineData(Water + "H: 0 0 3", "ghost")]
    [InlineData(Water + "H-Bq 0 0 3", "ghost")]
    [InlineData(Water + "SOD 0 0 2.5", "'SOD' is no chemical element")]
    public void WhatIsNoPlainMoleculeIsRefusedByName(string text, string words) =>
        XyzFile.ReadGeometry(folder.With("a.xyz", text)).Fails(Cause.Unreadable, words);

    [Fact]
    public void TooManyAtomsAreRefused() =>
        XyzFile
            .Read(folder.With("a.xyz", string.Join('\n', Enumerable.Range(0, 10_001).Select(i => $"H {i} 0 0"))))
            .Fails(Cause.Unreadable, "up to 10000 atoms");

    private Geometry Read(string text, GeometryHints? hints = null) =>
        XyzFile.ReadGeometry(folder.With("a.xyz", text), hints).ThrowIfFail();
}
