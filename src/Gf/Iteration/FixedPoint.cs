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
        Outcome(
            Run<T>(
                [.. toNumbers(start)],
                x =>
                {
                    T next = map(fromNumbers([.. x]));
                    return new(next, [.. toNumbers(next)]);
                }
            ),
            "The iteration"
        );

    /// <summary>The last state with all residuals, converged or not. A step that overflows ends the run.</summary>
    /// <param name="start">The first x.</param>
    /// <param name="step">f.</param>
    /// <param name="earlier">The residuals of a run that this one continues, and whose iterations count.</param>
    internal Iterated<T> Run<T>(double[] start, Func<double[], Step<T>> step, ImmutableArray<double>? earlier = null) =>
        (Iterated<T>)Attempt<T>(start, x => step(x), earlier);

    /// <summary>The same for a step that can fail. That is the failure of the run at the start, and later ends it.</summary>
    internal Fin<Iterated<T>> Attempt<T>(double[] start, Func<double[], Fin<Step<T>>> step, ImmutableArray<double>? earlier = null)
    {
        var mixer = new Diis(History, Mixing);
        ImmutableArray<double> residuals = earlier ?? [];
        Iterated<T>? last = null;
        for (double[] x = start; ;)
        {
            Step<T> taken;
            try
            {
                Fin<Step<T>> tried = step(x);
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
            last = new(taken.State, residuals = residuals.Add(Vectors.LargestModulus<double>(error)));
            Progress?.Report((residuals.Length, last.Residual));
            if (last.Residual <= Tolerance || residuals.Length >= MaxIterations || Cancellation.IsCancellationRequested)
                return last;
            x = mixer.Next(x, taken.Next, error);
        }
    }

    /// <summary>The result of a run if it has converged, and else a failure that says why it ended.</summary>
    internal Fin<Iterated<T>> Outcome<T>(Iterated<T> run, string subject, string advice = "")
    {
        string ending =
            Cancellation.IsCancellationRequested ? "was cancelled after"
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

    /// <summary>One evaluation: what is reported if the run ends here, f(x), and a residual if that is not f(x) - x.</summary>
    internal readonly record struct Step<T>(T State, double[] Next, double[]? Error = null);
}
