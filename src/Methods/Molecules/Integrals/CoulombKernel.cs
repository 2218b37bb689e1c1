namespace Gf.Typed.Molecules;

/// <summary>The repulsion 1 / r, or its part of long or short range. Kernels are equal when part and range are.</summary>
public sealed record CoulombKernel
{
    /// <summary>Zero for 1 / r, and negative for the short range.</summary>
    private readonly double signed;

    private CoulombKernel(double signed) => this.signed = signed;

    /// <summary>1 / r.</summary>
    public static CoulombKernel Full { get; } = new(0);

    /// <summary>As <see cref="HermiteCoulomb"/> takes it.</summary>
    internal (double Spread, double Factor)[] Terms =>
        signed == 0 ? [(0, 1)]
        : signed > 0 ? [(1 / (signed * signed), 1)]
        : [(0, 1), (1 / (signed * signed), -1)];

    /// <summary>erf(omega r) / r, with omega from 0.001 to 1000 in 1 / bohr.</summary>
    public static CoulombKernel LongRange(double omega) => new(Require.Between(omega, 1e-3, 1e3));

    /// <summary>erfc(omega r) / r, with omega from 0.001 to 1000 in 1 / bohr.</summary>
    public static CoulombKernel ShortRange(double omega) => new(-Require.Between(omega, 1e-3, 1e3));

    /// <summary>The formula.</summary>
    public override string ToString() => signed == 0 ? "1/r" : Invariant($"erf{(signed < 0 ? "c" : "")}({Math.Abs(signed)} r)/r");
}
