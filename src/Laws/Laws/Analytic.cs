namespace Gf.Typed.Laws;

/// <summary>What the laws ask of a function of z whose spectrum lies within a reach of zero.</summary>
internal sealed class Analytic(Func<Complex, Matrix> g, double reach)
{
    private const int OnCircle = 32;
    private const int OnLine = 256;

    /// <summary>Across the spectrum and beyond, at heights from the reach down to the lowest.</summary>
    public static IEnumerable<Complex> Probes(double reach, double lowest) =>
        from height in new[] { 1, Math.Sqrt(lowest), lowest }.Distinct()
        from i in Enumerable.Range(-15, 31)
        select reach * new Complex(i / 10.0, height);

    /// <summary>At every probe, relative to the largest value at its height.</summary>
    public static Deviation Distance(
        Func<Complex, Matrix> found,
        Func<Complex, Matrix> expected,
        IEnumerable<Complex> points,
        string what
    ) =>
        Deviation.Worst(
            points
                .Select(z => (z, Found: found(z), Expected: expected(z)))
                .GroupBy(point => point.z.Imaginary)
                .SelectMany(line =>
                {
                    double scale = line.Max(point => Math.Max(point.Found.MaxNorm(), point.Expected.MaxNorm()));
                    return line.Select(point => Deviation.Between(point.Found, point.Expected, $"{what} at z = {Text.Of(point.z)}", scale));
                })
        );

    /// <summary>-Im G at each probe, and Pick's matrix of a few, which also finds negative weight hidden under positive.</summary>
    public Deviation Causality(double lowest)
    {
        (Complex Z, Matrix G)[] all = [.. Probes(reach, lowest).Select(z => (z, g(z)))],
            few = [.. all.Where((_, i) => i % 12 == 5)];
        int n = all[0].G.Rows;
        Matrix pick = Matrix.Create(
            n * few.Length,
            n * few.Length,
            (r, c) =>
            {
                ((Complex zi, Matrix gi), (Complex zj, Matrix gj)) = (few[r / n], few[c / n]);
                return Math.Sqrt(zi.Imaginary * zj.Imaginary)
                    * (Complex.Conjugate(gj[c % n, r % n]) - gi[r % n, c % n])
                    / (zi - Complex.Conjugate(zj));
            }
        );
        double scale = all.Max(point => point.G.MaxNorm());
        Deviation Negative(Matrix matrix, string what) =>
            Hermitian.Lowest(matrix) is var least && least < 0
                ? new(-least / scale, Invariant($"{what} has the eigenvalue {least:G3}"))
                : default;
        return Deviation.Worst([
            Negative(pick, "Pick's matrix"),
            .. all.Select(point => Negative(-point.G.ImaginaryPart(), $"-Im G at z = {Text.Of(point.Z)}")),
        ]);
    }

    /// <summary>The coefficient of 1 / z^k, by Cauchy's integral on a circle around the spectrum.</summary>
    public Func<int, Matrix> Moments()
    {
        (Complex Z, Matrix G)[] circle =
        [
            .. Enumerable
                .Range(0, OnCircle)
                .Select(j => Complex.FromPolarCoordinates(4 * reach, Math.PI * (2 * j + 1) / OnCircle))
                .Select(z => (z, g(z))),
        ];
        return k => circle.Select(point => Complex.Pow(point.Z, k) / OnCircle * point.G).Aggregate((a, b) => a + b);
    }

    /// <summary>
    /// The imaginary part on a line above the axis must give the function above that line, up to a constant. With
    /// w = reach tan(angle) the integrand is periodic and smooth, so the midpoint rule is exact to rounding.
    /// </summary>
    public Deviation KramersKronig()
    {
        var lift = new Complex(0, reach / 2);
        (double W, Matrix Weight)[] line =
        [
            .. from j in Enumerable.Range(0, OnLine)
            let w = reach * Math.Tan(Math.PI * ((j + 0.5) / OnLine - 0.5))
            select (w, g(w + lift).ImaginaryPart() * (-(reach + w * w / reach) / OnLine)),
        ];
        Matrix Transform(Complex z) => line.Select(point => point.Weight / (z - lift - point.W)).Aggregate((a, b) => a + b);
        var far = new Complex(0, 2 * reach);
        Matrix constant = (g(far) - Transform(far)).HermitianPart();
        return Distance(
            g,
            z => Transform(z) + constant,
            Probes(reach, 1).Where((_, i) => i % 5 == 0),
            "the function, against the transform of its imaginary part,"
        );
    }
}
