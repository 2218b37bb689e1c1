using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>A configuration while it is worked on, with the effect of each rectangle on the data.</summary>
internal sealed class Draft(Objective objective, int capacity)
{
    private readonly int width = objective.Means.Width;
    private readonly double[] columns = new double[capacity * objective.Means.Width];

    public Bar[] Bars { get; } = new Bar[capacity];

    public int Count { get; private set; }

    /// <summary>Model - target.</summary>
    public double[] Residual { get; } = new double[objective.Means.Width];

    public double Chi2 { get; set; }

    /// <summary>The effect of unit weight in a rectangle.</summary>
    [MethodImpl(Simd.Inline)]
    public Span<double> Column(int index) => columns.AsSpan(index * width, width);

    public void Clear()
    {
        Count = 0;
        System.Numerics.Tensors.TensorPrimitives.Negate<double>(objective.Target, Residual);
    }

    public void Add(Bar bar)
    {
        Chi2 = objective.Means.Add(bar.From, bar.To, bar.Weight, Residual, Column(Count), Residual);
        Bars[Count++] = bar;
    }

    /// <summary>Replaces a rectangle, or adds one after the last. The residual is left to the caller.</summary>
    [MethodImpl(Simd.Inline)]
    public void Put(int index, in Bar bar, ReadOnlySpan<double> column)
    {
        (Bars[index], Count) = (bar, Math.Max(Count, index + 1));
        column.CopyTo(Column(index));
    }

    /// <summary>The last one takes its place. The residual is left to the caller.</summary>
    public void Remove(int index)
    {
        Put(index, Bars[Count - 1], Column(Count - 1));
        Count--;
    }

    public void CopyFrom(Draft other)
    {
        (Count, Chi2) = (other.Count, other.Chi2);
        other.Bars.AsSpan(0, Count).CopyTo(Bars);
        other.columns.AsSpan(0, Count * width).CopyTo(columns);
        other.Residual.AsSpan().CopyTo(Residual);
    }

    public Configuration ToConfiguration()
    {
        var drawn = new Configuration(
            Bars.Take(Count).Select(bar => new Rectangle(bar.Centre, bar.Width, objective.Norm * bar.Weight / bar.Width))
        );
        return objective.Kernel.Kind == SomKind.Symmetric ? drawn.Symmetrised() : drawn;
    }
}
