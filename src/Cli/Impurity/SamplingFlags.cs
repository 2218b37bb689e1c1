using Gf.Typed.Impurity;

namespace Gf.Typed.Cli;

/// <summary>The budget of a Monte Carlo run, which takes the place of that in the model.</summary>
internal sealed class SamplingFlags
{
    private readonly Option<double?> cycles = Flags.Number(
        "--cycles",
        "The measurements of all chains together; by default 200000.",
        "a whole number, as 500000 or 1e6",
        x => x is >= 0 and < 1e16 && double.IsInteger(x)
    );
    private readonly Option<double?> seconds = Flags.Positive("--seconds", "Stop after this time on the clock.");
    private readonly Option<int?> chains = Flags.Count(
        "--chains",
        "The number of independent chains, and so of useful threads; by default 8.",
        1,
        1 << 16
    );

    public Option[] Options => [cycles, seconds, chains];

    public CtHyb Applied(ParseResult call, CtHyb solver, int? seed)
    {
        CtHyb applied = (
            Flags.FirstGiven(call, cycles, seconds) is null
                ? solver
                : solver with
                {
                    Cycles = (long?)call.GetValue(cycles),
                    Seconds = call.GetValue(seconds),
                }
        ) with
        {
            Chains = call.GetValue(chains) ?? solver.Chains,
            Seed = seed ?? solver.Seed,
        };
        if (applied.Chains < Ranks.Count)
            ResultCommand.Warn(
                call,
                $"there are {Ranks.Count} ranks, and work for only {applied.Chains}. Give --chains one for each core."
            );
        return applied;
    }
}
