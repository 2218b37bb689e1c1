using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>
/// The time kernel in Legendre's basis: its value at the nearer end, times beta sqrt(2l + 1) (-sign x)^l exp(-y) i_l(y) with
/// y = beta |x| / 2 and the modified spherical Bessel function i_l.
/// </summary>
internal sealed class LegendreKernel(IThermalMesh mesh, bool cold) : Kernel(mesh, cold)
{
    public override int Rows { get; } = mesh.Size;

    public override double Reach => Math.Max(100, 2.0 * Rows * Rows) / Beta;

    [MethodImpl(Simd.Hot)]
    public override void Pole(double energy, int[] rows, Span<double> column)
    {
        // The ratios i_l / i_(l-1) are stable downwards, and forget their start within sqrt(40 y) orders.
        double y = Beta * Math.Abs(energy) / 2,
            ratio = 0;
        double[] values = new double[Rows];
        for (int l = 8 + (int)Math.Sqrt((double)Rows * Rows + 40 * Math.Min(y, 1e12)); l > 0; l--)
        {
            ratio = y / (2 * l + 1 + y * ratio);
            if (l < Rows)
                values[l] = energy > 0 ? -ratio : ratio;
        }
        values[0] = Beta * AtEnd(energy) * (y < 1e-100 ? 1 : -Elementary.ExpMinusOne(-2 * y).Real / (2 * y));
        for (int l = 1; l < Rows; l++)
            values[l] *= Math.Abs(values[l - 1]) < 1e-100 ? 0 : values[l - 1];
        for (int i = 0; i < rows.Length; i++)
            column[i] = Math.Sqrt(2 * rows[i] + 1) * values[rows[i]];
    }
}
