namespace Gf.Typed.Gw;

/// <summary>Interacting electrons as <see cref="ScGw"/> sees them: a channel for each spin at each k, in an orthonormal basis.</summary>
internal interface IElectrons
{
    int Spins { get; }

    /// <summary>The one-electron Hamiltonian of each channel, by spin and then k.</summary>
    ImmutableArray<Matrix> Core { get; }

    /// <summary>The Hamiltonians whose Green's functions are the first.</summary>
    ImmutableArray<Matrix> Start { get; }

    /// <summary>In a cell, of both spins.</summary>
    double Electrons { get; }

    /// <summary>What is added to the total energy.</summary>
    double Constant { get; }

    /// <summary>How far the interaction can move a level.</summary>
    double Strength { get; }

    /// <summary>For messages.</summary>
    string Subject { get; }

    /// <summary>J - K of each channel, from the density matrix of each.</summary>
    Matrix[] HartreeFock(Matrix[] densities);

    /// <summary>-G (W - v) of each channel.</summary>
    Gf<SparseTime<Fermion>>[] Correlation(Gf<SparseTime<Fermion>>[] g);
}
