using System.Text.Json.Nodes;
using Gf.Typed.Continuation;

namespace Gf.Typed.Tests;

/// <summary>Rational functions, series and real-time rules against values computed with 60 digits.</summary>
public sealed class RationalValueTests
{
    private const string File = "rational.json";

    public static TheoryData<string> Names(string prefix) => ReferenceCase.Names(File, prefix);

    [Fact]
    public void ZerosAndPoles()
    {
        JsonNode test = ReferenceCase.Named(File, "zero_pole"),
            input = test["input"]!;
        var f = new Rational(input["zeros"].AllPairs(), input["poles"].AllPairs(), input["amplitude"].Real());
        test.Expects(input["z"].AllPairs().Select(f.At), "values");
        test.Expects(input["z"].AllPairs().Select(f.Reciprocal().At), "reciprocal");
        test.Expects(input["z"].AllPairs().Select(f.ToPolynomials().At), "values");
        test.Expects(f.ToPolynomials().Numerator, "numerator");
        test.Expects(f.ToPolynomials().Denominator, "denominator");
    }

    [Theory]
    [MemberData(nameof(Names), "pole_fit")]
    public void ResiduesAndZerosGiveEachOther(string name)
    {
        JsonNode test = ReferenceCase.Named(File, name),
            expected = test["expected"]!;
        double amplitude = expected["amplitude"].Real();
        Poles sum = new Rational(expected["zeros"].AllPairs(), expected["poles"].AllPairs(), amplitude).ToPoles();
        test.Expects(sum.Residues.Select(residue => residue.Scalar), "residues");
        test.Expects((expected.SumOfPoles("residues") + ((int)test["input"]!["degree"]! == 0 ? amplitude : 0)).ToRational().Zeros, "zeros");
    }

    [Theory]
    [MemberData(nameof(Names), "pole_fit")]
    public void PolesAreFoundWithTheirNumber(string name)
    {
        JsonNode test = ReferenceCase.Named(File, name),
            input = test["input"]!;
        (Complex[] z, Complex[] values, int degree) = ([.. input["z"].AllPairs()], [.. input["values"].AllPairs()], (int)input["degree"]!);
        foreach (Poles fit in new[] { RationalFit.LeastSquares(z, values, degree: degree), RationalFit.Aaa(z, values, degree: degree) })
        {
            test.Expects(fit.Positions, "poles");
            test.Expects(fit.Residues.Select(residue => residue.Scalar), "residues");
            test.Expects(fit.ToRational().Zeros, "zeros");
            test.Expects([test["expected"]!["amplitude"].Real()], [fit.ToRational().Amplitude]);
        }
    }

    [Theory]
    [MemberData(nameof(Names), "taylor_pade")]
    public void PadeOfASeries(string name)
    {
        JsonNode test = ReferenceCase.Named(File, name),
            input = test["input"]!;
        var ratio = PolynomialRatio.Pade(
            input["coefficients"].Each(ReferenceCase.Number),
            (int)input["numerator_degree"]!,
            (int)input["denominator_degree"]!
        );
        test.Expects(ratio.Numerator, "numerator");
        test.Expects(ratio.Denominator, "denominator");
    }

    [Theory]
    [MemberData(nameof(Names), "hermite_pade")]
    public void QuadraticApproximants(string name)
    {
        JsonNode test = ReferenceCase.Named(File, name),
            input = test["input"]!;
        int[] degrees = input["degrees"].Each(degree => (int)degree);
        var f = new HermitePade(input["coefficients"].Each(ReferenceCase.Number), degrees[0], degrees[1], degrees[2]);
        test.Expects(f.P, "p");
        test.Expects(f.Q, "q");
        test.Expects(f.R, "r");
        test.Expects(input["z"].AllPairs().Select(f.At), "values");
    }

    [Theory]
    [MemberData(nameof(Names), "linear_prediction")]
    public void Predictions(string name)
    {
        JsonNode test = ReferenceCase.Named(File, name),
            input = test["input"]!;
        (IEnumerable<Complex> x, int order) = (input["x"].AllPairs(), (int)input["order"]!);
        LinearPrediction recurrence =
            (string)input["method"]! == "burg" ? LinearPrediction.Burg(x, order) : LinearPrediction.Covariance(x, order);
        test.Expects(recurrence.Coefficients, "coefficients");
        test.Expects(recurrence.Predict(x, (int)input["steps"]!), "predicted");
    }

    [Theory]
    [MemberData(nameof(Names), "laplace")]
    public void FromRealTime(string name)
    {
        JsonNode test = ReferenceCase.Named(File, name),
            input = test["input"]!;
        Complex[] values = [.. input["values"].AllPairs()];
        var g = new RealTime(0, input["dt"].Real() * (values.Length - 1), values.Length).WithValues(values);
        var rule = Enum.Parse<LaplaceRule>(((string)input["method"]!).Replace("_", "", StringComparison.Ordinal), ignoreCase: true);
        test.Expects(g.AtFrequencies(input["z"].AllPairs(), rule).Select(value => value.Scalar));
    }
}
