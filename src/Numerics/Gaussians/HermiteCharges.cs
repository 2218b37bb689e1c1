namespace Gf.Typed.Numerics;

/// <summary>
/// Some functions as sums of Hermite Gaussians: the derivatives, with respect to its centre, of a Gaussian of integral 1
/// (McMurchie and Davidson).
/// </summary>
/// <param name="Degree">The highest derivative.</param>
/// <param name="Gaussians">The centres.</param>
/// <param name="Coefficients">A row for each function; in it, for each Gaussian, all derivatives as <see cref="Hermite"/> counts them.</param>
internal sealed record HermiteCharges(int Degree, HermiteCharges.Gaussian[] Gaussians, Dense<double> Coefficients)
{
    /// <summary>A product of primitives is dropped if the root of its self-repulsion is about this small.</summary>
    private const double Negligible = 1e-15;

    /// <summary>The functions of one shell. A solid harmonic times a Gaussian is that polynomial of the gradient, over (2a)^l.</summary>
    public static HermiteCharges Of(GaussianShell shell)
    {
        int count = Hermite.Count(shell.L);
        var coefficients = new Dense<double>(shell.Size, shell.Exponents.Length * count);
        foreach ((int i, double a) in shell.Exponents.Index())
            foreach ((int m, SolidHarmonics.Term[] terms) in SolidHarmonics.Of(shell.L).Index())
                foreach (SolidHarmonics.Term term in terms)
                    coefficients[m, i * count + Hermite.Index(term.X, term.Y, term.Z)] =
                        term.Factor * shell.Factors[i] * Math.Pow(Math.PI / a, 1.5) / Math.Pow(2 * a, shell.L);
        return new(
            shell.L,
            [.. shell.Exponents.Select(a => new Gaussian(1 / a, shell.Centre[0], shell.Centre[1], shell.Centre[2]))],
            coefficients
        );
    }

    /// <summary>The products of the functions of two shells, or of their gradients; those of b count fastest.</summary>
    [MethodImpl(Simd.Hot)]
    public static HermiteCharges Of(GaussianShell a, GaussianShell b, PairForm form)
    {
        int degree = a.L + b.L + (form == PairForm.Product ? 0 : 2),
            count = Hermite.Count(degree),
            kept = 0;
        var gaussians = new Gaussian[a.Exponents.Length * b.Exponents.Length];
        using var all = new Pooled(a.Size * b.Size, gaussians.Length * count);
        var product = new PrimitiveProduct(a, b, form);
        for (int i = 0; i < a.Exponents.Length; i++)
        {
            for (int j = 0; j < b.Exponents.Length; j++)
            {
                Dense<double> part = all.View.ColumnRange(kept * count, count);
                if (product.Expand(i, j, part) is { } gaussian && Strength(part, gaussian.InverseExponent, degree) > Negligible)
                    gaussians[kept++] = gaussian;
            }
        }
        return new(degree, gaussians[..kept], all.View.ColumnRange(0, kept * count).Copy());
    }

    /// <summary>The integral of one function, or with an axis from 0 to 2 that of the coordinate times it.</summary>
    [MethodImpl(Simd.Hot)]
    public double Moment(int row, int? axis = null)
    {
        double sum = 0;
        for (int k = 0, count = Hermite.Count(Degree); k < Gaussians.Length; k++)
        {
            (_, double x, double y, double z) = Gaussians[k];
            sum += axis is not { } along
                ? Coefficients[row, k * count]
                : Coefficients[row, k * count]
                    * (
                        along == 0 ? x
                        : along == 1 ? y
                        : z
                    )
                    + (Degree > 0 ? Coefficients[row, k * count + 1 + along] : 0);
        }
        return sum;
    }

    [MethodImpl(Simd.Hot)]
    private static double Strength(Dense<double> coefficients, double inverseExponent, int degree)
    {
        double largest = 0,
            scale = 1 / Math.Sqrt(Math.Sqrt(inverseExponent));
        for (int n = 0; n <= degree; n++, scale *= Math.Sqrt(n / inverseExponent))
            for (int row = 0; row < coefficients.Rows; row++)
                for (int t = Hermite.Count(n - 1); t < Hermite.Count(n); t++)
                    largest = double.MaxNative(largest, scale * Math.Abs(coefficients[row, t]));
        return largest;
    }

    /// <summary>A Gaussian of integral 1.</summary>
    public readonly record struct Gaussian(double InverseExponent, double X, double Y, double Z);
}
