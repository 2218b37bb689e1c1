using Gf.Typed.Continuation;

namespace Gf.Typed.Cli;

/// <summary>The flags that only stochastic optimisation has.</summary>
internal sealed class SomFlags
{
    private const int MostWithinBudget = 10_000;

    private readonly Option<int?> solutions = Flags.Count(
        "--solutions",
        $"The particular solutions of som for each orbital; by default {new SomSearch().Solutions}, or {MostWithinBudget} with --seconds.",
        1,
        1_000_000
    );
    private readonly Option<double?> seconds = Flags.Positive("--seconds", "The time after which som seeks no further solutions.");
    private readonly Option<int?> updates = Flags.Count(
        "--global-updates",
        "The global updates for each solution of som; by default as many as it needs.",
        1,
        int.MaxValue
    );
    private readonly Option<double?> norm = Flags.Positive(
        "--norm",
        "The weight that som holds each orbital to, for bosons pi chi(0); by default fitted."
    );
    private readonly Option<bool> cold = new("--zero-temperature") { Description = "Let som take the kernel of zero temperature." };
    private readonly Option<double?> relative = Flags.Number(
        "--good-relative",
        "The largest misfit that som averages, in units of the least; by default 2.",
        "a number from 1 on",
        x => x >= 1
    );
    private readonly Option<double?> absolute = Flags.Positive("--good-absolute", "The largest misfit that som averages.");
    private readonly Option<bool> consistent = new("--consistent")
    {
        Description = "Weight the solutions of som by consistent constraints, for a smoother spectrum.",
    };
    private readonly Option<string?> pool = new("--pool")
    {
        Description = "Keep the solutions of som in this archive, and go on from those that it has.",
        HelpName = "FILE.h5",
    };

    public Option[] Options => [solutions, seconds, updates, norm, cold, relative, absolute, consistent, pool];

    public double? Seconds(ParseResult call) => call.GetValue(seconds);

    public string? Pool(ParseResult call) => call.GetValue(pool);

    public Som Read(ParseResult call, bool symmetric, (double, double)? support, Func<double, double>? defaultModel) =>
        new()
        {
            Kind = (symmetric, call.GetValue(cold)) switch
            {
                (true, true) => throw new Refusal("give --symmetric or --zero-temperature, not both."),
                (true, _) => SomKind.Symmetric,
                (_, true) => SomKind.ZeroTemperature,
                _ => SomKind.General,
            },
            Search = new()
            {
                Solutions = call.GetValue(solutions) ?? (Seconds(call) is null ? new SomSearch().Solutions : MostWithinBudget),
                GlobalUpdates = call.GetValue(updates),
                Norm = call.GetValue(norm),
                Support = support,
            },
            GoodRelative = call.GetValue(relative),
            GoodAbsolute = call.GetValue(absolute),
            Constraints = call.GetValue(consistent) || defaultModel is not null ? new() { DefaultModel = defaultModel } : null,
        };
}
