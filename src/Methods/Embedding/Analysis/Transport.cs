using LanguageExt;

namespace Gf.Typed.Embedding;

/// <summary>Kubo's formula without vertex corrections: Gamma_ab(w, W) = sum_k tr[v_a A(k, w + W) v_b A(k, w)] / V, summed over the spins.</summary>
public sealed record Transport
{
    private const int FewParts = 16,
        MostParts = 256,
        UsualPart = 64;

    /// <summary>Pairs of x, y and z.</summary>
    public ImmutableArray<string> Directions
    {
        get;
        init =>
            field =
                !value.IsEmpty && value.All(pair => pair is ['x' or 'y' or 'z', 'x' or 'y' or 'z'])
                    ? [.. value.Distinct()]
                    : throw new ArgumentException(
                        $"A direction is two of x, y and z, as xx or xy, unlike '{string.Join(",", value)}'.",
                        nameof(Directions)
                    );
    } = ["xx"];

    /// <summary>The photon energies W, each of which is moved to the nearest multiple of the step of the mesh.</summary>
    public ImmutableArray<double> Frequencies
    {
        get;
        init =>
            field = !value.IsEmpty
                ? [.. value.Select(energy => Require.NonNegative(energy, "A photon energy"))]
                : throw new ArgumentException("There must be a photon energy.", nameof(Frequencies));
    } = [0];

    /// <summary>The frequencies around the Fermi level that count, to which each side adds the photon energy. It should hold twelve times T on each side.</summary>
    public (double Min, double Max) Window
    {
        get;
        init =>
            field = value is ( < 0, > 0)
                ? value
                : throw new ArgumentException(Invariant($"The window must hold the Fermi level 0, unlike {value}."), nameof(Window));
    } = (-0.5, 0.5);

    /// <summary>The distribution of a lattice whose mesh holds the window and the photon energies. An uneven mesh is first made even.</summary>
    public Fin<TransportDistribution> Solve(CorrelatedBands<RealFrequency> lattice) =>
        lattice.Bands.Zone[0][0].Velocities is null || lattice.Bands.CellVolume is null
            ? new Failure(Cause.UnsuitableData, "The bands have no velocities, which an archive holds in dft_transp_input, or no cell.")
            : lattice.Unbroadened() ?? Even(lattice).Within(Window.Min - Frequencies.Max(), Window.Max + Frequencies.Max()).Bind(Summed);

    private static CorrelatedBands<RealFrequency> Even(CorrelatedBands<RealFrequency> lattice)
    {
        RealFrequency mesh = lattice.Mesh;
        double step = Enumerable.Range(1, mesh.Size - 1).Min(i => mesh[i] - mesh[i - 1]);
        var even = new RealFrequency(mesh.Min, mesh.Max, 1 + (int)Math.Min(Math.Round((mesh.Max - mesh.Min) / step), 20 * mesh.Size));
        return mesh.IsUniform ? lattice : lattice.Moved(even, g => g.On(even));
    }

    private Fin<TransportDistribution> Summed(CorrelatedBands<RealFrequency> lattice)
    {
        (RealFrequency mesh, ProjectedBands bands) = (lattice.Mesh, lattice.Bands);
        double step = (mesh.Max - mesh.Min) / (mesh.Size - 1);
        (int Shift, int First, int Count)[] ranges =
        [
            .. from energy in Frequencies
            let shift = Math.Min((int)Math.Round(energy / step), mesh.Size - 1)
            let inside = Enumerable
                .Range(0, mesh.Size - shift)
                .Where(w =>
                    mesh[w] >= Window.Min - shift * step - BandSpectra.Rounding
                    && mesh[w] <= Window.Max + shift * step + BandSpectra.Rounding
                )
                .ToArray()
            select (shift, inside.FirstOrDefault(), inside.Length),
        ];

        // The rotations of the crystal act on the finished tensor, so only the components that they mix in are needed.
        double Share(string direction, (int A, int B) pair) =>
            bands.Rotations.Average(r => (r[direction[0] - 'x', pair.A] * r[direction[1] - 'x', pair.B]).Real);
        (int A, int B)[] pairs =
        [
            .. Enumerable
                .Range(0, 9)
                .Select(e => (e / 3, e % 3))
                .Where(pair => Directions.Any(direction => Math.Abs(Share(direction, pair)) > 1e-12)),
        ];
        Dense<double> Part(ProjectedResolvents kernel, BandPoint[] points)
        {
            var bubble = new CurrentBubble(kernel, pairs, ranges, points.Max(point => point.H.Rows));
            foreach (BandPoint point in points)
                bubble.Add(point);
            return bubble.Sums;
        }
        int parts = Math.Clamp(bands.PointCount / UsualPart, FewParts, MostParts);
        Blocks<Dense<double>> tensors = lattice.BySpin(1, (channel, kernel) =>
            Ranks
                .Map([.. bands.Zone[channel].Chunk((bands.PointCount + parts - 1) / parts)], points => Part(kernel, points))
                .Aggregate((a, b) => a.Add(1, b))
        );
        if (tensors.Values.Any(tensor => Vectors.IndexOfNonFinite<double>(tensor.Data) >= 0))
            return new Failure(Cause.UnsuitableData, "G is singular for some k on the real axis. Give it a broadening.");

        ImmutableArray<double> Row(string direction, int q)
        {
            double[] row = new double[mesh.Size];
            foreach (Dense<double> tensor in tensors.Values)
                for (int p = 0; p < pairs.Length; p++)
                    Vectors.AddScaled<double>(Share(direction, pairs[p]) / bands.CellVolume!.Value, tensor.Row(p * ranges.Length + q), row);
            return [.. row];
        }
        return new TransportDistribution(
            mesh,
            [.. ranges.Select(range => range.Shift * step)],
            Blocks.Of(Directions.Select(direction => (direction, ranges.Select((_, q) => Row(direction, q)).ToImmutableArray())))
        );
    }
}
