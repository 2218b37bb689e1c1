namespace Gf.Typed;

/// <summary>Functions of time or real frequency between their points.</summary>
public static class Interpolation
{
    internal const int SmoothPoints = 6;

    extension<TStatistic>(Gf<ImaginaryTime<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>G(tau) by a polynomial through the six nearest points; outside [0, beta] by (anti)periodicity.</summary>
        public Matrix At(double tau)
        {
            (double inside, int sign) = Folded<TStatistic>(tau, g.Mesh.Beta);
            return sign * Between(g, g.Mesh.Grid, inside, SmoothPoints);
        }

        /// <summary>The function interpolated to another mesh of the same beta.</summary>
        public Gf<ImaginaryTime<TStatistic>> On(ImaginaryTime<TStatistic> mesh)
        {
            Agreement.OfMeshes(new ImaginaryTime<TStatistic>(g.Mesh.Beta, mesh.Grid), mesh);
            return mesh == g.Mesh ? g : mesh.Sample(tau => g.At(tau));
        }

        /// <summary>G(-tau), which is -G(beta - tau) for fermions and G(beta - tau) for bosons. Orbitals are not transposed.</summary>
        public Gf<ImaginaryTime<TStatistic>> Reversed()
        {
            if (!g.Mesh.IsUniform)
                return TStatistic.Sign * g.Mesh.Sample(tau => g.At(g.Mesh.Beta - tau));
            var values = new Complex[g.Data.Length];
            for (int i = 0; i < g.Mesh.Size; i++)
                Vectors.AddScaled<Complex>(TStatistic.Sign, g.Point(g.Mesh.Size - 1 - i), values.AsSpan(i * g.Area, g.Area));
            return new(g.Mesh, g.Rows, g.Columns, values, knownFinite: true);
        }
    }

    extension(Gf<RealFrequency> g)
    {
        /// <summary>G(w) inside the mesh by linear interpolation, which keeps a causal function causal.</summary>
        public Matrix At(double frequency) => Between(g, g.Mesh.Grid, Inside(g.Mesh.Grid, frequency), 2);

        /// <summary>The function interpolated to a mesh inside its own.</summary>
        public Gf<RealFrequency> On(RealFrequency mesh) => mesh.Tabulate(i => g.At(mesh[i]));
    }

    extension(Gf<RealTime> g)
    {
        /// <summary>G(t) inside the mesh by a polynomial through the six nearest points.</summary>
        public Matrix At(double time) => Between(g, g.Mesh.Grid, Inside(g.Mesh.Grid, time), SmoothPoints);

        /// <summary>The function interpolated to a mesh inside its own.</summary>
        public Gf<RealTime> On(RealTime mesh) => mesh.Sample(time => g.At(time));
    }

    /// <summary>G(tau) is Sign times G(Inside), with Inside in [0, beta].</summary>
    internal static (double Inside, int Sign) Folded<TStatistic>(double tau, double beta)
        where TStatistic : struct, IStatistic
    {
        double periods = Require.Finite(tau) == beta ? 0 : Math.Floor(tau / beta);
        return (Math.Clamp(tau - periods * beta, 0, beta), periods % 2 == 0 ? 1 : TStatistic.Sign);
    }

    private static double Inside(Grid grid, double x) =>
        x >= grid.Min && x <= grid.Max
            ? x
            : throw new ArgumentOutOfRangeException(nameof(x), Invariant($"{x} is outside the mesh, which has {grid}."));

    private static Matrix Between<TMesh>(Gf<TMesh> g, Grid grid, double x, int points)
        where TMesh : IMesh
    {
        (int first, double[] weights) = grid.Interpolation(x, points);
        var value = new Complex[g.Area];
        for (int i = 0; i < weights.Length; i++)
            Vectors.AddScaled<Complex>(weights[i], g.Point(first + i), value);
        return new(value, g.Rows, g.Columns);
    }
}
