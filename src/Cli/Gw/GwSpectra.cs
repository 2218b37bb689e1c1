using Gf.Typed.Gw;
using static Gf.Typed.Cli.StateList;

namespace Gf.Typed.Cli;

/// <summary>The reported states on a real axis.</summary>
internal sealed class GwSpectra
{
    /// <summary>In eV from the gap. Core levels would squeeze the rest of the picture.</summary>
    private const double Valence = 40;

    private readonly GwReport report;

    public GwSpectra(GwReport report, (double Min, double Max)? window, bool allStates)
    {
        double nearest = report.States.Min(state => Math.Abs(state.Energy));
        double[] shown =
        [
            .. report
                .States.Where(state => allStates || (Math.Abs(state.Energy) - nearest) * Ev < Valence)
                .SelectMany(state => new[] { state.Energy * Ev, state.MeanFieldEnergy * Ev }),
        ];
        (double min, double max) = window ?? (shown.Min() - 6, shown.Max() + 4);
        (this.report, Mesh, Eta) = (report, new(min / Ev, max / Ev, 1501), (max - min) / 400 / Ev);
    }

    /// <summary>In hartree.</summary>
    public RealFrequency Mesh { get; }

    public double Eta { get; }

    public Plot Plot()
    {
        ImmutableArray<double> x = [.. Mesh.Points().Select(w => w * Ev)];
        Curve Peaks(string name, Func<Quasiparticle, (double Energy, double Weight)> of) =>
            new(
                name,
                x,
                [
                    .. Mesh.Points()
                        .Select(w =>
                            report.States.Select(of).Sum(peak => peak.Weight / (Math.Pow(w - peak.Energy, 2) + Eta * Eta))
                            * 2
                            * Eta
                            / (report.Field.Spins.Length * Math.PI * Ev)
                        ),
                ]
            );
        Curve field = Peaks(report.Field.Functional?.Name ?? "mean field", state => (state.MeanFieldEnergy, 1));
        return new(
            "energy / eV",
            "states / eV",
            report.Result is GwSolution result
                    ? [new(report.Label, x, [.. result.DensityOfStates(Mesh, Eta).Diagonal().Select(a => a / Ev)]), field]
                : report.Thermal is null ? [field]
                : [Peaks(report.Label, state => (state.Energy, state.Weight)), field]
        )
        {
            Subtitle =
                $"{report.Field.Basis.Molecule}: orbitals {report.States.Min(state => state.Orbital)} to {report.States.Max(state => state.Orbital)}, half width {Eta * Ev:G2} eV",
        };
    }
}
