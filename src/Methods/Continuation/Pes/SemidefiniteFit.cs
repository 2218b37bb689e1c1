namespace Gf.Typed.Continuation;

/// <summary>
/// The positive semidefinite residues of given poles with the least chi^2. Newton's method follows the minimum of chi^2 / 2 - t sum ln det R as t
/// falls, so every step is inside the cone.
/// </summary>
internal static class SemidefiniteFit
{
    /// <summary>A row for each part and a column for each pole, as in the fit of any sign that it starts from.</summary>
    public static Dense<double> Of(PoleRows rows, PoleRows.Fit free, Matrix[] basis)
    {
        (int parts, int m, int n) = (basis.Length, free.Positions.Length, basis[0].Rows);
        Matrix Residue(Dense<double> table, int p) => HermitianBasis.Sum(basis, Enumerable.Range(0, parts).Select(mu => table[mu, p]));
        double[] lowest = [.. Enumerable.Range(0, m).Select(p => Residue(free.Residues, p).LowestEigenvalue())];
        if (lowest.All(value => value >= 0))
            return free.Residues;

        // Chi^2 is that of the free fit plus a quadratic form in the change, which is all that is iterated.
        Dense<double>[] grams = [.. rows.Columns(free.Positions).Select(columns => Product.Of(columns.Adjoint(), columns))];
        Dense<double> change = new(parts, m),
            x = free.Residues.Copy();
        for (int a = 0; a < n; a++)
            for (int p = 0; p < m; p++)
                x[a, p] += change[a, p] = Math.Max(0, 1e-14 * free.Weights[p] - 2 * lowest[p]);
        double[] Pull() => [.. grams.SelectMany((gram, mu) => gram.Times(change.Row(mu)))];

        double t = Math.Max(1e-2, Vectors.Dot<double>(Pull(), change.Data)) / (m * n);
        for (int step = 0; step < 300 && t * m * n > 1e-3; step++)
        {
            double[] gradient = Pull();
            var hessian = new Dense<double>(parts * m, parts * m);
            for (int p = 0; p < m; p++)
            {
                Matrix inverse = Residue(x, p).Inverse();
                Dense<Complex> products = HermitianBasis.Rows([.. basis.Select(e => inverse * e * inverse)]),
                    curvature = Product.Of(products, HermitianBasis.Rows(basis).Adjoint());
                for (int mu = 0; mu < parts; mu++)
                {
                    gradient[mu * m + p] -= t * (inverse * basis[mu]).Trace().Real;
                    Vectors.AddScaled<double>(1, grams[mu].Row(p), hessian.Row(mu * m + p).Slice(mu * m, m));
                    for (int nu = 0; nu < parts; nu++)
                        hessian[mu * m + p, nu * m + p] += t * curvature[mu, nu].Real;
                    hessian[mu * m + p, mu * m + p] *= 1 + 1e-14;
                }
            }
            if (Cholesky<double>.Of(hessian) is not { } solver)
                break;

            // The barrier is self-concordant, so a step damped by the Newton decrement stays inside.
            double[] move = solver.Solve(new(gradient, gradient.Length, 1)).Data;
            double decrement = Math.Sqrt(Math.Max(0, Vectors.Dot<double>(move, gradient)) / t),
                length = decrement < 0.5 ? 1 : 1 / (1 + decrement);
            Dense<double> next = x.Copy();
            Vectors.AddScaled<double>(-length, move, next.Data);
            if (Enumerable.Range(0, m).Any(p => !(Residue(next, p).LowestEigenvalue() > 1e-15 * free.Weights[p])))
                break;
            Vectors.AddScaled<double>(-length, move, change.Data);
            (x, t) = (next, decrement < 1 ? t / 4 : t);
        }
        return x;
    }
}
