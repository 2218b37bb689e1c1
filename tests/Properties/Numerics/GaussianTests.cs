using Gf.Typed.Numerics;

namespace Gf.Typed.Tests.Numerics;

public sealed class GaussianTests
{
    /// <summary>Against exp(-t) times the sum of (2t)^k / ((2n + 1) ... (2n + 2k + 1)) in double-double; far out, the complete Gamma function.</summary>
    [Law(300)]
    public void TheBoysFunctionHasFourteenDigits(Seed seed)
    {
        Random random = seed.Random();
        double t = random.Next(4) switch
        {
            0 => 45 * random.NextDouble(),
            1 => (random.Next(322) + 0.5) / 8,
            2 => 40 * random.Next(2),
            _ => Math.Pow(10, 16 * random.NextDouble() - 10),
        };
        foreach ((int n, double value) in Boys.UpTo(random.Next(Hermite.MostDegree + 1), t).Index())
        {
            DoubleDouble sum = 0,
                term = (DoubleDouble)1 / (2 * n + 1);
            for (int k = 1; t < 300 && term.High > 1e-25 * sum.High; k++)
                (sum, term) = (sum + term, term * (2 * t) / (2 * n + 2 * k + 1));
            double exact =
                t < 300
                    ? sum.High * Math.Exp(-t)
                    : Enumerable.Range(0, n).Aggregate(Math.Sqrt(Math.PI / t) / 2, (f, k) => f * (k + 0.5) / t);
            Near.Equal(1, value / exact, 1e-14);
        }
    }

    /// <summary>The mean of (u . r)^n over the sphere is 1 / (n + 1) for even n, and these span all polynomials.</summary>
    [Law]
    public void AnAngularRuleIsExactUpToItsDegree(Seed seed)
    {
        Random random = seed.Random();
        int degree = random.Next(5, 60);
        double[] u = [random.Gaussian().Real, random.Gaussian().Real, random.Gaussian().Real];
        SphereRule.Node[] nodes = SphereRule.Of(degree);
        Assert.All(nodes, node => Assert.True(node.Weight > 0));
        for (int n = 0; n <= degree; n++)
            Near.Equal(
                n % 2 == 0 ? 1.0 / (n + 1) : 0,
                nodes.Sum(p => p.Weight * Math.Pow((u[0] * p.X + u[1] * p.Y + u[2] * p.Z) / Vectors.Norm<double>(u), n)),
                1e-13
            );
    }
}
