using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>-exp(-tau x) / (1 + exp(-beta x)), or -x exp(-tau x) / (1 - exp(-beta x)) for bosons, at rising times.</summary>
internal sealed class TimeKernel(IThermalMesh mesh, bool cold, double[] times) : Kernel(mesh, cold)
{
    public override int Rows => times.Length;

    public override double Reach { get; } = Math.Max(8 / times.Zip(times.Skip(1), (a, b) => b - a).Min(), 100 / mesh.Beta);

    [MethodImpl(Simd.Hot)]
    public override void Pole(double energy, int[] rows, Span<double> column)
    {
        for (int i = 0; i < rows.Length; i++)
            column[i] = Math.Max(-200, energy >= 0 ? -times[rows[i]] * energy : (Beta - times[rows[i]]) * energy);
        TensorPrimitives.Exp<double>(column, column);
        Vectors.Scale(column, AtEnd(energy));
    }
}
