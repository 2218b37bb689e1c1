namespace Gf.Typed;

/// <summary>n(e) = 1 / (exp(beta e) - 1), to full relative precision at any argument but its pole at zero.</summary>
public static class Bose
{
    /// <summary>n(e), which is below -1 at negative energies.</summary>
    public static double Function(double energy, double beta) => Function((Complex)energy, beta).Real;

    /// <summary>n(z), whose poles are the Matsubara frequencies.</summary>
    public static Complex Function(Complex z, double beta)
    {
        Complex x = Require.Positive(beta) * Require.Finite(z),
            n = x.Real > 0 ? -Complex.Exp(-x) / Elementary.ExpMinusOne(-x) : 1 / Elementary.ExpMinusOne(x);
        return Complex.IsFinite(n) ? n : throw new ArgumentOutOfRangeException(nameof(z), "The Bose function diverges at zero energy.");
    }

    /// <summary>dn / de.</summary>
    public static double Derivative(double energy, double beta) => beta * Function(energy, beta) * Function(-energy, beta);

    /// <summary>The energy at which n is <paramref name="occupation"/>, which is positive or below -1.</summary>
    public static double Inverse(double occupation, double beta) =>
        Require.Finite(occupation) switch
        {
            > 1 or < -2 => Elementary.LogOnePlus(1 / occupation),
            > 0 => Elementary.LogOnePlus(occupation) - Math.Log(occupation),
            < -1 => Math.Log((occupation + 1) / occupation),
            _ => throw new ArgumentOutOfRangeException(
                nameof(occupation),
                Invariant($"The occupation must be positive or below -1, not {occupation}.")
            ),
        } / Require.Positive(beta);
}
