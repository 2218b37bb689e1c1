namespace Gf.Typed.Laws;

/// <summary>The changes of orbitals that a method should commute with.</summary>
public enum OrbitalChange
{
    /// <summary>Any unitary matrix.</summary>
    Unitary,

    /// <summary>Another order and other phases, which is all that an interaction on each orbital allows.</summary>
    OrderAndPhases,
}

/// <summary>One matrix of each kind with no special property, so that a case stays small.</summary>
internal static class OrbitalChanges
{
    public static Matrix Of(OrbitalChange change, int n) =>
        change == OrbitalChange.Unitary
            ? Hermitian.Apply(
                Matrix.Create(n, n, (a, b) => new(Math.Sin(1 + a + 2 * b), Math.Cos(3 * a + b))),
                angle => Complex.FromPolarCoordinates(1, angle)
            )
            : Matrix.Create(n, n, (a, b) => a == (b + 1) % n ? Complex.FromPolarCoordinates(1, 1 + b * b) : 0);
}
