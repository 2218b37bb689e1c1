using System.Text.Json.Nodes;
using Gf.Typed.IO;
using Gf.Typed.Molecules;

namespace Gf.Typed.Tests.Files;

public sealed class CheckpointLaws : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Law(4)]
    public void ACheckpointGivesItsFieldInAnyOrderOfShells(Seed seed)
    {
        Random random = seed.Random();
        MeanField field = Specimens.Water(random.Next(2)).Moved(random).Field(Functional.HartreeFock),
            read = PyscfCheckpoint.Read(Saved(field, random)).ThrowIfFail();
        Assert.Equal((field.Basis.Molecule, field.Energy, null), (read.Basis.Molecule, read.Energy, read.Functional));
        Assert.Equal<double>(field.Spins[^1].Energies, read.Spins[^1].Energies);
        Near.Equal(field.Energy, read.HartreeFockEnergy, 1e-10);
    }

    [Theory]
    [InlineData("cart", "true", "Cartesian functions")]
    [InlineData("_ecpbas", "[[0, 0]]", "core potentials")]
    [InlineData("a", "[[1, 0, 0]]", "a crystal")]
    [InlineData("_env", "[1]", "no molecule as PySCF writes one")]
    [InlineData("_bas", "[]", "0 functions")]
    [InlineData("_atm", "[[8, 0, 1], [0, 3, 1], [1, 6, 1]]", "ghost atoms")]
    [InlineData("_atm", "[[8, 0, 1], [1, 6, 1], [1, 3, 1]]", "not orthonormal")]
    [InlineData("occupation", "1", "partly filled")]
    public void AFieldThatCannotBeUsedIsRefusedByName(string key, string value, string words) =>
        PyscfCheckpoint.Read(Saved(Specimens.Water().Field(Functional.HartreeFock), new(1), (key, value))).Fails(Cause.Unreadable, words);

    /// <summary>In the layout of PySCF 2.14, with the l of each atom in a random order.</summary>
    private string Saved(MeanField field, Random random, (string Key, string Value)? change = null)
    {
        ImmutableArray<Atom> atoms = field.Basis.Molecule.Atoms;
        int turn = random.Next(3);
        var shells = field.Basis.Shells.OrderBy(one => (one.Atom, (one.Shell.AngularMomentum + turn) % 3)).ToArray();
        List<double> env = [.. atoms.SelectMany(atom => atom.Place)];
        List<int[]> bas = [];
        foreach ((int atom, _, Shell shell) in shells)
        {
            bas.Add([atom, shell.AngularMomentum, shell.Primitives.Length, 1, 0, env.Count, env.Count + shell.Primitives.Length, 0]);
            env.AddRange([.. shell.Primitives.Select(p => p.Exponent), .. shell.Factors]);
        }
        JsonNode mol = System.Text.Json.JsonSerializer.SerializeToNode(
            new Dictionary<string, object>
            {
                ["_atm"] = atoms.Select((atom, a) => new[] { atom.Element.Number, 3 * a, 1 }),
                ["_bas"] = bas,
                ["_env"] = env,
            }
        )!;
        if (change is var (key, value))
            mol[key] = JsonNode.Parse(value);

        int n = field.Basis.Size;
        int[] spins = field.Spins.Length == 1 ? [] : [2],
            rows = [.. shells.SelectMany(one => Enumerable.Range(one.First, one.Shell.Size))];
        double filled = (double?)mol["occupation"] ?? 2.0 / field.Spins.Length;
        var tree = new Hdf5Tree();
        tree.Scalar("mol", mol.ToJsonString())
            .Group("scf")
            .Scalar("e_tot", field.Energy)
            .Array("mo_energy", [.. field.Spins.SelectMany(spin => spin.Energies)], [.. spins, n])
            .Array(
                "mo_occ",
                [.. field.Spins.SelectMany(spin => spin.Energies.Select((_, p) => p < spin.Occupied ? filled : 0))],
                [.. spins, n]
            )
            .Array("mo_coeff", [.. field.Spins.SelectMany(spin => spin.Columns.Picked(rows).Data)], [.. spins, n, n]);
        string file = folder[$"{Guid.NewGuid()}.chk"];
        AtomicFile.Write(file, tree.Write);
        return file;
    }
}
