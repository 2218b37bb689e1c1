namespace Gf.Typed.Molecules;

/// <summary>Whether the orbitals and levels of a mean field solve the equations of the plain molecule.</summary>
public enum FieldVerdict
{
    /// <summary>They do, for a functional that is built in or for a mixture of the usual terms of functionals.</summary>
    Confirmed,

    /// <summary>They miss by a little: the field may be disturbed or not quite converged, or its functional unusual.</summary>
    Doubtful,

    /// <summary>They miss by more than any functional explains. GW on this field would be wrong.</summary>
    Refuted,
}
