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
        (MaxTest, Replay, Arbitrary, QuietOnSuccess) = (
            cases,
            $"({Environment.GetEnvironmentVariable("GFT_SEED") ?? "2026"},1001)",
            [typeof(Generators)],
            true
        );
}

/// <summary>The seed of the numbers that a property draws for itself.</summary>
public readonly record struct Seed(int Value)
{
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

    /// <summary>
    /// One to four orbitals and up to six poles within 4 of zero, at beta from 0.1 to 100. The residues are complex,
    /// positive semidefinite, of rank one, and sum to the identity. No pole is at zero, so bosons can use them too.
    /// </summary>
    public static Arbitrary<PoleSum> PoleSums() =>
        (
            from orbitals in Gen.Choose(1, 4)
            from extra in Gen.Choose(0, 2)
            from logBeta in Between(-1, 2)
            from sizes in Between(0.05, 4).ArrayOf(orbitals + extra)
            from seed in Seeds().Generator
            let random = seed.Random()
            let unitary = random.Unitary(sizes.Length)
            select new PoleSum(
                Math.Pow(10, logBeta),
                [
                    .. sizes.Select(
                        (size, p) =>
                            (
                                random.Next(2) == 0 ? size : -size,
                                Matrix.Create(orbitals, orbitals, (a, b) => unitary[a, p] * Complex.Conjugate(unitary[b, p]))
                            )
                    ),
                ]
            )
        ).ToArbitrary();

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

    /// <summary>One to three dimensions at any angles, one to four orbitals anywhere, and complex hoppings to the adjacent cells.</summary>
    public static Arbitrary<TightBinding> Models() =>
        (
            from dimension in Gen.Choose(1, 3)
            from size in Gen.Choose(1, 4)
            from seed in Seeds().Generator
            let random = seed.Random()
            let far = Cell.Of(axis => axis < dimension ? 1 : 0)
            let bonds = Cell.Box(-far, far)
                .TakeWhile(cell => cell != default)
                .Select(cell => (cell, 0.3 / dimension / size * random.Gaussian(size, size)))
            select new TightBinding(
                TightBinding
                    .FromBonds(random.Lattice(dimension), bonds.Append((default, random.Gaussian(size, size).HermitianPart() / size)))
                    .Hoppings,
                Enumerable.Range(0, size).Select(i => new Orbital($"o{i}", new(random.NextDouble(), random.NextDouble())))
            )
        ).ToArbitrary();

    private static Gen<double> Between(double low, double high) => Gen.Choose(0, 10_000).Select(step => low + (high - low) * step / 10_000);
}
