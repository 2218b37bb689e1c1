namespace Gf.Typed.Continuation;

/// <summary>One diagonal element as the rows of its kernel.</summary>
/// <param name="Kernel">The kernel of its mesh.</param>
/// <param name="Values">The data, without the static part of a self-energy.</param>
/// <param name="Errors">Their error bars, if given.</param>
/// <param name="Constant">The static part; null for a Green's function.</param>
/// <param name="OnMatsubara">The same data at the non-negative Matsubara frequencies.</param>
internal sealed record Series(
    CompressedKernel Kernel,
    double[] Values,
    double[]? Errors,
    double? Constant,
    Func<Gf<Matsubara<Fermion>>> OnMatsubara
)
{
    public static Series[] Of(Gf<Matsubara<Fermion>> g, Noise noise, Matrix? constant)
    {
        var half = new Matsubara<Fermion>(g.Mesh.Beta, g.Mesh.Count, positiveOnly: true);
        var kernel = new CompressedKernel(new MatsubaraKernel(half), withConstant: constant is not null);
        Gf<Matsubara<Fermion>>? errors = noise.ErrorsOf(g);
        int zero = -g.Mesh.FirstIndex;
        return
        [
            .. Enumerable
                .Range(0, g.Rows)
                .Select(a =>
                {
                    // The two signs of the frequency are usually one measurement, so their mean keeps the error bar of each.
                    Gf<Matsubara<Fermion>> element = half.Tabulate(n =>
                        zero == 0 ? g[n, a, a] : (g[zero + n, a, a] + Complex.Conjugate(g[zero - n - 1, a, a])) / 2
                    );
                    double[]? bars = errors is null ? null : Vectors.Doubles(errors.Element(a, a).Values[zero..]).ToArray();
                    return new Series(kernel, Vectors.Doubles(element.Values).ToArray(), bars, constant?[a, a].Real, () => element);
                }),
        ];
    }

    public static Series[] Of(Gf<ImaginaryTime<Fermion>> g, Noise noise, Matrix? constant)
    {
        var kernel = new CompressedKernel(new TimeKernel(g.Mesh), withConstant: false);
        Gf<ImaginaryTime<Fermion>>? errors = noise.ErrorsOf(g);
        return
        [
            .. Enumerable
                .Range(0, g.Rows)
                .Select(a =>
                {
                    double[] RealParts(Gf<ImaginaryTime<Fermion>> f) => [.. f.Element(a, a).Data.Select(value => value.Real)];
                    Gf<Matsubara<Fermion>> Transformed()
                    {
                        Gf<Matsubara<Fermion>> full = g.Mesh.Tabulate(i => (Complex)g[i, a, a].Real).ToMatsubara();
                        return full.On(new Matsubara<Fermion>(g.Mesh.Beta, full.Mesh.Count, positiveOnly: true));
                    }
                    return new Series(kernel, RealParts(g), errors is null ? null : RealParts(errors), constant?[a, a].Real, Transformed);
                }),
        ];
    }
}
