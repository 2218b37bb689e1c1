namespace Gf.Typed.Laws;

// The laws for a method that returns a function of complex frequency or of time. Heights are in units of the reach of the case.
public sealed partial record Law
{
    private const double Shift = 0.375;

    /// <summary>Powers of two, so that a method without a scale of its own repeats its arithmetic bit for bit.</summary>
    private static readonly double[] Scales = [1024, 1.0 / 1024];

    /// <summary>-Im G(z) is positive semidefinite above the real axis, from the height <paramref name="lowest"/> up.</summary>
    public static Law Causality<TCase>(Arbitrary<TCase> cases, Func<TCase, Func<Complex, Matrix>> method, double lowest = 1e-3)
        where TCase : ICase<TCase> => Of("causality", cases, c => new Analytic(method(c), c.Reach).Causality(lowest));

    /// <summary>G(conj z) = G(z)^H.</summary>
    public static Law HermitianSymmetry<TCase>(Arbitrary<TCase> cases, Func<TCase, Func<Complex, Matrix>> method)
        where TCase : ICase<TCase> =>
        Of(
            "hermitian-symmetry",
            cases,
            c =>
            {
                Func<Complex, Matrix> g = method(c);
                return Analytic.Distance(z => g(Complex.Conjugate(z)).Adjoint(), g, Analytic.Probes(c.Reach, 0.01), "G(conj z)^H");
            }
        );

    /// <summary>G tends to weight / z, by default with the identity: on a circle around the spectrum, and a hundred million times further out.</summary>
    public static Law SumRule<TCase>(Arbitrary<TCase> cases, Func<TCase, Func<Complex, Matrix>> method, Func<TCase, Matrix>? weight = null)
        where TCase : ICase<TCase> =>
        Of(
            "sum-rule",
            cases,
            c =>
            {
                (Func<Complex, Matrix> g, Matrix expected) = (method(c), weight?.Invoke(c) ?? Matrix.Identity(c.Orbitals));
                var far = new Complex(0, 4e8 * c.Reach);
                return Deviation.Worst(
                    OfMoments(new Analytic(g, c.Reach).Moments(), _ => expected, c.Reach, 0, 1),
                    Deviation.Between((far * g(far)).HermitianPart(), expected, $"z G(z) at z = {Text.Of(far)}")
                );
            }
        );

    /// <summary>The coefficients of 1 / z^k from k = 2 up to <paramref name="highest"/> are the exact ones.</summary>
    public static Law Moments<TCase>(
        Arbitrary<TCase> cases,
        Func<TCase, Func<Complex, Matrix>> method,
        Func<TCase, int, Matrix> exact,
        int highest = 4
    )
        where TCase : ICase<TCase>
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(highest, 2);
        return Of("moments", cases, c => OfMoments(new Analytic(method(c), c.Reach).Moments(), k => exact(c, k), c.Reach, 2, highest));
    }

    /// <summary>The real part is the Hilbert transform of the imaginary part, up to a constant: G is analytic above the axis.</summary>
    public static Law KramersKronig<TCase>(Arbitrary<TCase> cases, Func<TCase, Func<Complex, Matrix>> method)
        where TCase : ICase<TCase> => Of("kramers-kronig", cases, c => new Analytic(method(c), c.Reach).KramersKronig());

    /// <summary>The result is the exact function, from the height <paramref name="lowest"/> up.</summary>
    public static Law Exact<TCase>(
        Arbitrary<TCase> cases,
        Func<TCase, Func<Complex, Matrix>> method,
        Func<TCase, Func<Complex, Matrix>> exact,
        double lowest = 0.01
    )
        where TCase : ICase<TCase> =>
        Of("exact", cases, c => Analytic.Distance(method(c), exact(c), Analytic.Probes(c.Reach, lowest), "the result"));

    /// <summary>Changing the orbitals of the input changes those of the result alike.</summary>
    public static Law OrbitalCovariance<TCase>(
        Arbitrary<TCase> cases,
        Func<TCase, Func<Complex, Matrix>> method,
        OrbitalChange change = OrbitalChange.Unitary,
        double lowest = 0.01
    )
        where TCase : ICase<TCase> =>
        Of(
            "orbital-covariance",
            cases,
            c =>
            {
                (Matrix u, Func<Complex, Matrix> g) = (OrbitalChanges.Of(change, c.Orbitals), method(c));
                return Analytic.Distance(
                    method(c.InBasis(u)),
                    z => u.Adjoint() * g(z) * u,
                    Analytic.Probes(c.Reach, lowest),
                    "the result in other orbitals"
                );
            }
        );

    /// <summary>Raising every energy by d gives G(z - d).</summary>
    public static Law ShiftCovariance<TCase>(Arbitrary<TCase> cases, Func<TCase, Func<Complex, Matrix>> method, double lowest = 0.01)
        where TCase : ICase<TCase> =>
        Of(
            "shift-covariance",
            cases,
            c =>
            {
                (double by, Func<Complex, Matrix> g) = (Shift * c.Reach, method(c));
                return Analytic.Distance(
                    method(c.Shifted(by)),
                    z => g(z - by),
                    Analytic.Probes(c.Reach, lowest),
                    Invariant($"the result with all energies raised by {by:G6}")
                );
            }
        );

    /// <summary>Energies times s give s^dimension G(z / s), where the dimension is -1 for G and 1 for a self-energy.</summary>
    public static Law ScaleCovariance<TCase>(
        Arbitrary<TCase> cases,
        Func<TCase, Func<Complex, Matrix>> method,
        int dimension = -1,
        double lowest = 0.01
    )
        where TCase : ICase<TCase> =>
        Of(
            "scale-covariance",
            cases,
            c =>
            {
                Func<Complex, Matrix> g = method(c);
                return Deviation.Worst(
                    Scales.Select(factor =>
                        Analytic.Distance(
                            method(c.Scaled(factor)),
                            z => Math.Pow(factor, dimension) * g(z / factor),
                            Analytic.Probes(factor * c.Reach, lowest),
                            InUnits(factor)
                        )
                    )
                );
            }
        );

    /// <summary>G(tau + beta) is -G(tau) for fermions and G(tau) for bosons, over several periods in both directions.</summary>
    public static Law Periodicity<TCase>(
        Arbitrary<TCase> cases,
        Func<TCase, Func<double, Matrix>> method,
        Func<TCase, double> beta,
        Statistic statistic
    )
        where TCase : notnull =>
        Of(
            statistic == Statistic.Fermion ? "antiperiodicity" : "periodicity",
            cases,
            c =>
            {
                (Func<double, Matrix> g, double period) = (method(c), beta(c));
                (double Tau, Matrix G)[] inside =
                [
                    .. new[] { 1 / 4096.0, 0.125, 0.5, 0.75, 4095 / 4096.0 }.Select(share => (share * period, g(share * period))),
                ];
                return Deviation.Worst(
                    from point in inside
                    from turns in Enumerable.Range(-2, 5)
                    let tau = point.Tau + turns * period
                    select Deviation.Between(
                        g(tau),
                        statistic == Statistic.Fermion && turns % 2 != 0 ? -point.G : point.G,
                        Invariant($"G({tau:G6})"),
                        inside.Max(p => p.G.MaxNorm())
                    )
                );
            }
        );

    private static string InUnits(double factor) => Invariant($"the result with all energies times {factor:G4}");
}
