namespace Gf.Typed.Gw;

/// <summary>The discrete choices of <see cref="ImaginaryAxis"/>: each frequency, and the auxiliary functions that it contributed.</summary>
internal sealed record Samples((double Frequency, int[] Pivots)[] All)
{
    /// <summary>Those of several screenings as numbers. Every list is preceded by its length.</summary>
    public static double[] Packed(Screening[] screenings) =>
        [
            .. screenings
                .Select(w => w.Samples?.All ?? [])
                .SelectMany(all =>
                    all.SelectMany(one => (double[])[one.Frequency, one.Pivots.Length, .. one.Pivots.Select(pivot => (double)pivot)])
                        .Prepend(all.Length)
                ),
        ];

    public static Samples?[] Unpacked(double[] numbers)
    {
        var queue = new Queue<double>(numbers);
        T[] List<T>(Func<T> item) => [.. Enumerable.Range(0, (int)queue.Dequeue()).Select(_ => item())];
        List<Samples?> samples = [];
        while (queue.Count > 0)
            samples.Add(List(() => (queue.Dequeue(), List(() => (int)queue.Dequeue()))) is [_, ..] all ? new(all) : null);
        return [.. samples];
    }
}
