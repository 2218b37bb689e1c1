using Gf.Typed.Lattices;

namespace Gf.Typed.IO;

/// <summary>A model of Wannier90, with an account of the files that it was made from.</summary>
public sealed class WannierModel
{
    internal WannierModel(TightBinding model, string readAs) => (Model, ReadAs) = (model, readAs);

    /// <summary>The model in eV and angstrom.</summary>
    public TightBinding Model { get; }

    /// <summary>One sentence that says where the hoppings, their nearest images, the cell and the positions came from.</summary>
    public string ReadAs { get; }

    /// <summary>The model file, and the files beside it that were read.</summary>
    public ImmutableArray<string> Files { get; internal init; } = [];

    /// <summary>Where the files contradict each other or the options, and what was taken there.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    /// <summary>Whether the lattice was given or found. If not, it is a cube of 1 angstrom, and velocities have no real scale.</summary>
    public bool HasCell { get; internal init; }

    /// <summary>Whether the positions of the orbitals were given or found. If not, all are at the origin of the cell.</summary>
    public bool HasPositions { get; internal init; }

    /// <summary>
    /// Whether the hoppings show several sites in the cell, and their positions are unknown. Velocities then depend on the choice of cell.
    /// </summary>
    public bool LacksPositions => !HasPositions && OrbitalPlaces.AreApart(Model);

    /// <summary>Whether the orbitals include the spin, if a <c>.win</c> file says so with <c>spinors</c>.</summary>
    public bool? Spinors { get; internal init; }
}
