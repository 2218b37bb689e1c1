namespace Gf.Typed;

/// <summary>
/// Real functions u_l(tau) on [0, beta]. As a mesh, a basis holds the coefficients in G(tau) = sum_l G_l u_l(tau). Bases
/// are immutable and worth keeping, since their tables are made once. They are equal when functions and sampling points are.
/// </summary>
/// <typeparam name="TStatistic"><see cref="Fermion"/> or <see cref="Boson"/>.</typeparam>
public abstract class Basis<TStatistic> : ICompactMesh<TStatistic>, IEquatable<Basis<TStatistic>>, IBasis
    where TStatistic : struct, IStatistic
{
    private protected Basis(SparsePoints points) => Points = points;

    /// <inheritdoc/>
    public double Beta => Points.Beta;

    /// <inheritdoc/>
    public Statistic Statistic => TStatistic.Value;

    /// <summary>The number of functions.</summary>
    public int Size => Functions.Size;

    /// <summary>About as many times as functions, whose values fix the coefficients.</summary>
    public SparseTime<TStatistic> Times => new(this);

    /// <summary>About as many Matsubara frequencies as functions, whose values fix the coefficients.</summary>
    public SparseMatsubara<TStatistic> Frequencies => new(this);

    /// <summary>
    /// A full Matsubara mesh that reaches four times past the cut-off, within a count of 1024 to 131072. Polynomials of degree
    /// n count as a cut-off of n^2 / (5 beta).
    /// </summary>
    public Matsubara<TStatistic> DenseFrequencies =>
        new(Beta, (int)Math.Clamp(2 / Math.PI * Math.Max(Functions.Cutoff, Functions.Degree * Functions.Degree / 5.0), 1024, 1 << 17));

    Basis<TStatistic> ICompactMesh<TStatistic>.Basis => this;

    SparsePoints IBasis.Points => Points;

    int IBasis.Parity => Parity;

    internal static int Parity => TStatistic.Value == Statistic.Fermion ? 1 : 0;

    internal SparsePoints Points { get; }

    internal Expansion Functions => Points.Functions;

    internal double Unit => Functions.Unit(Beta);

    /// <summary>Whether two bases are equal.</summary>
    public static bool operator ==(Basis<TStatistic>? a, Basis<TStatistic>? b) => Equals(a, b);

    /// <summary>Whether two bases differ.</summary>
    public static bool operator !=(Basis<TStatistic>? a, Basis<TStatistic>? b) => !Equals(a, b);

    /// <summary>Every u_l at a time from 0 to beta.</summary>
    public ImmutableArray<double> U(double tau) =>
        [.. Functions.AtTimes([Fraction.Of(Require.Between(tau, 0, Beta), Beta)]).Data.Select(f => Unit * f)];

    /// <summary>The transform of every u_l at the Matsubara frequency of index n.</summary>
    public ImmutableArray<Complex> UHat(int n) => [.. Functions.AtFrequencies([2.0 * n + Parity]).Data.Select(f => Beta * Unit * f)];

    /// <summary>The same functions and times for a statistics, at no cost.</summary>
    public abstract Basis<TOther> WithStatistic<TOther>()
        where TOther : struct, IStatistic;

    /// <inheritdoc/>
    public bool Equals(Basis<TStatistic>? other) => other is not null && HasTimesOf(other) && Points.HasFrequenciesOf(other.Points, Parity);

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => Equals(obj as Basis<TStatistic>);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => HashCode.Combine(GetType(), Beta, Size);

    /// <summary>Whether the two are equal but for their frequencies.</summary>
    internal bool HasTimesOf(Basis<TStatistic> other) =>
        ReferenceEquals(Points, other.Points)
        || (
            GetType() == other.GetType()
            && Beta == other.Beta
            && Size == other.Size
            && HasFunctionsOf(other)
            && Points.HasTimesOf(other.Points)
        );

    /// <summary>The same functions with the sampling points of a file.</summary>
    internal abstract Basis<TStatistic> With(SparsePoints points);

    /// <summary>Compares what kind, beta and size leave open.</summary>
    private protected virtual bool HasFunctionsOf(Basis<TStatistic> other) => true;

    private protected string Described(FormattableString parameters) =>
        Invariant(
            $"{GetType().Name[..^2]}<{Statistic}>(beta {Beta}, {Invariant(parameters)}{(Points.AreGiven ? ", points from a file" : "")})"
        );
}

/// <summary>A basis of either statistics.</summary>
public interface IBasis : IThermalMesh
{
    internal SparsePoints Points { get; }

    /// <summary>1 for fermions, 0 for bosons.</summary>
    internal int Parity { get; }
}
