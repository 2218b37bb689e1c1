using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>The linear map from a spectrum to the real numbers that were measured, one a row.</summary>
internal abstract class Kernel(double beta)
{
    public double Beta => beta;

    public abstract int Rows { get; }

    /// <summary>The rows that belong to one point of the mesh.</summary>
    public abstract int RowsPerPoint { get; }

    /// <summary>The energy beyond which the data cannot tell poles apart.</summary>
    public abstract double Reach { get; }

    /// <summary>What a pole of unit weight adds to a row.</summary>
    public abstract double Pole(int row, double energy);

    /// <summary>For the given rows, what each node adds if A is 1 there and falls linearly to its neighbours.</summary>
    public abstract Dense<double> Hats(int[] rows, double[] nodes);
}

/// <summary>1 / (i w_n - x) for n >= 0: real part, then imaginary part.</summary>
internal sealed class MatsubaraKernel(Matsubara<Fermion> mesh) : Kernel(mesh.Beta)
{
    public override int Rows => 2 * mesh.Count;

    public override int RowsPerPoint => 2;

    public override double Reach => 4 * mesh.Frequency(mesh.Count);

    public override double Pole(int row, double energy)
    {
        double w = mesh.Frequency(row / 2);
        return -(row % 2 == 0 ? energy : w) / (w * w + energy * energy);
    }

    [MethodImpl(Simd.Hot)]
    public override Dense<double> Hats(int[] rows, double[] nodes)
    {
        var hats = new Dense<double>(rows.Length, nodes.Length);
        var weights = new Complex[nodes.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            HilbertTransform.Weights(nodes, new(0, mesh.Frequency(rows[i] / 2)), weights);
            for (int j = 0; j < nodes.Length; j++)
                hats[i, j] = rows[i] % 2 == 0 ? weights[j].Real : weights[j].Imaginary;
        }
        return hats;
    }
}

/// <summary>-exp(-tau x) / (1 + exp(-beta x)).</summary>
internal sealed class TimeKernel(ImaginaryTime<Fermion> mesh) : Kernel(mesh.Beta)
{
    private static readonly MathNet.Numerics.Integration.GaussLegendreRule Rule = new(0, 1, 6);

    private readonly double[] times = mesh.Grid.ToArray();

    public override int Rows => times.Length;

    public override int RowsPerPoint => 1;

    public override double Reach { get; } = Math.Max(8 / mesh.Grid.SmallestStep, 100 / mesh.Beta);

    public override double Pole(int row, double energy) =>
        -Math.Exp(energy > 0 ? -times[row] * energy : (Beta - times[row]) * energy) / (1 + Math.Exp(-Beta * Math.Abs(energy)));

    /// <summary>Gauss-Legendre on panels no longer than the temperature, or than a tenth of their distance from zero.</summary>
    [MethodImpl(Simd.Hot)]
    public override Dense<double> Hats(int[] rows, double[] nodes)
    {
        var hats = new Dense<double>(nodes.Length, rows.Length);
        double[] forward = [.. rows.Select(row => times[row])],
            backward = [.. rows.Select(row => Beta - times[row])],
            decay = new double[rows.Length];
        for (int j = 0; j + 1 < nodes.Length; j++)
        {
            for (double start = nodes[j], end; start < nodes[j + 1]; start = end)
            {
                end = Math.Min(nodes[j + 1], start + Math.Max(1 / Beta, 0.1 * Math.Abs(start)));
                for (int q = 0; q < Rule.Order; q++)
                {
                    double x = start + (end - start) * Rule.GetAbscissa(q),
                        rise = (x - nodes[j]) / (nodes[j + 1] - nodes[j]);
                    double weight = -(end - start) * Rule.GetWeight(q) / (1 + Math.Exp(-Beta * Math.Abs(x)));
                    for (int i = 0; i < decay.Length; i++)
                        decay[i] = Math.Max(-200, -Math.Abs(x) * (x > 0 ? forward[i] : backward[i]));
                    System.Numerics.Tensors.TensorPrimitives.Exp<double>(decay, decay);
                    Vectors.AddScaled<double>(weight * (1 - rise), decay, hats.Row(j));
                    Vectors.AddScaled<double>(weight * rise, decay, hats.Row(j + 1));
                }
            }
        }
        return hats.Adjoint();
    }
}
