using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>
/// The linear map from a non-negative density to the real numbers that were measured, one a row. The density is A(x) for
/// fermions and at zero temperature, and A(x) / x for bosons.
/// </summary>
internal abstract class Kernel(IThermalMesh mesh, bool cold)
{
    private static readonly MathNet.Numerics.Integration.GaussLegendreRule Rule = new(0, 1, 6);

    public double Beta { get; } = mesh.Beta;

    public bool Bosonic { get; } = mesh.Statistic == Statistic.Boson && !cold;

    /// <summary>The lowest energy that may carry weight.</summary>
    public virtual double Lowest => cold ? 0 : double.NegativeInfinity;

    public Statistic Statistic { get; } = mesh.Statistic;

    /// <summary>The distance from 0 of its nearest singularity.</summary>
    public double Smoothness => Lowest > 0 ? Lowest : Math.PI / Beta;

    public abstract int Rows { get; }

    /// <summary>The rows that belong to one point of the mesh.</summary>
    public virtual int RowsPerPoint => 1;

    /// <summary>The energy beyond which the data cannot tell poles apart.</summary>
    public abstract double Reach { get; }

    /// <summary>That of a mesh, or its limit at zero temperature.</summary>
    public static Kernel Of(IThermalMesh mesh, bool cold) =>
        mesh switch
        {
            IFrequencyMesh axis => new MatsubaraKernel(mesh, cold, [.. axis.Points().Select(Math.Abs).Distinct().Order()]),
            IAxis axis => new TimeKernel(mesh, cold, [.. axis.Points()]),
            Legendre<Fermion> or Legendre<Boson> => new LegendreKernel(mesh, cold),
            _ => throw new ArgumentException($"This kernel is for times, Matsubara frequencies and Legendre coefficients, not for {mesh}."),
        };

    /// <summary>What a pole of unit weight adds to some rows.</summary>
    public abstract void Pole(double energy, int[] rows, Span<double> column);

    /// <summary>A column for each pole.</summary>
    public Dense<double> Poles(int[] rows, ReadOnlySpan<double> energies)
    {
        var columns = new Dense<double>(energies.Length, rows.Length);
        for (int j = 0; j < energies.Length; j++)
            Pole(energies[j], rows, columns.Row(j));
        return columns.Adjoint();
    }

    /// <summary>
    /// For the given rows, what each node adds if the density is 1 there and falls linearly to its neighbours. This is Gauss-Legendre on
    /// panels no longer than the temperature, or than a tenth of their distance from zero.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public virtual Dense<double> Hats(int[] rows, double[] nodes)
    {
        var hats = new Dense<double>(nodes.Length, rows.Length);
        double[] column = new double[rows.Length];
        for (int j = 0; j + 1 < nodes.Length; j++)
        {
            for (double start = nodes[j], end; start < nodes[j + 1]; start = end)
            {
                end = Math.Min(nodes[j + 1], start + Math.Max(1 / Beta, 0.1 * Math.Abs(start)));
                for (int q = 0; q < Rule.Order; q++)
                {
                    double x = start + (end - start) * Rule.GetAbscissa(q),
                        rise = (x - nodes[j]) / (nodes[j + 1] - nodes[j]),
                        weight = (end - start) * Rule.GetWeight(q);
                    Pole(x, rows, column);
                    Vectors.AddScaled<double>(weight * (1 - rise), column, hats.Row(j));
                    Vectors.AddScaled<double>(weight * rise, column, hats.Row(j + 1));
                }
            }
        }
        return hats.Adjoint();
    }

    /// <summary>G(tau) of a pole at its nearer end, from where it falls exponentially.</summary>
    protected double AtEnd(double energy) =>
        cold ? -1
        : !Bosonic ? -Fermi.Function(-Math.Abs(energy), Beta)
        : Math.Abs(Beta * energy) < 1e-100 ? -1 / Beta
        : Math.Abs(energy) * Bose.Function(-Math.Abs(energy), Beta);
}
