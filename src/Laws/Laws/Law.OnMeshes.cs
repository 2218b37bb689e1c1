namespace Gf.Typed.Laws;

// The laws for a method that returns a function on a mesh: Matsubara frequencies, imaginary time, a basis, or real frequencies.
public sealed partial record Law
{
    /// <summary>Fitted moments have fewer digits than the values that they come from.</summary>
    private const double OfFittedMoments = 1e-5;

    /// <summary>The result can have a positive semidefinite spectrum; for bosons, of either overall sign.</summary>
    public static Law Causality<TCase>(Arbitrary<TCase> cases, Func<TCase, IGf> method)
        where TCase : notnull => Of("causality", cases, c => Functions.Causality(method(c)));

    /// <summary>G(-iw) = G(iw)^H, or G(tau) = G(tau)^H.</summary>
    public static Law HermitianSymmetry<TCase>(Arbitrary<TCase> cases, Func<TCase, IGf> method)
        where TCase : notnull => Of("hermitian-symmetry", cases, c => Functions.Hermiticity(method(c)));

    /// <summary>The result tends to weight / z, to 1e-5; by default the weight is the identity.</summary>
    public static Law SumRule<TCase>(Arbitrary<TCase> cases, Func<TCase, IGf> method, Func<TCase, Matrix>? weight = null)
        where TCase : ICase<TCase> =>
        Of(
            "sum-rule",
            cases,
            c => OfMoments(Functions.Moments(method(c), c.Reach), _ => weight?.Invoke(c) ?? Matrix.Identity(c.Orbitals), c.Reach, 0, 1)
        ) with
        {
            Tolerance = OfFittedMoments,
        };

    /// <summary>The coefficients of 1 / z^k from k = 2 up to <paramref name="highest"/> are the exact ones, to 1e-5 of reach^(k - 1).</summary>
    public static Law Moments<TCase>(Arbitrary<TCase> cases, Func<TCase, IGf> method, Func<TCase, int, Matrix> exact, int highest = 2)
        where TCase : ICase<TCase>
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(highest, 2);
        return Of("moments", cases, c => OfMoments(Functions.Moments(method(c), c.Reach), k => exact(c, k), c.Reach, 2, highest)) with
        {
            Tolerance = OfFittedMoments,
        };
    }

    /// <summary>The result, on whatever mesh of the imaginary axis it comes, has the values of these poles.</summary>
    public static Law Exact<TCase>(Arbitrary<TCase> cases, Func<TCase, IGf> method, Func<TCase, PoleSum> exact)
        where TCase : notnull => Of("exact", cases, c => Functions.Distance(method(c), exact(c), "the result"));

    /// <summary>There and back gives the input again: for Fourier transforms and bases. The way back may choose its own mesh.</summary>
    public static Law RoundTrip<TCase, TMesh, TOther>(
        Arbitrary<TCase> cases,
        Func<TCase, Gf<TMesh>> input,
        Func<Gf<TMesh>, Gf<TOther>> there,
        Func<Gf<TOther>, Gf<TMesh>> back,
        Func<TCase, PoleSum>? exact = null
    )
        where TCase : notnull
        where TMesh : IMesh
        where TOther : IMesh =>
        Of(
            "round-trip",
            cases,
            c =>
            {
                Gf<TMesh> start = input(c),
                    end = back(there(start));
                return end.Mesh.Equals(start.Mesh) ? Deviation.Between(end, start, "the function after the trip")
                    : exact is not null ? Functions.Distance(end, exact(c), "the function after the trip")
                    : new(double.PositiveInfinity, $"the trip starts on {start.Mesh} and ends on {end.Mesh}");
            }
        );

    /// <summary>G = G0 + G0 Sigma G, and the same with G0 and G exchanged in the product.</summary>
    public static Law Dyson<TCase, TMesh>(
        Arbitrary<TCase> cases,
        Func<TCase, (Gf<TMesh> Free, SelfEnergy<TMesh> Sigma, Gf<TMesh> Dressed)> method
    )
        where TCase : notnull
        where TMesh : IFrequencyMesh =>
        Of(
            "dyson",
            cases,
            c =>
            {
                (Gf<TMesh> free, SelfEnergy<TMesh> sigma, Gf<TMesh> g) = method(c);
                return Deviation.Worst(
                    Deviation.Between(g - free * sigma.Total() * g, free, "G - G0 Sigma G"),
                    Deviation.Between(g - g * sigma.Total() * free, free, "G - G Sigma G0")
                );
            }
        );

    /// <summary>Changing the orbitals of the input changes those of the result alike.</summary>
    public static Law OrbitalCovariance<TCase>(
        Arbitrary<TCase> cases,
        Func<TCase, IGf> method,
        OrbitalChange change = OrbitalChange.Unitary
    )
        where TCase : ICase<TCase> =>
        Of(
            "orbital-covariance",
            cases,
            c =>
            {
                Matrix u = OrbitalChanges.Of(change, c.Orbitals);
                return Deviation.Between(
                    Functions.Dense(method(c.InBasis(u))),
                    Functions.Plain(Functions.Dense(method(c))).InBasis(u),
                    "the result in other orbitals"
                );
            }
        );

    /// <summary>Raising every energy changes nothing, for a method that measures energies from its chemical potential.</summary>
    public static Law ShiftCovariance<TCase>(Arbitrary<TCase> cases, Func<TCase, double, IGf> methodAtMu)
        where TCase : ICase<TCase> =>
        Of(
            "shift-covariance",
            cases,
            c =>
                Deviation.Between(
                    Functions.Dense(methodAtMu(c.Shifted(Shift * c.Reach), Shift * c.Reach)),
                    Functions.Dense(methodAtMu(c, 0)),
                    "the result with levels and mu raised"
                )
        );

    /// <summary>The method has no unit of energy of its own.</summary>
    /// <param name="cases">The inputs.</param>
    /// <param name="method">The method.</param>
    /// <param name="dimension">The power of energy in the result as a function of z: -1 for G, 1 for a self-energy. In time it is one more.</param>
    public static Law ScaleCovariance<TCase>(Arbitrary<TCase> cases, Func<TCase, IGf> method, int dimension = -1)
        where TCase : ICase<TCase> =>
        Of(
            "scale-covariance",
            cases,
            c =>
            {
                Gf<IMesh> plain = Functions.Plain(Functions.Dense(method(c)));
                int power = plain.Mesh is IThermalMesh and not IFrequencyMesh or RealTime ? dimension + 1 : dimension;
                return Deviation.Worst(
                    Scales.Select(factor =>
                        Deviation.Between(Functions.Dense(method(c.Scaled(factor))), Math.Pow(factor, power) * plain, InUnits(factor))
                    )
                );
            }
        );

    /// <summary>The first moment sets the size of all.</summary>
    private static Deviation OfMoments(Func<int, Matrix> found, Func<int, Matrix> exact, double reach, int lowest, int highest)
    {
        double weight = Math.Max(exact(1).MaxNorm(), found(2).MaxNorm() / reach);
        return Deviation.Worst(
            Enumerable
                .Range(lowest, highest - lowest + 1)
                .Select(k =>
                    Deviation.Between(
                        found(k),
                        k == 0 ? 0 * found(k) : exact(k),
                        k == 0 ? "the constant" : $"the coefficient of 1 / z^{k}",
                        Math.Max(weight, exact(Math.Max(k, 1)).MaxNorm() / Math.Pow(reach, Math.Max(k, 1) - 1)) * Math.Pow(reach, k - 1)
                    )
                )
        );
    }
}
