using Gf.Typed.Continuation;
using Gf.Typed.Tests;

namespace Gf.Typed.Benchmarks;

/// <summary>The table of docs/continuation.md: every method on drawn spectra other than those that the defaults were tuned on.</summary>
internal static class ContinuationTable
{
    private static readonly double[] Noises = [0, 1e-6, 1e-3];

    public static void Print()
    {
        var cases = Threads.Map(
            [.. Enumerable.Range(4000, 80).Select(DrawnSpectrum.Of)],
            drawn => (drawn, Truth: drawn.Truth(), Data: Noises.Select(drawn.Data).ToArray())
        );
        Console.WriteLine("| Method | Continuous: none | 1e-6 | 1e-3 | Discrete: none | 1e-6 | 1e-3 | Causal, % | In the band, % |");
        foreach (
            ContinuationMethod method in (ContinuationMethod[])
                [
                    new Auto(),
                    new MaxEnt(),
                    new Pes(),
                    new Nevanlinna(),
                    new Pade(),
                    new PolePade(),
                    new Aaa(),
                    new MinimalPole(),
                    new Som { Search = new() { Solutions = 100 } },
                ]
        )
        {
            var rows = Noises
                .Select(
                    (noise, level) =>
                        Threads.Map(
                            cases,
                            one =>
                            {
                                Continued result = one.Data[level].Continue(method, noise > 0 ? Noise.Uniform(noise) : null).ThrowIfFail();
                                (double distance, double covered) = DrawnSpectrum.Score(
                                    result.SpectrumOn(DrawnSpectrum.Window, DrawnSpectrum.Eta),
                                    one.Truth
                                );
                                return (
                                    Discrete: one.drawn.Kind == "molecule",
                                    Distance: distance,
                                    Covered: covered,
                                    result.Evidence[0].Causal
                                );
                            }
                        )
                )
                .ToArray();
            IEnumerable<string> Distances(bool discrete) =>
                rows.Select(row =>
                    Invariant($"{Math.Exp(row.Where(one => one.Discrete == discrete).Average(one => Math.Log(one.Distance))):G2}")
                );
            string causal = string.Join(", ", rows.Select(row => Math.Round(100.0 * row.Count(one => one.Causal) / row.Length))),
                covered = string.Join(", ", rows.Select(row => Math.Round(100 * row.Average(one => one.Covered))));
            Console.WriteLine(
                $"| `{method.GetType().Name}` | {string.Join(" | ", [.. Distances(false), .. Distances(true), causal, covered])} |"
            );
        }
    }
}
