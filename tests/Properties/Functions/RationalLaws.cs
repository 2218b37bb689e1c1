namespace Gf.Typed.Tests.Functions;

public sealed class RationalLaws
{
    internal static Poles Of(PoleSum sum) =>
        new(Matrix.Zero(sum.Orbitals, sum.Orbitals), sum.Poles.Select(pole => ((Complex)pole.Energy, pole.Residue)));

    [Law]
    public void PolesAgreeWithTheirTransforms(PoleSum sum)
    {
        Poles g = Of(sum);
        var mesh = new Matsubara<Boson>(sum.Beta, sum.EnoughFrequencies);
        Gf<ImaginaryTime<Boson>> inTime = mesh.Sample(g.At).ToImaginaryTime(9, g.Tail());
        Near.Equal(inTime, g.ToImaginaryTime(inTime.Mesh), 1e-9 * inTime.MaxNorm());
        Near.Equal(sum.OnTimes<Fermion>(9), g.ToImaginaryTime(new ImaginaryTime<Fermion>(sum.Beta, 9)), 1e-13);
        Near.Equal(sum.Shifted(0.3).At(new(0.1, 1)) + 2, (2 * g.Shifted(0.3) - g.Shifted(0.3) + 2).At(new(0.1, 1)), 1e-13);
    }

    [Law(100)]
    public void TheThreeFormsAreOneFunction(Seed seed)
    {
        Random random = seed.Random();
        Complex[] Points(int count) =>
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(j => Complex.FromPolarCoordinates(1 + random.NextDouble(), 6 * (j + random.NextDouble() / 2) / count)),
            ];
        int poles = random.Next(1, 8);
        var f = new Rational(Points(random.Next(poles + 1)).Select(zero => zero / 3), Points(poles), random.Gaussian());
        Complex z = Complex.FromPolarCoordinates(random.Next(2) == 0 ? 0.8 : 3, 6 * random.NextDouble());
        Rational back = f.ToPoles().ToRational();
        Assert.Equal(f.Degree, back.Degree);
        Assert.All(
            [f.ToPoles().At(z).Scalar, back.At(z), f.ToPolynomials().At(z), f.ToPolynomials().ToRational().At(z), 1 / f.Reciprocal().At(z)],
            value => Near.Equal(1, value / f.At(z), 1e-10)
        );
        Assert.All(Enumerable.Range(0, 5), k => Near.Equal(f.Moment(k), f.ToPoles().Moment(k).Scalar, 1e-11));
        Assert.Empty((f * f.Reciprocal()).Poles);
    }

    [Law]
    public void TheHybridizationOfACausalSumIsCausal(Seed seed)
    {
        Random random = seed.Random();
        Poles g = Poles.Of(
                Enumerable
                    .Range(0, random.Next(1, 200))
                    .Select(p => ((Complex)(p + random.NextDouble() / 2), (Complex)(0.1 + random.NextDouble())))
            ),
            bath = g.Hybridization();
        Complex z = new(10 * random.NextDouble(), 0.5);
        Near.Equal(g.At(z), g.Moment(1) * (z - bath.At(z)).Inverse(), 1e-10);
        Assert.All(bath.Terms, pole => Assert.True(pole.Position.Imaginary == 0 && pole.Residue.Scalar.Real > 0));
    }

    [Law]
    public void PadeFindsARationalSeriesInLowestTerms(Seed seed)
    {
        Random random = seed.Random();
        Complex[] modes =
        [
            .. Enumerable.Range(0, random.Next(1, 4)).Select(j => Complex.FromPolarCoordinates(1, 2 * j + random.NextDouble())),
        ];
        var ratio = PolynomialRatio.Pade(
            Enumerable.Range(0, 13).Select(k => modes.Select(mode => Complex.Pow(mode, k)).Aggregate(Complex.Add)),
            6,
            6
        );
        Assert.Equal(modes.Length + 1, ratio.Denominator.Length);
        Near.Equal(modes.Select(mode => 1 / (1 - 3 * mode)).Aggregate(Complex.Add), ratio.At(3), 1e-10);
    }

    [Law]
    public void HermitePadeIsExactForASquareRoot(Seed seed)
    {
        double a = 0.5 + seed.Random().NextDouble();
        IEnumerable<Complex> series = Enumerable
            .Range(0, 8)
            .Select(k => (Complex)Enumerable.Range(0, k).Aggregate(1.0, (c, j) => c * a * (0.5 - j) / (j + 1)));
        var f = new HermitePade(series, 2, 2, 2);
        Near.Equal(Complex.Sqrt(1 + a * new Complex(-3, 2)), f.At(new(-3, 2)), 1e-9);
        Near.Equal(-Math.Sqrt(1 + a), f.Branches(1).Other, 1e-9);
    }

    [Law(100)]
    public void AnyMatrixIsRebuiltFromItsSpectrum(Seed seed)
    {
        Random random = seed.Random();
        int n = random.Next(1, 14);
        Matrix u = random.Unitary(n);
        Matrix a = random.Next(3) switch
        {
            0 => Matrix.Create(n, n, (i, j) => (i + 1) % n == j ? 1 : 0),
            1 => u * Matrix.Create(n, n, (i, j) => i == j ? new Complex(i % 2, 1 + i % 2) : 0) * u.Adjoint(),
            _ => random.Gaussian(n, n),
        };
        Near.Equal(a * a, a.Decompose().Apply(x => x * x), 1e-10);
        Near.Equal(Matrix.Identity(n), Enumerable.Range(0, n).Select(a.Decompose().Projector).Aggregate((p, q) => p + q), 1e-11);
        Near.Equal((20 - a).Inverse(), Poles.Resolvent(a).At(20), 1e-12);
    }

    [Fact]
    public void MatrixFunctionsWorkAtAnExceptionalPoint()
    {
        Matrix defective = Matrix.Of([new(0, -1), 1], [1, new(0, 1)]),
            jordan = Matrix.Of([2, 1, 0], [0, 2, 1], [0, 0, 2]);
        Near.Equal(1 + defective, defective.Apply(Complex.Exp), 1e-11);
        Near.Equal(jordan.Inverse(), jordan.Apply(x => 1 / x), 1e-10);
        Assert.Contains("exceptional point", Assert.Throws<ArithmeticException>(defective.Decompose).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void WhatHasNoSuchFormIsRefused()
    {
        Assert.Throws<ArithmeticException>(() => Poles.Of((1, 1)).At(1));
        Assert.Throws<ArgumentException>(() => (Poles.Of((1, 1)) + 1).Retarded(1));
        Assert.Throws<ArgumentException>(() => Poles.Of((new(1, -1), 1)).Density(1));
        Assert.Throws<InvalidOperationException>(() => new Rational([], [1, 1], 1).ToPoles());
        Assert.Throws<InvalidOperationException>(() => new Rational([1], [], 1).ToPoles());
        Assert.Throws<ArgumentException>(() => PolynomialRatio.Pade([1, 2, 3], 2, 2));
    }
}
