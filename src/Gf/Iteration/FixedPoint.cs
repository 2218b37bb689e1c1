using LanguageExt;

namespace Gf.Typed;

/// <summary>
/// Solves x = f(x) by linear mixing or by Pulay's DIIS, which steps from the combination of the latest states that has the least
/// residual. A failure is an <see cref="Unconverged{T}"/>, from whose last state a new run can start.
/// </summary>
public sealed record FixedPoint
{
    /// <summary>The largest element of f(x) - x that is accepted.</summary>
    public double Tolerance
    {
        get;
        init => field = Require.Positive(value, nameof(Tolerance));
    } = 1e-8;

    /// <summary>The most evaluations of f.</summary>
    public int MaxIterations
    {
        get;
        init => field = Require.Between(value, 1, int.MaxValue, nameof(MaxIterations));
    } = 200;

    /// <summary>The number of states that DIIS combines; 1 is linear mixing.</summary>
    public int History
    {
        get;
        init => field = Require.Between(value, 1, 100, nameof(History));
    } = 10;

    /// <summary>The share of f(x) - x that a step takes, above 0 and up to 1.</summary>
    public double Mixing
    {
        get;
        init => field = Require.Between(Require.Positive(value, nameof(Mixing)), 0, 1, nameof(Mixing));
    } = 1;

    /// <summary>Gets the number of each iteration, from 1, and its residual.</summary>
    public IProgress<(int Iteration, double Residual)>? Progress { get; init; }

    /// <summary>Ends the run after the current iteration.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Gets all that is needed to go on, after each iteration. Keep it to survive the end of the process.</summary>
    public IProgress<Checkpoint>? Checkpoints { get; init; }

    /// <summary>One of those, of the same calculation. The run then ends with the very numbers that it would have had.</summary>
    public Checkpoint? Resume { get; init; }

    /// <summary>The fixed point of a map of functions.</summary>
    public Fin<Iterated<Gf<TMesh>>> Solve<TMesh>(Gf<TMesh> start, Func<Gf<TMesh>, Gf<TMesh>> map)
        where TMesh : IMesh =>
        Solve(
            start,
            map,
            g =>
            {
                Agreement.Of(start, g);
                return Numbers(g.Data);
            },
            x => new(start.Mesh, start.Rows, start.Columns, Complexes(x.AsSpan()))
        );

    /// <summary>The fixed point of a map of self-energies.</summary>
    public Fin<Iterated<SelfEnergy<TMesh>>> Solve<TMesh>(SelfEnergy<TMesh> start, Func<SelfEnergy<TMesh>, SelfEnergy<TMesh>> map)
        where TMesh : IMesh
    {
        int n = start.Static.Rows;
        return Solve(
            start,
            map,
            sigma =>
            {
                Agreement.Of(start.Dynamic, sigma.Dynamic);
                return Numbers([.. sigma.Static.Data, .. sigma.Dynamic.Data]);
            },
            x => new(new(Complexes(x.AsSpan(..(2 * n * n))), n, n), new(start.Mesh, n, n, Complexes(x.AsSpan((2 * n * n)..))))
        );
    }

    /// <summary>The fixed point of a map of any state that can be written as real numbers.</summary>
    /// <param name="start">The first state.</param>
    /// <param name="map">f.</param>
    /// <param name="toNumbers">As many numbers for every state.</param>
    /// <param name="fromNumbers">Its inverse.</param>
    public Fin<Iterated<T>> Solve<T>(
        T start,
        Func<T, T> map,
        Func<T, ImmutableArray<double>> toNumbers,
        Func<ImmutableArray<double>, T> fromNumbers
    ) =>
        Attempt<T>(
                [.. toNumbers(start)],
                (x, _) =>
                {
                    T next = map(fromNumbers([.. x]));
                    return new Step<T>(next, [.. toNumbers(next)]);
                },
                "a map"
            )
            .Bind(run => Outcome(run, "The iteration"));

    /// <summary>The last state with all residuals, converged or not. A step that overflows ends the run.</summary>
    /// <param name="start">The first x.</param>
    /// <param name="step">f.</param>
    /// <param name="earlier">The residuals of a run that this one continues, and whose iterations count.</param>
    internal Iterated<T> Run<T>(double[] start, Func<double[], Step<T>> step, ImmutableArray<double>? earlier = null) =>
        (this with { Checkpoints = null, Resume = null }).Attempt<T>(start, (x, _) => step(x), "", earlier).OrThrow();

    /// <summary>The same with checkpoints, for a step that can fail. That is the failure of the run at the start, and later ends it.</summary>
    /// <param name="start">The first x.</param>
    /// <param name="step">f, which also gets the memo of the step before, and depends on nothing else that changes.</param>
    /// <param name="name">Tells f from other maps.</param>
    /// <param name="earlier">As for <see cref="Run"/>.</param>
    internal Fin<Iterated<T>> Attempt<T>(
        double[] start,
        Func<double[], double[], Fin<Step<T>>> step,
        string name,
        ImmutableArray<double>? earlier = null
    )
    {
        var mixer = new Diis(History, Mixing);
        var journal = Checkpoint.Starting(Invariant($"{name}, history {History}, mixing {Mixing}"), start);
        if (Resume?.Mismatch(journal) is { } mismatch)
            return mismatch;
        ImmutableArray<double> residuals = earlier ?? [];
        bool Ends(double residual) => residual <= Tolerance || residuals.Length + 1 >= MaxIterations;
        (double[] x, double[] memo) = (start, []);

        // The last step of a checkpoint is taken again, for its state.
        foreach (
            Checkpoint.Step done in (Resume?.Steps ?? []).SkipLast(1).TakeWhile(done => !Ends(Vectors.LargestModulus(done.Error.AsSpan())))
        )
        {
            (x, memo) = (mixer.Next(x, [.. done.Next], [.. done.Error]), [.. done.Memo]);
            (residuals, journal) = (residuals.Add(Vectors.LargestModulus(done.Error.AsSpan())), journal.With(done));
        }
        for (Iterated<T>? last = null; ;)
        {
            Step<T> taken;
            try
            {
                Fin<Step<T>> tried = step(x, memo);
                if (tried.IsFail)
                    return last ?? (Fin<Iterated<T>>)(LanguageExt.Common.Error)tried;
                taken = (Step<T>)tried;
                if (taken.Next.Length != x.Length)
                    throw new ArgumentException($"The map turns {x.Length} numbers into {taken.Next.Length}.", nameof(step));
                if (Vectors.IndexOfNonFinite<double>(taken.Next) >= 0)
                    throw new NotFiniteNumberException("The map gives NaN or infinity.");
            }
            catch (NotFiniteNumberException) when (last is not null)
            {
                return last;
            }

            double[] error = taken.Error ?? Diis.Difference(taken.Next, x);
            bool ends = Ends(Vectors.LargestModulus<double>(error));
            (last, memo) = (new(taken.State, residuals = residuals.Add(Vectors.LargestModulus<double>(error))), taken.Memo ?? []);
            Checkpoints?.Report(journal = journal.With(new([.. taken.Next], [.. error], [.. memo])));
            Progress?.Report((residuals.Length, last.Residual));
            if (ends || Ranks.Cancelled(Cancellation))
                return last;
            x = mixer.Next(x, taken.Next, error);
        }
    }

    /// <summary>The result of a run if it has converged, and else a failure that says why it ended.</summary>
    internal Fin<Iterated<T>> Outcome<T>(Iterated<T> run, string subject, string advice = "")
    {
        string ending =
            Ranks.Cancelled(Cancellation) ? "was cancelled after"
            : run.Iterations < MaxIterations ? "diverged after"
            : "did not converge in";
        return run.Residual <= Tolerance
            ? run
            : new Unconverged<T>(
                Invariant(
                        $"{subject} {ending} {run.Iterations} iteration{(run.Iterations == 1 ? "" : "s")}: the residual is {run.Residual:0.0e0}, and the tolerance {Tolerance:0.#e0}. {advice}"
                    )
                    .TrimEnd(),
                run
            );
    }

    private static ImmutableArray<double> Numbers(ReadOnlySpan<Complex> values) => [.. Vectors.Doubles(values)];

    private static Complex[] Complexes(ReadOnlySpan<double> numbers) =>
        [.. System.Runtime.InteropServices.MemoryMarshal.Cast<double, Complex>(numbers)];

    /// <summary>One evaluation: what is reported if the run ends here, f(x), a residual if that is not f(x) - x, and numbers for the next step.</summary>
    internal readonly record struct Step<T>(T State, double[] Next, double[]? Error = null, double[]? Memo = null);
}
