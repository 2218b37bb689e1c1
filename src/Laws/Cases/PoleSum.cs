namespace Gf.Typed.Laws;

/// <summary>G(z) = sum of Residue / (z - Energy) at a temperature, with everything about it in closed form. Sums are equal when beta and poles are.</summary>
/// <param name="Beta">The inverse temperature.</param>
/// <param name="Poles">At least one, with square residues of one size. Energies may repeat.</param>
public sealed record PoleSum(double Beta, ImmutableArray<(double Energy, Matrix Residue)> Poles) : ICase<PoleSum>
{
    /// <inheritdoc/>
    public int Orbitals => Poles[0].Residue.Rows;

    /// <summary>The largest modulus of an energy, and at least the temperature.</summary>
    public double Reach => Math.Max(1 / Beta, Poles.Max(pole => Math.Abs(pole.Energy)));

    /// <summary>A number of Matsubara frequencies that reaches fifteen times past the poles.</summary>
    public int EnoughFrequencies => 64 + (int)(2.5 * Beta * Reach);

    /// <summary>The function of one orbital with these energies and weights.</summary>
    public static PoleSum Scalar(double beta, params (double Energy, double Weight)[] poles) =>
        new(beta, [.. poles.Select(pole => (pole.Energy, Matrix.Diagonal(pole.Weight)))]);

    /// <summary>(z - h)^-1 in its first orbitals, by default all.</summary>
    public static PoleSum Resolvent(double beta, Matrix h, int? orbitals = null)
    {
        (ImmutableArray<double> energies, Matrix u) = h.Eigen();
        int n = orbitals ?? h.Rows;
        return new(
            beta,
            [.. energies.Select((energy, p) => (energy, Matrix.Create(n, n, (a, b) => u[a, p] * Complex.Conjugate(u[b, p]))))]
        );
    }

    /// <summary>G(z).</summary>
    public Matrix At(Complex z) => Sum(energy => 1 / (z - energy));

    /// <summary>G(tau) for tau from 0 to beta.</summary>
    public Matrix AtTime<TStatistic>(double tau)
        where TStatistic : struct, IStatistic =>
        Sum(energy => -1 / (Math.Exp(tau * energy) - TStatistic.Sign * Math.Exp((tau - Beta) * energy)));

    /// <summary>The coefficient of 1 / z^k, from k = 1.</summary>
    public Matrix Moment(int k) => Sum(energy => Math.Pow(energy, k - 1));

    /// <summary>The density matrix.</summary>
    public Matrix Density<TStatistic>()
        where TStatistic : struct, IStatistic => -AtTime<TStatistic>(Beta);

    /// <summary>The function on Matsubara frequencies; by default <see cref="EnoughFrequencies"/>.</summary>
    public Gf<Matsubara<TStatistic>> OnFrequencies<TStatistic>(int? count = null, bool positiveOnly = false)
        where TStatistic : struct, IStatistic => new Matsubara<TStatistic>(Beta, count ?? EnoughFrequencies, positiveOnly).Sample(At);

    /// <summary>The function on even times; by default four for each of <see cref="EnoughFrequencies"/>.</summary>
    public Gf<ImaginaryTime<TStatistic>> OnTimes<TStatistic>(int? count = null)
        where TStatistic : struct, IStatistic =>
        new ImaginaryTime<TStatistic>(Beta, count ?? 4 * EnoughFrequencies + 1).Sample(AtTime<TStatistic>);

    /// <summary>The exact values on any times or Matsubara frequencies of this beta, dense or sparse.</summary>
    public Gf<TMesh> On<TMesh>(TMesh mesh)
        where TMesh : IThermalMesh, IAxis =>
        mesh.Beta == Beta
            ? mesh.Tabulate(i =>
                mesh is IFrequencyMesh frequencies ? At(frequencies.Z(i))
                : mesh.Statistic == Statistic.Fermion ? AtTime<Fermion>(mesh[i])
                : AtTime<Boson>(mesh[i])
            )
            : throw new ArgumentException(Invariant($"{mesh} does not have the beta {Beta} of the poles."), nameof(mesh));

    /// <inheritdoc/>
    public PoleSum InBasis(Matrix u) => new(Beta, [.. Poles.Select(pole => (pole.Energy, u.Adjoint() * pole.Residue * u))]);

    /// <inheritdoc/>
    public PoleSum Shifted(double energy) => new(Beta, [.. Poles.Select(pole => (pole.Energy + energy, pole.Residue))]);

    /// <summary>Every energy times a factor, and beta divided by it. The residues stay.</summary>
    public PoleSum Scaled(double factor) => new(Beta / factor, [.. Poles.Select(pole => (factor * pole.Energy, pole.Residue))]);

    /// <summary>Every residue times a factor.</summary>
    public PoleSum Times(double factor) => new(Beta, [.. Poles.Select(pole => (pole.Energy, factor * pole.Residue))]);

    /// <inheritdoc/>
    public bool Equals(PoleSum? other) => other is not null && Beta == other.Beta && Poles.SequenceEqual(other.Poles);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Beta, Poles.Length);

    /// <summary>Beta and the formula.</summary>
    public override string ToString() => Invariant($"beta {Beta:G6}, {Formula}");

    internal string Formula => string.Join(" + ", Poles.Select(pole => $"{Text.Of(pole.Residue)} / {Text.Less("z", pole.Energy)}"));

    private Matrix Sum(Func<double, Complex> factor)
    {
        (int rows, int columns) = (Poles[0].Residue.Rows, Poles[0].Residue.Columns);
        var sum = new Complex[rows * columns];
        foreach ((double energy, Matrix residue) in Poles)
        {
            Complex weight = factor(energy);
            for (int i = 0; i < sum.Length; i++)
                sum[i] += weight * residue.Elements[i];
        }
        return Matrix.Create(rows, columns, (a, b) => sum[a * columns + b]);
    }
}
