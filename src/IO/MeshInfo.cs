namespace Gf.Typed.IO;

/// <summary>One axis of a stored function as the file describes it. This also covers meshes that cannot be read as a type.</summary>
/// <param name="Kind">
/// <c>matsubara</c>, <c>imaginary-time</c>, <c>real-frequency</c>, <c>real-time</c>, <c>brillouin-zone</c>,
/// <c>lattice</c>, <c>k-path</c>; <c>legendre</c>, <c>chebyshev</c>, <c>ir</c> or <c>dlr</c>, for sparse points followed by
/// <c>-matsubara</c> or <c>-imaginary-time</c>; or the file's own tag.
/// </param>
/// <param name="Size">The number of stored points.</param>
public sealed record MeshInfo(string Kind, int Size)
{
    internal const string MatsubaraKind = "matsubara",
        ImaginaryTimeKind = "imaginary-time",
        RealFrequencyKind = "real-frequency",
        RealTimeKind = "real-time",
        ZoneKind = "brillouin-zone",
        LatticeKind = "lattice",
        PathKind = "k-path";

    /// <summary>The inverse temperature, on the imaginary axis.</summary>
    public double? Beta { get; init; }

    /// <summary>The statistics, on the imaginary axis.</summary>
    public Statistic? Statistic { get; init; }

    /// <summary>For the IR and the DLR, the cut-off.</summary>
    public double? OmegaMax { get; init; }

    /// <summary>For the IR and the DLR, the accuracy.</summary>
    public double? Epsilon { get; init; }

    /// <summary>For Matsubara frequencies, whether only n >= 0 is stored.</summary>
    public bool? PositiveOnly { get; init; }

    /// <summary>
    /// For times and real frequencies, whether they are evenly spaced with both ends. False for thinned Matsubara frequencies.
    /// </summary>
    public bool? Uniform { get; init; }

    /// <summary>For imaginary times, whether they are the centres of equal bins, as in early TRIQS.</summary>
    public bool HalfBins { get; init; }

    /// <summary>For a lattice or a Brillouin zone, the number of points along each direction.</summary>
    public (int A, int B, int C)? Dims { get; init; }

    /// <summary>The first point, on the real axis.</summary>
    public double? Min { get; init; }

    /// <summary>The last point, on the real axis.</summary>
    public double? Max { get; init; }

    /// <summary>The description of a mesh.</summary>
    public static MeshInfo Of(IMesh mesh)
    {
        IBasis? basis = StoredBasis.BasisOf(mesh);
        string kind = KindOf((basis ?? mesh).GetType()) ?? mesh.GetType().Name;
        var info = new MeshInfo(
            basis is null || mesh is IBasis ? kind : $"{kind}-{(mesh is IFrequencyMesh ? MatsubaraKind : ImaginaryTimeKind)}",
            mesh.Size
        )
        {
            OmegaMax = (basis as ISpectralBasis)?.OmegaMax,
            Epsilon = (basis as ISpectralBasis)?.Epsilon,
            Beta = (mesh as IThermalMesh)?.Beta,
            Statistic = (mesh as IThermalMesh)?.Statistic,
        };
        return mesh switch
        {
            Matsubara<Fermion> m => info with { PositiveOnly = m.PositiveOnly },
            Matsubara<Boson> m => info with { PositiveOnly = m.PositiveOnly },
            ThinnedMatsubara<Fermion> m => info with { PositiveOnly = m.PositiveOnly, Uniform = false },
            ThinnedMatsubara<Boson> m => info with { PositiveOnly = m.PositiveOnly, Uniform = false },
            ImaginaryTime<Fermion> m => info with { Uniform = m.IsUniform },
            ImaginaryTime<Boson> m => info with { Uniform = m.IsUniform },
            RealFrequency m => info with { Uniform = m.IsUniform, Min = m.Min, Max = m.Max },
            RealTime m => info with { Uniform = true, Min = m.Min, Max = m.Max },
            BrillouinZone { Counts: var (a, b, c) } => info with { Dims = (a, b, c) },
            PeriodicLattice { Counts: var (a, b, c) } => info with { Dims = (a, b, c) },
            _ => info,
        };
    }

    /// <summary>The description in a few words.</summary>
    public override string ToString() =>
        string.Join(
            ", ",
            new[]
            {
                Kind,
                Statistic?.ToString().ToLowerInvariant(),
                Beta is null ? null : Invariant($"beta {Beta}"),
                OmegaMax is null ? null : Invariant($"cut-off {OmegaMax}, epsilon {Epsilon}"),
                Invariant($"{Size} {(StoredBasis.Family(Kind) == Kind ? "coefficients" : "points")}"),
                Min is null ? null : Invariant($"{Min} to {Max}"),
                PositiveOnly == true ? "positive only" : null,
                HalfBins ? "bin centres"
                : Uniform == false ? (Kind == MatsubaraKind ? "thinned" : "not uniform")
                : null,
            }.OfType<string>()
        );

    internal static string? KindOf(Type mesh) =>
        (mesh.IsGenericType ? mesh.GetGenericTypeDefinition() : mesh) switch
        {
            var type when type == typeof(Matsubara<>) || type == typeof(ThinnedMatsubara<>) => MatsubaraKind,
            var type when type == typeof(ImaginaryTime<>) => ImaginaryTimeKind,
            var type when type == typeof(RealFrequency) => RealFrequencyKind,
            var type when type == typeof(RealTime) => RealTimeKind,
            var type when type == typeof(Legendre<>) => StoredBasis.Legendre,
            var type when type == typeof(Chebyshev<>) => StoredBasis.Chebyshev,
            var type when type == typeof(Ir<>) => StoredBasis.Ir,
            var type when type == typeof(Dlr<>) => StoredBasis.Dlr,
            var type when type == typeof(BrillouinZone) => ZoneKind,
            var type when type == typeof(PeriodicLattice) => LatticeKind,
            var type when type == typeof(KPath) => PathKind,
            _ => null,
        };

    /// <summary>The mesh of frequencies or times so described, or that of the listed points if it is not uniform.</summary>
    internal IMesh Mesh(double[]? points)
    {
        IMesh Thermal<TStatistic>()
            where TStatistic : struct, IStatistic =>
            Kind == MatsubaraKind
                ? new Matsubara<TStatistic>(Beta!.Value, PositiveOnly == true ? Size : (Size + 1) / 2, PositiveOnly == true)
            : points is null ? new ImaginaryTime<TStatistic>(Beta!.Value, Size)
            : ImaginaryTime<TStatistic>.Of(Beta!.Value, points);

        IMesh mesh = Untyped.Checked(() =>
            Kind switch
            {
                MatsubaraKind or ImaginaryTimeKind => Statistic == Typed.Statistic.Boson ? Thermal<Boson>() : Thermal<Fermion>(),
                RealFrequencyKind => points is null ? new RealFrequency(Min!.Value, Max!.Value, Size) : RealFrequency.Of(points),
                RealTimeKind when points is null => new RealTime(Min!.Value, Max!.Value, Size),
                _ => throw new FileProblem($"functions on this mesh ({this}) cannot be read."),
            }
        );
        return mesh.Size == Size
            ? mesh
            : throw new FileProblem($"a full {Statistic?.ToString().ToLowerInvariant()} Matsubara mesh cannot have {Size} points.");
    }
}
