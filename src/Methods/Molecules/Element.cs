namespace Gf.Typed.Molecules;

/// <summary>A chemical element. Elements are equal when their numbers are.</summary>
public sealed record Element
{
    private static readonly string[] Symbols = (
        "H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr "
        + "Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe "
        + "Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn "
        + "Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc Lv Ts Og"
    ).Split(' ');

    /// <summary>The element with an atomic number from 1 to 118.</summary>
    public Element(int number) => Number = Require.Between(number, 1, Symbols.Length, "An atomic number");

    /// <summary>The element with a symbol, in any letter case.</summary>
    public Element(string symbol) =>
        Number = Find(symbol)?.Number ?? throw new ArgumentException($"'{symbol}' is no chemical element.", nameof(symbol));

    /// <summary>The charge of the nucleus.</summary>
    public int Number { get; }

    /// <summary>The symbol, such as Cl.</summary>
    public string Symbol => Symbols[Number - 1];

    /// <summary>The symbol.</summary>
    public override string ToString() => Symbol;

    internal static Element? Find(string symbol) =>
        Array.FindIndex(Symbols, known => known.Equals(symbol, StringComparison.OrdinalIgnoreCase)) is var index and >= 0
            ? new(index + 1)
            : null;
}
