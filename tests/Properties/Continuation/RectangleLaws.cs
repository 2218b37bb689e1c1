using Gf.Typed.Continuation;
using Gf.Typed.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Gf.Typed.Tests.Continuation;

/// <summary>Sums of rectangles, and the numerics under them, against the plain formulas.</summary>
public sealed class RectangleLaws
{
    [Law]
    public void TheTransformOfManyRectanglesIsTheSumOfTheirLogarithms(Seed seed)
    {
        Random random = seed.Random();
        Configuration a = Draw(random, 1 + random.Next(400));
        foreach (Complex z in new[] { random.Gaussian(), 30 * random.Gaussian(), new(3 * random.Gaussian().Real, 1e-9) })
            Near.Equal(
                a.Aggregate(Complex.Zero, (sum, r) => sum + r.Height * (Complex.Log(z - r.Min) - Complex.Log(z - r.Max))),
                a.Green(z),
                1e-11 * a.Count
            );
        double w = 3 * random.Gaussian().Real;
        Near.Equal(a.At(w), -a.Green(w).Imaginary / Math.PI, 1e-12 * a.Count);
        Near.Equal(a.Weight, 1e15 * a.Green(1e15), 1e-12 * a.Count);
        Assert.True(Complex.IsFinite(a.Green(a[0].Min)));
    }

    [Law]
    public void MomentsAndWindowsAreTheirIntegrals(Seed seed)
    {
        Random random = seed.Random();
        Configuration a = Draw(random, 1 + random.Next(6));
        (double centre, double half, int k) = (random.Gaussian().Real, 0.3 + random.NextDouble(), random.Next(7));
        double Integral(Func<double, double> f) => a.Sum(r => r.Height * Integrate.GaussLegendre(f, r.Min, r.Max, 128));
        Near.Equal(Integral(w => Math.Pow(w, k)), a.SpectralMoment(k), 1e-11 * Math.Pow(4, k));
        Near.Equal(
            Integral(w => half / Math.PI / (Math.Pow(w - centre, 2) + half * half)),
            a.Integral(new(centre, 2 * half, WindowShape.Lorentzian)),
            1e-12
        );
        Near.Equal(
            Integral(w => Math.Exp(-Math.Pow((w - centre) / half, 2) / 2) / half / Math.Sqrt(2 * Math.PI)),
            a.Integral(new(centre, 2 * half, WindowShape.Gaussian)),
            1e-12
        );
        Near.Equal(
            Enumerable.Range(0, 20_000).Average(i => a.At(centre + half * ((i + 0.5) / 10_000 - 1))),
            a.Integral(new(centre, 2 * half)),
            1e-3
        );
        Near.Equal((a.At(centre) + a.At(-centre)) / 2, a.Symmetrised().At(centre), 1e-14);
    }

    [Law(30)]
    public void BinningIsTheMeanOfTheRetardedFunction(Seed seed, bool bosonic)
    {
        Random random = seed.Random();
        (Configuration a, SomKernel kernel) = (Draw(random, 1 + random.Next(5)), bosonic ? SomKernel.Correlator : SomKernel.Fermionic);
        var mesh = new RealFrequency(-5, 5, 5 + random.Next(30));
        Gf<RealFrequency> binned = kernel.Retarded(a, mesh);
        for (int i = 0; i < mesh.Size; i++)
        {
            // The function is analytic above the axis, so the path may be two sides of a triangle.
            (double from, double to) = ((mesh[Math.Max(0, i - 1)] + mesh[i]) / 2, (mesh[i] + mesh[Math.Min(mesh.Size - 1, i + 1)]) / 2);
            Complex top = new((from + to) / 2, 1);
            Complex Leg(double foot) =>
                (top - foot)
                * ContourIntegrate.GaussLegendre(t => 4 * t * t * t * kernel.At(a, foot + Math.Pow(t, 4) * (top - foot)), 0, 1, 128);
            Near.Equal((Leg(from) - Leg(to)) / (to - from), binned[i, 0, 0], 1e-8);
            Assert.Equal(kernel.At(a, mesh[i]), kernel.Retarded(a, mesh, binned: false)[i, 0, 0]);
        }
        Near.Equal(bosonic ? -a.SpectralMoment(1) / Math.PI : a.Weight, binned.ToSpectrum().Weight().Scalar, 1e-12);
        Near.Equal(kernel.At(a, new(20, 30)), kernel.Tail(a, 14).At(new(20, 30)).Scalar, 1e-13);
    }

    [Fact]
    public void ATallRectangleLeavesNoRoundingInALowOne() =>
        Near.Equal(-1e-9 * Math.PI, new Configuration(new(0, 10, 1e-9), new(0, 1e-6, 1e7)).Green(1).Imaginary, 1e-20);

    [Law]
    public void TheTableOfAntiderivativesGivesTheMeanOverAnyInterval(Seed seed)
    {
        Random random = seed.Random();
        (double knee, double min, double max) = (
            Math.Pow(10, 3 * random.NextDouble() - 2),
            -5 * random.NextDouble(),
            5 * random.NextDouble()
        );
        var panels = new GradedPanels(knee, min, max);
        double[] heights = [.. Enumerable.Range(0, 1 + random.Next(20)).Select(k => knee * (1 + k))],
            ends =

            [
                .. new[] { min, random.Next(3) == 0 ? 0 : min + (max - min) * random.NextDouble(), max }
                    .OrderBy(_ => random.Next())
                    .Take(2)
                    .Order(),
            ];
        var means = new IntervalMeans(
            panels,
            new([.. from x in panels.Nodes() from y in heights select y * y / (x * x + y * y)], panels.Nodes().Length, heights.Length)
        );
        double[] start = [.. Enumerable.Range(0, means.Width).Select(_ => random.NextDouble())],
            column = new double[means.Width],
            sum = new double[means.Width];
        double squares = means.Add(ends[0], ends[1], 0.3, start, column, sum);
        Assert.All(heights, (y, k) =>
            Near.Equal(y * (Math.Atan(ends[1] / y) - Math.Atan(ends[0] / y)) / (ends[1] - ends[0]), column[k], 1e-10)
        );
        Near.Equal(start.Zip(column, (a, b) => Math.Pow(a + 0.3 * b, 2)).Sum(), squares, 1e-13);
        Assert.Throws<ArgumentException>(() => means.Add(min, 2 * (max + knee), 1, start, column, sum));
    }

    [Law]
    public void ThePenalisedFitSolvesItsLagrangeEquations(Seed seed)
    {
        Random random = seed.Random();
        (int n, int m) = (1 + random.Next(30), 1 + random.Next(20));
        var fit = new PenalisedFit(n + 3, m);
        Matrix<double> a = Matrix<double>.Build.Dense(m, n, (_, _) => random.Gaussian().Real),
            system = Matrix<double>.Build.Dense(n + 1, n + 1);
        Vector<double> b = Vector<double>.Build.Dense(m, _ => random.Gaussian().Real);
        system.SetSubMatrix(0, 0, a.TransposeThisAndMultiply(a));
        for (int k = 0; k < n; k++)
        {
            a.Column(k).ToArray().CopyTo(fit.Column(k));
            system[n, k] = system[k, n] = fit.Constraint[k] = 0.1 + random.NextDouble();
            foreach (
                double[] f in (double[][])
                    [
                        [0, 0, 1],
                        [random.NextDouble(), -1, random.NextDouble()],
                    ]
            )
            {
                fit.Penalise(k, (f[0], f[1], f[2]), 0.7);
                for (int i = Math.Max(0, k - 2); i <= k; i++)
                    for (int j = Math.Max(0, k - 2); j <= k; j++)
                        system[i, j] += 0.7 * f[i - k + 2] * f[j - k + 2];
            }
        }
        double[] x = new double[n];
        Assert.True(fit.Solve(b.ToArray(), x));
        Vector<double> expected = system.Solve(Vector<double>.Build.DenseOfArray([.. a.TransposeThisAndMultiply(b), 1]));
        Assert.All(x, (value, k) => Near.Equal(expected[k], value, 1e-10));
    }

    [Fact]
    public void WrongRectanglesAreRefusedByName()
    {
        Assert.Contains(
            "width",
            Assert.Throws<ArgumentOutOfRangeException>(() => new Rectangle(0, 0, 1)).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "height",
            Assert.Throws<ArgumentOutOfRangeException>(() => new Rectangle(0, 1, -1)).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<ArgumentException>(() => new Rectangle(1, 1e-20, 1));
        Assert.Throws<ArgumentException>(() => new Configuration(new Rectangle[1]));
        Assert.Throws<ArgumentException>(() => SomKernel.ZeroTemperature<Fermion>().At(new(new Rectangle(0, 1, 1)), 3));
        Assert.Throws<ArgumentException>(() => SomKernel.Fermionic.Reconstruct(new(new Rectangle(0, 1, 1)), new Dlr<Fermion>(10, 2)));
    }

    private static Configuration Draw(Random random, int count) =>
        new(
            Enumerable
                .Range(0, count)
                .Select(_ => new Rectangle(
                    6 * random.NextDouble() - 3,
                    Math.Pow(10, 0.3 - 3 * random.NextDouble()),
                    0.01 + random.NextDouble()
                ))
        );
}
