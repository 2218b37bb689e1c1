using LanguageExt;

namespace Gf.Typed.Gw;

/// <summary>How the divergent term at q = 0 of a finite k-mesh is restored (Zhu and Chan, J. Chem. Theory Comput. 17, 727).</summary>
public enum FiniteSize
{
    /// <summary>It is left out.</summary>
    None,

    /// <summary>Exchange, head and wings, with q along the first reciprocal vector.</summary>
    FirstDirection,

    /// <summary>The same with the mean over seven directions of q, in which the wings cancel.</summary>
    Averaged,
}

/// <summary>G0 of a crystal, with what its GW needs to know. Energies are in hartree, and bands count from 0.</summary>
public sealed record CrystalPropagator : IGwSystem<Complex>
{
    /// <summary>That of a mean field.</summary>
    public CrystalPropagator(CrystalMeanField field)
    {
        (Field, Start, TimeReversal) = (field, field, field.HasTimeReversal());
        FiniteSize = field.IsMetal ? FiniteSize.None : FiniteSize.FirstDirection;
    }

    /// <summary>Its levels and orbitals.</summary>
    public CrystalMeanField Field { get; private init; }

    /// <summary>By default <see cref="FiniteSize.FirstDirection"/>. A metal can only have none, since the head lacks its intraband part.</summary>
    public FiniteSize FiniteSize
    {
        get;
        init =>
            field =
                value == FiniteSize.None || !Field.IsMetal
                    ? value
                    : throw new ArgumentException("The finite-size correction needs a gap, and this is a metal.", nameof(value));
    }

    /// <summary>Whether W at -q is taken from that at q, and is real where the two are one. By default it is, if the field has that symmetry.</summary>
    public bool TimeReversal
    {
        get;
        init =>
            field =
                !value || Field.HasTimeReversal()
                    ? value
                    : throw new ArgumentException("This field or its k-mesh is not symmetric under time reversal.", nameof(value));
    }

    /// <summary>The bands that are correlated, as in <c>1..</c>. Those that it freezes must be full or empty. By default all.</summary>
    public Range Active
    {
        get;
        init =>
            field = Propagator.AroundGap(
                value,
                Field.Size,
                [
                    All.Max(own => own.Occupations.Count(f => f > CrystalMeanField.Whole)),
                    All.Min(own => own.Occupations.Count(f => f >= 1 - CrystalMeanField.Whole)),
                ]
            );
    } = ..;

    /// <summary>The middle between the highest level that is at least half full and the lowest other.</summary>
    public double FermiLevel => (Gap.Top + Gap.Bottom) / 2;

    ImmutableArray<ImmutableArray<double>> IGwSystem<Complex>.Channels => [.. All.Select(own => own.Energies)];

    Range IGwSystem<Complex>.Correlated => First..End;

    string IGwSystem<Complex>.Subject => $"the {Field}";

    string IGwSystem<Complex>.Settings => $"bands {First} to {End - 1}, finite size {FiniteSize}{(TimeReversal ? ", time reversal" : "")}";

    internal int First => Propagator.Bounds(Active, Field.Size).First;

    internal int End => Propagator.Bounds(Active, Field.Size).End;

    /// <summary>The radius of a sphere with the volume of one cell of the k-mesh.</summary>
    internal double Radius => Math.Cbrt(6 * Math.PI * Math.PI / (Field.Zone.Lattice.Volume * Field.KPoints.Length));

    private CrystalMeanField Start { get; }

    private IEnumerable<BlochOrbitals> All => Field.Spins.SelectMany(spin => spin);

    private (double Top, double Bottom) Gap
    {
        get
        {
            ILookup<bool, double> levels = All.SelectMany(own =>
                    own.Energies.Select((level, n) => (level, Full: own.Occupations[n] >= 0.5))
                )
                .ToLookup(one => one.Full, one => one.level);
            return (
                levels[true].DefaultIfEmpty(levels[false].FirstOrDefault()).Max(),
                levels[false].DefaultIfEmpty(levels[true].DefaultIfEmpty().Max()).Min()
            );
        }
    }

    /// <summary>The levels as quasiparticles of weight 1; by default those of five bands on each side of the gap.</summary>
    public CrystalGwSolution Uncorrected(Range? orbitals = null)
    {
        Range[] reported = Reported(orbitals);
        return new(
            this,
            [
                .. All.SelectMany(
                    (own, c) =>
                        Enumerable
                            .Range(0, Field.Size)
                            .Take(reported[c / Field.KPoints.Length])
                            .Select(p => State(c, p, [new(own.Energies[p], 1)]))
                ),
            ],
            [],
            0
        );
    }

    /// <summary>States from elsewhere, such as <see cref="ScGwSolution.Quasiparticles"/>, as the bands of these orbitals.</summary>
    public CrystalGwSolution WithStates(ImmutableArray<Quasiparticle> states) =>
        states.All(state => state.K < Field.KPoints.Length && state.Orbital < Field.Size)
        && states.Select(state => (state.Spin, state.K)).Distinct().Count() == All.Count()
            ? new(this, states, [], 0)
            : throw new ArgumentException($"These are not states of every spin and k-point of the {Field}.", nameof(states));

    /// <inheritdoc/>
    public override string ToString() => $"G0 of the {Field}";

    (double Top, double Bottom) IGwSystem<Complex>.GapOf(int channel) => Gap;

    IGwSystem<Complex> IGwSystem<Complex>.With(double[][] levels, Dense<Complex>[]? turns)
    {
        IEnumerable<BlochOrbitals> moved = All.Select(
            (own, c) =>
                own with
                {
                    Energies = [.. levels[c]],
                    Coefficients = turns is null ? own.Coefficients : own.Coefficients * new Matrix(turns[c]),
                }
        );
        return this with { Field = Field with { Spins = [.. moved.Chunk(Field.KPoints.Length).Select(spin => spin.ToImmutableArray())] } };
    }

    Fin<Screening[]> IGwSystem<Complex>.Screen(Func<int, FrequencyTreatment> treatment) => Screen(treatment);

    TResult[] IGwSystem<Complex>.Each<TResult>(Screening[] w, Func<int, IChannel<Complex>, TResult> use) => Each(w, use);

    internal Fin<Screening[]> Screen(Func<int, FrequencyTreatment> treatment) => new CrystalScreening(this).All(treatment);

    /// <summary>For each spin.</summary>
    internal Range[] Reported(Range? bands) =>
        [
            .. Field.Spins.Select(spin =>
                Propagator.Correlated(
                    bands ?? Frontier.Of((int)Math.Round(spin.Average(own => own.Filled)), First, End),
                    Active,
                    Field.Size
                )
            ),
        ];

    /// <summary>With a rule that gives the roots of an orbital, the chosen one first.</summary>
    internal CrystalGwSolution Result(
        Screening[] w,
        Range[] bands,
        Func<IChannel<Complex>, int, PoleSum, List<Root>> solve,
        ImmutableArray<double> residuals
    ) =>
        new(
            this,
            [
                .. Each(w, (c, sigma) => sigma.Diagonals(bands[c / Field.KPoints.Length], (p, sum) => State(c, p, solve(sigma, p, sum))))
                    .SelectMany(states => states),
            ],
            residuals,
            w.Max(one => one.Misfit)
        );

    private Quasiparticle State(int channel, int band, List<Root> roots)
    {
        (int spin, int k) = Math.DivRem(channel, Field.KPoints.Length);
        BlochOrbitals first = Start.Spins[spin][k];
        return new(spin, band, first.Occupations[band] >= 0.5, first.Energies[band], roots[0].Energy, roots[0].Weight, [.. roots.Skip(1)])
        {
            K = k,
        };
    }

    private TResult[] Each<TResult>(Screening[] w, Func<int, IChannel<Complex>, TResult> use)
    {
        Complex[] charges = Field.Charges();
        using var loan = new Loan();
        (Mode[] body, Mode[] heads) = new CrystalScreening(this).Modes(w, loan);
        int count = Field.KPoints.Length;
        TResult Of(int channel)
        {
            (int spin, int k) = Math.DivRem(channel, count);
            using var sigma = new BlochSelfEnergy(this, spin, k, Field.Hartree(charges, k), body, heads);
            return use(channel, sigma);
        }
        return [.. Ranks.Map([.. Enumerable.Range(0, Field.Spins.Length * count)], Of)];
    }
}
