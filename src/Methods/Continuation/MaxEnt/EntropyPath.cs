using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>
/// The minima of chi^2 / 2 - alpha S, with S = sum Tr(a - D - a (ln a - ln D)), as alpha falls. A minimum has the form
/// a = exp(ln D + K^T u), where u minimises the convex function sum Tr a - y.u + alpha |u|^2 / 2 of a few dozen variables for each part.
/// Newton's method finds it from the one before.
/// </summary>
/// <param name="design">K and y.</param>
/// <param name="basis">The matrices of the parts, with the diagonal first.</param>
/// <param name="model">D at each node, a multiple of the identity whose sum is 1.</param>
internal sealed class EntropyPath(Designs design, Matrix[] basis, double[] model)
{
    private const int MostIterations = 60;

    private readonly double[] logModel = [.. model.Select(weight => Math.Max(-300, Math.Log(weight)))];

    public Designs Design => design;

    public int Parts => basis.Length;

    private int Orbitals => basis[0].Rows;

    /// <summary>
    /// Minima from an alpha at which the data hardly move the default model, for as long as they converge: a decade
    /// apart at first, and half a decade once chi^2 is below <paramref name="near"/>.
    /// </summary>
    public IEnumerable<Point> Descend(double near)
    {
        double alpha = 1e4 + Enumerable.Range(0, model.Length).Sum(j => model[j] * design.Strength(j));
        for (
            Point? point = Solve(alpha, new double[design.Target.Length]);
            point is { Alpha: > 1e-6 };
            point = Follow(point, point.Alpha / (point.Chi2 > near ? 10 : Math.Sqrt(10)))
        )
            yield return point;
    }

    /// <summary>The minimum at another alpha, by way of nearer ones if Newton's method needs them.</summary>
    public Point? Follow(Point from, double alpha, int halvings = 3) =>
        Solve(alpha, Predicted(from, alpha))
        ?? (
            halvings > 0 && Follow(from, Math.Sqrt(alpha * from.Alpha), halvings - 1) is { } between
                ? Follow(between, alpha, halvings - 1)
                : null
        );

    /// <summary>ln P(data | alpha) up to a constant, which is also that of alpha per unit of its logarithm with Jeffreys' prior.</summary>
    public double LogProbability(Point point) =>
        point.Alpha * Entropy(point) - point.Chi2 / 2 + (design.Target.Length * Math.Log(point.Alpha) - point.Hessian.LogDeterminant) / 2;

    private double Entropy(Point point) =>
        TensorPrimitives.Sum<double>(point.Weights.Data.AsSpan(0, Orbitals * model.Length))
        - Orbitals
        - Vectors.Dot<double>(point.Weights.Data, design.Spread(point.Dual).Data);

    /// <summary>How the weights move when the data change, and ln D too: with that freely, except where the data hold them.</summary>
    public Dense<double> Response(Point point, double[] data, Dense<double> logModelChange)
    {
        double[] pull = design.Times(point.State.Response(logModelChange));
        Vectors.AddScaled<double>(-1, data, pull);
        Dense<double> exponents = logModelChange.Copy();
        Vectors.AddScaled<double>(-1, design.Spread(point.Hessian.Solve(new(pull, pull.Length, 1)).Data).Data, exponents.Data);
        return point.State.Response(exponents);
    }

    /// <summary>The tangent du / dalpha = -H^-1 u, followed linearly in alpha, which is a cautious step when alpha falls.</summary>
    private static double[] Predicted(Point from, double alpha)
    {
        double[] u = [.. from.Dual];
        Vectors.AddScaled<double>(from.Alpha - alpha, from.Hessian.Solve(new(from.Dual, u.Length, 1)).Data, u);
        return u;
    }

    /// <summary>The minimum at alpha, or null if Newton's method does not reach it from there.</summary>
    [MethodImpl(Simd.Hot)]
    private Point? Solve(double alpha, double[] u)
    {
        Dense<double> exponents = design.Spread(u);
        for (int a = 0; a < Orbitals; a++)
            TensorPrimitives.Add(exponents.Row(a), logModel, exponents.Row(a));
        Exponential state = Exponential.Of(exponents, basis);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] gradient = design.Times(state.Weights);
            Vectors.AddScaled<double>(-1, design.Target, gradient);
            double chi2 = Vectors.NormSquared<double>(gradient);
            Vectors.AddScaled<double>(alpha, u, gradient);
            if (!double.IsFinite(chi2) || design.Hessian(alpha, state.Curvature.Value) is not { } hessian)
                return null;
            if (Vectors.NormSquared<double>(gradient) < 1e-6 * (1 + chi2))
                return new(alpha, u, state, chi2, hessian);

            double[] step = hessian.Solve(new(gradient, gradient.Length, 1)).Data;
            if (Backtrack(alpha, state, step, Vectors.Dot<double>(gradient, step)) is not var (length, moved))
                return null;
            Vectors.AddScaled<double>(-length, step, u);
            state = moved;
        }
        return null;
    }

    /// <summary>Judges a step by the change of the function beyond the linear one: its value is too large to show the last steps.</summary>
    [MethodImpl(Simd.Hot)]
    private (double Length, Exponential Moved)? Backtrack(double alpha, Exponential state, double[] step, double descent)
    {
        Dense<double> change = design.Spread(step),
            response = state.Response(change),
            before = state.Weights;
        for (double length = 1; length > 1e-9; length /= 2)
        {
            Dense<double> exponents = state.Exponents.Copy();
            Vectors.AddScaled<double>(-length, change.Data, exponents.Data);
            Exponential moved = Exponential.Of(exponents, basis);
            double rise = alpha * length * length * Vectors.NormSquared<double>(step) / 2;
            for (int j = 0, orbitals = Orbitals; j < change.Columns; j++)
            {
                double largest = 0,
                    quadratic = 0,
                    whole = 0;
                for (int mu = 0; mu < change.Rows; mu++)
                {
                    double x = length * change[mu, j];
                    (largest, quadratic) = (largest + Math.Abs(x), quadratic + x * length * response[mu, j] / 2);
                    whole += x * before[mu, j] + (mu < orbitals ? moved.Weights[mu, j] - before[mu, j] : 0);
                }
                rise += largest < 1e-3 ? quadratic : whole;
            }
            if (rise < 0.9 * length * descent)
                return (length, moved);
        }
        return null;
    }

    /// <summary>One minimum. Its chi^2 leaves out the floor that no spectrum can remove.</summary>
    public sealed record Point(double Alpha, double[] Dual, Exponential State, double Chi2, Cholesky<double> Hessian)
    {
        public Dense<double> Weights => State.Weights;
    }
}
