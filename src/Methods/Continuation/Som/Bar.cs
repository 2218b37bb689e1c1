using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>A rectangle by its edges and its weight, in which every elementary update is a straight line; or the direction of such a line.</summary>
internal readonly record struct Bar(double From, double To, double Weight)
{
    public double Width => To - From;

    public double Centre => (From + To) / 2;

    [MethodImpl(Simd.Inline)]
    public Bar Moved(in Bar direction, double step) =>
        new(From + step * direction.From, To + step * direction.To, Weight + step * direction.Weight);
}
