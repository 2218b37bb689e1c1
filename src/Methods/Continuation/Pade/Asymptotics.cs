namespace Gf.Typed.Continuation;

/// <summary>How a function behaves at high frequency, which fixes the parity of a Padé order.</summary>
public enum Asymptotics
{
    /// <summary>It decays as 1 / z: even orders.</summary>
    Green,

    /// <summary>It tends to a constant: odd orders.</summary>
    SelfEnergy,
}
