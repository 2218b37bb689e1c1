using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>
/// Chooses the free contraction of a <see cref="PickFamily"/> as a series of Hardy functions that takes the ripples out of the spectrum. Gauss-Newton
/// steps minimise the curvature of A plus a ridge on the series, and the ridge falls for as long as the series stays a contraction.
/// </summary>
internal sealed class HardySmoothing
{
    private static readonly double[] Stencil = [1, -2, 1];

    private readonly int n,
        terms;
    private readonly (Complex[] Numerator, Complex[] Denominator, Complex[] Powers, double Weight)[] grid;

    private HardySmoothing(PickFamily family, int terms, Complex[] points)
    {
        (n, this.terms) = (family.Size, terms);
        grid =
        [
            .. from z in points
            let both = family.Coefficients(z)
            select (both.Numerator, both.Denominator, family.Powers(z, terms), Math.Sqrt(z.Imaginary)),
        ];
    }

    /// <summary>A row for each term, with its matrix.</summary>
    public static Dense<Complex> Of(PickFamily family, int terms, EnergyRange spectrum)
    {
        // Even steps in asinh(w / knee), since the data resolve best near zero.
        const int Count = 240;
        (double min, double max) = spectrum.Widened(0.5);
        double knee = Math.Max(0.2 * spectrum.Width, Math.Max(min, -max)),
            from = Math.Asinh(min / knee),
            step = (Math.Asinh(max / knee) - from) / (Count - 1);
        Complex[] points =
        [
            .. Enumerable
                .Range(0, Count)
                .Select(i => from + i * step)
                .Select(x => knee * new Complex(Math.Sinh(x), 3 * step * Math.Cosh(x))),
        ];
        return terms == 0 ? new(0, family.Size * family.Size) : new HardySmoothing(family, terms, points).Descend();
    }

    private Dense<Complex> Descend()
    {
        var series = new Dense<Complex>(terms, n * n);
        (Dense<double> jacobian, double[] residuals) = Linearised(series);
        double ridge = 100 * Vectors.NormSquared<double>(jacobian.Data) / terms,
            factor = 8;
        for (int step = 0; step < 40 && factor > 1.3; step++)
        {
            Dense<double> normal = Product.Of(jacobian, jacobian.Adjoint());
            double[] gradient = jacobian.Times(residuals);
            double Cost(double[] r, Dense<Complex> x) =>
                Vectors.NormSquared<double>(r) + ridge / factor * Vectors.NormSquared<Complex>(x.Data);
            Vectors.AddScaled<double>(ridge / factor, Vectors.Doubles(series.Data.AsSpan()), gradient);
            for (int k = 0; k < normal.Rows; k++)
                normal[k, k] += ridge / factor;
            if (Cholesky<double>.Of(normal) is not { } solver)
                break;
            Dense<Complex> trial = series.Copy();
            Vectors.AddScaled<double>(-1, solver.Solve(new(gradient, gradient.Length, 1)).Data, Vectors.Doubles(trial.Data.AsSpan()));
            if (IsContraction(trial) && Linearised(trial) is var next && Cost(next.Residuals, trial) <= Cost(residuals, series))
                (series, jacobian, residuals, ridge) = (trial, next.Jacobian, next.Residuals, ridge / factor);
            else
                factor = Math.Sqrt(factor);
        }
        return series;
    }

    /// <summary>A polynomial exceeds its largest norm at 16 times as many points of the circle by less than 1 %.</summary>
    private bool IsContraction(Dense<Complex> series) =>
        Enumerable
            .Range(0, 16 * terms)
            .Select(j => new Matrix(
                series.CombineRows([
                    .. Enumerable.Range(0, terms).Select(k => Complex.FromPolarCoordinates(1, Math.PI * j * k / (8 * terms))),
                ]),
                n,
                n
            ))
            .All(e => n == 1 ? e.Scalar.Magnitude < 0.99 : Cholesky<Complex>.Of((0.98 - e.Adjoint() * e).View) is not null);

    /// <summary>The differences of the spectrum, and a row of their derivatives for each real number of the series: dG = (N_1 - G D_1) dE (D_1 E - D_2)^-1.</summary>
    [MethodImpl(Simd.Hot)]
    private (Dense<double> Jacobian, double[] Residuals) Linearised(Dense<Complex> series)
    {
        int area = n * n,
            unknowns = 2 * terms * area;
        var table = new Dense<double>(unknowns + 1, grid.Length * area);
        Complex[] top = new Complex[area],
            bottom = new Complex[area],
            right = new Complex[area],
            g = new Complex[area],
            left = new Complex[area];

        // The Hermitian matrix Im M has as many real numbers as Re + Im of its elements, with the same norm.
        void Put(int row, int point, int a, int b, Complex ab, Complex ba) =>
            table[row, point * area + a * n + b] = ab.Imaginary + ba.Imaginary + ba.Real - ab.Real;
        for (int i = 0; i < grid.Length; i++)
        {
            (Complex[] numerator, Complex[] denominator, Complex[] powers, _) = grid[i];
            Complex[] e = series.CombineRows(powers);
            for (int ab = 0; ab < area; ab++)
            {
                int start = ab / n * 2 * n;
                (top[ab], bottom[ab]) = (-numerator[start + n + ab % n], -denominator[start + n + ab % n]);
                for (int k = 0; k < n; k++)
                    (top[ab], bottom[ab]) = (
                        top[ab] + numerator[start + k] * e[k * n + ab % n],
                        bottom[ab] + denominator[start + k] * e[k * n + ab % n]
                    );
            }
            Tiny.Identity(n, right);
            Tiny.Solve(n, bottom, right);
            Tiny.Multiply(n, top, right, g);
            for (int ab = 0; ab < area; ab++)
            {
                left[ab] = numerator[ab / n * 2 * n + ab % n];
                for (int k = 0; k < n; k++)
                    left[ab] -= g[ab / n * n + k] * denominator[k * 2 * n + ab % n];
                Put(unknowns, i, ab / n, ab % n, g[ab], g[ab % n * n + ab / n]);
            }
            for (int cd = 0; cd < area; cd++)
            {
                for (int ab = 0; ab < area; ab++)
                {
                    (int a, int b) = Math.DivRem(ab, n);
                    (Complex forth, Complex back) = (
                        left[a * n + cd / n] * right[cd % n * n + b],
                        left[b * n + cd / n] * right[cd % n * n + a]
                    );
                    for (int k = 0; k < terms; k++)
                    {
                        (Complex x, Complex y) = (powers[k] * forth, powers[k] * back);
                        Put(2 * (k * area + cd), i, a, b, x, y);
                        Put(2 * (k * area + cd) + 1, i, a, b, new(-x.Imaginary, x.Real), new(-y.Imaginary, y.Real));
                    }
                }
            }
        }

        var differences = new Dense<double>(unknowns + 1, (grid.Length - Stencil.Length + 1) * area);
        double[] weights = [.. Enumerable.Range(0, differences.Columns).Select(j => grid[j / area + Stencil.Length / 2].Weight)];
        for (int row = 0; row <= unknowns; row++)
        {
            for (int k = 0; k < Stencil.Length; k++)
                Vectors.AddScaled<double>(Stencil[k], table.Row(row).Slice(k * area, differences.Columns), differences.Row(row));
            System.Numerics.Tensors.TensorPrimitives.Multiply(differences.Row(row), weights, differences.Row(row));
        }
        return (differences.RowRange(0, unknowns).Copy(), [.. differences.Row(unknowns)]);
    }
}
