using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>Weighted least squares for the residues of given poles, and for where they should be instead.</summary>
/// <param name="Points">The points.</param>
/// <param name="Values">A row for each, and a column for each function.</param>
/// <param name="Errors">The error of each row.</param>
/// <param name="Degree">The power of z at infinity, at most 0.</param>
internal sealed record PoleColumns(Complex[] Points, Dense<Complex> Values, double[] Errors, int Degree)
{
    /// <summary>A pole that is relocated above this height is mirrored at the real axis.</summary>
    public double Ceiling { get; init; } = double.PositiveInfinity;

    public double Scale { get; } = Vectors.LargestModulus<Complex>(Points);

    /// <summary>The chi^2 of the model 0.</summary>
    public double SizeSquared => Vectors.NormSquared<Complex>(Weighted(Values).Data);

    /// <summary>Lower for the better model: chi^2 in units of itself, with a price of five for each real number that was fitted.</summary>
    public double Score(Fit fit)
    {
        double numbers = 2.0 * fit.Positions.Length * (1 + Values.Columns);
        return Math.Log(fit.Chi2 + 1e-31 * SizeSquared + 1e-300)
            + 5 * numbers / Math.Max(1, 2 * Values.Data.Length - numbers);
    }

    /// <summary>The best residues.</summary>
    public Fit With(Complex[] poles)
    {
        Dense<Complex> columns = Numerators(poles),
            residuals = Weighted(Values),
            x = Solve(columns, residuals);
        Product.Accumulate(-1, columns, x, residuals);
        int worst = Enumerable.Range(0, Points.Length).MaxBy(i => Vectors.NormSquared<Complex>(residuals.Row(i)));
        return new(
            poles,
            x,
            Degree,
            Vectors.NormSquared<Complex>(residuals.Data) is var chi2 && double.IsFinite(chi2) ? chi2 : double.MaxValue,
            worst
        );
    }

    /// <summary>For one function: solves N = f (1 + sum c / (z - a)), and moves the poles a to the zeros of that factor while it helps.</summary>
    [MethodImpl(Simd.Hot)]
    public Fit Relocated(Complex[] poles)
    {
        Fit? best = null;
        for (int round = 0; round < 12; round++)
        {
            Dense<Complex> numerators = Numerators(poles),
                both = new(Points.Length, numerators.Columns + poles.Length);
            for (int i = 0; i < Points.Length; i++)
            {
                numerators.Row(i).CopyTo(both.Row(i));
                for (int p = 0; p < poles.Length; p++)
                    both[i, numerators.Columns + p] = -Values[i, 0] / (Errors[i] * (Points[i] - poles[p]));
            }
            Complex[] c = Solve(both, Weighted(Values)).Data[numerators.Columns..];
            if (Vectors.IndexOfNonFinite<Complex>(c) >= 0)
                break;
            Fit fit = With(
                poles = [.. ZerosOfPoles.Zeros(poles, c).Select(pole => pole.Imaginary > Ceiling ? Complex.Conjugate(pole) : pole)]
            );
            bool settled = round > 1 && fit.Chi2 > best!.Chi2 * (1 - 0.5 / Points.Length);
            best = fit.Chi2 < best?.Chi2 || best is null ? fit : best;
            if (settled)
                break;
        }
        return best ?? With(poles);
    }

    /// <summary>The columns are scaled to one length, and a ridge of the size of rounding keeps equal ones apart.</summary>
    [MethodImpl(Simd.Hot)]
    private static Dense<Complex> Solve(Dense<Complex> columns, Dense<Complex> sides)
    {
        if (columns.Columns == 0)
            return new(0, sides.Columns);
        var problem = new LeastSquares<Complex>(columns.Columns, sides.Columns);
        problem.Add(columns, sides);
        Dense<Complex> lengths = problem.R.Adjoint();
        return problem
            .WithRidge([.. Enumerable.Range(0, columns.Columns).Select(j => 1e-17 * Vectors.Norm<Complex>(lengths.Row(j)) + 1e-140)])
            .Solve();
    }

    private Dense<Complex> Weighted(Dense<Complex> table)
    {
        Dense<Complex> weighted = table.Copy();
        for (int i = 0; i < Points.Length; i++)
            Vectors.Scale(Vectors.Doubles(weighted.Row(i)), 1 / Errors[i]);
        return weighted;
    }

    /// <summary>A basis of the functions with these poles and this degree. For a faster decay, all share the first poles as factors.</summary>
    [MethodImpl(Simd.Hot)]
    private Dense<Complex> Numerators(Complex[] poles)
    {
        int shared = Math.Clamp(-Degree - 1, 0, poles.Length);
        var columns = new Dense<Complex>(Points.Length, poles.Length - shared + (Degree == 0 ? 1 : 0));
        for (int i = 0; i < Points.Length; i++)
        {
            Complex factor = 1 / Errors[i];
            for (int p = 0; p < shared; p++)
                factor /= Points[i] - poles[p];
            for (int p = shared; p < poles.Length; p++)
                columns[i, p - shared] = factor / (Points[i] - poles[p]);
            if (Degree == 0)
                columns[i, poles.Length] = factor;
        }
        return columns;
    }

    /// <summary>The poles, the coefficients of each function in that basis, chi^2, and the point that is missed most.</summary>
    public sealed record Fit(Complex[] Positions, Dense<Complex> Coefficients, int Degree, double Chi2, int Worst)
    {
        /// <summary>The functions as the elements of a square matrix.</summary>
        public Poles Sum()
        {
            int n = (int)Math.Round(Math.Sqrt(Coefficients.Columns)),
                shared = Math.Clamp(-Degree - 1, 0, Positions.Length);
            Matrix Row(int k) => new([.. Coefficients.Row(k)], n, n);
            return new(
                Degree == 0 ? Row(Positions.Length) : Matrix.Zero(n, n),
                from p in Enumerable.Range(shared, Positions.Length - shared)
                from term in new Rational([], [.. Positions[..shared], Positions[p]], 1).ToPoles().Terms
                select (term.Position, term.Residue.Scalar * Row(p - shared))
            );
        }
    }
}
