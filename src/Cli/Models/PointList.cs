namespace Gf.Typed.Cli;

/// <summary>Complex frequencies that were named one by one.</summary>
internal sealed record PointList(ImmutableArray<Complex> Points) : IFrequencyMesh
{
    public int Size => Points.Length;

    public double this[int position] => Points[position].Real;

    public Complex Z(int position) => Points[position];

    public override string ToString() => "the points of --at";
}
