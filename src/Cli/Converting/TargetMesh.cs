namespace Gf.Typed.Cli;

/// <summary>The one mesh that all blocks are converted to, from the flags and the data.</summary>
internal static class TargetMesh
{
    private const double DefaultEpsilon = 1e-12;

    /// <summary>By default a thinned mesh is filled up to its last frequency, or to this many.</summary>
    private const int MostFilled = 1 << 15;

    public static IImaginaryMesh<T> Of<T>(IGf<IImaginaryMesh<T>>[] blocks, ConversionRequest request)
        where T : struct, IStatistic
    {
        IImaginaryMesh<T> source = blocks[0].Mesh;
        Basis<T>? old = (source as ICompactMesh<T>)?.Basis;
        Representation own = (old ?? source) switch
        {
            Matsubara<T> or ThinnedMatsubara<T> => Representation.Matsubara,
            ImaginaryTime<T> => Representation.ImaginaryTime,
            Legendre<T> => Representation.Legendre,
            Chebyshev<T> => Representation.Chebyshev,
            Ir<T> => Representation.Ir,
            _ => Representation.Dlr,
        };
        Representation kind = request.To ?? own;
        double beta = request.NewBeta ?? source.Beta;
        bool tuned = (request.OmegaMax ?? request.Epsilon) is not null;
        if (request.Grid is not null && (tuned || request.Points is not null || request.To is not null))
            throw new Refusal("--grid fixes the basis, so it goes with none of --to, --points, --omega-max and --epsilon.");
        if (tuned && kind is not (Representation.Ir or Representation.Dlr))
            throw new Refusal("--omega-max and --epsilon belong to --to ir and --to dlr.");
        if (request.Grid is null && kind is Representation.Matsubara or Representation.ImaginaryTime)
            return request.Sparse is null
                ? Dense(blocks[0], kind, beta, request.Points)
                : throw new Refusal("--sparse needs a basis: add --to ir or --to dlr.");

        int Degree() =>
            request.Points ?? (int)Math.Ceiling(Math.Sqrt(Math.Max(1, beta / source.Beta)) * blocks.Max(g => g.ToLegendre().Mesh.Size));
        Basis<T> basis = kind switch
        {
            _ when request.Grid is { } file => Refusal.Unless(GreenGrid.Read<T>(file, beta)),
            _ when kind == own && !tuned && request.Points is null && beta == source.Beta => old!,
            Representation.Legendre => new Legendre<T>(beta, Degree()),
            Representation.Chebyshev => new Chebyshev<T>(beta, Degree()),
            _ => Spectral(blocks, kind, beta, request),
        };
        return (request.Sparse ?? (request.To is null && request.Grid is null && old is not null ? AxisOf(source) : null)) switch
        {
            Axis.Matsubara => basis.Frequencies,
            Axis.ImaginaryTime => basis.Times,
            _ => basis,
        };
    }

    private static Axis? AxisOf(IMesh mesh) =>
        mesh is IFrequencyMesh ? Axis.Matsubara
        : mesh is IAxis ? Axis.ImaginaryTime
        : null;

    /// <summary>By default the sizes of the library's own transforms. At another beta the mesh keeps its reach in energy.</summary>
    private static IImaginaryMesh<T> Dense<T>(IGf<IImaginaryMesh<T>> g, Representation kind, double beta, int? points)
        where T : struct, IStatistic
    {
        int Scaled(int count) => (int)Math.Ceiling(count * Math.Max(1, beta / g.Mesh.Beta));
        int frequencies = g.Mesh switch
        {
            Matsubara<T> mesh => mesh.Count,
            ThinnedMatsubara<T> mesh => Math.Min(mesh.Indices[^1] + 1, MostFilled),
            ICompactMesh<T> mesh => mesh.Basis.DenseFrequencies.Count,
            _ => Math.Max(1, (g.Mesh.Size - 1) / 6),
        };
        return kind == Representation.Matsubara
            ? new Matsubara<T>(beta, points ?? Scaled(frequencies), MeshInfo.Of(g.Mesh).PositiveOnly == true)
            : new ImaginaryTime<T>(beta, points ?? 1 + Scaled(g.Mesh is ImaginaryTime<T> ? g.Mesh.Size - 1 : 6 * frequencies));
    }

    /// <summary>With a limit on the size, epsilon rises until the basis keeps it.</summary>
    private static Basis<T> Spectral<T>(IGf<IImaginaryMesh<T>>[] blocks, Representation kind, double beta, ConversionRequest request)
        where T : struct, IStatistic
    {
        var old = MeshInfo.Of(blocks[0].Mesh);
        double omegaMax = request.OmegaMax ?? old.OmegaMax ?? blocks.Max(g => g.EstimateCutoff());
        for (
            double epsilon = request.Epsilon ?? Math.Clamp(old.Epsilon ?? DefaultEpsilon, 1e-15, DefaultEpsilon);
            ;
            epsilon = Math.Pow(10, Math.Floor(Math.Log10(epsilon) + 1.001))
        )
        {
            Basis<T> basis = kind == Representation.Ir ? new Ir<T>(beta, omegaMax, epsilon) : new Dlr<T>(beta, omegaMax, epsilon);
            if (basis.Size <= (request.Points ?? basis.Size))
                return basis;
            if (epsilon > 0.005)
                throw new Refusal(
                    $"{basis} still has {basis.Size} functions. Allow more than --points {request.Points}, or lower --omega-max."
                );
        }
    }
}
