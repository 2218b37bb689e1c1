using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Gf.Typed.Benchmarks;

/// <summary>Timing, and the check that makes a time count.</summary>
internal static class Measurement
{
    /// <summary>The best time of at least five runs, repeated until the budget is spent so that the JIT has finished.</summary>
    public static (double Seconds, T Result) Best<T>(Func<T> run, double budgetSeconds = 1.5)
    {
        T result = run();
        double best = double.PositiveInfinity;
        var total = Stopwatch.StartNew();
        for (int runs = 0; Ranks.Once(() => runs < 5 || total.Elapsed.TotalSeconds < budgetSeconds); runs++)
        {
            long start = Stopwatch.GetTimestamp();
            result = run();
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }
        return (best, result);
    }

    /// <summary>The time with its errors, each of which must be within its limit.</summary>
    public static JsonObject Report(double seconds, params (string Name, double Value, double Limit)[] errors)
    {
        var report = new JsonObject { ["seconds"] = seconds };
        foreach ((string name, double value, double limit) in errors)
            report[name] = value <= limit ? value : throw new InvalidDataException($"Wrong result: {name} is {value}, above {limit}.");
        return report;
    }

    /// <summary>Adds the floating-point operations of the textbook algorithm, to be set against <see cref="Machine"/>.</summary>
    public static JsonObject Doing(this JsonObject report, double operations)
    {
        report["operations"] = operations;
        return report;
    }
}
