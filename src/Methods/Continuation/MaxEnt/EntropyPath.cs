using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>
/// The minima of chi^2 / 2 - alpha S, with S = sum (a - D - a ln(a / D)), as alpha falls. A minimum has the form
/// a = D exp(K^T u), where u minimises the convex function sum a - y.u + alpha |u|^2 / 2 of a few dozen variables.
/// Newton's method finds it from the one before.
/// </summary>
internal sealed class EntropyPath(Dense<double> design, double[] target, double[] model)
{
    private const int MostIterations = 60;

    private readonly Dense<double> transposed = design.Adjoint();
    private readonly Dense<double> scaled = new(design.Rows, design.Columns);
    private readonly double[] logModel = [.. model.Select(weight => Math.Log(weight))];

    /// <summary>
    /// The path for weights that sum to about 1, and the chi^2 of the best causal fit on its scale. It keeps only the
    /// directions in which a weight on this grid can move the data by a thousandth of an error bar.
    /// </summary>
    public static (EntropyPath Path, double LeastChi2) Of(ChiSquared chi2, CausalFit fit, double[] model)
    {
        Dense<double> effects = fit.Design.Adjoint();
        Vectors.Scale(effects.Data.AsSpan(), fit.Weights.Sum());
        RowBasis directions = RowBasis.Pivoted(effects, tolerance: Math.Min(1e-3, 1e-6 * Vectors.Norm<double>(effects.Data)));
        double[] rest = [.. chi2.Target],
            target = directions.ProjectOut(rest);
        double norm = model.Sum();
        var path = new EntropyPath(directions.Coefficients.Adjoint(), target, [.. model.Select(weight => weight / norm)]);
        return (path, fit.Chi2 - chi2.Floor - Vectors.NormSquared<double>(rest));
    }

    /// <summary>
    /// Minima from an alpha at which the data hardly move the default model, for as long as they converge: a decade
    /// apart at first, and half a decade once chi^2 is below <paramref name="near"/>.
    /// </summary>
    public IEnumerable<Point> Descend(double near)
    {
        double alpha = 1e4 + Enumerable.Range(0, model.Length).Sum(j => model[j] * Vectors.NormSquared<double>(transposed.Row(j)));
        for (
            Point? point = Solve(alpha, new double[target.Length]);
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

    /// <summary>The minimum at alpha, or null if Newton's method does not reach it from there.</summary>
    [MethodImpl(Simd.Hot)]
    private Point? Solve(double alpha, double[] start)
    {
        double[] u = start,
            weights = new double[model.Length];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] exponents = design.CombineRows(u);
            TensorPrimitives.Add(exponents, logModel, exponents);
            Exponentiate(exponents, weights);

            double[] gradient = design.Times(weights);
            Vectors.AddScaled<double>(-1, target, gradient);
            double chi2 = Vectors.NormSquared<double>(gradient);
            Vectors.AddScaled<double>(alpha, u, gradient);
            if (Hessian(alpha, weights) is not { } hessian)
                return null;
            if (Vectors.NormSquared<double>(gradient) < 1e-6 * (1 + chi2))
                return new(alpha, u, weights, chi2, hessian);

            double[] step = hessian.Solve(new(gradient, gradient.Length, 1)).Data;
            double length = StepLength(alpha, exponents, weights, step, Vectors.Dot<double>(gradient, step));
            if (length == 0)
                return null;
            Vectors.AddScaled<double>(-length, step, u);
        }
        return null;
    }

    /// <summary>ln P(alpha | data) per unit of ln alpha, up to a constant, with Jeffreys' prior.</summary>
    public double LogProbability(Point point)
    {
        double entropy = point.Weights.Sum() - model.Sum() - Vectors.Dot<double>(point.Weights, design.CombineRows(point.Dual));
        return point.Alpha * entropy - point.Chi2 / 2 + (target.Length * Math.Log(point.Alpha) - point.Hessian.LogDeterminant) / 2;
    }

    /// <summary>Row k: how the weights move with one standard deviation of the data in direction k.</summary>
    public Dense<double> Response(Point point) => point.Hessian.Solve(Scaled(point.Weights));

    /// <summary>How the weights move when ln D changes by <paramref name="change"/>: freely, except where the data hold them.</summary>
    public double[] ModelResponse(Point point, double[] change)
    {
        double[] free = [.. change.Zip(point.Weights, (x, weight) => x * weight)];
        double[] held = design.CombineRows(point.Hessian.Solve(new(design.Times(free), target.Length, 1)).Data);
        return [.. free.Select((x, j) => x - point.Weights[j] * held[j])];
    }

    /// <summary>The tangent du / dalpha = -H^-1 u, followed linearly in alpha, which is a cautious step when alpha falls.</summary>
    private static double[] Predicted(Point from, double alpha)
    {
        double[] u = [.. from.Dual];
        Vectors.AddScaled<double>(from.Alpha - alpha, from.Hessian.Solve(new(from.Dual, u.Length, 1)).Data, u);
        return u;
    }

    /// <summary>The lower bound keeps denormal numbers, which are slow, out of the products.</summary>
    private static void Exponentiate(double[] exponents, double[] result)
    {
        TensorPrimitives.Max(exponents, -200, result);
        TensorPrimitives.Exp<double>(result, result);
    }

    /// <summary>Backtracking, on the change of the function: its value is too large to show the last steps.</summary>
    [MethodImpl(Simd.Hot)]
    private double StepLength(double alpha, double[] exponents, double[] weights, double[] step, double descent)
    {
        double[] change = design.CombineRows(step),
            moved = new double[change.Length];
        for (double length = 1; length > 1e-9; length /= 2)
        {
            TensorPrimitives.MultiplyAdd(change, -length, exponents, moved);
            Exponentiate(moved, moved);
            double rise = alpha * length * length * Vectors.NormSquared<double>(step) / 2;
            for (int j = 0; j < change.Length; j++)
            {
                double x = -length * change[j];
                rise += Math.Abs(x) < 1e-3 ? weights[j] * x * x / 2 : moved[j] - weights[j] * (1 + x);
            }
            if (rise < 0.9 * length * descent)
                return length;
        }
        return 0;
    }

    private Cholesky<double>? Hessian(double alpha, double[] weights)
    {
        Dense<double> hessian = Product.Of(Scaled(weights), transposed);
        for (int k = 0; k < hessian.Rows; k++)
            hessian[k, k] += alpha + 1e-14 * hessian[k, k];
        return Cholesky<double>.Of(hessian);
    }

    private Dense<double> Scaled(double[] weights)
    {
        for (int k = 0; k < design.Rows; k++)
            TensorPrimitives.Multiply(design.Row(k), weights, scaled.Row(k));
        return scaled;
    }

    /// <summary>One minimum. Its chi^2 leaves out the floor that no spectrum can remove.</summary>
    public sealed record Point(double Alpha, double[] Dual, double[] Weights, double Chi2, Cholesky<double> Hessian);
}
