// The double occupancy of an impurity for several U, on as many ranks as a launcher starts: with more ranks than values, each gets several for its chains.
// Draws it into scan.svg in the folder given as the argument.
#:project ../src/Package/Gf.Typed.csproj

using System.Numerics;
using Gf.Typed;
using Gf.Typed.Impurity;
using Gf.Typed.IO;
using Gf.Typed.Lattices;
using Gf.Typed.Mpi;
using static Gf.Typed.Impurity.FermionOperator;

return MpiJob.Run(() =>
{
    var delta = new Matsubara<Fermion>(beta: 10, count: 256).Sample(ModelLattice.Bethe(halfBandwidth: 1).Hybridization);
    var site = SpinOrbitals.BySpin(1);
    Estimate<Complex> DoubleOccupancy(double u)
    {
        var levels = Blocks.Of(("up", Matrix.Diagonal(-u / 2)), ("down", Matrix.Diagonal(-u / 2)));
        var solution = ImpurityProblem
            .FromHybridization(levels.Map(_ => delta), levels, site.Hubbard(u))
            .Bind(new CtHyb { Cycles = 20_000 }.Solve);
        return solution.ThrowIfFail().Average(N(site.Up[0]) * N(site.Down[0]));
    }

    double[] repulsions = [0, 1, 2, 3, 4];
    var found = Ranks.Map(repulsions, DoubleOccupancy);
    for (int i = 0; i < repulsions.Length; i++)
        Console.WriteLine($"U = {repulsions[i]}: {found[i].Value.Real:F4} +- {found[i].Error.Real:F4}");
    new Plot(
        "U / D",
        "double occupancy",
        [new("CT-HYB", [.. repulsions], [.. found.Select(d => d.Value.Real)], [.. found.Select(d => d.Error.Real)])]
    )
        .Save(Path.Combine(args is [var folder] ? folder : ".", "scan.svg"))
        .ThrowIfFail();
});
