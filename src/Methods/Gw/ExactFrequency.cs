using LanguageExt;

namespace Gf.Typed.Gw;

/// <summary>
/// All poles of W, from the particle-hole RPA: (A - B)(A + B)(X + Y) = Omega^2 (X + Y). Time grows as the cube of the number of transitions,
/// and memory as its square.
/// </summary>
public sealed record ExactFrequency : FrequencyTreatment
{
    /// <summary>Whether A and B have their exchange terms, -(ij|ab) and -(ib|ja). The poles are then those of time-dependent Hartree-Fock.</summary>
    public bool Exchange { get; init; }

    internal override double Poles(int auxiliary, double transitions) => transitions;

    /// <summary>With A - B = R^T R, the squares of the poles are the eigenvalues of R (A + B) R^T. Without exchange that is D^2 + U U^T.</summary>
    internal override Fin<Screening> Screen(Transitions transitions)
    {
        ImmutableArray<double> gaps = transitions.Gaps;
        Dense<double> u = LargeArray.Aligned(gaps.Length, transitions.Size),
            squares = LargeArray.Aligned(gaps.Length, gaps.Length).Cleared();
        foreach (
            (int first, Dense<double> rows) in transitions.Blocks(
                Working(u.Columns, u.Rows, transitions.OfMolecule?.Source.OrbitalCount ?? 0)
            )
        )
            rows.CopyTo(u.RowRange(first, rows.Rows));
        if (!Exchange)
        {
            for (int t = 0; t < gaps.Length; t++)
                squares[t, t] = gaps[t] * gaps[t];
            return Screening.Of(transitions, squares, u, 0);
        }

        for (int t = 0; t < gaps.Length; t++)
            Vectors.Scale(u.Row(t), 1 / Math.Sqrt(gaps[t]));
        var other = new Dense<double>(gaps.Length, gaps.Length);
        SetExchange(
            transitions.OfMolecule ?? throw new ArgumentException("Screening with exchange is for molecules only."),
            u,
            other,
            squares
        );
        if (Cholesky<double>.Of(other)?.Upper is not { } r)
            return Unstable();
        Product.Accumulate(1, r, squares, other.Cleared());
        Product.Accumulate(1, other, r, squares.Cleared(), ProductForm.TransposeRight | ProductForm.LowerOnly);
        Screening screening = Screening.Of(transitions, squares, Product.Of(r, u), 1e-10);
        return screening.Energies.Length == gaps.Length ? screening : Unstable();
    }

    private protected override double Working(int auxiliary, double transitions, int orbitals) =>
        transitions * ((Exchange ? 3.5 : 1) * transitions + 4.0 * auxiliary) + (Exchange ? (double)auxiliary * orbitals * orbitals : 0);

    private static Failure Unstable() =>
        new(
            Cause.NoSolution,
            "With exchange the response of these orbitals is unstable: an excitation has no positive energy. Start from a stable HF field, or leave out the exchange."
        );

    /// <summary>A - B, and A + B without its direct term. Exchange joins only transitions of one spin.</summary>
    private static void SetExchange(Polarisation polarisation, Dense<double> u, Dense<double> difference, Dense<double> sum)
    {
        Propagator g0 = polarisation.Source;
        int first = 0;
        foreach (Molecules.Orbitals spin in g0.Field.Spins)
        {
            Dense<double> occupied = spin.Columns.ColumnRange(g0.First, spin.Occupied - g0.First),
                empty = spin.Columns.ColumnRange(spin.Occupied, g0.End - spin.Occupied);
            (int o, int v) = (occupied.Columns, empty.Columns);
            Dense<double>[] b = g0.Interaction.Tensor.Transform([(occupied, occupied), (empty, empty)]);
            for (int i = 0; i < o; i++)
            {
                Dense<double> direct = Product.Of(b[0].ColumnRange(i * o, o), b[1], ProductForm.TransposeLeft);
                for (int j = 0; j < o; j++)
                {
                    Dense<double> crossed = Product.Of(
                            u.RowRange(first + j * v, v),
                            u.RowRange(first + i * v, v),
                            ProductForm.TransposeRight
                        ),
                        plain = new(direct.Data, j * v * v, v, v, v);
                    difference.Part(first + i * v, first + j * v, v, v).Add(-1, plain).Add(0.5 / polarisation.Degeneracy, crossed);
                    sum.Part(first + i * v, first + j * v, v, v).Add(-1, plain).Add(-0.5 / polarisation.Degeneracy, crossed);
                }
            }
            first += o * v;
        }
        foreach ((int t, double gap) in polarisation.Gaps.Index())
            (difference[t, t], sum[t, t]) = (difference[t, t] + gap, sum[t, t] + gap);
    }
}
