using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>The linear map K from the parts of a spectrum at its nodes to the data, with the directions of all parts one after another.</summary>
internal sealed class Designs
{
    private readonly Dense<double>[] blocks,
        transposed;
    private readonly int[] starts;

    /// <summary>Keeps the directions in which a weight of 1 on the grid can move the data by a thousandth of an error bar.</summary>
    /// <param name="parts">For each part, a column for each node, and the data.</param>
    /// <param name="unit">The weight that counts as 1.</param>
    public Designs(IEnumerable<(Dense<double> Design, double[] Target)> parts, double unit)
    {
        List<(Dense<double> Columns, double[] Target)> reduced = [];
        foreach ((Dense<double> design, double[] target) in parts)
        {
            Dense<double> effects = design.Adjoint();
            Vectors.Scale(effects.Data.AsSpan(), unit);
            RowBasis directions = RowBasis.Pivoted(effects, tolerance: Math.Min(1e-3, 1e-6 * Vectors.Norm<double>(effects.Data)));
            double[] rest = [.. target];
            reduced.Add((directions.Coefficients.Copy(), directions.ProjectOut(rest)));
            LeftOut += Vectors.NormSquared<double>(rest);
        }
        (transposed, Target) = ([.. reduced.Select(part => part.Columns)], [.. reduced.SelectMany(part => part.Target)]);
        (blocks, starts) = (
            [.. transposed.Select(block => block.Adjoint())],
            [.. reduced.Select((_, mu) => reduced.Take(mu).Sum(part => part.Target.Length))]
        );
    }

    public double[] Target { get; }

    /// <summary>The chi^2 in the directions that were dropped.</summary>
    public double LeftOut { get; }

    /// <summary>The squared length of the columns of one node.</summary>
    public double Strength(int node) => transposed.Max(block => Vectors.NormSquared<double>(block.Row(node)));

    /// <summary>K a.</summary>
    public double[] Times(Dense<double> weights)
    {
        double[] product = new double[Target.Length];
        for (int mu = 0; mu < blocks.Length; mu++)
            blocks[mu].Times(weights.Row(mu)).CopyTo(product, starts[mu]);
        return product;
    }

    /// <summary>K^T u.</summary>
    public Dense<double> Spread(double[] u)
    {
        var spread = new Dense<double>(blocks.Length, blocks[0].Columns);
        for (int mu = 0; mu < blocks.Length; mu++)
            blocks[mu].CombineRows(u.AsSpan(starts[mu], blocks[mu].Rows)).CopyTo(spread.Row(mu));
        return spread;
    }

    /// <summary>The factor of alpha + K C K^T.</summary>
    [MethodImpl(Simd.Hot)]
    public Cholesky<double>? Hessian(double alpha, Dense<double> curvature)
    {
        var hessian = new Dense<double>(Target.Length, Target.Length);
        Threads.For(
            blocks.Length,
            (double)Target.Length * blocks[0].Data.Length,
            nu =>
            {
                var scaled = new Dense<double>(starts[nu] + blocks[nu].Rows, blocks[0].Columns);
                for (int mu = 0; mu <= nu; mu++)
                    for (int k = 0; k < blocks[mu].Rows; k++)
                        TensorPrimitives.Multiply(blocks[mu].Row(k), curvature.Row(mu * blocks.Length + nu), scaled.Row(starts[mu] + k));
                Product.Accumulate(1, scaled, transposed[nu], hessian.Part(0, starts[nu], scaled.Rows, blocks[nu].Rows));
            }
        );
        for (int k = 0; k < hessian.Rows; k++)
            hessian[k, k] += alpha + 1e-14 * hessian[k, k];
        return Cholesky<double>.Of(hessian);
    }
}
