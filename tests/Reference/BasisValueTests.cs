using System.Text.Json.Nodes;

namespace Gf.Typed.Tests;

/// <summary>The IR against quadruple precision, Legendre against TRIQS, and the faults that other bases had.</summary>
public sealed class BasisValueTests
{
    private static readonly Dictionary<(double, double), Ir<Fermion>> Bases = [];

    public static TheoryData<string> IrCases => ReferenceCase.Names("ir.json", "");

    public static TheoryData<string> ToLegendreCases => ReferenceCase.Names("triqs.json", "to-legendre");

    public static TheoryData<string> FromLegendreCases => ReferenceCase.Names("triqs.json", "from-legendre");

    [Theory]
    [MemberData(nameof(IrCases))]
    public void TheIrIsThatOfQuadruplePrecision(string name)
    {
        JsonNode reference = ReferenceCase.Named("ir.json", name),
            input = reference["input"]!;
        Ir<Fermion> Basis(double epsilon) =>
            Bases.TryGetValue((input["wmax"].Real(), epsilon), out Ir<Fermion>? known)
                ? known
                : Bases[(input["wmax"].Real(), epsilon)] = new(input["beta"].Real(), input["wmax"].Real(), epsilon);
        double[] List(string key) => input[key].Each(ReferenceCase.Real);
        IEnumerable<Complex> Table(string key, Func<double, int, Complex> value) =>
            from l in List("l")
            from x in List(key)
            select value(x, (int)l);

        // Each case with the least basis that holds it, since a coarser one is computed with less effort.
        Ir<Fermion> ir = Basis(
            input["eps"] is JsonValue given ? given.Real()
            : input["needs_extended_precision"] is null ? 1e-8
            : 1e-15
        );
        bool boson = (string?)input["statistics"] == "B";
        IEnumerable<Complex> found = (string)input["function"]! switch
        {
            "size" => List("eps").Select(epsilon => (Complex)Basis(epsilon).Size),
            "singular_values" => ir.SingularValues.Select(s => (Complex)s),
            "u" => Table("tau", (tau, l) => ir.U(tau)[l]),
            "v" => Table("omega", (omega, l) => ir.V(omega)[l]),
            "uhat" => Table("k", (k, l) => boson ? ir.WithStatistic<Boson>().UHat((int)k / 2)[l] : ir.UHat(((int)k - 1) / 2)[l]),
            "tau_points" => ir.Times.Points().Select(tau => (Complex)tau),
            _ => boson
                ? ir.WithStatistic<Boson>().Frequencies.Indices.Select(n => (Complex)(2 * n))
                : ir.Frequencies.Indices.Select(n => (Complex)(2 * n + 1)),
        };
        IEnumerable<Complex> Flat(JsonNode node, int depth) =>
            node is not JsonArray list ? [node.Real()]
            : depth == 2 ? [node.Pair()]
            : list.SelectMany(item => Flat(item!, depth + 1));
        Complex[] expected = [.. Flat(reference["expected"]!, 0)],
            actual = [.. found];
        Assert.Equal(expected.Length, actual.Length);
        foreach ((int i, Complex value) in expected.Index())
            Near.Equal(value, actual[i], reference["tolerance"]!["abs"].Real() + reference["tolerance"]!["rel"].Real() * value.Magnitude);
    }

    /// <summary>TRIQS reaches 4e-7 from frequencies and 2e-4 from times.</summary>
    [Theory]
    [MemberData(nameof(ToLegendreCases))]
    public void LegendreCoefficientsAreTheExactOnes(string name)
    {
        JsonNode reference = ReferenceCase.Named("triqs.json", name),
            input = reference["input"]!;
        var poles = new PoleSum(
            input["beta"].Real(),
            [.. input["poles"].Each(ReferenceCase.Real).Zip(input["residues"].Each(ReferenceCase.Rows), (e, r) => (e, r))]
        );
        var exact = new Legendre<Fermion>(poles.Beta, (int)input["n_l"]!).Tabulate(l => reference["expected"]!["exact"]![l].Rows());
        Near.Equal(exact, poles.OnFrequencies<Fermion>((int)input["n_iw"]!).ToLegendre(exact.Mesh.Size), 1e-10);
        Near.Equal(exact, poles.OnTimes<Fermion>((int)input["n_tau"]!).ToLegendre(exact.Mesh.Size), 1e-10);
    }

    [Theory]
    [MemberData(nameof(FromLegendreCases))]
    public void ValuesFromLegendreCoefficientsAreThoseOfTriqs(string name)
    {
        JsonNode reference = ReferenceCase.Named("triqs.json", name),
            input = reference["input"]!,
            expected = reference["expected"]!;
        var g = new Legendre<Fermion>(input["beta"].Real(), input["g_l"]!.AsArray().Count).Tabulate(l => input["g_l"]![l].Rows());
        Assert.All(input["n"].Each(n => (int)n), (n, i) => Near.Equal(expected["g_iw"]![i].Rows(), g.AtIndex(n), 1e-13));
        Assert.All(input["tau"].Each(ReferenceCase.Real), (tau, i) => Near.Equal(expected["g_tau"]![i].Rows(), g.AtTime(tau), 1e-13));
        Near.Equal(expected["density"].Rows().Transpose(), g.Density(), 1e-13);
        Near.Equal(g.Mesh.Tabulate(l => expected["g_l_with_unit_jump"]![l].Rows()), g.WithJump(), 1e-13);
    }

    /// <summary>exp(-a x) = I_0(a) + 2 sum_l (-1)^l I_l(a) T_l(x).</summary>
    [Fact]
    public void ChebyshevCoefficientsOfAPoleAreBesselFunctions()
    {
        var g = new Matsubara<Fermion>(6, 100).Sample(z => 1 / (z - 1)).ToChebyshev(12);
        Near.Equal(
            g.Mesh.Tabulate(l =>
                -(l == 0 ? 1 : 2) * Math.Pow(-1, l) * MathNet.Numerics.SpecialFunctions.BesselI(l, 3) / (2 * Math.Cosh(3))
            ),
            g,
            1e-11
        );
    }

    [Fact]
    public void AConstantIsKeptApartOrRefusedInEveryBasis()
    {
        foreach (
            Basis<Fermion> basis in new Basis<Fermion>[] { new Ir<Fermion>(10, 2), new Dlr<Fermion>(10, 2), new Legendre<Fermion>(10, 20) }
        )
        {
            new Matsubara<Fermion>(10, 100).Sample(z => 1 + 1 / z).To(basis).Fails(Cause.UnsuitableData, "constant");
            var total = basis.Frequencies.Sample(z => 1 + 1 / z);
            total.To(basis).Fails(Cause.NoSolution, "constant");
            Near.Equal(1, total.AsSelfEnergy().Static.Scalar, 1e-11);
            Near.Equal(basis.Times.Sample(_ => -0.5), total.AsSelfEnergy().Dynamic.ToImaginaryTime(), 1e-9);
        }
    }

    [Fact]
    public void AForeignFrequencyIsRight()
    {
        var g = new Matsubara<Fermion>(10, 100).Sample(z => 1 / (z - 1));
        IGf<IImaginaryMesh<Fermion>>[] forms = [g, g.ToIr().ThrowIfFail(), g.ToDlr().ThrowIfFail(), g.ToLegendre()];
        Assert.All(forms, form => Near.Equal(1 / new Complex(-1, Math.PI / 5), form.AtFrequency(Math.PI / 5).Scalar, 1e-9));
    }

    [Fact]
    public void BosonicTimesGiveTheStaticValue() =>
        Assert.All(
            new Basis<Boson>[] { new Ir<Boson>(20, 2), new Dlr<Boson>(20, 2) },
            basis =>
                Near.Equal(
                    -1,
                    basis.Times.Sample(PoleSum.Scalar(20, (1, 1)).AtTime<Boson>).To(basis).ThrowIfFail().AtIndex(0).Scalar,
                    1e-10
                )
        );

    [Fact]
    public void ConversionKeepsItsDigits()
    {
        var g = new Dlr<Fermion>(2, 1).Frequencies.Sample(z => 1 / (z - 1)).ToLegendre(2);
        Near.Equal(g.Mesh.WithValues([-0.761594155956, 0.412931034706]), g, 1e-12);
    }

    [Fact]
    public void MemoryGrowsWithAPowerOfTheLogarithm()
    {
        static long Allocated(double beta)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            var g = Threads.AtMost(1, () => new Dlr<Fermion>(beta, 30, 1e-10).Frequencies.Sample(z => 1 / (z - 1)).ToImaginaryTime());
            Near.Equal(g.Mesh.Sample(tau => -Math.Exp(-tau)), g, 1e-9);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
        Assert.InRange((double)Allocated(1e6) / Allocated(1e2), 1, Math.Pow(Math.Log(3e7) / Math.Log(3e3), 3));
    }

    /// <summary>At high frequency an odd function tends to its jump over iw.</summary>
    [Fact]
    public void OneHighFrequencyIsThatOfTheWholeMesh()
    {
        var ir = new Ir<Boson>(1e4, 1);
        var second = ir.Tabulate(l => l == 1 ? Complex.One : 0);
        Near.Equal(ir.UHat(200_000)[1], second.On(new Matsubara<Boson>(1e4, 200_001, positiveOnly: true))[200_000].Scalar, 1e-17);
        Near.Equal(2 * ir.U(1e4)[1] / new Complex(0, 40 * Math.PI), ir.UHat(200_000)[1], 1e-4 * ir.UHat(200_000)[1].Magnitude);
    }
}
