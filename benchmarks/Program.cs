using System.Text.Json.Nodes;
using Gf.Typed;
using Gf.Typed.Benchmarks;
using Gf.Typed.Continuation;
using Gf.Typed.Lattices;

var workloads = new Dictionary<string, Func<JsonObject>>
{
    ["matrix-product"] = () => ProductWorkloads.Run(random => random.NextDouble() - 0.5),
    ["matrix-product-complex"] = () => ProductWorkloads.Run(random => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5)),
    ["fourier"] = FourierWorkloads.Batch,
    ["fourier-matrix"] = FourierWorkloads.MatrixValued,
    ["pade-average"] = ContinuationWorkloads.PadeAverage,
    ["maxent"] = () => ContinuationWorkloads.Cases(new MaxEnt()),
    ["auto"] = () => ContinuationWorkloads.Cases(new Auto()),
    ["som"] = SomWorkloads.Run,
    ["ir-basis"] = BasisWorkloads.IrBasis,
    ["dyson-k"] = LatticeWorkloads.DysonK,
    ["dyson-k-sigma"] = LatticeWorkloads.DysonKSigma,
    ["dyson-k-scaling"] = LatticeWorkloads.Scaling,
    ["lattice-square"] = () => ModelWorkloads.Lattice(ModelLattice.Square(1), 1_000_000, new(0, -1.046684474224247)),
    ["lattice-sc"] = () => ModelWorkloads.Lattice(ModelLattice.SimpleCubic(1), 100_000, new(0, -1.0467013803853173)),
    ["cpa"] = ModelWorkloads.RealAxis,
    ["cpa-fixed-occupation"] = ModelWorkloads.FixedOccupation,
    ["beb"] = ModelWorkloads.Bonds,
    ["g0w0-benzene"] = GwWorkloads.OneShot,
    ["g0w0-benzene-threads"] = GwWorkloads.TwoThreads,
    ["g0w0-exact-benzene"] = GwWorkloads.Exact,
    ["qsgw-diamond"] = GwWorkloads.Diamond,
    ["cthyb-one-band"] = ImpurityWorkloads.OneBand,
    ["cthyb-kanamori"] = ImpurityWorkloads.Kanamori,
    ["read"] = () => FileWorkloads.Read("plain"),
    ["read-deflated"] = () => FileWorkloads.Read("deflated"),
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
if (args is not ["summary", .. var names] || !names.All(workloads.ContainsKey))
{
    Console.Error.WriteLine($"Usage: summary [WORKLOAD...] | continuation\nWorkloads: {string.Join(", ", workloads.Keys)}");
    return 2;
}

try
{
    var summary = new JsonObject();
    foreach (string name in names.Length > 0 ? names : [.. workloads.Keys])
        summary[name] = Threads.AtMost(1, workloads[name]);
    Console.WriteLine(summary);
    return 0;
}
catch (InvalidDataException wrong)
{
    Console.Error.WriteLine(wrong.Message);
    return 1;
}
