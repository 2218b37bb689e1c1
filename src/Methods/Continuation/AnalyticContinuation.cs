using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// From fermionic data on the imaginary axis to the whole complex plane. Each diagonal element is continued by itself,
/// in parallel; a function with off-diagonal elements is refused rather than cut down in silence.
/// </summary>
public static class AnalyticContinuation
{
    private const int FewestPoints = 4;

    extension(Gf<Matsubara<Fermion>> g)
    {
        /// <summary>Continues a function that decays at high frequency.</summary>
        /// <param name="method">By default <see cref="Auto"/>.</param>
        /// <param name="noise">By default <see cref="Noise.Estimated"/>.</param>
        public Fin<Continued> Continue(ContinuationMethod? method = null, Noise? noise = null) =>
            g.ClearConstant() is { } constant
            && constant.MaxNorm() > 0.5 * Vectors.LargestModulus(g.Point(g.Mesh.Size - 1))
            && constant.ImaginaryPart().MaxNorm() < constant.MaxNorm() / 2
                ? new Failure(
                    Cause.UnsuitableData,
                    $"the function tends to the constant {constant.HermitianPart()}, as a self-energy does. Continue it as one (AsSelfEnergy(), or --self-energy)."
                )
                : From(g, null, method, noise);
    }

    extension(Gf<ImaginaryTime<Fermion>> g)
    {
        /// <summary>Continues a function of imaginary time, on any mesh.</summary>
        /// <param name="method">By default <see cref="Auto"/>.</param>
        /// <param name="noise">By default <see cref="Noise.Estimated"/>.</param>
        public Fin<Continued> Continue(ContinuationMethod? method = null, Noise? noise = null) => From(g, null, method, noise);
    }

    extension(SelfEnergy<Matsubara<Fermion>> sigma)
    {
        /// <summary>
        /// Continues the dynamic part, normalised by its first moment, and adds the constant back. The constant is
        /// refined along with the spectrum, since an error in it would turn into weight at high energies.
        /// </summary>
        /// <param name="method">By default <see cref="Auto"/>.</param>
        /// <param name="noise">By default <see cref="Noise.Estimated"/>.</param>
        public Fin<Continued> Continue(ContinuationMethod? method = null, Noise? noise = null) =>
            From(sigma.Dynamic, sigma.Static, method, noise);
    }

    extension(SelfEnergy<ImaginaryTime<Fermion>> sigma)
    {
        /// <summary>Continues the dynamic part and adds the static one.</summary>
        /// <param name="method">By default <see cref="Auto"/>.</param>
        /// <param name="noise">By default <see cref="Noise.Estimated"/>.</param>
        public Fin<Continued> Continue(ContinuationMethod? method = null, Noise? noise = null) =>
            From(sigma.Dynamic, sigma.Static, method, noise);
    }

    private static Fin<Continued> From(Gf<Matsubara<Fermion>> g, Matrix? constant, ContinuationMethod? method, Noise? noise) =>
        Run(g, constant, g.Mesh.Count, method, () => Series.Of(g, noise ?? Noise.Estimated, constant));

    private static Fin<Continued> From(Gf<ImaginaryTime<Fermion>> g, Matrix? constant, ContinuationMethod? method, Noise? noise) =>
        Run(g, constant, g.Mesh.Size, method, () => Series.Of(g, noise ?? Noise.Estimated, constant));

    private static Fin<Continued> Run<TMesh>(Gf<TMesh> g, Matrix? constant, int points, ContinuationMethod? method, Func<Series[]> prepare)
        where TMesh : IMesh
    {
        g.SquareSize("Continuation");
        Gf<TMesh> total = constant is null ? g : g + constant;
        if ((total - total.Diagonal()).MaxNorm() is var offDiagonal && offDiagonal > 1e-10 * total.MaxNorm())
            return new Failure(
                Cause.UnsuitableData,
                Invariant(
                    $"the function has off-diagonal elements up to {offDiagonal:G3}. Rotate them away with InBasis, or drop them with Diagonal()."
                )
            );
        if (points < FewestPoints)
            return new Failure(Cause.UnsuitableData, $"a continuation needs at least {FewestPoints} points, and there are {points}.");

        ImmutableArray<Fin<Approximation>> results = Threads.Map(prepare(), series => Element(series, method ?? new Auto()));
        return Failure
            .FirstOf(results.Select((result, a) => results.Length == 1 ? result : result.In($"orbital {a}")))
            .Map(elements => new Continued(elements));
    }

    private static Fin<Approximation> Element(Series series, ContinuationMethod method) =>
        Vectors.LargestModulus<double>(series.Values) <= 1e-13 * Math.Abs(series.Constant ?? 0)
            ? new Failure(Cause.UnsuitableData, "the function does not depend on frequency, so it has no spectrum.")
            : Problem.Of(series).Bind(method.Continue);
}
