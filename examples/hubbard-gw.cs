// Self-consistent GW for the square lattice with U on each site and V between neighbours, written out as its four equations.
// Each line changes the mesh or the statistics, and a wrong step would not compile. ScGw does the same for any number of orbitals.
#:project ../src/IO/Gf.Typed.IO.csproj

using Gf.Typed;
using Gf.Typed.Gw;
using Gf.Typed.Lattices;

const double U = 2,
    V = 0.4;
var zone = new BrillouinZone(BravaisLattice.Square, 16);
var basis = new Ir<Fermion>(beta: 5, omegaMax: 40, epsilon: 1e-10);
Gf<BrillouinZone> h = TightBinding.Neighbours(zone.Lattice, 1).On(zone),
    bare = TightBinding.Neighbours(zone.Lattice, -V).On(zone) + U;
var v = zone.Stack(q => basis.WithStatistic<Boson>().Frequencies.Tabulate(_ => bare[q]));

// At half filling the chemical potential is the Hartree term plus the exchange on the site, so both are left out.
Gf<Product<BrillouinZone, SparseMatsubara<Fermion>>> Step(Gf<Product<BrillouinZone, SparseMatsubara<Fermion>>> g)
{
    Gf<Product<PeriodicLattice, SparseTime<Fermion>>> inSpace = g.ToRealSpace().ToImaginaryTime();
    Gf<Product<BrillouinZone, SparseMatsubara<Boson>>> p = (2 * inSpace * inSpace.Reversed()).ToMatsubara().ToMomentum();
    Gf<Product<PeriodicLattice, SparseTime<Boson>>> w = (v * (1 - p * v).Inverse() - v).ToImaginaryTime().ToRealSpace();
    Gf<PeriodicLattice> exchange = -(bare - U).ToRealSpace() * zone.RealSpace.Tabulate(r => inSpace.AtFirst(r).Density());
    return (h + exchange.ToMomentum()).Green(SelfEnergy.Of(0, (-inSpace * w).ToMatsubara().ToMomentum()));
}

var solved = new FixedPoint().Solve(h.Green(basis.Frequencies), Step).ThrowIfFail();
Console.WriteLine($"n(k = 0) = {solved.State.AtFirst(0).Density().Scalar.Real:F5} after {solved.Iterations} iterations");

ScGwSolution built = new ScGw(Beta: 5).Solve(new ExtendedHubbard(h, bare, electrons: 1)).ThrowIfFail();
Console.WriteLine($"n(k = 0) = {built.Densities[0].Scalar.Real:F5} by ScGw, with mu = {built.Mu:F4} and the energy {built.Energy:F5}");
