namespace Gf.Typed;

/// <summary>Between the coefficients of an expansion and its values at a few points. Both are matrices with a column a function.</summary>
internal sealed class Sampler
{
    private readonly Lazy<LeastSquares<Complex>> reduced;

    public Sampler(Dense<Complex> rows, double ridge)
    {
        Rows = rows;
        reduced = new(() =>
        {
            // Rows of one size, so that the small values at high frequency keep their digits.
            Dense<Complex> scaled = rows.Copy(),
                scales = new(rows.Rows, rows.Rows);
            for (int i = 0; i < rows.Rows; i++)
                Vectors.Scale(scaled.Row(i), scales[i, i] = 1 / Vectors.Norm<Complex>(rows.Row(i)));
            var problem = new LeastSquares<Complex>(rows.Columns, rows.Rows);
            problem.Add(scaled, scales);
            return ridge == 0 ? problem : problem.WithRidge([.. Enumerable.Repeat(ridge, rows.Columns)]);
        });
    }

    /// <summary>The functions at each point.</summary>
    public Dense<Complex> Rows { get; }

    public Dense<Complex> Values(Dense<Complex> coefficients) => Product.Of(Rows, coefficients);

    /// <summary>By the two factors in turn. Poles are nearly dependent, and the product of the factors would lose every digit.</summary>
    public Dense<Complex> Coefficients(Dense<Complex> values)
    {
        Dense<Complex> coefficients = Product.Of(reduced.Value.Z, values);
        Triangular.SolveUpper(reduced.Value.R, coefficients);
        return coefficients;
    }

    /// <summary>The weights of the values whose sum is the scalar product of a vector with the coefficients.</summary>
    public Complex[] Functional(Complex[] vector)
    {
        var solved = new Dense<Complex>([.. vector], vector.Length, 1);
        Triangular.SolveLower(reduced.Value.R.Adjoint(), solved);
        return reduced.Value.Z.CombineRows(solved.Adjoint().Data);
    }
}
