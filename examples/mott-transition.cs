// The Mott transition on the Bethe lattice by DMFT with perturbation theory: between two values of U, a metal and an insulator coexist.
// Draws the quasiparticle weight into mott.svg in the folder given as the argument.
#:project ../src/IO/Gf.Typed.IO.csproj

using Gf.Typed.Embedding;
using Gf.Typed.IO;
using Gf.Typed.Lattices;

string folder = args is [var given] ? given : ".";
var bethe = DmftLattice.Of(ModelLattice.Bethe(halfBandwidth: 1));
double[] repulsions = [.. Enumerable.Range(0, 9).Select(i => 1.75 + 0.25 * i)];

// Each solution starts from the one before. Where a solution ends, the loop slows down.
double[] Weights(IEnumerable<double> sweep)
{
    DmftImpurity? last = null;
    return
    [
        .. sweep.Select(u =>
        {
            var method = new Dmft(beta: 100, orbital => orbital.Hubbard(u))
            {
                Solver = DmftSolver.Ipt,
                Mu = u / 2,
                Frequencies = 512,
            };
            method = method with { Iteration = method.Iteration with { MaxIterations = 400 } };
            method = last is null
                ? method
                : method with
                {
                    Start = [last.SelfEnergy.Map(sigma => Gf.Typed.SelfEnergy.Of(u / 2, sigma.Dynamic))],
                };
            last = method.Solve(bethe).ThrowIfFail().Impurities[0];
            return last.QuasiparticleWeight["up"][0];
        }),
    ];
}
(double[] rising, double[] falling) = (Weights(repulsions), [.. Weights(repulsions.Reverse()).Reverse()]);

string Phase(double z) => z > 0.01 ? "metal" : "insulator";
for (int i = 0; i < repulsions.Length; i++)
    Console.WriteLine($"U = {repulsions[i]:F2}: {Phase(rising[i])} from below, {Phase(falling[i])} from above");
new Plot("U / D", "Z", [new("U rising", [.. repulsions], [.. rising]), new("U falling", [.. repulsions], [.. falling])])
    .Save(Path.Combine(folder, "mott.svg"))
    .ThrowIfFail();
