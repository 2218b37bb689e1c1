using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>
/// The products of the first k vertices of the present diagram for every k, or the adjoints of those of the last k. They are made when asked for,
/// and a change spoils only those that reach past it.
/// </summary>
internal sealed class PartialProducts(Worldline line, Propagation propagation, int largest, bool fromEnd)
{
    private double[] numbers = new double[256 * Math.Min(largest, 64) + 2 * largest];
    private (int Start, int Power)[] places = new (int, int)[256];
    private int known;

    /// <summary>Keeps the products of fewer vertices than this.</summary>
    [MethodImpl(Simd.Inline)]
    public void KeepBelow(int count) => known = Math.Min(known, count);

    [MethodImpl(Simd.Inline)]
    public ReadOnlySpan<double> Of(int count, out int power)
    {
        if (count >= known)
            Extend(count);
        power = places[count].Power;
        return numbers.AsSpan(places[count].Start);
    }

    [MethodImpl(Simd.Hot)]
    private void Extend(int count)
    {
        if (count >= places.Length)
            Array.Resize(ref places, 2 * count);
        if (known == 0)
            propagation.Identity(numbers);
        ReadOnlySpan<Vertex> vertices = line.Vertices;
        for (int k = Math.Max(known, 1) - 1; k < count; k++)
        {
            int index = fromEnd ? vertices.Length - 1 - k : k;
            Vertex vertex = vertices[index];
            (int from, int into, int code, long ticks) = fromEnd
                ? (
                    vertex.Sector,
                    line.SectorBefore(index),
                    vertex.Code ^ 1,
                    (k == 0 ? Vertex.Period : vertices[index + 1].Time) - vertex.Time
                )
                : (line.SectorBefore(index), vertex.Sector, vertex.Code, vertex.Time - (k == 0 ? 0 : vertices[index - 1].Time));
            int start = places[k].Start + propagation.Length(from);
            if (start + largest > numbers.Length)
                Array.Resize(ref numbers, 2 * (start + largest));
            Span<double> next = numbers.AsSpan(start);
            propagation.Step(from, ticks, code, into, numbers.AsSpan(places[k].Start), next);
            places[k + 1] = (start, places[k].Power + (k % 8 == 7 ? propagation.Rescale(into, next) : 0));
        }
        known = count + 1;
    }
}
