namespace Gf.Typed.Cli;

/// <summary>Where a model is evaluated. The frequencies count from mu.</summary>
internal sealed record Frequencies(IFrequencyMesh Mesh, double Eta)
{
    public IEnumerable<Complex> Points => Enumerable.Range(0, Mesh.Size).Select(i => Mesh.Z(i) + new Complex(0, Eta));

    /// <summary>The function on the mesh as its own type, which files go by.</summary>
    public IGf Typed(Gf<IFrequencyMesh> g) =>
        Mesh switch
        {
            RealFrequency real => real.WithValues(g.Values, g.Rows),
            Matsubara<Fermion> imaginary => imaginary.WithValues(g.Values, g.Rows),
            _ => g,
        };

    public override string ToString() =>
        Mesh switch
        {
            RealFrequency real => $"{real.Size} frequencies from {real.Min:G6} to {real.Max:G6}, eta {Eta:G3}",
            Matsubara<Fermion> imaginary => $"{imaginary.Size} Matsubara frequencies at beta {imaginary.Beta}",
            _ => Mesh.Size == 1 ? "1 frequency" : $"{Mesh.Size} frequencies",
        };
}
