// A binary alloy on the simple cubic lattice, of which one species interacts: CPA with the Hubbard-I self-energy, at a fixed
// filling. Draws the spectra into alloy.svg in the folder given as the argument.
#:project ../src/IO/Gf.Typed.IO.csproj

using Gf.Typed;
using Gf.Typed.Disorder;
using Gf.Typed.IO;
using Gf.Typed.Lattices;

const double U = 2.5,
    Filling = 0.4;
string folder = args is [var given] ? given : ".";

var alloy = new Alloy(ModelLattice.SimpleCubic(halfBandwidth: 1), new Species(0.6, energy: 0), new Species(0.4, energy: -1));
var mesh = new Matsubara<Fermion>(beta: 20, count: 256);

SelfEnergy<TMesh>[] Interactions<TMesh>(TMesh frequencies, double n, double mu, double eta = 0)
    where TMesh : IFrequencyMesh =>
    [.. new[] { 0, U }.Select(u => Hubbard.AtomSelfEnergy(u, n).Shifted(-1 - mu).AsSelfEnergy(frequencies, eta))];

// The self-energy depends on the occupation of the interacting atoms, and that on the self-energy.
(double n, double mu, double total) = (0.5, 0, 0);
for (double change = 1; change > 1e-7;)
{
    var solved = Cpa.AtOccupation(Interactions(mesh, n, mu), alloy, Filling).ThrowIfFail();
    double next = solved.Components[1].Density().Scalar.Real;
    (change, n, mu, total) = (
        Math.Abs(next - n) + Math.Abs(solved.Mu - mu),
        (n + next) / 2,
        solved.Mu,
        solved.Average.Density().Scalar.Real
    );
}

var drawn =
    from real in Cpa.Solve(Interactions(new RealFrequency(-2.5, 3, 1101), n, mu, eta: 1e-4), alloy, mu, eta: 1e-4)
    let spectra = Blocks.Of(("average", real.Average), ("free", 0.6 * real.Components[0]), ("interacting", 0.4 * real.Components[1]))
    from saved in Plot.Of(spectra.Map(g => g.ToSpectrum())).Save(Path.Combine(folder, "alloy.svg"))
    select saved;

Console.WriteLine(drawn.Match(_ => $"occupation {total:F6}, {n:F4} on the interacting atoms, mu {mu:F4}", error => error.Message));
return drawn.IsSucc ? 0 : 1;
