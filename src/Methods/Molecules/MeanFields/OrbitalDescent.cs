namespace Gf.Typed.Molecules;

/// <summary>
/// Minimises the energy over rotations between empty and occupied orbitals, by limited-memory BFGS. It never goes uphill, so it also converges
/// where levels cross and DIIS does not. The gradient by the angle of the pair (a, i) is proportional to F_ai.
/// </summary>
internal sealed class OrbitalDescent(Roothaan<double> equations, int[] electrons)
{
    private const int Memory = 40;

    /// <summary>In radians.</summary>
    private const double LongestStep = 0.4;

    /// <summary>In hartree: the least curvature that is assumed before any has been seen.</summary>
    private const double Softest = 0.1;

    private readonly List<(double[] Step, double[] Change)> history = [];

    /// <summary>Every trial counts as an iteration. One that raises the energy by more than rounding is tried again, shorter.</summary>
    public Iterated<Determinant<double>> From(Determinant<double> state, FixedPoint iteration, ImmutableArray<double> earlier)
    {
        double[] gradient = Gradient(state),
            step = Direction(state, gradient);
        return (iteration with { History = 1 }).Run<Determinant<double>>(
            [],
            _ =>
            {
                Determinant<double> trial = equations.Of([
                    .. Parts(state, step).Select((angles, spin) => Turned(state.Vectors[spin], angles)),
                ]);
                if (trial.Energy > state.Energy + 1e-14 * Math.Abs(state.Energy) + 1e-12)
                    Vectors.Scale<double>(step, 0.3);
                else
                {
                    double[] next = Gradient(trial),
                        change = Diis.Difference(next, gradient);

                    // A step that finds no curvature is on a ridge, and the next goes on further.
                    bool curved = Vectors.Dot<double>(step, change) > 0;
                    if (curved)
                        history.Insert(0, (step, change));
                    history.RemoveRange(Math.Min(Memory, history.Count), Math.Max(0, history.Count - Memory));
                    (state, gradient) = (trial, next);
                    step = curved ? Direction(state, gradient) : Limited([.. step.Select(angle => 3 * angle)]);
                }
                return new(state, [], equations.Residual(state));
            },
            earlier
        );
    }

    /// <summary>The vectors times the Cayley transform of the antisymmetric matrix that has these angles below its diagonal.</summary>
    private static Dense<double> Turned(Dense<double> vectors, Dense<double> angles)
    {
        var half = new Dense<double>(vectors.Columns, vectors.Columns);
        half.Part(angles.Columns, 0, angles.Rows, angles.Columns).Add(0.5, angles);
        half.Add(-1, half.Transposed());
        Dense<double> one = Dense<double>.Identity(half.Rows);
        return Product.Of(vectors, Lu<double>.Of(one.Copy().Add(-1, half))!.Solve(one.Add(1, half)));
    }

    private static double[] Limited(double[] step)
    {
        Vectors.Scale<double>(step, LongestStep / Math.Max(LongestStep, Vectors.Norm<double>(step)));
        return step;
    }

    private (Dense<double> Occupied, Dense<double> Empty) Spaces(Determinant<double> state, int spin) =>
        (
            state.Vectors[spin].ColumnRange(0, electrons[spin]),
            state.Vectors[spin].ColumnRange(electrons[spin], state.Vectors[spin].Columns - electrons[spin])
        );

    private double[] Gradient(Determinant<double> state) =>
        Roothaan<double>.Flat([
            .. state.Focks.Select(
                (fock, spin) =>
                    Product.Of(Spaces(state, spin).Empty, Product.Of(fock, Spaces(state, spin).Occupied), ProductForm.TransposeLeft)
            ),
        ]);

    /// <summary>Views of the angles of each spin.</summary>
    private IEnumerable<Dense<double>> Parts(Determinant<double> state, double[] angles)
    {
        int n = state.Vectors[0].Columns;
        return electrons.Select(
            (count, spin) => new Dense<double>(angles, spin * electrons[0] * (n - electrons[0]), n - count, count, count)
        );
    }

    /// <summary>The two loops of BFGS around a division by e_a - e_i, in the orbitals that make both spaces diagonal.</summary>
    private double[] Direction(Determinant<double> state, double[] gradient)
    {
        double[] q = [.. gradient.Select(g => -g)],
            shares = new double[history.Count];
        foreach ((int k, (double[] step, double[] change)) in history.Index())
            Vectors.AddScaled<double>(-(shares[k] = Vectors.Dot<double>(step, q) / Vectors.Dot<double>(step, change)), change, q);
        foreach ((int spin, Dense<double> angles) in Parts(state, q).Index())
        {
            (double[] below, Dense<double> occupied) = Roothaan<double>.Within(Spaces(state, spin).Occupied, state.Focks[spin]);
            (double[] above, Dense<double> empty) = Roothaan<double>.Within(Spaces(state, spin).Empty, state.Focks[spin]);
            Dense<double> turned = Product.Of(empty, Product.Of(angles, occupied), ProductForm.TransposeLeft);
            for (int a = 0; a < above.Length; a++)
                for (int i = 0; i < below.Length; i++)
                    turned[a, i] /= Math.Max(Softest, above[a] - below[i]);
            Product.Of(Product.Of(empty, turned), occupied, ProductForm.TransposeRight).CopyTo(angles);
        }
        foreach ((int k, (double[] step, double[] change)) in history.Index().Reverse())
            Vectors.AddScaled<double>(shares[k] - Vectors.Dot<double>(change, q) / Vectors.Dot<double>(step, change), step, q);
        return Limited(q);
    }
}
