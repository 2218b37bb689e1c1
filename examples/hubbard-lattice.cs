// The Hubbard model on the square lattice in self-consistent second-order perturbation theory, on the sparse points of
// the IR. The self-energy is a product in real space and imaginary time, and Dyson's equation holds in momentum and
// frequency. Writes bands.svg, dos.svg and occupation.svg into the folder given as the argument.
#:project ../src/IO/Gf.Typed.IO.csproj

using Gf.Typed;
using Gf.Typed.IO;
using Gf.Typed.Lattices;

const double U = 3;
string folder = args is [var given] ? given : ".";

var model = TightBinding.Neighbours(BravaisLattice.Square, 1);
var h = model.On(new BrillouinZone(model.Lattice, 32));
var basis = new Ir<Fermion>(beta: 10, omegaMax: 40, epsilon: 1e-10);

// At half filling the chemical potential cancels the Hartree term.
var g = h.Green(basis.Frequencies);
for (double change = 1; change > 1e-8;)
{
    Gf<Product<PeriodicLattice, SparseTime<Fermion>>> inSpace = g.ToRealSpace().ToImaginaryTime();
    Gf<Product<PeriodicLattice, SparseTime<Boson>>> bubble = inSpace * inSpace.Reversed();
    var next = h.Green(SelfEnergy.Of(0, (-U * U * bubble * inSpace).ToMatsubara().ToMomentum()));
    (change, g) = ((next - g).MaxNorm(), 0.5 * (g + next));
}

var path = new KPath(model.Lattice, "G X M G", count: 300);
var onPath = g.InterpolatedBySelfEnergy(path);
var occupation = path.Tabulate(k => onPath.AtFirst(k).Density());
Console.WriteLine($"occupation {g.Local().Density().Scalar.Real:F6}, at the zone centre {occupation[0].Scalar.Real:F4}");

var drawn =
    from bands in Plot.Of(model.On(path).Bands()).Save(Path.Combine(folder, "bands.svg"))
    from states in Plot.Of(h.DensityOfStates()).Save(Path.Combine(folder, "dos.svg"))
    from filled in (Plot.Of(occupation) with { YLabel = "n(k)" }).Save(Path.Combine(folder, "occupation.svg"))
    select filled;
drawn.IfFail(error => Console.Error.WriteLine(error.Message));
return drawn.IsSucc ? 0 : 1;
