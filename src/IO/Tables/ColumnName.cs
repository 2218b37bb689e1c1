using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>What the name of a column tells about it. The kinds before <see cref="Flavour"/> can be the axis.</summary>
internal enum NameKind
{
    MatsubaraFrequency,
    Frequency,
    Energy,
    ImaginaryTime,
    Time,
    TimeOverBeta,
    Slice,
    Index,
    LegendreOrder,
    Counter,
    Flavour,
    Real,
    Imaginary,

    /// <summary>A function without a word on its part, such as G.</summary>
    Value,
    Error,
    RealError,
    ImaginaryError,

    /// <summary>The real part of a cell that holds a complex number, which is a value or an error bar.</summary>
    FirstOfPair,

    /// <summary>The imaginary part of such a cell.</summary>
    SecondOfPair,
    Unknown,
}

/// <summary>The name of a column as a header gives it.</summary>
internal sealed partial record ColumnName(string Text, NameKind Kind)
{
    /// <summary>The usual symbols of functions, and of their spins.</summary>
    private const string Symbol =
        "(?:g|gf|g0|green|a|s|sig|sigma|σ|self_?energy|f|d|delta|δ|hyb|chi|χ|pi|p|dos|pdos|rho|spectrum|value|val)";

    private const string Spin = "(?:up|dn|down|dw)";

    public static ColumnName None { get; } = new("", NameKind.Unknown);

    public bool IsAxis => Kind < NameKind.Flavour;

    /// <summary>Whether it names whole numbers, which may stand in front of the true axis.</summary>
    public bool Counts => Kind is NameKind.Slice or NameKind.Index or NameKind.LegendreOrder or NameKind.Counter;

    /// <summary>The name without its part and its symbol: <c>up</c> for <c>ReG_up</c>.</summary>
    public string Label
    {
        get
        {
            string whole = Trimmed(PartInName().Replace(Text, ""));
            return SymbolInFront().Replace(whole, "") is { Length: > 0 } rest ? Trimmed(rest) : whole;
        }
    }

    /// <summary>
    /// The statistics that its symbol suggests: chi and nu are bosonic, and a hybridisation or a self-energy is fermionic.
    /// </summary>
    public Statistic? Statistic =>
        BosonicName().IsMatch(Text) ? Typed.Statistic.Boson
        : FermionicName().IsMatch(Text) ? Typed.Statistic.Fermion
        : null;

    public static ColumnName Of(string text) => new(text, KindOf(text));

    /// <summary>
    /// Whether a value column of this name can have a role. A bare name is an imaginary part only in a table of nothing else.
    /// </summary>
    public bool Allows(ColumnRole role, bool imaginaryOnly) =>
        Kind switch
        {
            NameKind.Real => role == ColumnRole.Real,
            NameKind.Imaginary => role == ColumnRole.Imaginary,
            NameKind.Value => role == (imaginaryOnly ? ColumnRole.Imaginary : ColumnRole.Real),
            NameKind.Error or NameKind.RealError or NameKind.ImaginaryError => role == ColumnRole.Error,
            NameKind.FirstOfPair => role != ColumnRole.Imaginary,
            NameKind.SecondOfPair => role != ColumnRole.Real,
            _ => true,
        };

    /// <summary>Whether an axis of this name can be that abscissa. People also write tau above tau / beta, and omega_n above n.</summary>
    public bool Allows(Abscissa abscissa) =>
        Kind switch
        {
            NameKind.MatsubaraFrequency => abscissa.Axis == Axis.Matsubara,
            NameKind.Frequency => abscissa.Axis is Axis.Matsubara or Axis.RealFrequency,
            NameKind.Energy => abscissa is { Role: ColumnRole.Frequency, Kind: not AxisKind.BosonicFrequency },
            NameKind.ImaginaryTime => abscissa.Axis == Axis.ImaginaryTime,
            NameKind.Time => abscissa.Axis is Axis.ImaginaryTime or Axis.RealTime,
            NameKind.Index or NameKind.Counter => abscissa.Role is ColumnRole.Index or ColumnRole.Slice or ColumnRole.LegendreOrder,
            _ => !IsAxis || abscissa.Role == Role,
        };

    /// <summary>The role that an axis of this name has in the first place.</summary>
    public ColumnRole? Role =>
        Kind switch
        {
            NameKind.MatsubaraFrequency or NameKind.Frequency or NameKind.Energy => ColumnRole.Frequency,
            NameKind.ImaginaryTime or NameKind.Time => ColumnRole.Time,
            NameKind.TimeOverBeta => ColumnRole.TimeOverBeta,
            NameKind.Slice => ColumnRole.Slice,
            NameKind.Index => ColumnRole.Index,
            NameKind.LegendreOrder => ColumnRole.LegendreOrder,
            _ => null,
        };

    private static string Trimmed(string text) => text.Trim(' ', '_', '.', '(', ')', '[', ']', '{', '}');

    private static NameKind KindOf(string text)
    {
        if (ErrorName().IsMatch(text))
            return PartOf(Trimmed(ErrorName().Replace(text, ""))) switch
            {
                NameKind.Real => NameKind.RealError,
                NameKind.Imaginary => NameKind.ImaginaryError,
                _ => NameKind.Error,
            };
        string bare = string.Concat(text.ToLowerInvariant().Where(c => !" _-\\${}".Contains(c, StringComparison.Ordinal)));
        Match axis = AxisName().Match(bare);
        if (axis.Success)
            return Enum.Parse<NameKind>(axis.Groups.Values.Skip(1).First(group => group.Success).Name);
        return PartOf(text) ?? (ValueName().IsMatch(text) ? NameKind.Value : NameKind.Unknown);
    }

    private static NameKind? PartOf(string text) =>
        PartInName().Match(text) is { Success: true } part
            ? (part.Groups["part"].Value[0] is 'r' or 'R' ? NameKind.Real : NameKind.Imaginary)
            : null;

    /// <summary>Each group has the name of its <see cref="NameKind"/>.</summary>
    [GeneratedRegex(
        """
            ^(?: (?<MatsubaraFrequency> i\*?(?:w|omega|ω|nu|ν)[nm]? | (?:w|omega|ω|nu|ν)[nmₙ] | matsubara(?:freq(?:uency)?)? )
               | (?<Frequency> w | omega | ω | nu | ν | freq(?:uency)? )
               | (?<Energy> e | energy | e(?:ef|fermi) | realfrequency )
               | (?<ImaginaryTime> tau | τ | imaginarytime )
               | (?<Time> t | time )
               | (?<TimeOverBeta> (?:x=)?(?:tau|τ|t)(?:/|over)(?:beta|β) )
               | (?<Slice> (?:time)?slice | itau )
               | (?<Index> n | matsubaraindex )
               | (?<LegendreOrder> l | legendre(?:order|index)? )
               | (?<Counter> i | j | m | idx | index | row )
               | (?<Flavour> flavou?r | spin | orb(?:ital)? | band | block )
            )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex AxisName();

    [GeneratedRegex(
        @"(?i:err(?:or)?s?|std(?:_?dev)?|uncertainty)(?![a-z])|^(?i:err(?:or)?)|^(?:sigma|σ)$|^[dδ]_?(?=Re|Im|re$|im$|[GAS]|chi)"
    )]
    private static partial Regex ErrorName();

    /// <summary>Re or Im as a word of its own, in front of a capital, or in front of a symbol; not the start of "result".</summary>
    [GeneratedRegex(
        @"^(?<part>(?i:real|re|imaginary|imag|im))(?=$|\P{Ll}|" + Symbol + @"(?!\p{Ll}))|(?<=[_. ])(?<part>(?i:real|re|imag|im))(?=$|[_. ])"
    )]
    private static partial Regex PartInName();

    [GeneratedRegex("^(?:" + Symbol + "(?:" + Spin + @"|tau|iw|w|l)?(?!\p{L}|_[ri]$)|" + Spin + "$)", RegexOptions.IgnoreCase)]
    private static partial Regex ValueName();

    [GeneratedRegex("^" + Symbol + @"(?:[_.(\[]+| (?=\S+$)|(?=" + Spin + "$))", RegexOptions.IgnoreCase)]
    private static partial Regex SymbolInFront();

    [GeneratedRegex(@"(?i:chi)|χ|^i?_?(?:nu|ν)")]
    private static partial Regex BosonicName();

    [GeneratedRegex(@"Delta|Δ|(?i:hyb|self_?energy)|Sigma|Σ")]
    private static partial Regex FermionicName();
}
