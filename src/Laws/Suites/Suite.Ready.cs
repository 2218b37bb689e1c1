namespace Gf.Typed.Laws;

public sealed partial class Suite
{
    /// <summary>For a transform from Matsubara frequencies to any representation of the imaginary axis, and if given its inverse.</summary>
    public static Suite Transform<TStatistic, TMesh>(
        Func<Gf<Matsubara<TStatistic>>, Gf<TMesh>> there,
        Func<Gf<TMesh>, Gf<Matsubara<TStatistic>>>? back = null,
        Limits? limits = null
    )
        where TStatistic : struct, IStatistic
        where TMesh : IImaginaryMesh<TStatistic> =>
        OfTransform(Cases.Samples<TStatistic>(limits), c => c.OnFrequencies<TStatistic>(), there, back);

    /// <summary>For a transform from imaginary time to any representation of the imaginary axis, and if given its inverse.</summary>
    public static Suite Transform<TStatistic, TMesh>(
        Func<Gf<ImaginaryTime<TStatistic>>, Gf<TMesh>> there,
        Func<Gf<TMesh>, Gf<ImaginaryTime<TStatistic>>>? back = null,
        Limits? limits = null
    )
        where TStatistic : struct, IStatistic
        where TMesh : IImaginaryMesh<TStatistic> =>
        OfTransform(Cases.Samples<TStatistic>(limits), c => c.OnTimes<TStatistic>(), there, back);

    /// <summary>
    /// For a continuation: from data and their error bar to a function of z. It is ill-posed, so the truth is asked for only
    /// far from the axis, and to a few per cent.
    /// </summary>
    /// <param name="method">The method.</param>
    /// <param name="limits">By default one orbital, beta from 1 to 200, and noise from 1e-8 to 1e-3.</param>
    public static Suite Continuation(Func<Gf<Matsubara<Fermion>>, double, Func<Complex, Matrix>> method, Limits? limits = null)
    {
        const double Far = 1,
            Loose = 0.05;
        limits ??= new() { Orbitals = 1, Beta = (1, 200) };
        Arbitrary<Measured> cases = Cases.Measurements(limits);
        Func<Complex, Matrix> Run(Measured c) => method(c.Data, c.Sigma);
        Deviation Misfit(Measured c)
        {
            Gf<Matsubara<Fermion>> exact = c.Exact;
            double rms = Math.Sqrt((exact.Mesh.Sample(Run(c)) - exact).Values.ToArray().Average(r => r.Magnitude * r.Magnitude) / 2);
            return new(rms / (c.Sigma + 1e-8 * exact.MaxNorm()), "the distance from the data without noise, in error bars");
        }
        return Of([
            Law.Causality(cases, Run, lowest: 0.01),
            Law.HermitianSymmetry(cases, Run),
            Law.SumRule(cases, Run) with
            {
                Tolerance = Loose,
            },
            Law.KramersKronig(cases, Run) with
            {
                Tolerance = 1e-6,
            },
            Law.Of("fits-the-data", cases, Misfit) with
            {
                Tolerance = 3,
            },
            Law.Exact(cases, Run, c => c.Truth.At, Far) with
            {
                Tolerance = Loose,
            },
            Law.ShiftCovariance(cases, Run, Far) with
            {
                Tolerance = 2 * Loose,
            },
            Law.ScaleCovariance(cases, Run, lowest: Far) with
            {
                Tolerance = 1e-3,
            },
            .. limits.Orbitals > 1 ? [Law.OrbitalCovariance(cases, Run, lowest: Far) with { Tolerance = 2 * Loose }] : Array.Empty<Law>(),
        ]);
    }

    /// <summary>For a self-energy method: from a propagator and a Hubbard U to the self-energy on the same mesh.</summary>
    /// <param name="method">The method.</param>
    /// <param name="limits">By default up to two orbitals, and beta from 0.01 to 100.</param>
    /// <param name="change">The changes of orbitals that leave its interaction alone.</param>
    public static Suite SelfEnergy(
        Func<Gf<Matsubara<Fermion>>, double, SelfEnergy<Matsubara<Fermion>>> method,
        Limits? limits = null,
        OrbitalChange change = OrbitalChange.OrderAndPhases
    )
    {
        limits ??= new() { Orbitals = 2, Beta = (0.01, 100) };
        Arbitrary<Interacting> cases = Cases.Interactions(limits);

        IGf Dressed(Interacting c)
        {
            Gf<Matsubara<Fermion>> g = c.Input;
            return g.Dressed(method(g, c.U));
        }

        // A self-energy can vanish, as in a full band, so it is measured against the interaction and not against itself.
        IGf Lifted(Interacting c) => method(c.Input, c.U).Total() + new Complex(c.U, 0);
        Matrix SecondMoment(Interacting c, int k) => k == 1 ? c.Green.Moment(1) : c.Green.Moment(2) + method(c.Input, c.U).Static;
        return Of([
            Law.Causality(cases, Lifted),
            Law.HermitianSymmetry(cases, Lifted),
            Law.SumRule(cases, Dressed),
            Law.Moments(cases, Dressed, SecondMoment) with
            {
                Name = "dyson",
            },
            Law.Of("free-limit", cases, c => new Deviation(method(c.Input, 0).Total().MaxNorm() / c.Reach, "the self-energy at U = 0")),
            Law.ScaleCovariance(cases, Lifted, dimension: 1),
            .. limits.Orbitals > 1 ? [Law.OrbitalCovariance(cases, Lifted, change)] : Array.Empty<Law>(),
        ]);
    }

    /// <summary>For the G(z, half bandwidth) of a model lattice, on both half planes.</summary>
    public static Suite LatticeFunction(Func<Complex, double, Complex> method)
    {
        Arbitrary<Band> cases = Cases.Bandwidths();
        Func<Complex, Matrix> Run(Band c) => z => Matrix.Diagonal(method(z - c.Centre, c.HalfBandwidth));
        return Of(
            Law.Causality(cases, Run),
            Law.HermitianSymmetry(cases, Run),
            Law.SumRule(cases, Run),
            Law.KramersKronig(cases, Run),
            Law.ScaleCovariance(cases, Run)
        );
    }

    /// <summary>For the local G(z) of a tight-binding model, from its H(k).</summary>
    public static Suite LatticeSum(Func<Gf<BrillouinZone>, Complex, Matrix> method, Limits? limits = null)
    {
        Arbitrary<HoppingModel> cases = Cases.Models(limits);
        Func<Complex, Matrix> Run(HoppingModel c)
        {
            Gf<BrillouinZone> h = c.Hamiltonian;
            return z => method(h, z);
        }
        return Of(
            Law.Exact(cases, Run, c => c.Local.At),
            Law.Causality(cases, Run),
            Law.HermitianSymmetry(cases, Run),
            Law.SumRule(cases, Run),
            Law.Moments(cases, Run, (c, k) => c.Local.Moment(k)),
            Law.KramersKronig(cases, Run),
            Law.OrbitalCovariance(cases, Run),
            Law.ShiftCovariance(cases, Run),
            Law.ScaleCovariance(cases, Run)
        );
    }

    private static Suite OfTransform<TFrom, TMesh>(
        Arbitrary<Sampled> cases,
        Func<Sampled, Gf<TFrom>> input,
        Func<Gf<TFrom>, Gf<TMesh>> there,
        Func<Gf<TMesh>, Gf<TFrom>>? back
    )
        where TFrom : IMesh
        where TMesh : IMesh
    {
        IGf Run(Sampled c) => there(input(c));
        Suite forward = Of(
            Law.Exact(cases, Run, c => c.Poles),
            Law.Causality(cases, Run),
            Law.HermitianSymmetry(cases, Run),
            Law.SumRule(cases, Run, c => c.Poles.Moment(1)),
            Law.OrbitalCovariance(cases, Run),
            Law.ScaleCovariance(cases, Run)
        );
        return back is null ? forward : forward.With(Law.RoundTrip(cases, input, there, back, c => c.Poles));
    }
}
