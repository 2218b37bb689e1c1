using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>1 / (iw - x), or x / (iw - x) for bosons, at rising frequencies that are not negative: real part, then imaginary part.</summary>
internal sealed class MatsubaraKernel(IThermalMesh mesh, bool cold, double[] frequencies) : Kernel(mesh, cold)
{
    public double[] Frequencies => frequencies;

    public override int Rows => 2 * frequencies.Length;

    public override int RowsPerPoint => 2;

    /// <summary>At zero temperature, frequency 0 gives -1 / x.</summary>
    public override double Lowest => base.Lowest == 0 && frequencies[0] == 0 ? 0.1 / Beta : base.Lowest;

    public override double Reach => 4 * (frequencies[^1] + 2 * Math.PI / Beta);

    [MethodImpl(Simd.Hot)]
    public override void Pole(double energy, int[] rows, Span<double> column)
    {
        double factor = Bosonic ? -energy : -1;
        for (int i = 0; i < rows.Length; i++)
        {
            double w = frequencies[rows[i] / 2];
            column[i] = w == 0 && Bosonic ? rows[i] % 2 - 1 : factor * (rows[i] % 2 == 0 ? energy : w) / (w * w + energy * energy);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override Dense<double> Hats(int[] rows, double[] nodes)
    {
        var hats = new Dense<double>(rows.Length, nodes.Length);
        var weights = new Complex[nodes.Length];
        double[] widths = EnergyGrid.Widths(nodes);
        for (int i = 0; i < rows.Length; i++)
        {
            Complex z = new(0, frequencies[rows[i] / 2]);
            HilbertTransform.Weights(nodes, z, weights);
            for (int j = 0; j < nodes.Length; j++)
            {
                Complex value = Bosonic ? z * weights[j] - widths[j] : weights[j];
                hats[i, j] = rows[i] % 2 == 0 ? value.Real : value.Imaginary;
            }
        }
        return hats;
    }
}
