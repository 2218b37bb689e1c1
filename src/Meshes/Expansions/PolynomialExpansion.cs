namespace Gf.Typed;

/// <summary>What the Legendre and the Chebyshev functions share.</summary>
internal abstract class PolynomialExpansion(int count) : Expansion
{
    public const int MostFunctions = 4096;

    public sealed override int Size { get; } = Require.Between(count, 1, MostFunctions);

    /// <summary>Polynomials come with no accuracy of their own, so this is the default of a conversion.</summary>
    public sealed override double Accuracy => 1e-9;

    /// <summary>The last two terms at the end of the interval, since a symmetry can silence one.</summary>
    public sealed override double Truncation(double[] sizes)
    {
        Dense<double> end = AtTimes([-0.0]);
        return Enumerable.Range(0, Size).TakeLast(2).Max(l => end[0, l] * sizes[l]);
    }

    /// <summary>The zeros of the next Chebyshev polynomial.</summary>
    public sealed override double[] SamplingTimes() =>
        Fraction.Mirrored(
            Enumerable.Range(0, (Size + 1) / 2).Select(i => 2 * i + 1 == Size ? 0.5 : Math.Pow(double.SinPi((i + 0.5) / (2 * Size)), 2))
        );

    /// <summary>The Fourier integrals of P_l(2t - 1).</summary>
    protected Dense<Complex> LegendreIntegrals(ReadOnlySpan<double> ks)
    {
        var rows = new Dense<Complex>(ks.Length, Size);
        for (int i = 0; i < ks.Length; i++)
            LegendrePolynomials.Fourier(ks[i], 0, 1, rows.Row(i));
        return rows;
    }
}
