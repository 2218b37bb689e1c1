using LanguageExt;

namespace Gf.Typed.Embedding;

/// <summary>Spectra of bands on the real axis.</summary>
public static class BandSpectra
{
    /// <summary>Frequencies that differ by less are the same, in eV.</summary>
    internal const double Rounding = 1e-9;

    extension(CorrelatedBands<RealFrequency> lattice)
    {
        /// <summary>The density of states for one cell.</summary>
        public Fin<LocalSpectra> DensityOfStates(Projection projection = Projection.Wannier) =>
            (lattice.Bands.Lacks(projection) ?? lattice.Unbroadened()) is { } failure ? failure : Of(projection, lattice.Local(projection));

        /// <summary>A(k, w) at each point of the path of the bands.</summary>
        public Fin<ImmutableArray<LocalSpectra>> AlongPath(Projection projection = Projection.None)
        {
            if ((lattice.Bands.Lacks(projection, onPath: true) ?? lattice.Unbroadened()) is { } failure)
                return failure;
            ShellSet shells = lattice.Bands.ShellsOf(projection);
            Blocks<ImmutableArray<Dense<Complex>>> rows = lattice.BySpin(shells.Length, (channel, kernel) =>
                Ranks.Map(lattice.Bands.Pencils(channel, projection, onPath: true), point =>
                    shells.ToLocal(kernel.Sum(new[] { point }), symmetrise: false)
                )
            );
            return rows.Values[0].Select((_, k) => Of(projection, lattice.Shaped(rows.Map(all => all[k]), shells))).ToImmutableArray();
        }

        /// <summary>The lattice on those of its frequencies that lie in a window. One that reaches past them is a failure that names both.</summary>
        /// <param name="min">The lower end.</param>
        /// <param name="max">The upper end.</param>
        /// <param name="withEnds">Whether frequencies at the ends themselves stay.</param>
        public Fin<CorrelatedBands<RealFrequency>> Within(double min, double max, bool withEnds = true)
        {
            (RealFrequency mesh, double margin) = (lattice.Mesh, withEnds ? Rounding : -Rounding);
            int[] kept = [.. Enumerable.Range(0, mesh.Size).Where(i => mesh[i] >= min - margin && mesh[i] <= max + margin)];
            if (min < mesh.Min - Rounding || max > mesh.Max + Rounding || kept.Length < 2)
                return new Failure(
                    Cause.UnsuitableData,
                    Invariant(
                        $"The window from {min:G6} to {max:G6} is needed, and the {(lattice.SelfEnergies.IsEmpty ? "mesh" : "self-energy")} has {mesh.Size} frequencies from {mesh.Min:G6} to {mesh.Max:G6}."
                    )
                );
            RealFrequency part = mesh.IsUniform
                ? new(mesh[kept[0]], mesh[kept[^1]], kept.Length)
                : RealFrequency.Of(kept.Select(i => mesh[i]));
            return lattice.Moved(part, g => new(part, g.Rows, g.Rows, g.Data[(kept[0] * g.Area)..((kept[^1] + 1) * g.Area)]));
        }

        internal CorrelatedBands<RealFrequency> Moved(RealFrequency mesh, Func<Gf<RealFrequency>, Gf<RealFrequency>> onto) =>
            lattice with
            {
                Mesh = mesh,
                SelfEnergies = [.. lattice.SelfEnergies.Select(blocks => blocks.Map(sigma => sigma.MapDynamic(onto)))],
            };

        internal Failure? Unbroadened() =>
            lattice is { Eta: 0, SelfEnergies: [] }
                ? new(Cause.UnsuitableData, "Without a self-energy the bands need a broadening above 0.")
                : null;
    }

    private static LocalSpectra Of(
        Projection projection,
        (Blocks<Gf<RealFrequency>> Trace, ImmutableArray<Blocks<Gf<RealFrequency>>> Shells) green
    ) => new(projection, green.Trace.Map(g => g.ToSpectrum()), [.. green.Shells.Select(shell => shell.Map(g => g.ToSpectrum()))]);
}
