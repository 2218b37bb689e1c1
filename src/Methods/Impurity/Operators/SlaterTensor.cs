using static MathNet.Numerics.SpecialFunctions;

namespace Gf.Typed.Impurity;

/// <summary>
/// &lt;ab|V|cd&gt; = sum_k F_k sum_q &lt;a|C_kq|c&gt; &lt;d|C_kq|b&gt;* in one shell, where C_kq is the spherical harmonic with the norm
/// 4 pi / (2k + 1).
/// </summary>
internal static class SlaterTensor
{
    public static int AngularMomentum(int orbitals) =>
        orbitals is 1 or 3 or 5 or 7
            ? orbitals / 2
            : throw new ArgumentException($"A whole shell has 1, 3, 5 or 7 orbitals, not {orbitals}. For a part of one, give its basis.");

    /// <summary>As in TRIQS, F4 / F2 is 0.63 for d, and for f 451 / 675 with F6 / F2 = 1001 / 2025.</summary>
    public static double[] Integrals(int l, double u, double j) =>
        l switch
        {
            0 => [u],
            1 => [u, 5 * j],
            2 => [u, 14 * j / 1.63, 14 * j / 1.63 * 0.63],
            _ =>
            [
                u,
                .. ((double[])[1, 451.0 / 675, 1001.0 / 2025]).Select(ratio =>
                    ratio * 6435 * j / (286 + 195 * 451.0 / 675 + 250 * 1001.0 / 2025)
                ),
            ],
        };

    public static Matrix RealHarmonics(int l) => Matrix.Create(2 * l + 1, 2 * l + 1, (row, column) => (row - l, column - l) switch
            {
                (0, 0) => 1,
                var (m, n) when Math.Abs(m) != Math.Abs(n) => 0,
                ( > 0, var n) => Math.Sqrt(0.5) * (n < 0 ? 1 : Parity(n)),
                var (_, n) => new Complex(0, Math.Sqrt(0.5) * (n < 0 ? 1 : -Parity(n))),
            });

    public static Func<int, int, int, int, Complex> Of(IReadOnlyList<double> integrals, Matrix basis)
    {
        int l = integrals.Count - 1;
        if ((basis * basis.Adjoint() - 1).MaxNorm() > 1e-6)
            throw new ArgumentException("The rows of the basis must be orthonormal.", nameof(basis));
        Matrix conjugate = basis.Adjoint().Transpose();
        (double Integral, Matrix Angular)[] multipoles =
        [
            .. from half in Enumerable.Range(0, l + 1)
            from q in Enumerable.Range(-2 * half, 4 * half + 1)
            let gaunt = Matrix.Create(2 * l + 1, 2 * l + 1, (a, c) =>
                a - c == q ? Parity(a - l) * (2 * l + 1) * ThreeJ(l, 2 * half, 0, 0) * ThreeJ(l, 2 * half, l - a, q) : 0
            )
            select (Require.Finite(integrals[half], nameof(integrals)), conjugate * gaunt * basis.Transpose()),
        ];
        double rounding = 1e-13 * integrals.Max(Math.Abs);
        double Clean(double x) => Math.Abs(x) > rounding ? x : 0;
        return (a, b, c, d) =>
        {
            Complex u = multipoles.Aggregate(Complex.Zero, (sum, one) =>
                sum + one.Integral * one.Angular[a, c] * Complex.Conjugate(one.Angular[d, b])
            );
            return new(Clean(u.Real), Clean(u.Imaginary));
        };
    }

    private static int Parity(int n) => 1 - 2 * (n & 1);

    /// <summary>Wigner's symbol (l k l; m q -m-q), by Racah's sum.</summary>
    private static double ThreeJ(int l, int k, int m, int q)
    {
        double sum = 0;
        for (int t = 0; t <= k; t++)
            if ((int[])[t, l - k + t + m, t - q, k - t, l - t - m, k - t + q] is var below && below.All(n => n >= 0))
                sum += Parity(t) / below.Aggregate(1.0, (product, n) => product * Factorial(n));
        double above = ((int[])[k, k, 2 * l - k, l + m, l - m, k + q, k - q, l + m + q, l - m - q]).Aggregate(1.0, (product, n) =>
            product * Factorial(n)
        );
        return Parity(l - k + m + q) * Math.Sqrt(above / Factorial(2 * l + k + 1)) * sum;
    }
}
