using Gf.Typed.IO;
using Gf.Typed.Molecules;

namespace Gf.Typed.Tests;

/// <summary>Geometries, bases and checkpoints of the kinds that are easily misread. The right values are those of PySCF 2.14.</summary>
public sealed class MoleculeFaultTests
{
    [Theory]
    [InlineData("bohr.xyz", "in bohr, as the file states")]
    [InlineData("freeze_flag.xyz", "x, y, z in columns 3, 4, 5")]
    [InlineData("trailing_lines.xyz", "3 further lines")]
    public void WaterIsWater(string file, string readAs)
    {
        Geometry geometry = XyzFile.ReadGeometry(Fault(file)).ThrowIfFail();
        Assert.Empty(geometry.Warnings);
        Assert.Contains(readAs, geometry.ReadAs, StringComparison.Ordinal);
        Near.Equal(-74.9631, geometry.Molecule.Field(Functional.HartreeFock, "sto-3g").Energy, 1e-4);
    }

    [Fact]
    public void TheChargeOfTheCommentMakesTheCation() =>
        Assert.Equal("H2O, charge 1, 1 unpaired", XyzFile.Read(Fault("charge_in_comment.xyz")).ThrowIfFail().ToString());

    [Fact]
    public void ALatticeIsRefusedAsACrystal() => XyzFile.Read(Fault("periodic.xyz")).Fails(Cause.Unreadable, "line 2", "a crystal");

    [Fact]
    public void NumberedPrimitivesAreNoExponents()
    {
        Molecule atom = XyzFile.Read(Fault("h.xyz")).ThrowIfFail();
        Near.Equal(-0.464373, atom.Field(Functional.HartreeFock, Fault("numbered.gbs")).Energy, 1e-6);
    }

    [Theory]
    [InlineData("hbr_x2c.chk", "X2C")]
    [InlineData("unconverged.chk", "has the energy of HF, but is unconverged")]
    public void AFieldOfOtherEquationsIsRefused(string file, string words) =>
        PyscfCheckpoint.Read(Fault(file)).Fails(Cause.UnsuitableData, file, words);

    [Fact]
    public void AnUnrestrictedCheckpointWithSymmetryIsRead()
    {
        MeanField field = PyscfCheckpoint.Read(Fault("uhf_symm.chk")).ThrowIfFail();
        Assert.Equal(("O2, 2 unpaired", Functional.HartreeFock), (field.Basis.Molecule.ToString(), field.Check().Functional));
        Near.Equal(field.Energy, field.HartreeFockEnergy, 3e-4);
    }

    [Theory]
    [InlineData("pbe-symmetry", FieldVerdict.Confirmed, "converged PBE")]
    [InlineData("b3lyp", FieldVerdict.Confirmed, "not built in")]
    [InlineData("cam-b3lyp", FieldVerdict.Confirmed, "not built in")]
    [InlineData("tpss", FieldVerdict.Confirmed, "not built in")]
    [InlineData("pbe-x2c", FieldVerdict.Doubtful, "has a relativistic Hamiltonian")]
    [InlineData("pbe-point-charges", FieldVerdict.Doubtful, "point charges")]
    [InlineData("hf-three-cycles", FieldVerdict.Doubtful, "has the energy of HF, but is unconverged")]
    [InlineData("neon-one-cycle", FieldVerdict.Doubtful, "its levels and its energy differ")]
    [InlineData("b3lyp-pcm", FieldVerdict.Refuted, "as from a solvent")]
    [InlineData("b3lyp-one-cycle", FieldVerdict.Refuted, "is unconverged")]
    [InlineData("hf-level-shift", FieldVerdict.Refuted, "level shift of 0.3 hartree")]
    public void TheCheckTellsWhatAFieldIs(string name, FieldVerdict verdict, string words)
    {
        FieldCheck check = PyscfCheckpoint.ReadUnchecked(Places.Data($"checkpoints/{name}.chk")).ThrowIfFail().Check();
        Assert.Equal(verdict, check.Verdict);
        Assert.Contains(words, check.Description, StringComparison.Ordinal);
    }

    [CorpusFact]
    public void TheGeometriesOfGw100RaiseNoDoubt() =>
        Assert.All(
            Directory.GetFiles(Places.Corpus("gw100"), "*.xyz"),
            file => Assert.Empty(XyzFile.ReadGeometry(file).ThrowIfFail().Warnings)
        );

    private static string Fault(string name) => Places.Data($"faults/molecules/{name}");
}
