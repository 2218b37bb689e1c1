using System.Text.Json.Nodes;

namespace Gf.Typed.Benchmarks;

/// <summary>The basis of peers/time_gftool.py.</summary>
internal static class BasisWorkloads
{
    /// <summary>The points and their factorisations are made on first use, so each run takes a pole there and back.</summary>
    public static JsonObject IrBasis(int scale)
    {
        var (seconds, (inTime, back)) = Measurement.Best(() =>
        {
            var times = new Ir<Fermion>(beta: 100, omegaMax: 100 * scale, epsilon: 1e-8)
                .Frequencies.Sample(z => 1 / (z - 1))
                .ToImaginaryTime();
            return (times, times.ToMatsubara());
        });
        return Measurement.Report(
            seconds,
            ("sizeDifference", Math.Abs(inTime.Mesh.Basis.Size - (scale == 1 ? 61 : 78)), 0),
            ("errorInTime", (inTime + inTime.Mesh.Sample(tau => Math.Exp(-tau))).MaxNorm(), 1e-7),
            ("roundTripError", (back - back.Mesh.Sample(z => 1 / (z - 1))).MaxNorm(), 1e-7)
        );
    }
}
