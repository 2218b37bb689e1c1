using System.Numerics;
using Gf.Typed.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Gf.Typed.Tests.Numerics;

public sealed class KernelTests
{
    /// <summary>The runs that switch instruction sets off say how many lanes may be left, so that a renamed switch is noticed.</summary>
    [Fact]
    public void TheWidestAllowedPathIsTaken()
    {
        var probe = new WidthProbe(new int[1]);
        Simd.Run(probe);
        Assert.Equal(Simd.Lanes, probe.Seen[0]);
        Assert.InRange(probe.Seen[0], 2, int.TryParse(Environment.GetEnvironmentVariable("GFT_MOST_LANES"), out int most) ? most : 8);
    }

    [Fact]
    public void FftAgreesAtEveryShortLengthAndAtAwkwardLongOnes()
    {
        var random = new Random(1);
        foreach (int length in Enumerable.Range(1, 130).Concat([499, 1024, 6150, 8191, 10_000, 24_576]))
        {
            Complex[] x = random.Gaussian(1, length).Elements.ToArray(),
                found = new Fft(length).Forward(x),
                expected = [.. x];
            Fourier.Forward(expected, FourierOptions.Matlab);
            Near.Zero(found.Zip(expected, (a, b) => (a - b).Magnitude).Max() / length, 1e-12);

            // Math.NET's own rounding hides ours; the inverse transform does not.
            Complex[] back = new Fft(length).Forward([.. found.Select(Complex.Conjugate)]);
            Near.Zero(back.Zip(x, (a, b) => (Complex.Conjugate(a) / length - b).Magnitude).Max(), 1e-14);
        }
    }

    [Law]
    public void BatchedProductsAndInversesAgree(Seed seed)
    {
        Random random = seed.Random();
        int size = random.Next(1, 24),
            columns = random.Next(1, 7),
            count = random.Next(1, 20);

        // A zero on the diagonal forces a pivot, and in another place in each lane.
        Matrix[] a =
        [
            .. Enumerable
                .Range(0, count)
                .Select(m => Matrix.Create(size, size, (i, j) => size > 1 && i == j && i == m % size ? 0 : random.Gaussian())),
        ];
        Matrix[] b = [.. a.Select(_ => random.Gaussian(size, columns))];
        static Complex[] Flat(IEnumerable<Matrix> matrices) => [.. matrices.SelectMany(m => m.Elements.ToArray())];
        static void Same(IEnumerable<Matrix> expected, Complex[] found) =>
            Near.Zero(Flat(expected).Zip(found, (x, y) => (x - y).Magnitude / (1 + x.Magnitude)).Max(), 1e-10);

        var inverses = new Complex[count * size * size];
        Assert.Equal(-1, SmallMatrices.Invert(Flat(a), size, inverses));
        Same(a.Select(m => Matrix.FromMathNet(m.ToMathNet().Inverse())), inverses);
        Same(
            a.Zip(b, (x, y) => Matrix.FromMathNet(x.ToMathNet() * y.ToMathNet())),
            SmallMatrices.Multiply(Flat(a), Flat(b), size, size, columns)
        );
        Same(
            b.Select(y => Matrix.FromMathNet(a[0].ToMathNet() * y.ToMathNet())),
            SmallMatrices.Multiply(Flat([a[0]]), Flat(b), size, size, columns)
        );
    }

    [Fact]
    public void BatchedInverseSurvivesExtremeScalesAndNamesTheSingularMatrix()
    {
        var inverses = new Complex[4];
        Assert.Equal(2, SmallMatrices.Invert([1e-200, 1e200, 0, 4], 1, inverses));
        Near.Equal(1, inverses[0] * 1e-200, 1e-15);
        Near.Equal(1, inverses[1] * 1e200, 1e-15);
        Assert.Equal(0.25, inverses[3]);
    }

    /// <summary>Against exact integers: every double here is a multiple of 2^-400.</summary>
    [Law(200)]
    public void DoubleDoubleHasThirtyOneDigits(Seed seed)
    {
        Random random = seed.Random();
        DoubleDouble Draw() => (DoubleDouble)random.Gaussian().Real * random.Gaussian().Real;
        static BigInteger Exact(DoubleDouble x) => new BigInteger(Math.ScaleB(x.High, 400)) + new BigInteger(Math.ScaleB(x.Low, 400));
        static void Same(BigInteger expected, BigInteger found) => Near.Zero((double)(expected - found) / (double)expected, 1e-31);

        DoubleDouble a = Draw(),
            b = Draw(),
            close = new(-a.High, a.Low / 3),
            root = DoubleDouble.Sqrt(a * a + b * b);
        Same(Exact(a) + Exact(b), Exact(a + b));
        Same(Exact(a) + Exact(close), Exact(a + close));
        Same(Exact(a) * Exact(b), Exact(a * b) << 400);
        Same(Exact(a) << 400, Exact(a / b) * Exact(b));
        Same(Exact(a * a + b * b) << 400, Exact(root) * Exact(root));

        ComplexDoubleDouble x = new(a, b),
            y = new(Draw(), Draw());
        Near.Equal(x.Rounded * y.Rounded, (x * y).Rounded, 1e-15 * (x * y).Rounded.Magnitude);
        Near.Zero((x / y * y + y - x - y).Rounded.Magnitude, 1e-30 * (x.Rounded.Magnitude + y.Rounded.Magnitude));
    }

    /// <summary>The conditions of Karush, Kuhn and Tucker, which only the minimum meets.</summary>
    [Law]
    public void NonNegativeLeastSquaresIsOptimal(Seed seed)
    {
        Random random = seed.Random();
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.Gaussian().Real)];
        int rows = random.Next(1, 30),
            columns = random.Next(1, 40);
        var atoms = new Dense<double>(Draw(rows * columns), rows, columns);
        double[] target = Draw(rows);

        (double[] x, double squared) = NonNegativeLeastSquares.Solve(atoms, target);
        double[] residual = [.. target.Zip(atoms.Times(x), (t, fit) => t - fit)],
            descent = atoms.CombineRows(residual);
        Near.Zero(squared - residual.Sum(r => r * r), 1e-10);
        Assert.All(Enumerable.Range(0, columns), j => Assert.True(x[j] > 0 ? Math.Abs(descent[j]) < 1e-9 : x[j] == 0 && descent[j] < 1e-3));
    }

    [Fact]
    public void TheFirstFailingPieceIsReportedWhateverTheThreads() =>
        Assert.Equal(
            "3",
            Assert
                .Throws<InvalidOperationException>(() =>
                    Threads.For(64, 1e9, i => _ = i < 3 ? i : throw new InvalidOperationException($"{i}"))
                )
                .Message
        );

    private readonly record struct WidthProbe(int[] Seen) : IKernel
    {
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes> => Seen[0] = TLanes.Count;
    }
}
