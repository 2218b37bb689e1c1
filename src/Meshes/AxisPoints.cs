namespace Gf.Typed;

/// <summary>The points of a mesh as a list.</summary>
public static class AxisPoints
{
    extension(IAxis axis)
    {
        /// <summary>The times or frequencies, in rising order.</summary>
        public ImmutableArray<double> Points() => [.. Enumerable.Range(0, axis.Size).Select(i => axis[i])];
    }
}
