using Gf.Typed.Numerics;
using MathNet.Numerics;

namespace Gf.Typed.Tests.Bases;

public sealed class BasisLaws
{
    /// <summary>Cut-offs up to 1e7, where no reference table exists.</summary>
    [Law(12)]
    public void TheIrRebuildsItsKernel(Seed seed)
    {
        Random random = seed.Random();
        (double beta, double cutoff) = (Math.Pow(10, 4 * random.NextDouble() - 2), Math.Pow(10, random.Next(-2, 8)));
        var ir = new Ir<Fermion>(beta, cutoff / beta, 1e-15);
        for (int i = 0; i < 50; i++)
        {
            (double tau, double w) = (
                beta * Math.Pow(cutoff + 2, -random.NextDouble()),
                (i % 2 * 2 - 1) * ir.OmegaMax * Math.Pow(cutoff + 2, -random.NextDouble())
            );
            (ImmutableArray<double> u, ImmutableArray<double> v) = (ir.U(tau), ir.V(w));
            Near.Equal(
                1 / (Math.Exp(tau * w) + Math.Exp((tau - beta) * w)),
                ir.SingularValues.Select((s, l) => s * u[l] * v[l]).Sum(),
                1e-14 * Math.Max(10, Math.Sqrt(cutoff))
            );
        }
        Assert.Equal(
            (ir.Size, ir.Size + ir.Size % 2, ir.Size | 1),
            (ir.Times.Size, ir.Frequencies.Size, ir.WithStatistic<Boson>().Frequencies.Size)
        );
    }

    [Law(30)]
    public void SparseSamplingHoldsAnyPoleInsideTheCutoff(Seed seed, bool dlr, bool boson)
    {
        void Holds<T>(Random random)
            where T : struct, IStatistic
        {
            (double cutoff, double epsilon) = (Math.Pow(10, 7 * random.NextDouble()), Math.Pow(10, -random.Next(3, 16)));
            Basis<T> basis = dlr ? new Dlr<T>(1, cutoff, epsilon) : new Ir<T>(1, cutoff, epsilon);
            double allowed = Math.Max(100, Math.Sqrt(cutoff)) * Math.Max(epsilon, 1e-14);
            for (int i = 0; i < 20; i++)
            {
                var pole = PoleSum.Scalar(1, ((i % 2 * 2 - 1) * cutoff * Math.Pow(10 * cutoff, -i / 2 * random.NextDouble() / 9), 1));
                var exact = basis.Times.Sample(pole.AtTime<T>);
                Near.Equal(exact, basis.Frequencies.Sample(pole.At).To(basis.Times).ThrowIfFail(), allowed * exact.MaxNorm());
                Near.Equal(basis.Frequencies.Sample(pole.At), exact.To(basis.Frequencies).ThrowIfFail(), allowed * exact.MaxNorm());
            }
        }
        (boson ? (Action<Random>)Holds<Boson> : Holds<Fermion>)(seed.Random());
    }

    /// <summary>Against Math.NET's adaptive quadrature of the functions in time.</summary>
    [Law(20)]
    public void TransformsAreTheIntegralsOfTheFunctions(Seed seed, bool boson)
    {
        void Holds<T>(Random random)
            where T : struct, IStatistic
        {
            Basis<T> basis = ConversionLaws.Draw<T>(2, random, 1e-10, omegaMax: 1);
            (int l, int n) = (random.Next(basis.Size), random.Next(-20, 20));
            double w = basis.DenseFrequencies.Frequency(n);
            Near.Equal(
                ContourIntegrate.GaussKronrod(tau => basis.U(tau)[l] * Complex.Exp(new(0, w * tau)), 0, 2, 1e-12, 10, 61),
                basis.UHat(n)[l],
                1e-11
            );
        }
        (boson ? (Action<Random>)Holds<Boson> : Holds<Fermion>)(seed.Random());
    }

    [Law(10)]
    public void ExtendedDecaysMultiplyToThirtyDigits(Seed seed)
    {
        Random random = seed.Random();
        double[] rates = [.. Enumerable.Range(0, 11).Select(i => Math.Pow(2, i - 4) * random.NextDouble())];
        (DoubleDouble a, DoubleDouble b) = (random.NextDouble(), random.NextDouble() / 1000);
        var decays = ExtendedMatrix.Decays([a, b, a + b], rates);
        for (int j = 0; j < rates.Length; j++)
        {
            Near.Zero((decays[0, j] * decays[1, j] - decays[2, j]).High, 1e-30);
            Near.Equal(Math.Exp(-a.High * rates[j]), decays[0, j].High, 3e-16);
        }
    }

    [Law(20)]
    public void LeastSquaresAgreesWithMathNet(Seed seed)
    {
        Random random = seed.Random();
        (Matrix a, int cut) = (random.Gaussian(random.Next(20, 700), random.Next(1, 20)), random.Next(20));
        Matrix b = random.Gaussian(a.Rows, random.Next(1, 30)),
            x = Matrix.FromMathNet(a.ToMathNet().QR().Solve(b.ToMathNet()));
        var problem = new LeastSquares<Complex>(a.Columns, b.Columns);
        problem.Add(a.View.RowRange(0, cut), b.View.RowRange(0, cut));
        problem.Add(a.View.RowRange(cut, a.Rows - cut), b.View.RowRange(cut, a.Rows - cut));
        Near.Equal(x, new Matrix(problem.Solve()), 1e-11);
        Near.Equal(Vectors.NormSquared((a * x - b).Elements), problem.Residual, 1e-9);

        double[] ridge = [.. Enumerable.Repeat(3.0, a.Columns)];
        Near.Equal((a.Adjoint() * a + 9).Inverse() * a.Adjoint() * b, new Matrix(problem.WithRidge(ridge).Solve()), 1e-12);
        Near.Equal(problem.WithRidge(ridge).Residual, problem.WithFewSides().WithRidge(ridge).Residual, 1e-9);
    }

    [Theory]
    [InlineData(10, 0, 1e-8, "omegaMax")]
    [InlineData(1e6, 1e3, 1e-8, "1e8")]
    [InlineData(double.NaN, 1, 1e-8, "beta")]
    [InlineData(10, 1, 0, "epsilon")]
    public void WrongParametersAreNamed(double beta, double omegaMax, double epsilon, string word)
    {
        Assert.Contains(
            word,
            Assert.ThrowsAny<ArgumentException>(() => new Ir<Fermion>(beta, omegaMax, epsilon)).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            word,
            Assert.ThrowsAny<ArgumentException>(() => new Dlr<Boson>(beta, omegaMax, epsilon)).Message,
            StringComparison.Ordinal
        );
    }
}
