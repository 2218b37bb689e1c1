using System.Text.Json.Nodes;
using Gf.Typed.Lattices;

namespace Gf.Typed.Benchmarks;

/// <summary>The k-sums of peers/time_gftool.py and peers/time_triqs.py. Every matrix is inverted; no symmetry is used.</summary>
internal static class LatticeWorkloads
{
    private const int Orbitals = 5;

    private static readonly Cell[] Steps = [1, (0, 1), (0, 0, 1)];

    public static JsonObject DysonK(int scale)
    {
        Matrix hopping = Matrix.Create(Orbitals, Orbitals, (a, b) => a == b ? -1.0 / 6
                : a < b ? 0.05 / (b - a)
                : 0),
            levels = Matrix.Create(Orbitals, Orbitals, (a, b) => a == b ? 0.2 * (a - 2) : 0);
        var h = TightBinding
            .FromBonds(BravaisLattice.SimpleCubic, [(0, levels), .. Steps.Select(step => (step, hopping))])
            .On(new BrillouinZone(BravaisLattice.SimpleCubic, Counts(scale)));
        var sigma = SelfEnergy.Of(0, new Matsubara<Fermion>(40, 256, positiveOnly: true).Sample(z => 0.25 / z * Matrix.Identity(Orbitals)));
        return Summed(h, sigma, mu: 0, new(0, -1.4975627031801386), scale);
    }

    public static JsonObject DysonKSigma(int scale)
    {
        var (h, sigma) = Model(Counts(scale));
        return Summed(h, sigma, mu: 0.1, new(-1.762868557631963, -3.423475604184805), scale);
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
            .FromBonds(BravaisLattice.SimpleCubic, [(0, local), .. Steps.Select((step, d) => (step, Hopping(d)))])
            .On(new BrillouinZone(BravaisLattice.SimpleCubic, counts));
        return (h, SelfEnergy.Of(0, new Matsubara<Fermion>(50, 128).Sample(z => coupling / (z - 0.3) + 0.5 / (z + 0.4))));
    }

    private static int[] Counts(int scale) => scale == 1 ? [16, 16, 16] : [32, 32, 4 * scale];

    /// <summary>
    /// A complex inverse takes 8 n^3 operations. A larger zone differs from the peer's by what that lacks in convergence, and its sum must allocate less than H(k).
    /// </summary>
    private static JsonObject Summed(Gf<BrillouinZone> h, SelfEnergy<Matsubara<Fermion>> sigma, double mu, Complex traceOfPeer, int scale)
    {
        long before = GC.GetTotalAllocatedBytes(precise: true);
        double difference = (h.LocalGreen(sigma, mu).AtIndex(0).Trace() - traceOfPeer).Magnitude,
            allocated = (GC.GetTotalAllocatedBytes(precise: true) - before) / (16.0 * h.Values.Length),
            seconds = Measurement.Best(() => h.LocalGreen(sigma, mu)).Seconds;
        JsonObject report =
            scale == 1
                ? Measurement.Report(seconds, ("differenceFromPeer", difference, 1e-13))
                : Measurement.Report(seconds, ("differenceFromPeer", difference, 1e-2), ("allocatedOverHamiltonian", allocated, 1));
        return report.Doing(8 * Math.Pow(Orbitals, 3) * h.Mesh.Size * sigma.Mesh.Size);
    }
}
