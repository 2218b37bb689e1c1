using System.Diagnostics;
using System.Text.Json.Nodes;
using Gf.Typed;
using Gf.Typed.Benchmarks;
using Gf.Typed.Continuation;
using Gf.Typed.Lattices;
using Gf.Typed.Mpi;

// These have a size, which is multiplied by the argument.
var sized = new Dictionary<string, Func<int, JsonObject>>
{
    ["matrix-product"] = scale => ProductWorkloads.Run(scale, random => random.NextDouble() - 0.5),
    ["matrix-product-complex"] = scale =>
        ProductWorkloads.Run(scale, random => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5)),
    ["fourier"] = FourierWorkloads.Batch,
    ["fourier-matrix"] = FourierWorkloads.MatrixValued,
    ["pade-average"] = ContinuationWorkloads.PadeAverage,
    ["ir-basis"] = BasisWorkloads.IrBasis,
    ["dyson-k"] = LatticeWorkloads.DysonK,
    ["dyson-k-sigma"] = LatticeWorkloads.DysonKSigma,
    ["lattice-square"] = scale => ModelWorkloads.Lattice(ModelLattice.Square(1), 1_000_000, scale, new(0, -1.046684474224247)),
    ["lattice-sc"] = scale => ModelWorkloads.Lattice(ModelLattice.SimpleCubic(1), 100_000, scale, new(0, -1.0467013803853173)),
    ["cpa"] = ModelWorkloads.RealAxis,
    ["cpa-fixed-occupation"] = ModelWorkloads.FixedOccupation,
    ["beb"] = ModelWorkloads.Bonds,
    ["g0w0-benzene"] = GwWorkloads.OneShot,
    ["g0w0-exact-benzene"] = GwWorkloads.Exact,
    ["qsgw-diamond"] = GwWorkloads.Diamond,
    ["cthyb-one-band"] = ImpurityWorkloads.OneBand,
    ["cthyb-kanamori"] = ImpurityWorkloads.Kanamori,
};
var workloads = new Dictionary<string, Func<JsonObject>>(AtScale(1))
{
    ["maxent"] = () => ContinuationWorkloads.Cases(new MaxEnt()),
    ["auto"] = () => ContinuationWorkloads.Cases(new Auto()),
    ["som"] = SomWorkloads.Run,
    ["g0w0-benzene-threads"] = GwWorkloads.TwoThreads,
    ["read"] = () => FileWorkloads.Read("plain"),
    ["read-deflated"] = () => FileWorkloads.Read("deflated"),
    ["machine"] = Machine.Peaks,
};

if (MaterialWorkloads.HasArchives)
{
    workloads["dft-local-green"] = MaterialWorkloads.LocalGreen;
    workloads["dft-dos"] = MaterialWorkloads.DensityOfStates;
    workloads["dft-transport"] = MaterialWorkloads.Transport;
}

if (args is ["continuation"])
{
    ContinuationTable.Print();
    return 0;
}
Dictionary<string, Func<JsonObject>>? chosen = args switch
{
    ["summary", ..] => workloads,
    ["larger", ..] => AtScale(10),
    ["ranks", ..] => RankWorkloads.All.ToDictionary(one => one.Key, Func<JsonObject> (one) => () => RankWorkloads.Compare(one.Value)),
    _ => null,
};
if (chosen is null || !args[1..].All(chosen.ContainsKey))
{
    Console.Error.WriteLine(
        $"Usage: summary [WORKLOAD...] | larger [WORKLOAD...] | ranks [WORKLOAD...] | continuation\nWorkloads: {string.Join(", ", (chosen ?? workloads).Keys)}"
    );
    return 2;
}

return MpiJob.Run(
    () =>
    {
        var summary = new JsonObject();
        foreach (string name in args.Length > 1 ? args[1..] : [.. chosen.Keys])
            summary[name] = Threads.AtMost(1, chosen[name]);
        summary["peakBytes"] = Process.GetCurrentProcess().PeakWorkingSet64;
        Console.WriteLine(summary);
        return 0;
    },
    failure => (failure is InvalidDataException ? failure.Message : failure.ToString(), 1)
);

Dictionary<string, Func<JsonObject>> AtScale(int scale) =>
    sized.ToDictionary(one => one.Key, Func<JsonObject> (one) => () => one.Value(scale));
