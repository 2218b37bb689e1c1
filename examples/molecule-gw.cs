// The photoemission spectrum of water by one-shot GW, step by step, and its ionisation energy by every method.
// Draws the spectrum into water.svg in the folder given as the argument.
#:project ../src/IO/Gf.Typed.IO.csproj

using Gf.Typed;
using Gf.Typed.Gw;
using Gf.Typed.IO;
using Gf.Typed.Molecules;

const double Ev = MeanField.HartreeInEv;
string folder = args is [var given] ? given : ".";
var water = new Molecule([Atom.InAngstrom("O", 0, 0, 0), Atom.InAngstrom("H", 0, -0.7571, 0.5861), Atom.InAngstrom("H", 0, 0.7571, 0.5861)]);

var steps =
    from fitting in water.Fitted("def2-tzvp")
    from field in new SelfConsistentField { Functional = Functional.Pbe }.Solve(fitting)
    from interaction in water.Fitted("def2-tzvp", "def2-tzvp-ri")
    let start = new Propagator(field, interaction)
    from w in start.Polarisation().Screened(new ImaginaryAxis())
    select (start, start.SelfEnergy(w));
(Propagator g0, GwSelfEnergy sigma) = steps.ThrowIfFail();

Gf<RealFrequency> g = sigma.Green(new RealFrequency(-40 / Ev, -5 / Ev, 1000), orbitals: 1..5, mu: 0, eta: 0.2 / Ev);
(Plot.Of(g.ToSpectrum()) with { XLabel = "ω / hartree" }).Save(Path.Combine(folder, "water.svg")).ThrowIfFail();

foreach ((string name, GwMethod method) in new (string, GwMethod)[] { ("G0W0", new G0W0()), ("evGW", new EvGw()), ("qsGW", new QsGw()) })
    Console.WriteLine($"{name}: {method.Solve(g0).ThrowIfFail().IonisationEnergy * Ev:F2} eV");
