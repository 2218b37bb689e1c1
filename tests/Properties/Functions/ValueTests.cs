namespace Gf.Typed.Tests.Functions;

public sealed class ValueTests
{
    private static readonly Matsubara<Fermion> Mesh = new(10, 8);

    [Law]
    public void AlgebraActsPointByPoint(Seed seed)
    {
        Random random = seed.Random();
        int size = random.Next(1, 5),
            at = random.Next(Mesh.Size);
        Gf<Matsubara<Fermion>> a = Mesh.Tabulate(_ => random.Gaussian(size, size)),
            b = Mesh.Tabulate(_ => random.Gaussian(size, 3));
        Matrix m = random.Gaussian(size, size);
        var (x, y, z) = (a[at].ToMathNet(), b[at].ToMathNet(), m.ToMathNet());
        var one = Matrix.Identity(size).ToMathNet();

        Near.Equal(Matrix.FromMathNet(x * y), (a * b)[at], 1e-13);
        Near.Equal(Matrix.FromMathNet(2 * one - z * x / 4 + x * z - z), (2 - m * a / 4 + a * m - m)[at], 1e-13);
        Near.Equal(Matrix.FromMathNet(y.ConjugateTranspose()), b.Adjoint()[at], 0);
        Near.Equal(Matrix.FromMathNet(y.Transpose()), b.Transpose()[at], 0);
        Near.Equal(x.Trace(), a.Trace()[at].Scalar, 1e-14);
        Near.Equal(x.Determinant(), a[at].Determinant(), 1e-12);
        Near.Equal(Matrix.Identity(size), a[at].Inverse() * a[at], 1e-10);
    }

    [Fact]
    public void ProductsInTimeTakeTheRightStatistics()
    {
        // G_a(tau) G_b(-tau) transforms to (f_a - f_b) / (i nu - a + b).
        Gf<ImaginaryTime<Fermion>> a = PoleSum.Scalar(5, (0.7, 1)).OnTimes<Fermion>(2001),
            b = PoleSum.Scalar(5, (-0.4, 1)).OnTimes<Fermion>(2001);
        Gf<Matsubara<Boson>> bubble = (a * b.Reversed()).ToMatsubara();
        double occupations = 1 / (Math.Exp(3.5) + 1) - 1 / (Math.Exp(-2) + 1);
        Near.Equal(bubble.Mesh.Sample(z => -occupations / (z - 1.1)), bubble, 1e-12);
    }

    [Law]
    public void RoundingNeverBlocksTheTransformOfANearlyStaticSelfEnergy(Seed seed)
    {
        Random random = seed.Random();
        var mesh = new Matsubara<Fermion>(1 + random.Next(100), 20 + random.Next(500));
        double hartree = 5 * random.NextDouble();
        var bare = mesh.Resolvent(Matrix.Diagonal(0.1));
        Gf<Matsubara<Fermion>> constant = mesh.Sample(_ => hartree);
        Assert.All(
            [constant.AsSelfEnergy(), (constant + 1e-12 * bare).AsSelfEnergy(), bare.Dressed(SelfEnergy.Of(hartree, 0 * bare)).SelfEnergyFrom(bare)],
            sigma => Near.Zero(sigma.Dynamic.ToImaginaryTime().MaxNorm(), 1e-8)
        );
    }

    [Fact]
    public void ArraysPassedInAreCopied()
    {
        Complex[] values = [1, 2];
        var g = new RealTime(0, 1, 2).WithValues(values);
        values[0] = 7;
        Assert.Equal(1, g[0, 0, 0]);
        Assert.Equal(1.25, g.At(0.25).Scalar);
    }

    [Fact]
    public void MeshesCompareByValue()
    {
        Assert.Equal(new RealFrequency(-1, 1, 3), RealFrequency.Of([-1, 0, 1]));
        Assert.Equal(RealFrequency.Of([-1, 0.5, 1]), RealFrequency.Of([-1, 0.5, 1]));
        Assert.NotEqual(RealFrequency.Of([-1, 0.5, 1]), RealFrequency.Of([-1, 0.4, 1]));
        Assert.NotEqual(Mesh, new Matsubara<Fermion>(10, 8, positiveOnly: true));
        Assert.Equal([-2.0, 0, 2], new Matsubara<Boson>(Math.PI, 2).Points().ToArray());
    }

    [Fact]
    public void WrongCallsThrowAndNameTheCause()
    {
        static void Throws(string word, Func<object> call) =>
            Assert.Contains(word, Assert.ThrowsAny<Exception>(call).Message, StringComparison.Ordinal);
        var g = Mesh.Sample(z => 1 / z);
        Throws("beta must be positive", () => new Matsubara<Fermion>(double.NaN, 4));
        Throws("count must be", () => new ImaginaryTime<Boson>(1, 1));
        Throws("must rise", () => RealFrequency.Of([0, 2, 1]));
        Throws("between 0 and beta", () => ImaginaryTime<Fermion>.Of(1, [0, 2]));
        Throws("NaN or infinite at 0 ", () => new Matsubara<Boson>(1, 3).Sample(z => 1 / z));
        Throws("NaN or infinite", () => 1e300 * (1e300 * g));
        Throws("singular at 0 ", () => new Matsubara<Boson>(1, 3).Resolvent(Matrix.Diagonal(1, 0)));
        Throws("16 numbers, not 2", () => Mesh.WithValues([1, 2]));
        Throws("1x1 and 2x2", () => g + Mesh.Resolvent(Matrix.Identity(2)));
        Throws("1x1 and 2x2", () => g.ToImaginaryTime(known: Tail.Of(Matrix.Identity(2))));
        Throws("outside the mesh", () => new RealFrequency(0, 1, 5).Sample(z => z).At(1.5));
        Throws("Hermitian", () => new Spectrum(new RealFrequency(0, 1, 5).Sample(z => z, eta: 1)));
        Throws("Hermitian", () => Matrix.Of([0, 1], [0, 0]).Eigen());
        Throws("distinct", () => Blocks.Of(("up", 1), ("up", 2)));
        Throws("up, down", () => Blocks.Of(("up", 1), ("down", 2))["dn"]);
    }
}
