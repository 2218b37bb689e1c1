namespace Gf.Typed;

/// <summary>
/// An expansion at a temperature with its sampling points: its own, or those of a file. Points and samplers are made when
/// first needed, and serve fermions and bosons alike. A parity is 1 for fermions and 0 for bosons.
/// </summary>
internal sealed class SparsePoints
{
    private readonly Lazy<double[]> times;
    private readonly Lazy<double[]>[] frequencies;
    private readonly Lazy<Sampler> inTime;
    private readonly Lazy<Sampler>[] inFrequency;

    public SparsePoints(Expansion functions, double beta, double[]? givenTimes = null, double[]? givenFrequencies = null)
    {
        (Functions, Beta, AreGiven) = (functions, beta, givenTimes is not null || givenFrequencies is not null);

        // Rounded as the times that users see and evaluate their functions at.
        times = new(() => givenTimes ?? [.. functions.SamplingTimes().Select(t => t < 0 ? Fraction.Of(Fraction.Time(t, beta), beta) : t)]);
        Lazy<double[]> Frequencies(int parity) =>
            new(() =>
                givenFrequencies is [var k, ..] && Math.Abs(k % 2) == parity ? givenFrequencies : functions.SamplingFrequencies(parity)
            );
        frequencies = [Frequencies(0), Frequencies(1)];
        inTime = new(() => new(functions.AtTimes(Times).Widened(), functions.Ridge));
        inFrequency = Array.ConvertAll(frequencies, ks => new Lazy<Sampler>(() => new(functions.AtFrequencies(ks.Value), functions.Ridge)));
    }

    public Expansion Functions { get; }

    public double Beta { get; }

    public bool AreGiven { get; }

    /// <summary>As fractions, rising.</summary>
    public double[] Times => times.Value;

    public Sampler InTime => inTime.Value;

    /// <summary>The k of each, rising.</summary>
    public double[] Frequencies(int parity) => frequencies[parity].Value;

    public Sampler InFrequency(int parity) => inFrequency[parity].Value;

    /// <summary>Whether equal functions have the same times here. The last digits differ between processors.</summary>
    public bool HasTimesOf(SparsePoints other) =>
        !(AreGiven || other.AreGiven)
        || (
            Times.Length == other.Times.Length && Times.Zip(other.Times).All(t => Math.Abs(t.First - t.Second) <= 1e-13 * Math.Abs(t.First))
        );

    public bool HasFrequenciesOf(SparsePoints other, int parity) =>
        !(AreGiven || other.AreGiven) || Frequencies(parity).SequenceEqual(other.Frequencies(parity));
}
