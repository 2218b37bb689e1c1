namespace Gf.Typed;

/// <summary>The statistics of a mesh as a value, for files and messages. In types, use <see cref="Fermion"/> and <see cref="Boson"/>.</summary>
public enum Statistic
{
    /// <summary>Antiperiodic in imaginary time.</summary>
    Fermion,

    /// <summary>Periodic in imaginary time.</summary>
    Boson,
}

/// <summary>The statistics of a mesh as a type: <see cref="Fermion"/> or <see cref="Boson"/>.</summary>
public interface IStatistic
{
    /// <summary>The same as a value.</summary>
    static abstract Statistic Value { get; }

    /// <summary>The sign in G(tau + beta) = sign G(tau).</summary>
    static abstract int Sign { get; }
}

/// <summary>Frequencies (2n + 1) pi / beta, and G(tau + beta) = -G(tau).</summary>
public readonly struct Fermion : IStatistic
{
    /// <inheritdoc/>
    public static Statistic Value => Statistic.Fermion;

    /// <inheritdoc/>
    public static int Sign => -1;
}

/// <summary>Frequencies 2n pi / beta, and G(tau + beta) = G(tau).</summary>
public readonly struct Boson : IStatistic
{
    /// <inheritdoc/>
    public static Statistic Value => Statistic.Boson;

    /// <inheritdoc/>
    public static int Sign => 1;
}
