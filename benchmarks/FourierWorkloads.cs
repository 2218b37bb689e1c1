using System.Text.Json.Nodes;

namespace Gf.Typed.Benchmarks;

/// <summary>The round trips of peers/time_gftool.py and peers/time_triqs.py.</summary>
internal static class FourierWorkloads
{
    private const double Beta = 50;

    /// <summary>Twenty-five functions as one column. The peer takes real data and positive frequencies; we take complex data and both signs.</summary>
    public static JsonObject Batch(int scale)
    {
        var mesh = new Matsubara<Fermion>(Beta, 4096 * scale);
        static Matrix Column(Func<double, Complex> ofPole) =>
            Matrix.Create(25, 1, (j, _) => (ofPole(-1.5 + j / 12.0) + ofPole(-0.5 + j / 12.0)) / 2);
        var gTau = new ImaginaryTime<Fermion>(Beta, 2 * mesh.Count + 1).Sample(tau => Column(pole => PoleInTime(pole, tau)));
        Tail known = Tail.Of(Column(_ => 1), Column(pole => pole), Column(pole => pole * pole));

        var (seconds, (forward, back)) = Measurement.Best(() =>
        {
            var g = gTau.ToMatsubara(mesh.Count, known);
            return (g, g.ToImaginaryTime(gTau.Mesh.Size, known));
        });
        return Measurement
            .Report(
                seconds,
                ("errorInFrequency", (forward - mesh.Sample(z => Column(pole => 1 / (z - pole)))).MaxNorm(), 1e-12),
                ("roundTripError", (back - gTau).MaxNorm(), 1e-12)
            )
            .Doing(RoundTrips(gTau.Mesh.Size));
    }

    /// <summary>The headline has the long time mesh and fitted moments; the variants follow in the order of the peer's.</summary>
    public static JsonObject MatrixValued(int scale)
    {
        var mesh = new Matsubara<Fermion>(Beta, 4096 * scale);
        Matrix h = Matrix.Create(5, 5, (a, b) => a == b ? 0.3 * (a - 2) : new Complex(0.2, 0.1 * Math.Sign(b - a)) / Math.Abs(a - b));
        var (levels, vectors) = h.Eigen();
        var g = mesh.Resolvent(h);
        JsonObject Run(int times, Tail? known)
        {
            var (seconds, (gTau, back)) = Measurement.Best(() =>
            {
                var inTime = g.ToImaginaryTime(times, known);
                return (inTime, inTime.ToMatsubara(mesh.Count, known));
            });
            var exact = gTau
                .Mesh.Sample(tau => Matrix.Diagonal([.. levels.Select(level => PoleInTime(level, tau))]))
                .InBasis(vectors.Adjoint());
            JsonObject report = Measurement
                .Report(seconds, ("errorInTime", (gTau - exact).MaxNorm(), 1e-12), ("roundTripError", (back - g).MaxNorm(), 1e-12))
                .Doing(RoundTrips(times));
            (report["times"], report["momentsGiven"]) = (times, known is not null);
            return report;
        }

        Tail moments = Tail.Of(Matrix.Identity(5), h, h * h);
        JsonObject headline = Run(6 * mesh.Count + 1, null);
        if (scale > 1)
            return headline;
        headline["variants"] = new JsonArray(
            Run(6 * mesh.Count + 1, moments),
            Run(2 * mesh.Count + 1, null),
            Run(2 * mesh.Count + 1, moments)
        );
        return headline;
    }

    /// <summary>Fifty complex transforms at 5 N log N each; the tails are not counted.</summary>
    private static double RoundTrips(int times) => 50 * 5 * times * Math.Log2(times);

    private static Complex PoleInTime(double pole, double tau) => -1 / (Math.Exp(pole * tau) + Math.Exp(-pole * (Beta - tau)));
}
