using Gf.Typed.Embedding;
using Gf.Typed.Lattices;

namespace Gf.Typed.IO;

/// <summary>The keys of [lattice] that say how to read a Wannier90 model, and the models that were read with them.</summary>
internal sealed class WannierKeys(ModelTable table)
{
    private readonly List<WannierModel> models = [];

    public IReadOnlyList<WannierModel> Models => models;

    /// <summary>The model that a key names, or null. That of spin down gets the cell of spin up.</summary>
    public TightBinding? Read(string key, BravaisLattice? units)
    {
        if (table.File(key) is not { } file)
            return null;
        BravaisLattice? lattice = models is [{ HasCell: true } up] ? up.Model.Lattice : units;
        WannierModel read = Wannier90.ReadModel(file, Options() with { Lattice = lattice }).OrProblem();
        models.Add(read);
        table.AddFiles(read.Files);
        return read.Model;
    }

    /// <summary>The warnings of the models, and one if their files and the lattice disagree on the spin.</summary>
    public IEnumerable<string> Warnings(DmftLattice lattice)
    {
        IEnumerable<string> own = models.SelectMany(model => model.Warnings);
        return models.Any(model => model.Spinors == true) && lattice.Bands?.Kind < SpinKind.SpinOrbit
            ? own.Append("the .win file has spinors, and without lattice.spin_orbit each of its orbitals holds two electrons.")
            : own;
    }

    private WannierOptions Options()
    {
        Cartesian[]? fractions = table.Vectors("positions");
        Cartesian[]? cartesian = table.Vectors("positions_angstrom");
        if (fractions is not null && cartesian is not null)
            throw table.Problem("positions_angstrom", "does not go with lattice.positions, which are fractions of the cell");
        WannierCompanions[]? companions = table.Choices(
            "companions",
            ("wsvec", WannierCompanions.NearestImages),
            ("win", WannierCompanions.Input),
            ("centres", WannierCompanions.Centres),
            ("tb", WannierCompanions.TightBinding)
        );
        return new()
        {
            Positions = fractions ?? cartesian,
            PositionsAreFractions = fractions is not null,
            Companions = companions?.Aggregate(WannierCompanions.None, (all, one) => all | one) ?? WannierCompanions.All,
            PositionMatrix = table.Flag("position_matrix") ?? false,
        };
    }
}
