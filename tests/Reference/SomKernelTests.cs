using Gf.Typed.Continuation;
using MathNet.Numerics;

namespace Gf.Typed.Tests;

/// <summary>Every kernel on every mesh, against quadrature of the formulas of Comput. Phys. Commun. 280, 108491, and on a known spectrum.</summary>
public sealed class SomKernelTests
{
    private const double Beta = 15;

    public static IEnumerable<object[]> Cases =>
        from kernel in (string[])["fermionic", "symmetric", "correlator", "autocorrelator", "cold fermionic", "cold bosonic"]
        from mesh in (string[])["time", "frequency", "legendre"]
        select new object[] { kernel, mesh };

    [Theory]
    [MemberData(nameof(Cases))]
    public void RectanglesGiveWhatQuadratureGives(string kernel, string mesh)
    {
        var spectrum = new Configuration(new(IsCold(kernel) ? 1.6 : -0.7, 3, 0.2), new(1.3, 1e-3, 100), new(6, 2, 0.1));
        var setting = Setting.Of(kernel, mesh);
        Gf<IThermalMesh> expected = spectrum
            .Select(r => Quadrature(kernel, setting.Mesh, _ => r.Height, r.Min, r.Max))
            .Aggregate((a, b) => a + b);
        Near.Equal(expected, setting.Mesh.WithValues(setting.Reconstruct(spectrum).Values), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    [Trait("Speed", "Slow")]
    public void TwoPeaksComeBack(string kernel, string mesh)
    {
        const double Sigma = 2e-5;
        (double first, double second, double share) =
            IsCold(kernel) ? (1, 2.6, 0.6)
            : kernel is "symmetric" or "autocorrelator" ? (-1.2, 1.2, 1)
            : (-1.5, 1.0, 0.6);
        static double Peak(double x) => Math.Abs(x) < 1 ? Math.Pow(1 - x * x, 3) : 0;
        double Truth(double w) => Peak((w - first) / 0.9) + share * Peak((w - second) / 0.9);
        var setting = Setting.Of(kernel, mesh);
        Gf<IThermalMesh> g = (
            Quadrature(kernel, setting.Mesh, w => Peak((w - first) / 0.9), first - 0.9, first + 0.9)
            + Quadrature(kernel, setting.Mesh, w => share * Peak((w - second) / 0.9), second - 0.9, second + 0.9)
        ).WithNoise(Sigma, real: mesh != "frequency");

        SolutionPool pool = setting.Accumulate(g, Sigma).Good().ThrowIfFail();
        Configuration found = pool.Average();
        double weight = (1 + share) * 0.9 * 32 / 35;
        Near.Equal(weight, found.Weight, 2e-3);
        Assert.InRange(
            SpectralWindow.Around(new(-5, 5, 201)).Sum(bin => 0.05 * Math.Abs(found.Integral(bin) - Truth(bin.Centre))),
            0,
            0.2 * weight
        );
        Gf<IThermalMesh> residuals = setting.Mesh.WithValues(setting.Reconstruct(found).Values) - g;
        Assert.InRange(
            Math.Sqrt(Noise.Uniform(Sigma).ChiSquared(residuals) / (setting.Mesh.Size * (mesh == "frequency" ? 2 : 1))),
            0.6,
            1.3
        );

        // The common interface takes G, and gives the same function.
        int sign = kernel.EndsWith("correlator", StringComparison.Ordinal) ? -1 : 1;
        Continued whole = (sign * g)
            .Continue(
                new Som
                {
                    Kind = pool.Kernel.Kind,
                    Search = new() { Solutions = 1 },
                    Earlier = [pool],
                    GoodRelative = 2,
                },
                Sigma
            )
            .ThrowIfFail();
        Near.Equal(pool.Kernel.At(found, new(0.4, 0.1)), sign * whole.At(new(0.4, 0.1)).Scalar, 1e-12);
        Assert.InRange(whole.Evidence[0].Misfit, 0.6, 1.3);
    }

    private static bool IsCold(string kernel) => kernel.StartsWith("cold", StringComparison.Ordinal);

    private static Gf<IThermalMesh> Quadrature(string kernel, IThermalMesh mesh, Func<double, double> a, double from, double to)
    {
        double InTime(double tau, double w) =>
            kernel switch
            {
                "fermionic" => -Math.Exp(-tau * w) / (1 + Math.Exp(-Beta * w)),
                "symmetric" => -(Math.Exp(-tau * w) + Math.Exp(-(Beta - tau) * w)) / (1 + Math.Exp(-Beta * w)) / 2,
                "correlator" => w * Math.Exp(-tau * w) / (1 - Math.Exp(-Beta * w)) / Math.PI,
                "autocorrelator" => w * (Math.Exp(-tau * w) + Math.Exp(-(Beta - tau) * w)) / (1 - Math.Exp(-Beta * w)) / (2 * Math.PI),
                _ => -Math.Exp(-tau * w),
            };
        Complex InFrequency(Complex z, double w) =>
            kernel switch
            {
                "symmetric" => z / (z * z - w * w),
                "correlator" => w / (w - z) / Math.PI,
                "autocorrelator" => w * w / (w * w - z * z) / Math.PI,
                _ => 1 / (z - w),
            };
        static double Legendre(int l, double x) =>
            Enumerable
                .Range(0, l)
                .Aggregate((Before: 0.0, Now: 1.0), (p, k) => (p.Now, ((2 * k + 1) * x * p.Now - k * p.Before) / (k + 1)))
                .Now;
        double Over(Func<double, double> f) => Integrate.GaussLegendre(w => a(w) * f(w), from, to, 256);
        double[] points = mesh is IAxis axis ? [.. axis.Points()] : [];
        return mesh.Tabulate(i =>
            mesh switch
            {
                IFrequencyMesh => ContourIntegrate.GaussLegendre(w => a(w) * InFrequency(new(0, points[i]), w), from, to, 256),
                IAxis => Over(w => InTime(points[i], w)),
                _ => Math.Sqrt(2 * i + 1)
                    * Integrate.GaussLegendre(tau => Legendre(i, 2 * tau / Beta - 1) * Over(w => InTime(tau, w)), 0, Beta, 96),
            }
        );
    }

    /// <summary>A typed kernel and mesh behind untyped calls.</summary>
    private sealed record Setting(IThermalMesh Mesh, Func<Configuration, IGf> Reconstruct, Func<IGf, Noise, SolutionPool> Accumulate)
    {
        public static Setting Of(string kernel, string mesh) =>
            kernel switch
            {
                "fermionic" => Of(SomKernel.Fermionic, mesh),
                "symmetric" => Of(SomKernel.SymmetricFermionic, mesh),
                "correlator" => Of(SomKernel.Correlator, mesh),
                "autocorrelator" => Of(SomKernel.Autocorrelator, mesh),
                "cold fermionic" => Of(SomKernel.ZeroTemperature<Fermion>(), mesh),
                _ => Of(SomKernel.ZeroTemperature<Boson>(), mesh),
            };

        private static Setting Of<TStatistic>(SomKernel<TStatistic> kernel, string name)
            where TStatistic : struct, IStatistic
        {
            IImaginaryMesh<TStatistic> mesh = name switch
            {
                "time" => new ImaginaryTime<TStatistic>(Beta, 151),
                "frequency" => new Matsubara<TStatistic>(Beta, 60, positiveOnly: true),
                _ => new Legendre<TStatistic>(Beta, 40),
            };
            return new(
                mesh,
                spectrum => kernel.Reconstruct(spectrum, mesh),
                (g, noise) => mesh.WithValues(g.Values).Accumulate(kernel, new() { Solutions = 16 }, noise).ThrowIfFail()
            );
        }
    }
}
