namespace Gf.Typed;

/// <summary>f(e) = 1 / (exp(beta e) + 1), to full relative precision at any argument. Energies count from the chemical potential.</summary>
public static class Fermi
{
    /// <summary>f(e).</summary>
    public static double Function(double energy, double beta)
    {
        double small = Math.Exp(-Math.Abs(Require.Positive(beta) * Require.Finite(energy)));
        return (energy > 0 ? small : 1) / (1 + small);
    }

    /// <summary>f(z), whose poles are the Matsubara frequencies.</summary>
    public static Complex Function(Complex z, double beta)
    {
        Complex x = Require.Positive(beta) * Require.Finite(z),
            small = Complex.Exp(x.Real > 0 ? -x : x);
        return (x.Real > 0 ? small : 1) / (1 + small);
    }

    /// <summary>df / de.</summary>
    public static double Derivative(double energy, double beta) => -beta * Function(energy, beta) * Function(-energy, beta);

    /// <summary>The energy at which f is <paramref name="occupation"/>, which lies strictly between 0 and 1.</summary>
    public static double Inverse(double occupation, double beta) =>
        occupation switch
        {
            > 0.25 and < 0.75 => 2 * Math.Atanh(1 - 2 * occupation),
            > 0 and < 1 => Math.Log(1 - occupation) - Math.Log(occupation),
            _ => throw new ArgumentOutOfRangeException(
                nameof(occupation),
                Invariant($"The occupation must lie strictly between 0 and 1, not at {occupation}.")
            ),
        } / Require.Positive(beta);
}
