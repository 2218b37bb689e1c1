using System.Text.Json.Nodes;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests;

/// <summary>Model lattices, small models and statistics against values computed in high precision.</summary>
public sealed class ModelValueTests
{
    public static TheoryData<string> Models => ReferenceCase.Names("lattices.json", "");

    public static TheoryData<string> Statistics => ReferenceCase.Names("statistics.json", "");

    [Theory]
    [MemberData(nameof(Models))]
    public void ModelsAgree(string name)
    {
        JsonNode test = ReferenceCase.Named("lattices.json", name),
            input = test["input"]!;
        if (input["z"] is { } z)
            test.Expects(AtFrequency(input, z.Pair()));
        else if (input["t"] is { } times)
            test.Expects(times.Each(t => AtTime(input, t.Real())));
        else if (input["tau"] is { } taus)
            test.Expects(taus.Each(tau => AtImaginaryTime(input, tau.Real())));
        else if (input["orders"] is { } orders)
            test.Expects(
                orders.Each(m => input["poles"] is null ? input.Lattice().SpectralMoment((int)m) : input.SumOfPoles().Moment((int)m).Scalar)
            );
        else
            test.Expects(input.Lattice().DensityOfStates(input["eps"].Real()));

        // The same once more in full registers.
        if ((string)input["function"]! == "gf_z")
            Assert.All(input.Lattice().GreenAt([.. Enumerable.Repeat(input["z"].Pair(), 9), new(0.1, 1e-12)])[..9], g => test.Expects(g));
    }

    [Theory]
    [MemberData(nameof(Statistics))]
    public void StatisticsAgree(string name)
    {
        JsonNode test = ReferenceCase.Named("statistics.json", name),
            input = test["input"]!;
        double beta = input["beta"].Real();
        switch ((string)input["function"]!)
        {
            case "matsubara_fermion":
                test.Expects(input["n"].Each(n => new Complex(0, new Matsubara<Fermion>(beta, 1).Frequency((int)n))));
                break;
            case "matsubara_boson":
                test.Expects(input["n"].Each(n => new Complex(0, new Matsubara<Boson>(beta, 1).Frequency((int)n))));
                break;
            case "pade_frequencies":
                var mesh = new PadeFrequencies(beta, (int)input["count"]!);
                test.Expects(Enumerable.Range(0, mesh.Size).Select(mesh.Z), "frequencies");
                test.Expects(mesh.Residues.Select(residue => (Complex)residue), "residues");
                break;
            case "density":
                Occupation found = Summed(input, beta);
                test.Expects(found.Particles);
                Near.Equal(test["expected"].Real(), found.Particles, found.Error);
                Assert.InRange(found.Error, 0, 1e-9);
                break;
            case var function:
                test.Expects(
                    function switch
                    {
                        "fermi" => input["eps"] is JsonArray z ? Fermi.Function(z.Pair(), beta) : Fermi.Function(input["eps"].Real(), beta),
                        "fermi_d1" => Fermi.Derivative(input["eps"].Real(), beta),
                        "fermi_inverse" => Fermi.Inverse(input["value"].Real(), beta),
                        "bose" => Bose.Function(input["eps"].Real(), beta),
                        _ when input["model"]!["poles"] is null => input["model"]!
                            .Lattice()
                            .ChemicalPotential(beta, input["occupation"].Real())
                            .ThrowIfFail()
                            .Mu,
                        _ => input["model"]!.SumOfPoles().ChemicalPotential(beta, input["occupation"].Real()).Mu,
                    }
                );
                break;
        }
    }

    /// <summary>Watson's integrals (Q. J. Math. 10, 266): G at the upper edge of the three cubic lattices.</summary>
    [Fact]
    public void TheCubicLatticesGiveWatsonsIntegrals()
    {
        Near.Equal(1.516386059151978, ModelLattice.SimpleCubic(1).Green(1), 1e-14);
        Near.Equal(1.393203929685677, ModelLattice.Bcc(1).Green(1), 1e-14);
        Near.Equal(1.344661183165144, 1.5 * ModelLattice.Fcc(1).Green(1.5), 1e-14);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(3)]
    [InlineData(250)]
    public void HypercubicLatticesInTimeArePowersOfTheBesselFunction(double t)
    {
        ModelLattice[] lattices = [ModelLattice.Chain(1), ModelLattice.Square(2), ModelLattice.SimpleCubic(3)];
        foreach ((int i, ModelLattice lattice) in lattices.Index())
            Near.Equal(new(0, -Math.Pow(MathNet.Numerics.SpecialFunctions.BesselJ(0, t), i + 1)), lattice.Retarded(t), 1e-13);
    }

    private static Complex AtFrequency(JsonNode input, Complex z) =>
        (string)input["function"]! switch
        {
            "gf_z" => input.Lattice().Green(z),
            "gf_d1_z" => ((BetheLattice)input.Lattice()).Derivative(z),
            "gf_d2_z" => ((BetheLattice)input.Lattice()).SecondDerivative(z),
            "surface_gf" => ModelLattice.ChainSurface(input["hopping"].Real()).Green(z - input["eps"].Real()),
            "hubbard_atom_gf" => Hubbard.Atom(input["U"].Real(), input["occ"].Real()).At(z).Scalar,
            "hubbard_I_self" => Hubbard.AtomSelfEnergy(input["U"].Real(), input["occ"].Real()).At(z).Scalar,
            "hubbard_dimer_gf" => Hubbard
                .Dimer(input["interaction"].Real(), input["hopping"].Real())
                .InBasis(Math.Sqrt(0.5) * Matrix.Of([1], [(string)input["kind"]! == "+" ? 1 : -1]))
                .At(z)
                .Scalar,
            "pole_gf_z" => input.SumOfPoles().At(z).Scalar,
            "pole_gf_d1_z" => input.SumOfPoles().Derivative(z).Scalar,
            "siam_hybridization" => Impurity(input).Hybridization.At(z).Scalar,
            _ => Impurity(input).Green.At(z).Scalar,
        };

    private static Complex AtTime(JsonNode input, double t) =>
        (string)input["function"]! switch
        {
            "gf_ret_t" => input.Lattice().Retarded(t) * Complex.FromPolarCoordinates(1, -input["center"].Real() * t),
            "pole_gf_ret_t" => input.SumOfPoles().Retarded(t).Scalar,
            "siam_gf_ret_t" => Impurity(input).Green.Retarded(t).Scalar,
            "siam_gf_lesser_t" => Impurity(input).Green.Lesser(t, input["beta"].Real()).Scalar,
            _ => Impurity(input).Green.Greater(t, input["beta"].Real()).Scalar,
        };

    /// <summary>All times are multiples of beta / 1000.</summary>
    private static Complex AtImaginaryTime(JsonNode input, double tau)
    {
        double beta = input["beta"].Real();
        IGf g =
            (string)input["function"]! == "pole_gf_tau"
                ? input.SumOfPoles().ToImaginaryTime(new ImaginaryTime<Fermion>(beta, 1001))
                : input.SumOfPoles().ToImaginaryTime(new ImaginaryTime<Boson>(beta, 1001));
        return g.Values[(int)Math.Round(1000 * tau / beta)];
    }

    private static AndersonModel Impurity(JsonNode input) =>
        new(
            input["e_onsite"].Real(),
            [
                .. input["e_bath"]
                    .Each(ReferenceCase.Real)
                    .Zip(input["hopping"].Each(ReferenceCase.Real), (energy, hopping) => (energy, hopping)),
            ]
        );

    private static Occupation Summed(JsonNode input, double beta)
    {
        JsonNode model = input["model"]!;
        Func<Complex, Complex> unshifted = model["poles"] is null ? model.Lattice().Green : z => model.SumOfPoles().At(z).Scalar;
        Complex Green(Complex z) => unshifted(z + input["mu"].Real());
        (int count, Tail known) = ((int)input["count"]!, Tail.Of(input["moments"].Each(ReferenceCase.Real)));
        return (string)input["grid"]! == "pade"
            ? new PadeFrequencies(beta, count).Sample(Green).Occupation(known)
            : new Matsubara<Fermion>(beta, count, positiveOnly: true).Sample(Green).Occupation(known);
    }
}
