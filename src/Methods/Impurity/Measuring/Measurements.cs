using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>All that one chain measures, gathered into batches.</summary>
internal sealed class Measurements<T>(Diagrams diagrams, Layout layout, CellTransforms transforms, MarkovChain<T> chain)
    where T : unmanaged, INumberBase<T>
{
    private readonly GreenSums<T> green = new(diagrams, layout, transforms);
    private readonly TwoParticleSums? twoParticle = diagrams.Options.TwoParticle is { } options ? new(diagrams.Problem, options) : null;
    private readonly double[] probes = new double[layout.TwoParticleProbe + 1];
    private readonly Tally probesByCycle = new(layout.TwoParticleProbe + 1);
    private readonly int[] blockOf =
    [
        .. diagrams.Groups.Members.Select(members => diagrams.Problem.Levels.Names.IndexOf(diagrams.Problem.Flavours[members[0]].Block)),
    ];

    /// <summary>For each block and then for all, the weight of each number of lines.</summary>
    private readonly double[][] orders = [.. Enumerable.Range(0, diagrams.Problem.Levels.Names.Length + 1).Select(_ => new double[256])];
    private readonly Complex[] atZero = new Complex[diagrams.UsesNorm ? diagrams.Atom.Starts[^1] : 0];
    private Complex[] row = new Complex[layout.Length],
        energies = new Complex[256];

    public List<Complex[]> Batches { get; } = [];

    public ImmutableSortedDictionary<string, double[]> Sums =>
        orders
            .Select((weights, block) => (Name: SumNames.Orders(block), Sums: weights))
            .Concat([(SumNames.Probes, probesByCycle.Sums), (SumNames.Times, green.Times.Sums), .. twoParticle?.Sums ?? []])
            .ToImmutableSortedDictionary(one => one.Item1, one => one.Item2, StringComparer.Ordinal);

    /// <summary>Measures the snapshot that the chain has just taken.</summary>
    [MethodImpl(Simd.Hot)]
    public void Add()
    {
        (Worldline line, Snapshot<T> snapshot) = (chain.Line, chain.Snapshot);
        if (line.Count >= energies.Length)
            energies = new Complex[2 * line.Count];
        Complex weight = Scalar.Widened(snapshot.Weight),
            trace = chain.Local.Measure(weight, energies, row.AsSpan(layout.Density), atZero);
        (double norm, double modulus) = ((weight * trace).Real, (weight * trace).Magnitude);

        Array.Clear(probes);
        (probes[Layout.ModulusProbe], probes[Layout.OrderProbe]) = (modulus, norm * (line.Count / 2));
        AddFillings(norm, probes.AsSpan(layout.FillingProbes));
        green.Add(snapshot, trace, energies, probes.AsSpan(layout.GreenProbes));
        for (int pair = 0; pair < layout.Correlations.Length; pair++)
        {
            Span<Complex> sums = row.AsSpan(layout.Correlations[pair]);
            Complex before = sums[sums.Length / 2];
            chain.Local.Correlate(pair, weight, sums);
            probes.AsSpan(layout.CorrelationProbes)[pair] = (sums[sums.Length / 2] - before).Real;
        }
        probes[layout.TwoParticleProbe] = twoParticle?.Add(snapshot.Groups, weight * trace) ?? 0;
        AddOrders(modulus);

        probesByCycle.Add(norm, probes);
        Span<Complex> sumsOfProbes = row.AsSpan(layout.Probes);
        for (int p = 0; p < probes.Length; p++)
            sumsOfProbes[p] += probes[p];
        (row[Layout.NormAt], row[Layout.CyclesAt]) = (row[Layout.NormAt] + norm, row[Layout.CyclesAt] + 1);
    }

    public void CloseBatch()
    {
        green.Close(row, row[Layout.NormAt].Real);
        twoParticle?.Close(row[Layout.NormAt].Real);
        for (int s = 0; !diagrams.UsesSegments && s < diagrams.Atom.Sectors.Length; s++)
            ToFockStates(s);
        Array.Clear(atZero);
        Batches.Add(row);
        row = new Complex[layout.Length];
    }

    /// <summary>
    /// There the density matrix does not depend on how an eigensolver turned degenerate states. The norm covers its off-diagonal elements at
    /// tau = 0 only, while any diagram that adds to the diagonal has a trace.
    /// </summary>
    private void ToFockStates(int s)
    {
        Sector sector = diagrams.Atom.Sectors[s];
        Range place = diagrams.Atom.Starts[s]..diagrams.Atom.Starts[s + 1];
        Matrix Turned(ReadOnlySpan<Complex> rho) =>
            (sector.Vectors * new Matrix([.. rho], sector.Size, sector.Size) * sector.Vectors.Adjoint()).HermitianPart();
        Span<Complex> own = row.AsSpan(layout.Density)[place];
        Matrix mean = Turned(own),
            rest = diagrams.UsesNorm ? Turned(atZero.AsSpan(place)) : mean;
        Matrix.Create(sector.Size, sector.Size, (a, b) => a == b ? mean[a, a] : rest[a, b]).Data.CopyTo(own);
    }

    [MethodImpl(Simd.Hot)]
    private void AddFillings(double norm, Span<double> fillings)
    {
        Worldline line = chain.Line;
        long reached = 0;
        for (int i = 0; i <= line.Count; i++)
        {
            long end = i < line.Count ? line.Vertices[i].Time : Vertex.Period;
            ReadOnlySpan<double> filling = diagrams.Filling.AsSpan(line.SectorBefore(i) * fillings.Length, fillings.Length);
            (double share, reached) = (norm * (end - reached) / Vertex.Period, end);
            for (int a = 0; a < fillings.Length; a++)
                fillings[a] += share * filling[a];
        }
    }

    [MethodImpl(Simd.Hot)]
    private void AddOrders(double weight)
    {
        Span<int> counts = stackalloc int[orders.Length];
        for (int g = 0; g < blockOf.Length; g++)
            counts[blockOf[g]] += chain.Snapshot.Groups[g].Count;
        counts[^1] = chain.Line.Count / 2;
        for (int b = 0; b < orders.Length; b++)
        {
            if (counts[b] >= orders[b].Length)
                Array.Resize(ref orders[b], 2 * counts[b]);
            orders[b][counts[b]] += weight;
        }
    }
}
