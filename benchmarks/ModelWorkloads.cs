using System.Text.Json.Nodes;
using Gf.Typed.Disorder;
using Gf.Typed.Lattices;

namespace Gf.Typed.Benchmarks;

/// <summary>The lattices and alloys of peers/time_gftool.py, with its residuals.</summary>
internal static class ModelWorkloads
{
    private static readonly BetheLattice Bethe = ModelLattice.Bethe(1);

    /// <summary>A finer mesh contains the peer's.</summary>
    public static JsonObject Lattice(ModelLattice lattice, int count, int scale, Complex meanOfPeer)
    {
        var mesh = new RealFrequency(-1.5, 1.5, (count - 1) * scale + 1);
        var (seconds, g) = Measurement.Best(() => lattice.LocalGreen(mesh, eta: 1e-3));
        return Measurement.Report(
            seconds,
            (
                "differenceFromPeer",
                (Enumerable.Range(0, count).Select(i => g[i * scale, 0, 0]).Aggregate(Complex.Add) / count - meanOfPeer).Magnitude,
                1e-12
            )
        );
    }

    public static JsonObject RealAxis(int scale)
    {
        var mesh = new RealFrequency(-2, 2, 4000 * scale + 1);
        var alloy = new Alloy(Bethe, new(0.2, -0.8), new(0.5, 0.1), new(0.3, 0.6));
        var (seconds, solved) = Measurement.Best(() => Cpa.Solve(mesh, alloy, eta: 1e-4).ThrowIfFail());
        Complex[] sigma = solved.SelfEnergy.Total().Values.ToArray();
        double Residual(Complex potential, int i)
        {
            Complex g = Bethe.Green(new Complex(mesh[i], 1e-4) - potential),
                t = alloy.Species.Select(kind => kind.Concentration / (1 / (kind.Energy.Scalar - potential) - g)).Aggregate(Complex.Add);
            return (t / (1 + t * g)).Magnitude;
        }
        return Measurement.Report(
            seconds,
            ("worstResidual", sigma.Select(Residual).Max(), 1e-12),
            ("noncausalPoints", sigma.Count(s => s.Imaginary > 0), 0)
        );
    }

    public static JsonObject FixedOccupation(int scale)
    {
        var mesh = new Matsubara<Fermion>(30, 1024 * scale, positiveOnly: true);
        var alloy = new Alloy(Bethe, new(0.3, -0.3), new(0.7, 0.3));
        var (seconds, solved) = Measurement.Best(() => Cpa.AtOccupation(mesh, alloy, 0.5).ThrowIfFail());
        return Measurement.Report(seconds, ("errorOfOccupation", (solved.Average.Density().Scalar - 0.5).Magnitude, 1e-12));
    }

    public static JsonObject Bonds(int scale)
    {
        var mesh = new RealFrequency(-1.6, 1.6, 1000 * scale + 1);
        var alloy = new Alloy(Bethe, new(0.3, -0.5), new(0.7, 0.5));
        Matrix hopping = Matrix.Of([1, 0.3], [0.3, 1.2]);
        var (seconds, (solved, _)) = Measurement.Best(() =>
            Beb.Solve(mesh, alloy, hopping, eta: 1e-4).Map(beb => (beb, beb.EffectiveMedium())).ThrowIfFail()
        );
        Complex Weighted(int i, int a) => alloy.Species[a].Concentration * solved.Components[a][i, 0, 0];
        double Residual(int i, int a)
        {
            Complex bath = (hopping[a, 0] * hopping[a, 0] * Weighted(i, 0) + hopping[a, 1] * hopping[a, 1] * Weighted(i, 1)) / 4;
            return (
                Weighted(i, a) - alloy.Species[a].Concentration / (new Complex(mesh[i], 1e-4) - alloy.Species[a].Energy.Scalar - bath)
            ).Magnitude;
        }
        return Measurement.Report(
            seconds,
            ("worstResidual", Enumerable.Range(0, mesh.Size).Max(i => Math.Max(Residual(i, 0), Residual(i, 1))), 1e-12),
            ("noncausalPoints", solved.Components.Sum(g => g.Values.ToArray().Count(value => value.Imaginary > 0)), 0)
        );
    }
}
