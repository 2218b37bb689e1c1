using System.Numerics;

namespace Gf.Typed.Impurity;

/// <summary>
/// A normal-ordered product with a bit for each flavour: the creators in rising order, then the annihilators in falling order.
/// A Fock state is such a product of creators on the vacuum.
/// </summary>
internal readonly record struct Monomial(ulong Created, ulong Annihilated)
{
    public int Degree => BitOperations.PopCount(Created) + BitOperations.PopCount(Annihilated);

    public Monomial Adjoint => new(Annihilated, Created);

    /// <summary>The factors from left to right.</summary>
    public IEnumerable<(int Flavour, bool Creates)> Factors =>
        Bits(Created).Select(k => (k, true)).Concat(Bits(Annihilated).Reverse().Select(k => (k, false)));

    public static IEnumerable<int> Bits(ulong mask)
    {
        for (; mask != 0; mask &= mask - 1)
            yield return BitOperations.TrailingZeroCount(mask);
    }

    public static int Sign(ulong passed) => 1 - 2 * (BitOperations.PopCount(passed) & 1);

    /// <summary>Adds the normal-ordered terms of this times one more factor on the right.</summary>
    public void Times(int flavour, bool creates, int sign, List<(Monomial Term, int Sign)> terms)
    {
        (ulong bit, ulong below) = (1UL << flavour, (1UL << flavour) - 1);
        if ((Annihilated & bit) != 0 == creates)
            terms.Add((this with { Annihilated = Annihilated ^ bit }, sign * Sign(Annihilated & below)));
        if (creates && (Created & bit) == 0)
            terms.Add((this with { Created = Created | bit }, sign * Sign(Annihilated) * Sign(Created & ~below)));
    }

    /// <summary>The Fock state that this makes of another, with the sign; or the sign 0.</summary>
    public (int State, int Sign) On(int state)
    {
        ulong spectators = (uint)state ^ Annihilated;
        if (((uint)state & Annihilated) != Annihilated || (spectators & Created) != 0)
            return (0, 0);
        ulong passed = 0;
        for (ulong moved = Created ^ Annihilated; moved != 0; moved &= moved - 1)
            passed ^= (moved ^ (moved - 1)) >> 1;
        return ((int)(spectators | Created), Sign(spectators & passed));
    }
}
