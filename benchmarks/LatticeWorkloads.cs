using System.Text.Json.Nodes;
using Gf.Typed.Lattices;

namespace Gf.Typed.Benchmarks;

/// <summary>The k-sums of peers/time_gftool.py and peers/time_triqs.py. Every matrix is inverted; no symmetry is used.</summary>
internal static class LatticeWorkloads
{
    private const int Orbitals = 5;

    private static readonly Cell[] Steps = [1, (0, 1), (0, 0, 1)];

    public static JsonObject DysonK()
    {
        Matrix hopping = Matrix.Create(Orbitals, Orbitals, (a, b) => a == b ? -1.0 / 6
                : a < b ? 0.05 / (b - a)
                : 0),
            levels = Matrix.Create(Orbitals, Orbitals, (a, b) => a == b ? 0.2 * (a - 2) : 0);
        var h = TightBinding
            .FromBonds(BravaisLattice.Cubic, [(0, levels), .. Steps.Select(step => (step, hopping))])
            .On(new BrillouinZone(BravaisLattice.Cubic, 16));
        var sigma = SelfEnergy.Of(0, new Matsubara<Fermion>(40, 256, positiveOnly: true).Sample(z => 0.25 / z * Matrix.Identity(Orbitals)));
        var (seconds, g) = Measurement.Best(() => h.LocalGreen(sigma));
        return Measurement.Report(
            seconds,
            ("differenceFromPeer", (g.AtIndex(0).Trace() - new Complex(0, -1.4975627031801386)).Magnitude, 1e-13)
        );
    }

    public static JsonObject DysonKSigma()
    {
        (double seconds, Complex trace, _) = WithSelfEnergy(16, 16, 16);
        return Measurement.Report(
            seconds,
            ("differenceFromPeer", (trace - new Complex(-1.762868557631963, -3.423475604184805)).Magnitude, 1e-13)
        );
    }

    /// <summary>The same sum on ten times the points, with what it allocates as a share of H(k).</summary>
    public static JsonObject Scaling()
    {
        var (small, large) = (WithSelfEnergy(16, 16, 16), WithSelfEnergy(32, 32, 40));
        JsonObject report = Measurement.Report(
            large.Seconds,
            ("differenceFromSmallMesh", (large.Trace - small.Trace).Magnitude, 1e-2),
            ("allocatedOverHamiltonian", large.Allocated, 1)
        );
        report["timeRatio"] = large.Seconds / small.Seconds;
        return report;
    }

    public static (Gf<BrillouinZone> H, SelfEnergy<Matsubara<Fermion>> Sigma) Model(params int[] counts)
    {
        static Matrix Hopping(int d) =>
            Matrix.Create(Orbitals, Orbitals, (a, b) => a == b ? -0.25 - 0.05 * ((a + d) % 3) : 0.03 * (d + 1) / Math.Abs(a - b));
        Matrix local = Matrix.Create(Orbitals, Orbitals, (a, b) =>
                a == b ? 0.3 * (a - 2) : new Complex(0.2, 0.1 * Math.Sign(b - a)) / Math.Abs(a - b)
            ),
            coupling = Matrix.Create(Orbitals, Orbitals, (a, b) => (0.2 + 0.1 * a) * (0.2 + 0.1 * b));
        var h = TightBinding
            .FromBonds(BravaisLattice.Cubic, [(0, local), .. Steps.Select((step, d) => (step, Hopping(d)))])
            .On(new BrillouinZone(BravaisLattice.Cubic, counts));
        return (h, SelfEnergy.Of(0, new Matsubara<Fermion>(50, 128).Sample(z => coupling / (z - 0.3) + 0.5 / (z + 0.4))));
    }

    private static (double Seconds, Complex Trace, double Allocated) WithSelfEnergy(params int[] counts)
    {
        var (h, sigma) = Model(counts);
        long before = GC.GetTotalAllocatedBytes(precise: true);
        Complex trace = h.LocalGreen(sigma, mu: 0.1).AtIndex(0).Trace();
        double allocated = (GC.GetTotalAllocatedBytes(precise: true) - before) / (16.0 * h.Values.Length);
        return (Measurement.Best(() => h.LocalGreen(sigma, mu: 0.1)).Seconds, trace, allocated);
    }
}
