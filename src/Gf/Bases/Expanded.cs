using LanguageExt;

namespace Gf.Typed;

/// <summary>G(tau) = sum_l C_l f_l(tau / beta), with a column of C for each matrix element: what every conversion goes through.</summary>
internal sealed record Expanded(Expansion Functions, Dense<Complex> C)
{
    /// <summary>Points evaluated at a time, which bounds the memory.</summary>
    private const int Portion = 512;

    /// <summary>The largest value at a few times from both ends to the middle.</summary>
    public double Scale => Vectors.LargestModulus<Complex>(AtTimes([0, 1e-4, 1e-2, 0.2, 0.5, -0.3, -1e-2, -1e-4, -0.0]).Data);

    /// <summary>The estimated error, relative to the function.</summary>
    public double Truncation =>
        Scale is > 0 and var scale
            ? Functions.Truncation([.. Enumerable.Range(0, C.Rows).Select(l => Vectors.LargestModulus<Complex>(C.Row(l)) / scale)])
            : 0;

    /// <summary>The coefficients as stored, or those that pass through the sparse values.</summary>
    public static Expanded Of<TStatistic>(IGf<ICompactMesh<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        Basis<TStatistic> basis = g.Mesh.Basis;
        return new(
            basis.Functions,
            g.Mesh switch
            {
                SparseTime<TStatistic> => basis.Points.InTime.Coefficients(g.Table),
                SparseMatsubara<TStatistic> => basis
                    .Points.InFrequency(Basis<TStatistic>.Parity)
                    .Coefficients(g.Table)
                    .Scaled(1 / basis.Beta),
                _ => g.Table.Copy().Scaled(basis.Unit),
            }
        );
    }

    /// <summary>Sparse values always have coefficients. This fails if those do not fall off as they would for a function that the basis holds.</summary>
    public static Fin<Expanded> Checked<TStatistic>(IGf<ICompactMesh<TStatistic>> g, double tolerance)
        where TStatistic : struct, IStatistic
    {
        Expanded expanded = Of(g);
        if (g.Mesh is Basis<TStatistic> || double.IsInfinity(tolerance) || expanded.Truncation <= tolerance)
            return expanded;
        return new Failure(
            Cause.NoSolution,
            Invariant(
                $"The values do not fit {g.Mesh.Basis}: the residual is about {expanded.Truncation:G2} of the function, above {tolerance:G2}. "
            )
                + (g.Mesh.Basis is ISpectralBasis ? "Raise the cut-off" : "Take more coefficients")
                + (g.Mesh is SparseMatsubara<TStatistic> ? ", or split off a constant with AsSelfEnergy()" : "")
                + ". For noisy values, give a tolerance."
        );
    }

    /// <summary>For calls that return no failure, and so refuse only a gross misfit.</summary>
    public static Expanded Trusted<TStatistic>(IGf<ICompactMesh<TStatistic>> g, double? tolerance = null)
        where TStatistic : struct, IStatistic =>
        Checked(g, Tolerances.Given(tolerance) ?? Math.Max(1e-6, g.Mesh.Basis.Functions.Accuracy)).OrThrow();

    /// <summary>The functions are real, so with many times the product is too.</summary>
    public Dense<Complex> AtTimes(double[] fractions) =>
        fractions.Length > C.Columns
            ? Evaluated(fractions, some => Functions.AtTimes(some), C.Split()).Joined()
            : Evaluated(fractions, some => Functions.AtTimes(some).Widened(), C);

    /// <summary>G(i pi k / beta) / beta.</summary>
    public Dense<Complex> AtFrequencies(double[] ks) => Evaluated(ks, some => Functions.AtFrequencies(some), C);

    /// <summary>The values on a mesh of times or frequencies, or the coefficients in the basis of these functions.</summary>
    public Dense<Complex> On<TStatistic>(IImaginaryMesh<TStatistic> mesh)
        where TStatistic : struct, IStatistic
    {
        SparsePoints? own = mesh is ICompactMesh<TStatistic> { Basis: var basis } && basis.Functions == Functions ? basis.Points : null;
        return mesh switch
        {
            Basis<TStatistic> coefficients => C.Copy().Scaled(1 / coefficients.Unit),
            SparseTime<TStatistic> times => own?.InTime.Values(C) ?? AtTimes(times.Fractions),
            SparseMatsubara<TStatistic> sparse => (
                own?.InFrequency(Basis<TStatistic>.Parity).Values(C) ?? AtFrequencies(sparse.Multiples)
            ).Scaled(mesh.Beta),
            ImaginaryTime<TStatistic> times => AtTimes(Samples.PointsOf(times)),
            Matsubara<TStatistic> frequencies => AtFrequencies(Samples.PointsOf(frequencies)).Scaled(mesh.Beta),
            ThinnedMatsubara<TStatistic> frequencies => AtFrequencies(Samples.PointsOf(frequencies)).Scaled(mesh.Beta),
            _ => throw new ArgumentException($"{mesh} is not a mesh of this library."),
        };
    }

    private static Dense<T> Evaluated<T>(double[] points, Func<double[], Dense<T>> rows, Dense<T> c)
        where T : unmanaged, System.Numerics.INumberBase<T>
    {
        var values = new Dense<T>(points.Length, c.Columns);
        Threads.ForRanges(
            points.Length,
            Portion,
            c.Rows * (50.0 + c.Columns),
            (start, count) => Product.Accumulate(1, rows(points[start..(start + count)]), c, values.RowRange(start, count))
        );
        return values;
    }
}
