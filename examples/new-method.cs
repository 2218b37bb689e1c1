// A new method, second-order perturbation theory for the Hubbard interaction, is put through the laws. Then the same
// method with a planted sign error is, and the report shows the smallest case that gives it away.
#:project ../src/Laws/Gf.Typed.Laws.csproj

using Gf.Typed;
using Gf.Typed.Laws;

Report right = Suite.SelfEnergy((g, u) => SecondOrder(g, u, sign: -1)).Verify();
Console.WriteLine($"The method:\n{right}\n");

Report wrong = Suite.SelfEnergy((g, u) => SecondOrder(g, u, sign: +1)).Verify();
Console.WriteLine($"With the wrong sign:\n{wrong}");
return right.Passed && !wrong.Passed ? 0 : 1;

// Sigma_ab = U n_a delta_ab - U^2 G_ab(tau)^2 G_ba(-tau).
static SelfEnergy<Matsubara<Fermion>> SecondOrder(Gf<Matsubara<Fermion>> g, double u, int sign)
{
    Gf<ImaginaryTime<Fermion>> forward = g.ToImaginaryTime(),
        backward = forward.Reversed();
    Matrix density = forward.Density(),
        hartree = Matrix.Create(g.Rows, g.Rows, (a, b) => a == b ? u * density[a, a].Real : 0);
    var inTime = forward.Mesh.Tabulate(i =>
        Matrix.Create(g.Rows, g.Rows, (a, b) => sign * u * u * forward[i, a, b] * forward[i, a, b] * backward[i, b, a])
    );
    return SelfEnergy.Of(hartree, inTime.ToMatsubara());
}
