using Gf.Typed.Molecules;
using Gf.Typed.Numerics;

namespace Gf.Typed.Tests.Molecules;

public sealed class FieldCheckLaws
{
    [Law(4)]
    public void AConvergedFieldIsKnownByItsFunctionalInAnyPlace(Seed seed)
    {
        Random random = seed.Random();
        Functional functional = new[] { Functional.HartreeFock, Functional.Lda, Functional.Pbe, Functional.Pbe0 }[random.Next(4)];
        FieldCheck check = Specimens.Water(random.Next(2)).Moved(random).Field(functional, "sto-3g").Check();
        Assert.Equal((FieldVerdict.Confirmed, functional), (check.Verdict, check.Functional));
        Assert.InRange(check.Misfit, 0, 1e-4);
    }

    [Law(3)]
    public void AFieldWhoseOrbitalsAreTurnedIsNotConfirmed(Seed seed)
    {
        MeanField field = Specimens.Water().Field(Functional.HartreeFock);
        Orbitals spin = field.Spins[0];
        Random random = seed.Random();
        (double sin, double cos) = Math.SinCos(0.02 + 0.2 * random.NextDouble());
        var transposed = spin.Columns.Transposed();
        Vectors.Rotate(transposed.Row(1 + random.Next(4)), transposed.Row(5 + random.Next(4)), cos, sin);
        MeanField turned = field.With([new Orbitals([.. spin.Energies], transposed.Transposed(), spin.Occupied)]);
        Assert.NotEqual(FieldVerdict.Confirmed, turned.Check().Verdict);
    }
}
