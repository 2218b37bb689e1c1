namespace Gf.Typed.Numerics;

/// <summary>The 2l + 1 functions r^l Y_lm times a sum of Factor exp(-Exponent r^2) around a centre, numbered from First.</summary>
internal sealed record GaussianShell(int L, double[] Centre, double[] Exponents, double[] Factors, int First)
{
    public int Size => 2 * L + 1;

    /// <summary>The distance beyond which every value is below a small bound.</summary>
    public double Reach(double bound)
    {
        double reach = 0;
        for (int i = 0; i < Exponents.Length; i++)
        {
            double r = 30 / Math.Sqrt(Exponents[i]);
            for (int step = 0; step < 6 && r > 0; step++)
                r = Math.Sqrt(Math.Max(0, Math.Log(Math.Abs(Factors[i]) / bound) + L * Math.Log(r)) / Exponents[i]);
            reach = Math.Max(reach, r);
        }
        return reach;
    }
}
