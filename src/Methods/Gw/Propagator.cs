using Gf.Typed.Molecules;

namespace Gf.Typed.Gw;

/// <summary>
/// G0 of a molecule, the sum over its orbitals of |n)(n| / (z - e_n), together with the fitted interaction that is to be screened.
/// Energies are in hartree, and orbitals count from 0.
/// </summary>
public sealed record Propagator
{
    /// <summary>That of a mean field.</summary>
    /// <param name="field">Its orbitals and levels.</param>
    /// <param name="interaction">Fitted for the same basis, best with its RI set.</param>
    public Propagator(MeanField field, DensityFitting interaction)
    {
        (Field, Interaction) = (field, interaction.RequireOf(field.Basis));
        Levels = StartingLevels = [.. field.Spins.Select(spin => spin.Energies)];
    }

    /// <summary>The orbitals. Their Coulomb and exchange matrices come from its own fitting.</summary>
    public MeanField Field { get; internal init; }

    /// <summary>That of the polarisation and the correlation.</summary>
    public DensityFitting Interaction { get; }

    /// <summary>The e_n of one spin that stands for both, or of each.</summary>
    public ImmutableArray<ImmutableArray<double>> Levels { get; internal init; }

    /// <summary>The orbitals that are correlated, as in <c>1..</c> to freeze one core level. It must hold the gap. By default all.</summary>
    public Range Active
    {
        get;
        init => field = AroundGap(value, OrbitalCount, [.. Field.Spins.Select(spin => spin.Occupied)]);
    } = ..;

    /// <summary>In bytes, for the arrays of GW itself, beside those of the two fittings. By default 4 GB.</summary>
    public long MemoryBudget
    {
        get;
        init => field = (long)Require.Positive(value, nameof(MemoryBudget));
    } = 4_000_000_000;

    /// <summary>The number of orbitals of one spin.</summary>
    public int OrbitalCount => Levels[0].Length;

    /// <summary>The middle between the highest occupied and the lowest empty level.</summary>
    public double FermiLevel =>
        Middle(Levels.SelectMany((levels, spin) => levels.Select((level, p) => (level, p < Field.Spins[spin].Occupied))));

    /// <summary>Those of the mean field that an iteration started from.</summary>
    internal ImmutableArray<ImmutableArray<double>> StartingLevels { get; private init; }

    /// <summary>A constant potential.</summary>
    internal double Offset { get; private init; }

    internal int First => Bounds(Active, OrbitalCount).First;

    internal int End => Bounds(Active, OrbitalCount).End;

    /// <summary>The same in a constant potential, which moves every level and every quasiparticle by as much.</summary>
    public Propagator Shifted(double potential)
    {
        ImmutableArray<ImmutableArray<double>> Moved(ImmutableArray<ImmutableArray<double>> all) =>
            [.. all.Select(levels => levels.Select(level => level + potential).ToImmutableArray())];
        return this with { Offset = Offset + Require.Finite(potential), Levels = Moved(Levels), StartingLevels = Moved(StartingLevels) };
    }

    /// <summary>P = -i G0 G0.</summary>
    public Polarisation Polarisation() => new(this);

    /// <summary>Sigma = i G0 W for one spin, without the potential that G0 holds already.</summary>
    public GwSelfEnergy SelfEnergy(Screening screening, int spin = 0) =>
        screening.Interaction == Interaction
            ? new(this, screening, Require.Between(spin, 0, Levels.Length - 1))
            : throw new ArgumentException("This screening is of another fitted interaction.", nameof(screening));

    /// <summary>G0 of some orbitals at each frequency plus <paramref name="mu"/> and, on the real axis, i <paramref name="eta"/>.</summary>
    public Gf<TMesh> On<TMesh>(TMesh mesh, Range orbitals, double mu, double eta = 0, int spin = 0)
        where TMesh : IFrequencyMesh
    {
        (int first, int end) = Bounds(orbitals, OrbitalCount);
        Complex[] points = mesh.Shifted(mu, eta);
        ImmutableArray<double> levels = Levels[Require.Between(spin, 0, Levels.Length - 1)][first..end];
        return mesh.Tabulate(i => Matrix.Diagonal([.. levels.Select(level => 1 / (points[i] - level))]));
    }

    /// <inheritdoc/>
    public override string ToString() => $"G0 of {End - First} of the {OrbitalCount} orbitals of the {Field}";

    /// <summary>The first of some orbitals, and the one after the last.</summary>
    internal static (int First, int End) Bounds(Range orbitals, int count) =>
        (orbitals.Start.GetOffset(count), orbitals.End.GetOffset(count)) is var (first, end) && first >= 0 && first < end && end <= count
            ? (first, end)
            : throw new ArgumentException($"There are {count} orbitals, counted from 0, so not {first} to {end - 1}.", nameof(orbitals));

    internal ImmutableArray<GwSelfEnergy> SelfEnergies(Screening screening) => [.. Levels.Select((_, spin) => SelfEnergy(screening, spin))];

    /// <summary>Active orbitals, counted from the start, which must leave only occupied ones frozen below and empty ones above.</summary>
    internal static Range AroundGap(Range active, int count, int[] filled) =>
        Bounds(active, count) is var (first, end) && first <= filled[^1] && first < filled[0] && end >= filled[0]
            ? first..end
            : throw new ArgumentException(
                $"Only the lowest occupied and the highest empty orbitals can be frozen, but this leaves {first} to {end - 1}, and {filled[0]} are occupied.",
                nameof(active)
            );

    /// <summary>Some orbitals, counted from the start, of which none may be frozen.</summary>
    internal static Range Correlated(Range orbitals, Range active, int count)
    {
        ((int first, int end), (int lowest, int beyond)) = (Bounds(orbitals, count), Bounds(active, count));
        return first >= lowest && end <= beyond
            ? first..end
            : throw new ArgumentException(
                $"Only the orbitals {lowest} to {beyond - 1} are correlated, so not {first} to {end - 1}. The others are frozen.",
                nameof(orbitals)
            );
    }

    internal Range Correlated(Range orbitals) => Correlated(orbitals, Active, OrbitalCount);

    /// <summary>The middle of the gap, or the highest level if all are occupied.</summary>
    internal static double Middle(IEnumerable<(double Level, bool Occupied)> states)
    {
        ILookup<bool, double> levels = states.ToLookup(state => state.Occupied, state => state.Level);
        return (levels[true].Max() + levels[false].DefaultIfEmpty(levels[true].Max()).Min()) / 2;
    }

    /// <summary>A matrix of the basis between the orbitals of a spin.</summary>
    internal Dense<double> InOrbitals(int spin, Dense<double> matrix) =>
        Product.Of(
            Field.Spins[spin].Columns,
            Product.Of(matrix, Field.Spins[spin].Columns),
            ProductForm.TransposeLeft | ProductForm.LowerOnly
        );

    /// <summary>h + J - K of the orbitals, between them.</summary>
    internal Dense<double> Fock(int spin) =>
        InOrbitals(spin, Field.Core.Copy().Add(1, Field.Coulomb).Add(-1, Field.Exchanges[spin]))
            .Add(Offset, Dense<double>.Identity(OrbitalCount));

    /// <summary>B^Q_pq for p in one range, in blocks, and q in another: a row for each Q, in which q counts fastest.</summary>
    /// <param name="spin">Of all orbitals.</param>
    /// <param name="outer">The p.</param>
    /// <param name="inner">The q.</param>
    /// <param name="reserved">The doubles of the budget that are in use.</param>
    /// <param name="each">Those that the work on one p needs besides.</param>
    internal IEnumerable<(int First, int Count, Dense<double> Integrals)> Pairs(
        int spin,
        Range outer,
        Range inner,
        double reserved,
        double each
    )
    {
        // Integrals in memory are cheap to pass over again, so their blocks stay small.
        Dense<double> c = Field.Spins[spin].Columns;
        (int first, int count) = outer.GetOffsetAndLength(OrbitalCount);
        (int start, int width) = inner.GetOffsetAndLength(OrbitalCount);
        double one = (double)Interaction.AuxiliaryCount * width,
            most = Math.Min(
                (MemoryBudget / 8.0 - reserved) / (one + each),
                (Interaction.Storage == Storage.Memory ? 1 << 23 : 1 << 30) / one
            );
        for (int at = first, step = (int)Math.Clamp(most, 1, OrbitalCount); width > 0 && at < first + count; at += step)
        {
            int taken = Math.Min(step, first + count - at);
            yield return (at, taken, Interaction.Tensor.Transform(c.ColumnRange(at, taken), c.ColumnRange(start, width)));
        }
    }
}
