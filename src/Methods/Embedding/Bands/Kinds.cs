namespace Gf.Typed.Embedding;

/// <summary>How bands treat the spin.</summary>
public enum SpinKind
{
    /// <summary>The blocks <c>up</c> and <c>down</c> have the same bands.</summary>
    Unpolarised,

    /// <summary>Each of them has its own.</summary>
    Polarised,

    /// <summary>One block <c>ud</c>, whose shells have all orbitals of spin up first, as from Wien2k.</summary>
    SpinOrbit,

    /// <summary>One block <c>ud</c>, whose shells have the two spins of an orbital side by side, as from Wannier90.</summary>
    SpinOrbitInterleaved,
}

/// <summary>What a lattice function is projected on.</summary>
public enum Projection
{
    /// <summary>Nothing: the trace over the bands only.</summary>
    None,

    /// <summary>The Wannier functions of the correlated shells.</summary>
    Wannier,

    /// <summary>The partial waves of all shells, as Wien2k gives them.</summary>
    Partial,
}

/// <summary>The local frames of the shells of a Wannier model.</summary>
public enum LocalFrames
{
    /// <summary>Each shell is turned onto the first of its sort, which stays as it is.</summary>
    Wannier,

    /// <summary>In each shell the local Hamiltonian becomes diagonal.</summary>
    Diagonal,

    /// <summary>No shell is turned.</summary>
    None,
}
