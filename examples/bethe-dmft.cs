// The half-filled Hubbard model on the Bethe lattice, by DMFT with second-order perturbation theory as the solver.
// The result gets noise, as from Monte Carlo, and is continued again. Writes noisy_g_iw.dat and spectrum.svg into the
// folder given as the argument.
#:project ../src/IO/Gf.Typed.IO.csproj

using System.Numerics;
using Gf.Typed;
using Gf.Typed.Continuation;
using Gf.Typed.IO;
using MathNet.Numerics.Distributions;

const double Beta = 30,
    U = 2.2,
    Hopping = 0.5,
    Sigma = 1e-4;
string folder = args is [var given] ? given : ".";

var mesh = new Matsubara<Fermion>(Beta, count: 1024);
var free = mesh.Resolvent(Matrix.Diagonal(0));
var g = free;
for (double change = 1; change > 1e-10;)
{
    // The lattice acts on the impurity as the hybridisation t^2 G. The chemical potential cancels the Hartree term.
    var weiss = free.Dressed(SelfEnergy.Of(0, Hopping * Hopping * g));
    var weissTau = weiss.ToImaginaryTime();
    Gf<ImaginaryTime<Boson>> bubble = weissTau * weissTau.Reversed();
    var next = weiss.Dressed(SelfEnergy.Of(0, (-U * U * bubble * weissTau).ToMatsubara()));
    (change, g) = ((next - g).MaxNorm(), 0.5 * (g + next));
}

var measuredMesh = new Matsubara<Fermion>(Beta, count: 200, positiveOnly: true);
var noise = new Normal(0, Sigma, new Random(1));
var measured = g.On(measuredMesh) + measuredMesh.Tabulate(_ => new Complex(noise.Sample(), noise.Sample()));
var errorBars = measuredMesh.Tabulate(_ => new Complex(Sigma, Sigma));

var result =
    from saved in GfFile.Write(
        Path.Combine(folder, "noisy_g_iw.dat"),
        [new StoredFunction(measured) { Errors = errorBars, ScalarTarget = true }]
    )
    from continued in measured.Continue(new MaxEnt(), noise: Sigma)
    from drawn in Plot.Of(continued.SpectrumOn()).Save(Path.Combine(folder, "spectrum.svg"))
    select continued;

Console.WriteLine(result.Match(continued => $"occupation {g.Density()}\n{continued}", error => error.Message));
return result.IsSucc ? 0 : 1;
