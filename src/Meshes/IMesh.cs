namespace Gf.Typed;

/// <summary>The points on which a function is stored. Meshes are immutable and compare by value.</summary>
public interface IMesh
{
    /// <summary>The number of stored points, at least 1.</summary>
    int Size { get; }
}

/// <summary>A mesh of points along one line, in rising order.</summary>
public interface IAxis : IMesh
{
    /// <summary>The time or frequency of the point at a position from 0 to Size - 1.</summary>
    double this[int position] { get; }
}

/// <summary>A mesh on which products, inverses and Dyson's equation hold point by point.</summary>
public interface IFrequencyMesh : IAxis
{
    /// <summary>The point as a complex frequency: i w on the Matsubara axis, w on the real one.</summary>
    Complex Z(int position);
}

/// <summary>A mesh of the imaginary axis, which belongs to a temperature and a statistics.</summary>
public interface IThermalMesh : IMesh
{
    /// <summary>The inverse temperature: positive, in units of 1 / energy.</summary>
    double Beta { get; }

    /// <summary>Fermion or boson.</summary>
    Statistic Statistic { get; }
}

/// <summary>Any representation of a function on the imaginary axis. Those of one statistics convert to each other.</summary>
/// <typeparam name="TStatistic"><see cref="Fermion"/> or <see cref="Boson"/>.</typeparam>
public interface IImaginaryMesh<TStatistic> : IThermalMesh
    where TStatistic : struct, IStatistic;

/// <summary>
/// A few numbers that fix a function on the whole imaginary axis: its coefficients in a basis, or its values at the sparse
/// times or frequencies of that basis.
/// </summary>
/// <typeparam name="TStatistic"><see cref="Fermion"/> or <see cref="Boson"/>.</typeparam>
public interface ICompactMesh<TStatistic> : IImaginaryMesh<TStatistic>
    where TStatistic : struct, IStatistic
{
    /// <summary>The basis.</summary>
    Basis<TStatistic> Basis { get; }
}

/// <summary>Points of momentum space.</summary>
public interface IMomentumMesh : IMesh
{
    /// <summary>The lattice whose reciprocal vectors are the units of k.</summary>
    BravaisLattice Lattice { get; }

    /// <summary>The point at a position from 0 to Size - 1.</summary>
    KPoint K(int position);
}
