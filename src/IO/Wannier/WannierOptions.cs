namespace Gf.Typed.IO;

/// <summary>The files that Wannier90 keeps beside a model, under the same seed name.</summary>
[Flags]
public enum WannierCompanions
{
    /// <summary>The model file alone.</summary>
    None = 0,

    /// <summary>
    /// <c>_wsvec.dat</c>: the nearest images of each hopping, which change the bands between the k-points of the original mesh.
    /// </summary>
    NearestImages = 1,

    /// <summary><c>.win</c>: the cell.</summary>
    Input = 2,

    /// <summary><c>_centres.xyz</c>: the positions of the orbitals.</summary>
    Centres = 4,

    /// <summary><c>_tb.dat</c> beside an <c>_hr.dat</c> file: the cell, the positions, and the matrix of the position operator.</summary>
    TightBinding = 8,

    /// <summary>Each of these files that exists.</summary>
    All = NearestImages | Input | Centres | TightBinding,
}

/// <summary>
/// What the caller knows about a Wannier90 model. What is given here takes the place of what the files say, with a warning if they differ.
/// </summary>
public sealed record WannierOptions
{
    /// <summary>The lattice in angstrom. By default it is that of the files, and without one there a cube of 1 angstrom.</summary>
    public BravaisLattice? Lattice { get; init; }

    /// <summary>The Cartesian position of each orbital in angstrom. By default they are the centres in the files.</summary>
    public IReadOnlyList<Cartesian>? Positions { get; init; }

    /// <summary>
    /// Whether the components of <see cref="Positions"/> are fractions of the lattice vectors instead. By default they are not.
    /// </summary>
    public bool PositionsAreFractions { get; init; }

    /// <summary>The files beside the model that are used if they exist; by default all.</summary>
    public WannierCompanions Companions { get; init; } = WannierCompanions.All;

    /// <summary>
    /// Whether the velocities get the whole position operator of <c>_tb.dat</c>, as <see cref="Lattices.TightBinding.Dipoles"/>. By default
    /// they get only the centres, which is Peierls' substitution.
    /// </summary>
    public bool PositionMatrix { get; init; }
}
