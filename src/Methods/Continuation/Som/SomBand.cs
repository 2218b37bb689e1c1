namespace Gf.Typed.Continuation;

/// <summary>The error band of a mean of solutions: their spread at the resolution of the data, and the error of that mean at z itself.</summary>
internal sealed class SomBand(SolutionPool pool, double beta)
{
    /// <summary>So many solutions show their spread, and so many groups the roughness of their mean.</summary>
    private const int Sample = 48,
        Groups = 8;

    /// <summary>The broadening at which the spread holds the truth two times in three, as a share of hypot(w, pi / beta).</summary>
    private const double Resolution = 0.08;

    private readonly Lazy<Configuration[]> means = new(() =>
        pool
            .Solutions.Chunk((pool.Solutions.Length + Groups - 1) / Groups)
            .Select(group => new SolutionPool(pool.Origin, group).Average())
            .ToArray()
    );

    /// <summary>The function F of an <see cref="Approximation"/>.</summary>
    public static Dense<Complex> Transform(Configuration spectrum, SomKernel kernel, Complex[] z) =>
        new([.. z.Select(point => spectrum.Green(point) / kernel.Unit)], z.Length, 1);

    public Dense<double> Variances(Complex[] z)
    {
        Dense<double> variances = Scatter([.. pool.Solutions.Take(Sample).Select(one => one.Configuration)], [.. z.Select(Blurred)]);
        Vectors.AddScaled<double>(1.0 / Math.Max(1, means.Value.Length - 1), Scatter(means.Value, z).Data, variances.Data);
        return variances;
    }

    private Complex Blurred(Complex z) => new(z.Real, Math.Max(z.Imaginary, Resolution * double.Hypot(z.Real, Math.PI / beta)));

    private Dense<double> Scatter(Configuration[] spectra, Complex[] z)
    {
        ImmutableArray<Dense<Complex>> each = Threads.Map(spectra, spectrum => Transform(spectrum, pool.Kernel, z));
        var mean = new Dense<Complex>(z.Length, 1);
        foreach (Dense<Complex> one in each)
            Vectors.AddScaled<Complex>(1.0 / each.Length, one.Data, mean.Data);
        foreach (Dense<Complex> one in each)
            Vectors.AddScaled<Complex>(-1, mean.Data, one.Data);
        return Approximation.MeanSquare(each, 1);
    }
}
