namespace Gf.Typed;

/// <summary>The points of a mesh as a list.</summary>
public static class AxisPoints
{
    extension(IAxis axis)
    {
        /// <summary>The times or frequencies, in rising order.</summary>
        public ImmutableArray<double> Points() => [.. Enumerable.Range(0, axis.Size).Select(i => axis[i])];
    }

    /// <summary>The points z + mu + i eta.</summary>
    internal static Complex[] Shifted(this IFrequencyMesh mesh, double mu, double eta)
    {
        if (mesh is not RealFrequency && eta != 0)
            throw new ArgumentException("eta belongs to the real axis, and these are imaginary frequencies.", nameof(eta));
        var shift = new Complex(Require.Finite(mu), Require.NonNegative(eta));
        var points = new Complex[mesh.Size];
        for (int i = 0; i < points.Length; i++)
            points[i] = mesh.Z(i) + shift;
        return points;
    }
}
