// Two orbitals with Hund's coupling on a semicircular bath: the self-energy, and the spin correlation that shows a moment forming.
// Saves the run as hund.h5 and draws hund.svg in the folder given as the argument.
#:project ../src/IO/Gf.Typed.IO.csproj

using Gf.Typed;
using Gf.Typed.Impurity;
using Gf.Typed.IO;
using Gf.Typed.Lattices;

const double U = 3,
    J = 0.5;
string folder = args is [var given] ? given : ".";

var orbitals = SpinOrbitals.BySpin(2);
Gf<Matsubara<Fermion>> delta = new Matsubara<Fermion>(beta: 20, count: 500).Sample(z =>
    ModelLattice.Bethe(2).Hybridization(z) * Matrix.Identity(2)
);
Blocks<Gf<Matsubara<Fermion>>> bath = Blocks.Of(("up", delta), ("down", delta));
Blocks<Matrix> halfFilled = bath.Map(_ => (2.5 * J - 1.5 * U) * Matrix.Identity(2));

var solver = new CtHyb
{
    Cycles = 10_000,
    Correlations = [(orbitals.Sz, orbitals.Sz)],
    TailFit = new(),
};
var run =
    from problem in ImpurityProblem.FromHybridization(bath, halfFilled, orbitals.Kanamori(U, J))
    from solved in solver.Solve(problem)
    from saved in ImpurityArchive.Write(Path.Combine(folder, "hund.h5"), solved, replace: true)
    let spin = solved.Correlations[0]
    from drawn in Plot.Of([new StoredFunction(spin.Value, "/SzSz") { Errors = spin.Error }]).Save(Path.Combine(folder, "hund.svg"))
    select solved;
CtHybSolution solution = run.ThrowIfFail();

var electrons = solution.Average(orbitals.Number);
Console.WriteLine($"{electrons.Value.Real:F1} electrons, to within {electrons.Error.Real:F4}");
Console.WriteLine($"Sigma(iw_0) = {solution.SelfEnergy.Value["up"].Total().AtIndex(0)[0, 0]:F3}");
foreach (Check check in solution.Checks)
    Console.WriteLine(check);
