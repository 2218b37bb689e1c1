namespace Gf.Typed.Tests.Functions;

public sealed class FermionLaws : ThermalLaws<Fermion>;

public sealed class BosonLaws : ThermalLaws<Boson>;

/// <summary>Transforms, sum rules and Dyson's equation on complex matrix-valued pole sums, against their closed forms.</summary>
public abstract class ThermalLaws<T>
    where T : struct, IStatistic
{
    [Law]
    public void TransformsAreExactToTenDigits(PoleSum poles, Seed seed, bool momentsKnown, bool positiveOnly)
    {
        Tail? known = momentsKnown ? Tail.Of(poles.Moment(1), poles.Moment(2), poles.Moment(3)) : null;
        int count = Count(poles) + seed.Random().Next(100),
            times = 2 * count + 1 + seed.Random().Next(4 * count);
        var gTau = poles.OnTimes<T>(times);
        Near.Equal(gTau, poles.OnFrequencies<T>(count, positiveOnly).ToImaginaryTime(times, known), 1e-10);
        Near.Equal(poles.OnFrequencies<T>(count), gTau.ToMatsubara(count, known), 1e-10);
    }

    [Law]
    public void AnyPairOfMeshSizesWorks(PoleSum poles, Seed seed)
    {
        int times = seed.Random().Next(2, 60),
            count = Count(poles);
        Near.Equal(poles.OnTimes<T>(times), poles.OnFrequencies<T>(count).ToImaginaryTime(times), 1e-10);
        Near.Equal(poles.OnFrequencies<T>(3 * count), poles.OnTimes<T>(4 * count).ToMatsubara(3 * count), 1e-10);
    }

    [Law]
    public void RoundTripsReturnToTheSameMeshAndValues(PoleSum poles)
    {
        var g = poles.OnFrequencies<T>(Count(poles));
        Near.Equal(g, g.ToImaginaryTime().ToMatsubara(), 1e-10);
        var gTau = poles.OnTimes<T>(6 * Count(poles) + 1);
        Near.Equal(gTau, gTau.ToMatsubara().ToImaginaryTime(), 1e-10);
    }

    [Law]
    public void TransformsCommuteWithAChangeOfBasisAndIgnoreThreads(PoleSum poles, Seed seed)
    {
        Matrix u = seed.Random().Unitary(poles.Orbitals);
        var g = poles.OnFrequencies<T>(Count(poles));
        Near.Equal(g.ToImaginaryTime().InBasis(u), g.InBasis(u).ToImaginaryTime(), 1e-10);
        Assert.Equal(
            Threads.AtMost(1, () => g.ToImaginaryTime(30_000).ToMatsubara().Inverse()),
            Threads.AtMost(3, () => g.ToImaginaryTime(30_000).ToMatsubara().Inverse())
        );
    }

    [Law]
    public void MomentsAndDensityAgreeOnBothAxes(PoleSum poles)
    {
        var g = poles.OnFrequencies<T>(Count(poles));
        var gTau = poles.OnTimes<T>(2 * Count(poles));
        foreach (Tail tail in new[] { g.FitTail(), gTau.FitTail() })
        {
            Near.Zero(tail.Constant.MaxNorm(), 1e-11);
            Near.Equal(Matrix.Identity(poles.Orbitals), tail.Moment(1), 1e-10);
            Near.Equal(poles.Moment(2), tail.Moment(2), 1e-6);
        }
        Near.Equal(poles.Density<T>(), g.Density(), 1e-10);
        Near.Equal(poles.Density<T>(), gTau.Density(), 1e-10);
    }

    [Law]
    public void ChecksPassOnPhysicalFunctionsAndFailOnBrokenOnes(PoleSum poles)
    {
        var g = poles.OnFrequencies<T>(Count(poles));
        var gTau = poles.OnTimes<T>(2 * Count(poles));
        Assert.All(
            [g.CheckSumRule(), g.CheckHermiticity(), gTau.CheckSumRule(), gTau.CheckHermiticity()],
            check => Assert.True(check.Passed, check.ToString())
        );
        Complex phase = Complex.FromPolarCoordinates(1, 0.01);
        Assert.All(
            [
                (1.01 * g).CheckSumRule(),
                (g + 0.1).CheckSumRule(),
                (phase * g).CheckHermiticity(),
                (0.99 * gTau).CheckSumRule(),
                (phase * gTau).CheckHermiticity(),
            ],
            check => Assert.False(check.Passed, check.ToString())
        );
    }

    /// <summary>A self-energy of poles is a bath: G must be the corner of the resolvent of the enlarged Hamiltonian.</summary>
    [Law]
    public void DysonAgreesWithAnExplicitBathAndInverts(PoleSum poles, Seed seed)
    {
        Random random = seed.Random();
        int size = poles.Orbitals,
            sites = poles.Poles.Length;

        // Free bosons need positive levels: one near zero would make G0 all but singular at zero frequency.
        Matrix levels = random.Gaussian(size, size).HermitianPart();
        Matrix h = T.Value == Statistic.Boson ? levels + (0.5 - levels.Eigen().Values[0]) : levels,
            hartree = random.Gaussian(size, size).HermitianPart(),
            v = 0.5 * random.Gaussian(size, sites);
        Matrix bath = Matrix.Diagonal([.. poles.Poles.Select(pole => (Complex)pole.Energy)]);
        Matrix whole = Matrix.Create(
            size + sites,
            size + sites,
            (i, j) =>
                i < size ? (j < size ? h[i, j] + hartree[i, j] : v[i, j - size])
                : j < size ? Complex.Conjugate(v[j, i - size])
                : bath[i - size, j - size]
        );

        var mesh = new Matsubara<T>(poles.Beta, Count(poles));
        var g0 = mesh.Resolvent(h);
        var sigma = SelfEnergy.Of(hartree, mesh.Resolvent(bath).InBasis(v.Adjoint()));
        var g = g0.Dressed(sigma);
        var expected = mesh.Sample(z => Matrix.FromMathNet((z - whole).ToMathNet().Inverse())).Orbitals([.. Enumerable.Range(0, size)]);

        Near.Equal(expected, g, 1e-10 * expected.MaxNorm());
        Near.Equal(g0, g.Undressed(sigma), 1e-10 * g0.MaxNorm());
        Near.Equal(sigma.Total(), g.SelfEnergyFrom(g0).Total(), 1e-9);
        Near.Equal(hartree, g.SelfEnergyFrom(g0).Static, 1e-9);
    }

    [Law]
    public void ValuesBetweenAndBeyondThePointsAgree(PoleSum poles, Seed seed)
    {
        var g = poles.OnFrequencies<T>(Count(poles), positiveOnly: true);
        double w = g.Mesh.Frequency(1) * (1 + 20 * seed.Random().NextDouble());
        Near.Equal(poles.At(new(0, -w)), g.At(-w), 1e-9);
        Near.Equal(poles.At(new(0, g.Mesh.Frequency(-100_000))), g.AtIndex(-100_000), 1e-11);

        var fine = poles.OnTimes<T>(8 * Count(poles) + 1);
        var coarse = poles.OnTimes<T>(4 * Count(poles) + 1);
        Near.Equal(fine, coarse.On(fine.Mesh), 1e-8);
        Near.Equal(T.Sign * coarse.At(0.3 * poles.Beta), coarse.At(-0.7 * poles.Beta), 1e-10);
        Near.Equal(coarse.At(-0.3 * poles.Beta), coarse.Reversed().At(0.3 * poles.Beta), 1e-10);

        var centres = ImaginaryTime<T>.Of(poles.Beta, fine.Mesh.Points().Where((_, i) => i % 2 == 1));
        Near.Equal(poles.OnFrequencies<T>(50), centres.Tabulate(i => fine[2 * i + 1]).ToMatsubara(50), 1e-7);
    }

    /// <summary>Enough frequencies to reach fifteen times past the poles.</summary>
    private static int Count(PoleSum poles) => 64 + (int)(10 * poles.Beta);
}
