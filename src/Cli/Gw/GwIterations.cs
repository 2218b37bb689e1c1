using Gf.Typed.Gw;
using Gf.Typed.Molecules;
using LanguageExt;

namespace Gf.Typed.Cli;

/// <summary>The iterations of <c>gft gw</c>.</summary>
internal sealed class GwIterations(ParseResult call, string name, string? checkpoint)
{
    private const string Flag = "--gw-iterations";

    private readonly Iterations iterations = new(call, name, checkpoint);

    public string? Failure => iterations.Failure;

    public MeanField OfField(SelfConsistentField scf, DensityFitting fitting) =>
        iterations.Run("mean field", "--scf-iterations", scf.Iteration, options => (scf with { Iteration = options }).Solve(fitting));

    public T Of<T>(GwMethod method, Func<GwMethod, Fin<T>> solve) =>
        method is SelfConsistentGw iterated
            ? iterations.Kept(iterated.Iteration, Flag, options => solve(iterated with { Iteration = options }))
            : Refusal.Unless(solve(method));

    public ScGwSolution Of(ScGw method, Func<ScGw, Fin<ScGwSolution>> solve) =>
        iterations.Kept(method.Iteration, Flag, options => solve(method with { Iteration = options }));
}
