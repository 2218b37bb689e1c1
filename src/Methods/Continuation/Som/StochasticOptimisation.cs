using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>The first step of <see cref="Som"/>, for one orbital. The others are those of <see cref="SolutionPool"/> and <see cref="SomKernel"/>.</summary>
public static class StochasticOptimisation
{
    extension<TStatistic>(IGf<IImaginaryMesh<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>Finds particular solutions in parallel. Each depends on the seed and its index alone, and not on the number of ranks or threads.</summary>
        /// <param name="kernel">How the data follow from the spectrum.</param>
        /// <param name="search">The options.</param>
        /// <param name="noise">By default <see cref="Noise.Estimated"/>.</param>
        /// <param name="seed">Runs with different seeds are independent, and their pools can be merged.</param>
        /// <param name="earlier">A pool of the same data, which is filled up to <see cref="SomSearch.Solutions"/>.</param>
        public Fin<SolutionPool> Accumulate(
            SomKernel<TStatistic> kernel,
            SomSearch? search = null,
            Noise? noise = null,
            int seed = 0,
            SolutionPool? earlier = null
        )
        {
            if (g.Rows != 1 || g.Columns != 1)
                throw new InvalidOperationException(
                    $"A pool is of a scalar, not a {g.Rows}x{g.Columns} matrix. Take Element(a, a), or Continue(new Som())."
                );
            (search, noise) = (search ?? new(), noise ?? Noise.Estimated);
            IGf green = kernel.IsCorrelator ? -g.Relabelled(g.Mesh) : g;
            if (Measurement.TooShort(g.Mesh) is { } failure)
                return failure;
            if (AnalyticContinuation.WhyNot(green, null) is { } reason)
                return new Failure(Cause.UnsuitableData, reason);
            Fin<Problem> prepared = Problem.Of(
                Measurement.Source(g.Mesh, noise, selfEnergy: false, kernel.Kind == SomKind.ZeroTemperature)(green, noise)
            );
            return from problem in kernel.IsCorrelator ? prepared.In("for G = -chi") : prepared
                   from objective in Objective.Of(problem, kernel, search)
                   select Pool(PoolOrigin.Of(problem, kernel, search), objective, search, seed, earlier);
        }
    }

    internal static SolutionPool Pool(PoolOrigin origin, Objective objective, SomSearch search, int seed, SolutionPool? earlier)
    {
        if (earlier?.Origin.Difference(origin) is { } difference)
            throw new ArgumentException($"The earlier pool does not belong to this run: {difference}.", nameof(earlier));
        ImmutableArray<ParticularSolution> old = earlier?.Solutions ?? [];
        int[] indices =
        [
            .. Enumerable
                .Range(0, search.Solutions)
                .Except(old.Where(one => one.Seed == seed).Select(one => one.Index))
                .Take(search.Solutions - old.Length),
        ];
        ParticularSolution? Find(int index)
        {
            bool needed = old.IsEmpty && index == 0;
            if (!needed && search.Cancellation.IsCancellationRequested)
                return null;
            var chain = new Chain(objective, search, seed, index);
            if (!chain.Run() && !needed)
                return null;
            ParticularSolution found = chain.Result();
            search.Progress?.Report(found);
            return found;
        }
        return new(
            origin,
            old.Concat(
                Ranks
                    .Dealt<ParticularSolution?>(indices.Length, own => Threads.MapWidely(own, i => Find(indices[i])))
                    .OfType<ParticularSolution>()
            )
        );
    }
}
