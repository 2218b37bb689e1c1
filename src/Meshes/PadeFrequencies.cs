namespace Gf.Typed;

/// <summary>
/// The poles i y_p in the upper half-plane of the continued fraction of the Fermi function, f(e) = 1/2 - (2 / beta) sum_p R_p
/// e / (e^2 + y_p^2) (Ozaki, Phys. Rev. B 75, 035123). N of them serve for energies up to about N^2 / (4 beta), where Matsubara
/// frequencies would need thousands. Meshes are equal when beta and count are.
/// </summary>
public sealed record PadeFrequencies : IFrequencyMesh
{
    private const int Most = 20_000;

    private readonly double[] frequencies;

    /// <summary>Creates the mesh, in a time that grows as the square of the count.</summary>
    /// <param name="beta">The inverse temperature, positive.</param>
    /// <param name="count">The number of frequencies, from 1 to 20000.</param>
    public PadeFrequencies(double beta, int count)
    {
        Beta = Require.Positive(beta);
        frequencies = new double[Require.Between(count, 1, Most)];
        double[] residues = new double[count];
        double u = 0;
        for (int p = 0; p < count; p++)
        {
            u = NextPole(2 * count, p, u, p == 0 ? 0.5 : residues[p - 1]);
            (frequencies[p], residues[p]) = (2 * u / beta, Residue(2 * count, u));
        }
        Residues = [.. residues];
    }

    /// <summary>The inverse temperature.</summary>
    public double Beta { get; }

    /// <inheritdoc/>
    public int Size => frequencies.Length;

    /// <summary>The weight R_p of each frequency in a sum. It is 1 for the low ones, which are Matsubara's.</summary>
    public ImmutableArray<double> Residues { get; }

    /// <inheritdoc/>
    public double this[int position] => frequencies[Require.Between(position, 0, Size - 1)];

    /// <summary>The frequencies that give the Fermi function to rounding for energies up to <paramref name="reach"/> from the chemical potential.</summary>
    public static PadeFrequencies Covering(double beta, double reach) =>
        4 + Math.Ceiling(Math.Sqrt(4.6 * Require.Positive(beta) * Require.NonNegative(reach))) is var count && count <= Most
            ? new(beta, (int)count)
            : throw new ArgumentOutOfRangeException(
                nameof(beta),
                Invariant(
                    $"beta times the range of energies is {beta * reach:G3}, and Padé frequencies reach only 8e7. Choose a lower beta."
                )
            );

    /// <inheritdoc/>
    public Complex Z(int position) => new(0, this[position]);

    /// <inheritdoc/>
    public bool Equals(PadeFrequencies? other) => other is not null && (Beta, Size) == (other.Beta, other.Size);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Beta, Size);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"PadeFrequencies(beta {Beta}, count {Size})");

    /// <summary>
    /// At e = 2iu / beta the fraction is 1 / (exp(2i phi) + 1), where phi is the phase of the reverse Bessel polynomial at iu.
    /// Pole p is at phi = (p + 1/2) pi. The phase is concave with slope 1 / R, so Newton's steps from the last pole never overshoot.
    /// </summary>
    private static double NextPole(int order, int p, double u, double residue)
    {
        u += Math.PI * residue;
        for (double step = u; Math.Abs(step) > 1e-9 * u; u += step)
        {
            (Complex before, Complex theta) = (1, new(1, u));
            for (int k = 2; k <= order; k++)
            {
                (before, theta) = (theta, (2 * k - 1) * theta - u * u * before);
                if (Math.Abs(theta.Real) + Math.Abs(theta.Imaginary) > 1e100)
                    (before, theta) = (Math.ScaleB(1, -330) * before, Math.ScaleB(1, -330) * theta);
            }
            int sign = p % 2 == 0 ? 1 : -1;
            step = Residue(order, u) * Math.Atan2(sign * theta.Real, sign * theta.Imaginary);
        }
        return u;
    }

    /// <summary>1 / phi'(u), from the series of u^2 (j_n^2 + y_n^2), whose terms are all positive.</summary>
    private static double Residue(int order, double u)
    {
        double sum = 0,
            term = 1;
        for (int k = 1; k <= order && sum < 1e20 && term > 1e-20 * sum; k++)
            sum += term *= (2.0 * k - 1) / (2.0 * k) * (order + k) * (order - k + 1) / (u * u);
        return 1 + 1 / sum;
    }
}
