namespace Gf.Typed.Continuation;

/// <summary>
/// The scalar case of <see cref="Caratheodory"/> (Fei, Yeh and Gull, Phys. Rev. Lett. 126, 056402). Of a matrix it makes the diagonal causal, and
/// not the whole.
/// </summary>
public sealed record Nevanlinna : Caratheodory
{
    private protected override bool IsScalar => true;
}
