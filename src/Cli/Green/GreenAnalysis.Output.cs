using static Gf.Typed.Cli.Report;

namespace Gf.Typed.Cli;

/// <content>The findings as functions, a plot, a table and JSON.</content>
internal sealed partial class GreenAnalysis
{
    public StoredFunction[] Functions(bool archive)
    {
        IEnumerable<StoredFunction> BySpin(string path, Func<int, IGf> function, bool scalar = false) =>
            run.Spins.Select((_, spin) => new StoredFunction(function(spin), path, NameOf(spin)) { ScalarTarget = scalar });
        if (alongPath is not null)
            return [.. BySpin("/A_kw", spin => alongPath[spin].Values, scalar: true)];
        if (densities is not null)
            return [.. BySpin("/A_w", spin => densities[spin].Values, scalar: true)];
        if (bands is null)
            return
            [
                .. BySpin("/G", spin => run.Spins[spin].Green),
                .. BySpin("/Sigma", spin => run.Spins[spin].SelfEnergy),
                .. BySpin("/Fock", spin => run.Spins[spin].Fock),
                .. BySpin("/S", spin => run.Spins[spin].Overlap),
            ];

        // Text has no path, so there the distance along it takes the place of a frequency.
        Complex[] Flat(int spin) => [.. from k in bands[spin] from e in k select (Complex)e];
        int count = bands[0][0].Length;
        return
        [
            .. BySpin(
                "/bands",
                spin =>
                    archive ? Path.WithValues(Flat(spin), 1, count) : RealFrequency.Of([.. Path.Points()]).WithValues(Flat(spin), 1, count)
            ),
        ];
    }

    /// <summary>A spectrum on a path shows the sum over spins.</summary>
    public Plot Plot()
    {
        if (densities is not null)
            return IO.Plot.Of(Blocks.Of(densities.Select((density, spin) => (NameOf(spin) ?? "A", density)))) with
            {
                XLabel = "ω − μ (hartree)",
                YLabel = "A(ω) of one spin",
                Subtitle = $"{Method}, η = {eta:G3}",
            };
        ImmutableArray<Curve> lines =
        [
            .. from spin in bands!
            from band in Enumerable.Range(0, spin[0].Length)
            select new Curve("", Path.Points(), [.. spin.Select(k => k[band] - run.Mu)]),
        ];
        if (alongPath is null)
            return new("", "ε − μ (hartree)", lines)
            {
                Ticks = [.. Path.Corners.Select(corner => (Path[corner.Position], corner.Label))],
                Subtitle = "eigenvalues of the Fock matrix",
            };
        Plot first = IO.Plot.Of(alongPath[0]);
        Gf<Product<KPath, RealFrequency>> total = run.Degeneracy * alongPath.Select(spin => spin.Values).Aggregate((a, b) => a + b);
        return first with
        {
            Curves = lines,
            YLabel = "ω − μ (hartree)",
            Subtitle = $"{Method}, η = {eta:G3}; the lines are the eigenvalues of the Fock matrix",
            Shading = first.Shading! with { Values = [.. total.Values.ToArray().Select(a => a.Real)] },
        };
    }

    /// <summary>Means over the zone. The Mulliken column counts atomic orbitals, and the others their own.</summary>
    public Table Table() =>
        new(
            ["spin", "orbital", "Mulliken", "natural occupation", "Fock energy from", "to", "Z"],
            from spin in Enumerable.Range(0, run.Spins.Length)
            from a in Enumerable.Range(0, mulliken[spin].Length)
            let kept = a < energies[spin][0].Length
            select new[]
            {
                NameOf(spin),
                $"{a}",
                $"{mulliken[spin][a]:F6}",
                kept ? $"{occupations[spin].Average(k => k[a]):F6}" : null,
                kept ? $"{energies[spin].Min(k => k[a]):F6}" : null,
                kept ? $"{energies[spin].Max(k => k[a]):F6}" : null,
                kept ? $"{weights[spin].Average(k => k[a]):F4}" : null,
            },
            $"Iteration {run.Iteration}, beta {run.Spins[0].Basis.Beta}, {run.Spins[0].Mesh.Size} k-points: {run.Electrons:F8} electrons at mu = {run.Mu:G8} hartree. Dyson's equation holds to {residual:G2}."
                + (Frequencies is { } w ? $"\nSpectrum by {Method} on {w.Size} frequencies from {w.Min} to {w.Max}, eta {eta:G3}." : "")
        );

    public JsonObject Json()
    {
        static JsonArray ByK(ImmutableArray<double>[][] spins) => List(spins, spin => List(spin, k => Numbers(k)));
        static JsonArray Points(IMomentumMesh mesh) => List(Enumerable.Range(0, mesh.Size).Select(mesh.K), k => Numbers([k.A, k.B, k.C]));
        var json = new JsonObject
        {
            ["iteration"] = run.Iteration,
            ["beta"] = run.Spins[0].Basis.Beta,
            ["mu"] = run.Mu,
            ["electrons"] = run.Electrons,
            ["dysonResidual"] = residual,
            ["mulliken"] = List(mulliken, spin => Numbers(spin)),
            ["atomicCharges"] = Numbers(run.AtomicCharges),
            ["k"] = Points(run.Spins[0].Mesh),
            ["naturalOccupations"] = ByK(occupations),
            ["orbitalEnergies"] = ByK(energies),
            ["quasiparticleWeights"] = ByK(weights),
        };
        if (bands is not null)
            json["path"] = new JsonObject
            {
                ["k"] = Points(Path),
                ["distance"] = Numbers(Path.Points()),
                ["corners"] = List(Path.Corners, corner => new JsonObject { ["label"] = corner.Label, ["position"] = corner.Position }),
                ["bands"] = ByK(bands),
            };
        if (Frequencies is { } omega)
            json["spectrum"] = new JsonObject
            {
                ["method"] = Method,
                ["eta"] = eta,
                ["omega"] = Numbers(omega.Points()),
                ["a"] = densities is not null
                    ? List(densities, spin => Numbers(spin.Diagonal()))
                    : List(alongPath!, spin => List(Enumerable.Range(0, Path.Size), k => Numbers(spin[k].Diagonal()))),
            };
        return json;
    }

    private string? NameOf(int spin) =>
        run.Spins.Length == 1 ? null
        : spin == 0 ? "up"
        : "down";
}
