using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests;

/// <summary>A property over our generators, with a fixed seed. GFT_SEED replaces it, to search further.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class LawAttribute : PropertyAttribute
{
    public LawAttribute(int cases = 40) =>
        (MaxTest, Replay, Arbitrary, QuietOnSuccess) = (cases, $"({Seed.OfRun},1001)", [typeof(Generators)], true);
}

/// <summary>The seed of the numbers that a property draws for itself.</summary>
public readonly record struct Seed(int Value)
{
    public static int OfRun { get; } =
        int.Parse(Environment.GetEnvironmentVariable("GFT_SEED") ?? "2026", System.Globalization.CultureInfo.InvariantCulture);

    public Random Random() => new(Value);
}

/// <summary>A scalar spectrum of weight 1 made of Gaussian peaks, as a dense sum of poles.</summary>
public sealed record SmoothSpectrum(double Beta, double Scale, (double Centre, double Width, double Weight)[] Peaks)
{
    public double A(double w) =>
        Peaks.Sum(p => p.Weight * MathNet.Numerics.Distributions.Normal.PDF(p.Centre * Scale, p.Width * Scale, w))
        / Peaks.Sum(p => p.Weight);

    public RealFrequency Window => new(-8 * Scale, 8 * Scale, 1601);

    public Spectrum Spectrum => new(Window.Sample(w => A(w.Real)));

    public PoleSum Poles => PoleSum.Scalar(Beta / Scale, [.. Window.Points().Select(w => (w, A(w) * Scale / 100))]);

    public override string ToString() => $"beta {Beta}, scale {Scale}: {string.Join("; ", Peaks)}";
}

public static class Generators
{
    public static Arbitrary<Seed> Seeds() => Gen.Choose(0, int.MaxValue - 1).Select(value => new Seed(value)).ToArbitrary();

    /// <summary>No pole is at zero, so bosons can use them too. The ready suites go on to the hard corners.</summary>
    public static Arbitrary<PoleSum> PoleSums() =>
        Cases.PoleSums(
            new()
            {
                Beta = (0.1, 100),
                Gap = 0.05,
                Degenerate = false,
            }
        );

    /// <summary>In units of energy from millielectronvolts to thousands.</summary>
    public static Arbitrary<SmoothSpectrum> SmoothSpectra() =>
        (
            from beta in Between(5, 60)
            from logScale in Between(-3, 3)
            from count in Gen.Choose(1, 3)
            from peaks in (
                from centre in Between(-3, 3)
                from width in Between(0.3, 0.9)
                from weight in Between(0.2, 1)
                select (centre, width, weight)
            ).ArrayOf(count)
            select new SmoothSpectrum(beta, Math.Pow(10, logScale), peaks)
        ).ToArbitrary();

    /// <summary>With orbitals anywhere in the cell.</summary>
    public static Arbitrary<TightBinding> Models() =>
        (
            from model in Cases.Models().Generator
            from seed in Seeds().Generator
            let random = seed.Random()
            select new TightBinding(
                new LatticeFunction(model.Zone.Lattice, model.Hoppings),
                Enumerable.Range(0, model.Orbitals).Select(i => new Orbital($"o{i}", new(random.NextDouble(), random.NextDouble())))
            )
        ).ToArbitrary();

    private static Gen<double> Between(double low, double high) => Gen.Choose(0, 10_000).Select(step => low + (high - low) * step / 10_000);
}
