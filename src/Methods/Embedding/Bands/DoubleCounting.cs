namespace Gf.Typed.Embedding;

/// <summary>The formulas for the part of the interaction that the bands already hold. N is the occupation of a shell of M orbitals.</summary>
public enum DoubleCountingFormula
{
    /// <summary>The fully localised limit: V_s = U (N - 1/2) - J (N_s - 1/2).</summary>
    Fll,

    /// <summary>Held's, for Kanamori's U and J: V = (N - 1/2) (U + (M - 1)(2U - 5J)) / (2M - 1).</summary>
    Held,

    /// <summary>Around the mean field: V_s = U N - N_s (U + (M - 1) J) / M.</summary>
    Amf,
}

/// <summary>A formula for the double counting with its parameters.</summary>
/// <param name="Formula">The formula.</param>
/// <param name="U">The repulsion.</param>
/// <param name="J">Hund's coupling.</param>
public sealed record DoubleCounting(DoubleCountingFormula Formula, double U, double J)
{
    /// <summary>Whether each spin has its own N_s. If not, both have N / 2, as suits bands that are not polarised.</summary>
    public bool BySpin { get; init; }

    /// <summary>The potential on each orbital of either spin, and the energy.</summary>
    public (double Up, double Down, double Energy) At(int orbitals, double up, double down)
    {
        double n = Require.Finite(up) + Require.Finite(down),
            m = Require.Between(orbitals, 1, int.MaxValue),
            held = (U + (m - 1) * (2 * U - 5 * J)) / (2 * m - 1),
            x = (U + (m - 1) * J) / m;
        (up, down) = BySpin ? (up, down) : (n / 2, n / 2);
        return Formula switch
        {
            DoubleCountingFormula.Held => (held * (n - 0.5), held * (n - 0.5), held * n * (n - 1) / 2),
            DoubleCountingFormula.Amf => (U * n - x * up, U * n - x * down, (U * n * n - x * (up * up + down * down)) / 2),
            _ => (
                U * (n - 0.5) - J * (up - 0.5),
                U * (n - 0.5) - J * (down - 0.5),
                (U * n * (n - 1) - J * (up * (up - 1) + down * (down - 1))) / 2
            ),
        };
    }

    /// <summary>The potential for the density matrix of a shell, given as <c>up</c> and <c>down</c> or as one block of both spins.</summary>
    public Blocks<Matrix> Potential(Blocks<Matrix> density)
    {
        (double up, double down, _) = At(density);
        return Blocks.Of(density.Select(block => (block.Name, (block.Name == "down" ? down : up) * Matrix.Identity(block.Value.Rows))));
    }

    /// <summary>The energy for the density matrix of a shell, given as <c>up</c> and <c>down</c> or as one block of both spins.</summary>
    public double Energy(Blocks<Matrix> density) => At(density).Energy;

    private (double Up, double Down, double Energy) At(Blocks<Matrix> density) =>
        density.Values is [var both]
            ? At(both.Rows / 2, both.Trace().Real / 2, both.Trace().Real / 2)
            : At(density["up"].Rows, density["up"].Trace().Real, density["down"].Trace().Real);
}
