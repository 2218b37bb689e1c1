using System.Text.Json.Nodes;
using Gf.Typed.Continuation;

namespace Gf.Typed.Tests;

/// <summary>Values from TRIQS and gftool, confirmed in closed form or in high precision.</summary>
public sealed class PeerValueTests
{
    public static TheoryData<string> Tails => ReferenceCase.Names("triqs.json", "tail");

    public static TheoryData<string> Densities => ReferenceCase.Names("triqs.json", "density");

    public static TheoryData<string> Potentials => ReferenceCase.Names("statistics.json", "chemical_potential/poles");

    /// <summary>The inputs are printed to 14 digits, which bounds the first two moments.</summary>
    [Theory]
    [MemberData(nameof(Tails))]
    public void MomentsAreAsAccurateAsThoseOfTriqs(string name)
    {
        JsonNode test = ReferenceCase.Named("triqs.json", name),
            input = test["input"]!;
        var g = Poles(input).OnFrequencies<Fermion>((int)input["n_iw"]!);
        Matrix[] known = input["known_moments"].Each(ReferenceCase.Rows);
        Tail tail = (input["constant"] is { } constant ? g + constant.Rows() : g).FitTail(known.Length > 0 ? Tail.Of(known[1..]) : null);
        foreach ((int k, Matrix exact) in test["expected"]!["exact_moments"].Each(ReferenceCase.Rows).Index())
            Near.Equal(exact, tail.Moment(k), Math.Max(1e-13, test["expected"]!["triqs_error"]![k].Real()));
    }

    [Theory]
    [MemberData(nameof(Densities))]
    public void DensitiesAreExactAndAgreeWithTriqs(string name)
    {
        JsonNode test = ReferenceCase.Named("triqs.json", name),
            input = test["input"]!,
            expected = test["expected"]!;
        int count = (int)input["n_iw"]!;
        Matrix found =
            (string)input["statistic"]! == "boson"
                ? Poles(input).OnFrequencies<Boson>(count).Density()
                : Poles(input).OnFrequencies<Fermion>(count).Density();
        Near.Equal(expected["exact"].Rows(), found, 1e-13);
        Near.Equal(expected["density"].Rows(), found, 1.1 * expected["triqs_error"].Real());
    }

    [Theory]
    [MemberData(nameof(Potentials))]
    public void ChemicalPotentialsAgree(string name)
    {
        JsonNode test = ReferenceCase.Named("statistics.json", name),
            input = test["input"]!;
        PoleSum poles = PoleSum.Scalar(
            input["beta"].Real(),
            [
                .. input["model"]!
                    ["poles"]
                    .Each(ReferenceCase.Real)
                    .Zip(input["model"]!["weights"].Each(ReferenceCase.Real), (e, w) => (e, w)),
            ]
        );
        var mesh = new Matsubara<Fermion>(poles.Beta, 1024);
        Near.Equal(
            test["expected"].Real(),
            ChemicalPotential.Find(mu => mesh.Sample(z => poles.At(z + mu)), input["occupation"].Real()).ThrowIfFail().Mu,
            test["tolerance"]!["abs"].Real()
        );
    }

    [Theory]
    [InlineData("gf", Asymptotics.Green)]
    [InlineData("self", Asymptotics.SelfEnergy)]
    public void PadeAgreesWithSixtyDigits(string kind, Asymptotics asymptotics)
    {
        JsonNode test = ReferenceCase.Named("rational.json", $"thiele/{kind}/coefficients"),
            input = test["input"]!;
        var coefficients = PadeApproximants
            .Through(input["z"].Each(ReferenceCase.Pair), input["values"].Each(ReferenceCase.Pair))
            .Coefficients;
        foreach ((int k, Complex exact) in test["expected"].Each(ReferenceCase.Pair).Index())
            Near.Equal(exact, coefficients[k], 1e-14 * exact.Magnitude);

        test = ReferenceCase.Named("rational.json", $"thiele/{kind}/average");
        (input, JsonNode expected) = (test["input"]!, test["expected"]!);
        int[] orders = input["orders"].Each(order => (int)order);
        PadeApproximants family = PadeApproximants.Through(
            input["z"].Each(ReferenceCase.Pair),
            input["values"].Each(ReferenceCase.Pair),
            asymptotics,
            orders[0],
            orders[^1]
        );
        Complex[] points = input["z_out"].Each(ReferenceCase.Pair);
        PadeAverage average = family.Average(points);
        Assert.Equal(orders, family.Orders.ToArray());
        for (int j = 0; j < points.Length; j++)
        {
            Near.Equal(expected["approximants"]![1]![j].Pair(), family.At(points[j])[1], 1e-11);
            Near.Equal(expected["mean"]![j].Pair(), average.Mean[j], 1e-11);
            Near.Equal(
                expected["std"]![j].Pair(),
                new(Math.Sqrt(average.Variance[j].Real), Math.Sqrt(average.Variance[j].Imaginary)),
                1e-11
            );
        }
    }

    private static PoleSum Poles(JsonNode input) =>
        new(
            input["beta"].Real(),
            [
                .. input["poles"]
                    .Each(ReferenceCase.Real)
                    .Zip(input["residues"].Each(ReferenceCase.Rows), (energy, residue) => (energy, residue)),
            ]
        );
}
