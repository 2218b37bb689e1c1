using Gf.Typed.Continuation;
using Gf.Typed.Electronic;

namespace Gf.Typed.Cli;

/// <summary>What <c>gft green</c> finds out about a run.</summary>
internal sealed partial class GreenAnalysis
{
    /// <summary>In hartree. Core states lie far outside.</summary>
    private const double NearMu = 1.5;

    private readonly GreenRun run;
    private readonly Action<string> warn;
    private readonly double residual;
    private readonly ImmutableArray<double>[] mulliken;
    private readonly ImmutableArray<double>[][] occupations,
        energies,
        weights;

    private SpinChannel<KPath>[]? onPath;
    private ImmutableArray<double>[][]? bands;
    private BandSpectrum<KPath>[]? alongPath;
    private Spectrum[]? densities;
    private Evidence[] evidence = [];
    private double eta;

    public GreenAnalysis(GreenRun run, Action<string> warn)
    {
        (this.run, this.warn, residual) = (run, warn, run.Spins.Max(spin => spin.DysonResidual()));
        mulliken = [.. run.Spins.Select(spin => spin.Mulliken())];
        occupations = [.. run.Spins.Select(spin => Values(spin, OrbitalKind.Natural))];
        energies = [.. run.Spins.Select(spin => Values(spin, OrbitalKind.Molecular))];
        weights = [.. run.Spins.Select(spin => spin.QuasiparticleWeights().ToArray())];
        if (run.Spins.Select(spin => spin.CheckCutoff()).FirstOrDefault(check => !check.Passed) is { } failed)
            warn($"the grid holds G only to {failed.Deviation:G2}; the run needs one with a larger cut-off.");
        if (residual > 1e-3 * run.Spins.Max(spin => spin.Green.MaxNorm()))
            warn($"G misses Dyson's equation by {residual:G2}: the run has not converged, or the input is that of another run.");
    }

    private KPath Path => onPath![0].Mesh;

    private RealFrequency? Frequencies => alongPath?[0].Values.Mesh.Second ?? densities?[0].Mesh;

    private string Method => string.Join('+', evidence.SelectMany(one => one.Method.Split('+')).Distinct().Order());

    public void Interpolate(KPath path)
    {
        LanguageExt.Fin<SpinChannel<KPath>>[] direct = [.. run.Spins.Select(spin => spin.Interpolated(path))];
        if (direct.Any(result => result.IsFail))
        {
            warn("the interpolated overlap is not positive definite, so Löwdin's orbitals are interpolated instead.");
            direct = [.. run.Spins.Select(spin => spin.InBasis(OrbitalKind.Symmetric).Interpolated(path))];
        }
        onPath = [.. direct.Select(result => Refusal.Unless(result))];
        bands = [.. onPath.Select(spin => Values(spin, OrbitalKind.Molecular))];
    }

    public (double Min, double Max) Window(Range orbitals)
    {
        double[] all = [.. from spin in bands ?? energies from k in spin from e in k.Take(orbitals) select e - run.Mu],
            near = orbitals.Equals(..) && all.Any(e => Math.Abs(e) < NearMu) ? [.. all.Where(e => Math.Abs(e) < NearMu)] : [.. all, 0];
        return (Math.Floor(10 * Math.Min(0, near.Min()) - 1) / 10, Math.Ceiling(10 * Math.Max(0, near.Max()) + 1) / 10);
    }

    public void Continue(RealFrequency window, double? broadening, ContinuationMethod? method, Range? orbitals)
    {
        BandSpectrum<TPoints>[] Of<TPoints>(IEnumerable<SpinChannel<TPoints>> spins)
            where TPoints : IMomentumMesh
        {
            BandSpectrum<TPoints>[] spectra =
            [
                .. spins.Select(spin => Refusal.Unless(spin.Spectrum(window, broadening, method, orbitals))),
            ];
            (evidence, eta) = ([.. from spin in spectra from k in spin.Evidence from one in k select one], spectra[0].Eta);
            return spectra;
        }
        if (onPath is null)
            densities = [.. Of(run.Spins).Select(spin => spin.Mean())];
        else
            alongPath = Of(onPath);
        if (evidence.Where(one => !one.Warnings.IsEmpty).ToArray() is [var first, ..] doubtful)
            warn($"{doubtful.Length} of {evidence.Length} continuations are doubtful. The first: {first.Warnings[0]}.");
    }

    private static ImmutableArray<double>[] Values<TPoints>(SpinChannel<TPoints> spin, OrbitalKind kind)
        where TPoints : IMomentumMesh => [.. spin.Orbitals(kind).Select(basis => basis.Values)];
}
