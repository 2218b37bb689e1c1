namespace Gf.Typed;

/// <summary>
/// The point-to-point noise of a function of the imaginary axis: the local root mean square of its eighth differences,
/// in which a smooth function no longer shows. The ends of the time axis and the lowest frequencies, where the function
/// itself is steep, take the value of their neighbourhood. Too short a mesh counts as free of noise.
/// </summary>
internal static class Scatter
{
    private const int Steep = 12;

    // Wide enough that one wrong point does not pass for noise.
    private const int Window = 96;

    private static readonly double[] Stencil = [1, -8, 28, -56, 70, -56, 28, -8, 1];

    /// <summary>For each position, with the estimate from non-negative frequencies.</summary>
    public static double[] Of<TStatistic>(Gf<Matsubara<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        int zero = -g.Mesh.FirstIndex;
        double[] scatter = Between(g, zero + Steep, g.Mesh.Size);
        for (int n = 0; n < g.Mesh.Count && zero > 0; n++)
            scatter[zero + g.Mesh.Mirror(n)] = scatter[zero + n];
        return scatter;
    }

    public static double[] Of<TStatistic>(Gf<ImaginaryTime<TStatistic>> g)
        where TStatistic : struct, IStatistic => g.Mesh.Grid.IsUniform ? Between(g, Steep, g.Mesh.Size - Steep) : new double[g.Mesh.Size];

    /// <summary>For each position, from the run of consecutive frequencies that the positive ones start with.</summary>
    public static double[] Of<TStatistic>(Gf<ThinnedMatsubara<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        ImmutableArray<int> indices = g.Mesh.Indices;
        int first = indices.Count(n => n < 0),
            run = indices.Skip(first).TakeWhile((n, k) => n == indices[first] + k).Count();
        return Between(g, first + Steep, first + run);
    }

    private static double[] Between<TMesh>(Gf<TMesh> g, int start, int end)
        where TMesh : IMesh
    {
        int count = end - start - Stencil.Length + 1,
            window = Math.Min(Window, count);
        double[] scatter = new double[g.Mesh.Size];
        if (count < 1)
            return scatter;

        double[] squares = new double[count];
        var difference = new Complex[g.Area];
        for (int i = 0; i < count; i++)
        {
            Array.Clear(difference);
            for (int j = 0; j < Stencil.Length; j++)
                Vectors.AddScaled<Complex>(Stencil[j], g.Point(start + i + j), difference);
            squares[i] = Vectors.NormSquared<Complex>(difference) / Vectors.NormSquared<double>(Stencil);
        }
        for (int i = 0; i < scatter.Length; i++)
            scatter[i] = Math.Sqrt(
                System.Numerics.Tensors.TensorPrimitives.Sum(squares.AsSpan(Math.Clamp(i - start - window / 2, 0, count - window), window))
                    / window
            );
        return scatter;
    }
}
