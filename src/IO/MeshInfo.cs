namespace Gf.Typed.IO;

/// <summary>One axis of a stored function as the file describes it. This also covers meshes that cannot be read as a type.</summary>
/// <param name="Kind">
/// <c>matsubara</c>, <c>imaginary-time</c>, <c>real-frequency</c>, <c>real-time</c>, <c>legendre</c>, <c>dlr</c>,
/// <c>brillouin-zone</c>, <c>lattice</c>, or the file's own tag.
/// </param>
/// <param name="Size">The number of stored points.</param>
public sealed record MeshInfo(string Kind, int Size)
{
    internal const string MatsubaraKind = "matsubara",
        ImaginaryTimeKind = "imaginary-time",
        RealFrequencyKind = "real-frequency",
        RealTimeKind = "real-time";

    /// <summary>The inverse temperature, on the imaginary axis.</summary>
    public double? Beta { get; init; }

    /// <summary>The statistics, on the imaginary axis.</summary>
    public Statistic? Statistic { get; init; }

    /// <summary>For Matsubara frequencies, whether only n >= 0 is stored.</summary>
    public bool? PositiveOnly { get; init; }

    /// <summary>For times and real frequencies, whether they are evenly spaced with both ends.</summary>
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
        var info = new MeshInfo(KindOf(mesh.GetType()) ?? mesh.GetType().Name, mesh.Size)
        {
            Beta = (mesh as IThermalMesh)?.Beta,
            Statistic = (mesh as IThermalMesh)?.Statistic,
        };
        return mesh switch
        {
            Matsubara<Fermion> m => info with { PositiveOnly = m.PositiveOnly },
            Matsubara<Boson> m => info with { PositiveOnly = m.PositiveOnly },
            ImaginaryTime<Fermion> m => info with { Uniform = m.IsUniform },
            ImaginaryTime<Boson> m => info with { Uniform = m.IsUniform },
            RealFrequency m => info with { Uniform = m.IsUniform, Min = m.Min, Max = m.Max },
            RealTime m => info with { Uniform = true, Min = m.Min, Max = m.Max },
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
                Invariant($"{Size} points"),
                Min is null ? null : Invariant($"{Min} to {Max}"),
                PositiveOnly == true ? "positive only" : null,
                HalfBins ? "bin centres"
                : Uniform == false ? "not uniform"
                : null,
            }.OfType<string>()
        );

    internal static string? KindOf(Type mesh) =>
        (mesh.IsGenericType ? mesh.GetGenericTypeDefinition() : mesh) switch
        {
            var type when type == typeof(Matsubara<>) => MatsubaraKind,
            var type when type == typeof(ImaginaryTime<>) => ImaginaryTimeKind,
            var type when type == typeof(RealFrequency) => RealFrequencyKind,
            var type when type == typeof(RealTime) => RealTimeKind,
            _ => null,
        };

    /// <summary>The function on the mesh so described, or on the listed points if it is not uniform. The array is taken over.</summary>
    internal IGf Function(double[]? points, int rows, int columns, Complex[] values)
    {
        Gf<TMesh> On<TMesh>(TMesh mesh)
            where TMesh : IMesh =>
            mesh.Size == Size
                ? new(mesh, rows, columns, values)
                : throw new FileProblem($"a full {Statistic?.ToString().ToLowerInvariant()} Matsubara mesh cannot have {Size} points.");
        IGf Thermal<TStatistic>()
            where TStatistic : struct, IStatistic =>
            Kind == MatsubaraKind
                ? On(new Matsubara<TStatistic>(Beta!.Value, PositiveOnly == true ? Size : (Size + 1) / 2, PositiveOnly == true))
                : On(points is null ? new ImaginaryTime<TStatistic>(Beta!.Value, Size) : ImaginaryTime<TStatistic>.Of(Beta!.Value, points));

        try
        {
            return Kind switch
            {
                MatsubaraKind or ImaginaryTimeKind => Statistic == Typed.Statistic.Boson ? Thermal<Boson>() : Thermal<Fermion>(),
                RealFrequencyKind => On(points is null ? new RealFrequency(Min!.Value, Max!.Value, Size) : RealFrequency.Of(points)),
                RealTimeKind when points is null => On(new RealTime(Min!.Value, Max!.Value, Size)),
                _ => throw new FileProblem(
                    $"functions on this mesh ({this}) cannot be read. Matsubara, imaginary-time, real-frequency and uniform real-time meshes can."
                ),
            };
        }
        catch (Exception bad) when (bad is ArgumentException or NotFiniteNumberException)
        {
            throw new FileProblem(bad.Message);
        }
    }
}
