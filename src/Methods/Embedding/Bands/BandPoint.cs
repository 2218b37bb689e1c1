namespace Gf.Typed.Embedding;

/// <summary>The bands of one k and one spin.</summary>
/// <param name="Weight">Its part of the zone.</param>
/// <param name="H">The Hamiltonian.</param>
/// <param name="Wannier">For each correlated shell, its orbitals by the bands.</param>
internal sealed record BandPoint(double Weight, Matrix H, Matrix[] Wannier)
{
    /// <summary>For each shell, one or more such matrices.</summary>
    public Matrix[][]? Partial { get; init; }

    /// <summary>The three Cartesian components between the bands, in atomic units. They are made when asked for.</summary>
    public Func<Matrix[]>? Velocities { get; init; }
}
