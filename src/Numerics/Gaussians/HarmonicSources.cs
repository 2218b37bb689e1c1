namespace Gf.Typed.Numerics;

/// <summary>The primitives of many shells, or point charges, sorted by l and laid out for one in each lane.</summary>
internal sealed class HarmonicSources
{
    private HarmonicSources(IEnumerable<Source> sources)
    {
        foreach (IGrouping<int, Source> group in sources.GroupBy(source => source.L))
        {
            Source[] all = [.. group];
            var numbers = new Dense<double>(5, Simd.Padded(all.Length));
            for (int i = 0; i < numbers.Columns; i++)
            {
                Source one = all[Math.Min(i, all.Length - 1)];
                (numbers[0, i], numbers[1, i], numbers[2, i]) = (one.Centre[0], one.Centre[1], one.Centre[2]);
                (numbers[3, i], numbers[4, i]) = (one.InverseExponent, one.Weight);
                Size = Math.Max(Size, one.First + 2 * one.L + 1);
            }
            Groups.Add((group.Key, numbers, Array.ConvertAll(all, source => source.First)));
        }
    }

    /// <summary>For each l the rows x, y, z, 1 / exponent and weight, and the first function to which each primitive adds.</summary>
    public List<(int L, Dense<double> Numbers, int[] First)> Groups { get; } = [];

    /// <summary>The number of functions.</summary>
    public int Size { get; }

    /// <summary>The functions of consecutive shells, counted from the first of them.</summary>
    public static HarmonicSources Of(IReadOnlyList<GaussianShell> shells) =>
        new(
            shells.SelectMany(shell =>
                shell.Exponents.Select(
                    (a, i) =>
                        new Source(
                            shell.L,
                            shell.Centre,
                            1 / a,
                            shell.Factors[i] * Math.Pow(Math.PI / a, 1.5) * Math.Pow(-0.5 / a, shell.L),
                            shell.First - shells[0].First
                        )
                )
            )
        );

    /// <summary>One function: the sum of point charges.</summary>
    public static HarmonicSources OfPoints(IEnumerable<(double[] Place, double Charge)> points) =>
        new(points.Select(point => new Source(0, point.Place, 0, point.Charge / SolidHarmonics.Of(0)[0][0].Factor, 0)));

    private sealed record Source(int L, double[] Centre, double InverseExponent, double Weight, int First);
}
