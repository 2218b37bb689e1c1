namespace Gf.Typed.Gw;

/// <summary>How E = e + Re Sigma(E) is solved. Of its many roots, the one with the most weight Z = 1 / (1 - Sigma') is chosen.</summary>
public sealed record QuasiparticleEquation
{
    /// <summary>Turns every 1 / x of the self-energy into x / (x^2 + eta^2), and the 1 / x^2 of its slope into 1 / (x^2 + eta^2).</summary>
    /// <remarks>By default it is 0; but 0.01 hartree in a crystal, whose poles stand for a continuum, and 0.03 in a self-consistent molecule.</remarks>
    public double? Eta
    {
        get;
        init => field = value is { } given ? Require.NonNegative(given, nameof(Eta)) : null;
    }

    /// <summary>Whether one Newton step from e takes the place of the search.</summary>
    public bool Linearised { get; init; }

    /// <summary>The least weight of the other roots that are reported, from 0.001 to 1.</summary>
    public double NotableWeight
    {
        get;
        init => field = Require.Between(value, 1e-3, 1, nameof(NotableWeight));
    } = 0.05;

    /// <summary>The chosen root, and then the other notable ones.</summary>
    /// <param name="level">e.</param>
    /// <param name="selfEnergy">A scalar with real poles and positive residues.</param>
    public ImmutableArray<Root> Solve(double level, Poles selfEnergy)
    {
        if (
            selfEnergy.Constant is not { Rows: 1, Columns: 1, Scalar.Imaginary: 0 }
            || selfEnergy.Terms.Any(pole => pole.Position.Imaginary != 0 || pole.Residue.Scalar is not { Real: > 0, Imaginary: 0 })
        )
            throw new ArgumentException(
                "The self-energy must be a scalar with a real constant, real poles and positive residues.",
                nameof(selfEnergy)
            );
        int padding = Simd.Padded(selfEnergy.Positions.Length) - selfEnergy.Positions.Length;
        var sum = new PoleSum(
            (double[])[.. selfEnergy.Positions.Select(position => position.Real), .. Enumerable.Repeat(1e30, padding)],
            (double[])[.. selfEnergy.Residues.Select(residue => residue.Scalar.Real), .. new double[padding]]
        );
        return [.. Solve(Require.Finite(level), level + selfEnergy.Constant.Scalar.Real, sum)];
    }

    /// <summary>With the default of a crystal.</summary>
    internal QuasiparticleEquation InCrystal() => this with { Eta = Eta ?? 0.01 };

    /// <summary>The same for the level with the static part added, and without.</summary>
    internal List<Root> Solve(double bare, double level, PoleSum sum) =>
        Linearised ? [sum.Linearised(level, bare, Eta ?? 0)]
        : sum.Roots(level, Eta ?? 0, NotableWeight) is [_, ..] roots ? roots
        : [sum.Nearest(level, bare, Eta ?? 0)];
}
