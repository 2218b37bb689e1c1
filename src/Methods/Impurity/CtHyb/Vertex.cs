using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>A creator or annihilator in a diagram.</summary>
/// <param name="Time">In ticks, of which beta has <see cref="Period"/>. Whole numbers wrap around beta without rounding.</param>
/// <param name="Sector">The sector that it leads into.</param>
/// <param name="Code">Twice the flavour, plus 1 for a creator.</param>
/// <param name="IsWorm">Whether it is in the trace alone, without a hybridisation line.</param>
[method: MethodImpl(Simd.Inline)]
internal readonly record struct Vertex(long Time, int Sector, short Code, bool IsWorm)
{
    public const int PeriodBits = 60;
    public const long Period = 1L << PeriodBits;

    public int Flavour => Code >> 1;

    public bool Creates => (Code & 1) != 0;

    [MethodImpl(Simd.Inline)]
    public static long Wrapped(long time) => time & (Period - 1);

    [MethodImpl(Simd.Inline)]
    public static short CodeOf(int flavour, bool creates) => (short)(2 * flavour + (creates ? 1 : 0));
}
