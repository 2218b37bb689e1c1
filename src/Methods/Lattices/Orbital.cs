namespace Gf.Typed.Lattices;

/// <summary>An orbital of the unit cell.</summary>
/// <param name="Name">Its label.</param>
/// <param name="Position">Its Cartesian place in the cell. It enters velocities, and not the phases of H(k).</param>
public sealed record Orbital(string Name, Cartesian Position = default);
