namespace Gf.Typed.Laws;

/// <summary>
/// A statement about a method, with the cases to try it on. Laws are immutable values: change <see cref="Tolerance"/> or
/// <see cref="Name"/> with <c>with</c>, and collect them in a <see cref="Suite"/>.
/// </summary>
public sealed partial record Law
{
    /// <summary>The relative deviation that a law allows unless told otherwise.</summary>
    private const double Strict = 1e-8;

    /// <summary>A generator of someone else's may shrink in a circle.</summary>
    private const int MostShrinks = 1000;

    private readonly Gen<Trial> trials;

    private Law(string name, Gen<Trial> trials) => (Name, this.trials) = (name, trials);

    /// <summary>Its name in a report.</summary>
    public string Name { get; init; }

    /// <summary>The largest deviation that passes; by default 1e-8.</summary>
    public double Tolerance
    {
        get;
        init =>
            field =
                value >= 0 && double.IsFinite(value)
                    ? value
                    : throw new ArgumentOutOfRangeException(
                        nameof(value),
                        Invariant($"A tolerance must be finite and not negative, not {value}.")
                    );
    } = Strict;

    /// <summary>A law of your own. A case for which <paramref name="deviation"/> throws breaks it too.</summary>
    public static Law Of<TCase>(string name, Arbitrary<TCase> cases, Func<TCase, Deviation> deviation)
        where TCase : notnull
    {
        Trial TrialOf(TCase item) => new(item, () => deviation(item), () => cases.Shrinker(item).Select(TrialOf));
        return new(name, cases.Generator.Select(TrialOf));
    }

    /// <summary>Tries the law on generated cases, and shrinks the first that breaks it. The same seed gives the same cases.</summary>
    public Verdict Verify(int cases = Suite.DefaultCases, int seed = Suite.DefaultSeed)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cases, 1);
        Gen<Trial[]> all = trials.ArrayOf(cases);
        Trial[] drawn = all.Sample(1, new Rnd(unchecked((ulong)seed)), 50)[0];
        double worst = 0;
        foreach ((int index, Trial first) in drawn.Index())
        {
            if (Passes(first))
            {
                worst = Math.Max(worst, first.Outcome.Deviation.Size);
                continue;
            }

            // A simpler case counts only if it fails in the same way.
            (Trial smallest, int steps) = (first, 0);
            while (
                steps < MostShrinks
                && smallest
                    .Simpler()
                    .FirstOrDefault(next => !Passes(next) && next.Outcome.Thrown?.GetType() == first.Outcome.Thrown?.GetType())
                    is { } simpler
            )
                (smallest, steps) = (simpler, steps + 1);
            return new(
                Name,
                index + 1,
                seed,
                Tolerance,
                smallest.Outcome.Deviation.Size,
                new(smallest.Case, first.Case, steps, smallest.Outcome.Deviation.Detail, smallest.Outcome.Thrown)
            );
        }
        return new(Name, cases, seed, Tolerance, worst, null);
    }

    /// <summary>Throws a <see cref="LawViolationException"/> with the report if the law does not hold.</summary>
    public void Assert(int cases = Suite.DefaultCases, int seed = Suite.DefaultSeed) => Suite.Of(this).Assert(cases, seed);

    /// <summary>The law as an FsCheck property, for FsCheck's own runners.</summary>
    public Property ToProperty() =>
        Prop.ForAll(
            Arb.From(trials, trial => trial.Simpler()),
            trial =>
                Passes(trial).Label(Invariant($"{Name}: deviation {trial.Outcome.Deviation.Size:G3}; {trial.Outcome.Deviation.Detail}"))
        );

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    private bool Passes(Trial trial) => Math.Abs(trial.Outcome.Deviation.Size) <= Tolerance;

    /// <summary>One case without its type, measured at most once.</summary>
    private sealed class Trial(object item, Func<Deviation> measure, Func<IEnumerable<Trial>> simpler)
    {
        private (Deviation, Exception?)? outcome;

        public object Case => item;

        public (Deviation Deviation, Exception? Thrown) Outcome => outcome ??= Measured();

        public IEnumerable<Trial> Simpler() => simpler();

        public override string? ToString() => item.ToString();

        private (Deviation, Exception?) Measured()
        {
            try
            {
                return (measure(), null);
            }
            catch (Exception thrown) when (thrown is not OutOfMemoryException)
            {
                return (new(double.PositiveInfinity, $"{thrown.GetType().Name}: {thrown.Message}"), thrown);
            }
        }
    }
}
