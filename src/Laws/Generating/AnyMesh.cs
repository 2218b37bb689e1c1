namespace Gf.Typed.Laws;

/// <summary>Draws and shrinks the representations of the imaginary axis.</summary>
internal static class AnyMesh<TStatistic>
    where TStatistic : struct, IStatistic
{
    public static IImaginaryMesh<TStatistic> Make(Draw draw)
    {
        (double beta, int size, int kind) = (draw.Logarithmic(draw.Limits.Beta), (int)draw.Logarithmic((1, 300)), draw.Whole(0, 6));
        double omegaMax = Math.Clamp(draw.Limits.Energy * draw.Logarithmic((1, 10)), 2e-3 / beta, 1e8 / beta);
        Basis<TStatistic>? basis = kind switch
        {
            0 => new Legendre<TStatistic>(beta, size),
            1 => new Chebyshev<TStatistic>(beta, size),
            2 => new Ir<TStatistic>(beta, omegaMax),
            3 => new Dlr<TStatistic>(beta, omegaMax),
            _ => null,
        };
        return basis is not null ? new IImaginaryMesh<TStatistic>[] { basis, basis.Times, basis.Frequencies }[draw.Whole(0, 2)]
            : kind == 4 ? new Matsubara<TStatistic>(beta, size, draw.OneIn(2))
            : kind == 5 ? new ImaginaryTime<TStatistic>(beta, size + 1)
            : ImaginaryTime<TStatistic>.Of(
                beta,
                Enumerable.Range(0, size + 1).Select(i => beta * (i + draw.Between(0.1, 0.9)) / (size + 1))
            );
    }

    /// <summary>A mesh keeps its kind while beta and size shrink.</summary>
    public static IEnumerable<IImaginaryMesh<TStatistic>> Shrink(Simpler simpler, IImaginaryMesh<TStatistic> mesh)
    {
        Func<double, int, IImaginaryMesh<TStatistic>> like = mesh switch
        {
            Matsubara<TStatistic> old => (beta, n) => new Matsubara<TStatistic>(beta, n, old.PositiveOnly),
            ImaginaryTime<TStatistic> { IsUniform: true } => (beta, n) => new ImaginaryTime<TStatistic>(beta, n + 1),
            ImaginaryTime<TStatistic> => (beta, n) =>
                ImaginaryTime<TStatistic>.Of(beta, Enumerable.Range(0, n + 1).Select(i => beta * (i + 0.5) / (n + 1))),
            _ => (beta, n) => Like((ICompactMesh<TStatistic>)mesh, beta, n),
        };
        int size =
            mesh is Matsubara<TStatistic> frequencies ? frequencies.Count
            : mesh is ICompactMesh<TStatistic> compact ? compact.Basis.Size
            : mesh.Size - 1;
        IEnumerable<int> sizes = mesh is ICompactMesh<TStatistic> { Basis: Ir<TStatistic> or Dlr<TStatistic> }
            ? []
            : new[] { 1, size / 2, size - 1 }.Where(n => n >= 1 && n < size);
        return sizes.Select(n => like(mesh.Beta, n)).Concat(simpler.Beta(mesh.Beta).Select(beta => like(beta, size)));
    }

    private static IImaginaryMesh<TStatistic> Like(ICompactMesh<TStatistic> mesh, double beta, int size)
    {
        double Cutoff(double omegaMax) => Math.Clamp(omegaMax, 2e-3 / beta, 1e8 / beta);
        Basis<TStatistic> basis = mesh.Basis switch
        {
            Ir<TStatistic> ir => new Ir<TStatistic>(beta, Cutoff(ir.OmegaMax)),
            Dlr<TStatistic> dlr => new Dlr<TStatistic>(beta, Cutoff(dlr.OmegaMax)),
            Legendre<TStatistic> => new Legendre<TStatistic>(beta, size),
            _ => new Chebyshev<TStatistic>(beta, size),
        };
        return mesh is IFrequencyMesh ? basis.Frequencies
            : mesh is IAxis ? basis.Times
            : basis;
    }
}
