using Gf.Typed.Embedding;

namespace Gf.Typed.Cli;

/// <summary>What the density of states and A(k, w) share.</summary>
internal abstract class SpectraCommand(string name, string description) : AnalyzeCommand(name, description)
{
    private readonly Option<Projection?> projection = Flags.Choice(
        "--projection",
        "The shells to project on: the correlated ones, or those of the partial projectors.",
        ("none", Embedding.Projection.None),
        ("wannier", Embedding.Projection.Wannier),
        ("partial", Embedding.Projection.Partial)
    );
    private readonly Option<(double Min, double Max)?> window = Flags.Range(
        "--window",
        "The frequencies, from the chemical potential; by default around all bands."
    );
    private readonly Option<int?> points = Flags.Count(
        "--points",
        "Their number, unless the self-energy is on the real axis.",
        2,
        1_000_000
    );

    protected Option<string?> Text { get; } =
        new("--text") { Description = "Write text files under the names of dft_tools into this folder.", HelpName = "FOLDER" };

    protected Option[] SpectraFlags => [projection, window, points, Eta, Method, Text];

    protected static JsonArray Values(Gf<RealFrequency> a, double shift = 0) =>
        Report.Numbers(a.Values.ToArray().Select(z => z.Real + shift));

    protected static ImmutableArray<LocalShell> ShellsOf(ProjectedBands bands, Projection projection) =>
        projection == Embedding.Projection.Partial ? bands.PartialShells : bands.CorrelatedShells;

    protected Projection? Projection(ParseResult call) => call.GetValue(projection);

    protected CorrelatedBands<RealFrequency> Lattice(ParseResult call, ProjectedBands bands, int defaultPoints, bool withEnds)
    {
        // A self-energy moves mu against the bands, and leaves their Fermi level near 0.
        (double, double) Around(double mu)
        {
            double[] energies =
            [
                .. (
                    from k in Enumerable.Range(0, bands.PointCount)
                    from spin in bands.Spins
                    from e in bands.Hamiltonian(k, spin).HermitianPart().Eigen().Values
                    select e
                ).Order(),
            ];
            double fermi = Stored(call) is null
                    ? mu
                    : energies[Math.Clamp((int)(bands.Electrons * bands.PointCount), 0, energies.Length - 1)],
                margin = Stored(call) is null ? 0.7 : 4;
            return (energies[0] - fermi - margin, energies[^1] - fermi + margin);
        }
        RealFrequency Mesh(double mu)
        {
            (double min, double max) = call.GetValue(window) ?? Around(mu);
            return new(min, max, call.GetValue(points) ?? defaultPoints);
        }
        CorrelatedBands<RealFrequency> lattice = OnRealAxis(call, bands, Mesh, 0.01);
        return Stored(call)?.Mesh is not RealFrequency own ? lattice
            : call.GetValue(points) is not null
                ? throw new Refusal($"--points does not go with a self-energy on the real axis, which has its own {own.Size}.")
            : call.GetValue(window) is var (from, to) ? Refusal.Unless(lattice.Within(from, to, withEnds))
            : lattice;
    }
}
