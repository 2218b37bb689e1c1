namespace Gf.Typed.Lattices;

/// <summary>A density of states that is linear between given points.</summary>
internal sealed class TabulatedLattice : ModelLattice
{
    private readonly Grid grid;
    private readonly double[] nodes;
    private readonly Complex[] density;

    private TabulatedLattice(double[] nodes, double[] values)
        : base("tabulated", (nodes[^1] - nodes[0]) / 2, 0)
    {
        (grid, this.nodes, Min, Max) = (Grid.Of(nodes), nodes, nodes[0], nodes[^1]);
        double weight = values.Select((value, i) => value * grid.Weight(i)).Sum();
        density = [.. values.Select(value => (Complex)(value / weight))];
        Divergences = [.. new[] { 0, nodes.Length - 1 }.Where(end => values[end] > 0).Select(end => nodes[end])];
    }

    /// <summary>Zeros at both ends are cut off, so that the edges are those of the band.</summary>
    public static TabulatedLattice Of(Spectrum spectrum)
    {
        double[] values = [.. Enumerable.Range(0, spectrum.Mesh.Size).Select(i => spectrum.Values[i].Trace().Real)];
        double rounding = 1e-12 * values.Max();
        if (Array.FindIndex(values, value => value < -Math.Abs(rounding)) is var negative and >= 0)
            throw new ArgumentException(
                Invariant($"A density of states cannot be negative, but it is {values[negative]:G3} at {spectrum.Mesh[negative]:G6}.")
            );
        if (!(rounding > 0))
            throw new ArgumentException("The density of states is zero everywhere.");
        Range band = Math.Max(0, Array.FindIndex(values, value => value > 0) - 1)..Math.Min(
            values.Length,
            Array.FindLastIndex(values, value => value > 0) + 2
        );
        return new(spectrum.Mesh.Grid.ToArray()[band], [.. values[band].Select(value => Math.Max(0, value))]);
    }

    public override double DensityOfStates(double energy)
    {
        if (Require.Finite(energy) < Min || energy > Max)
            return 0;
        int i = grid.IntervalOf(energy);
        return double.Lerp(density[i].Real, density[i + 1].Real, Math.Clamp((energy - nodes[i]) / (nodes[i + 1] - nodes[i]), 0, 1));
    }

    public override bool Equals(ModelLattice? other) =>
        other is TabulatedLattice same && grid == same.grid && density.SequenceEqual(same.density);

    internal override void Evaluate(Span<Complex> values)
    {
        var weights = new Complex[nodes.Length];
        foreach (ref Complex z in values)
        {
            if (Scalar.RoughAbs(Require.Finite(z)) > 1e17 * Reach)
            {
                z = 1 / z;
                continue;
            }
            HilbertTransform.Weights(nodes, new(z.Imaginary == 0 ? Regular(z.Real) : z.Real, Math.Abs(z.Imaginary)), weights);
            Complex g = Vectors.Dot<Complex>(weights, density);
            z = new(g.Real, z.Imaginary < 0 ? Math.Max(0, -g.Imaginary) : Math.Min(0, g.Imaginary));
        }
    }

    /// <summary>On [a, b] the falling and the rising line give sums of a^(m-j) b^j, so short intervals cancel nothing.</summary>
    internal override double UnitMoment(int m)
    {
        double sum = 0;
        for (int i = 0; i + 1 < nodes.Length; i++)
        {
            double a = nodes[i] / HalfBandwidth,
                b = nodes[i + 1] / HalfBandwidth,
                part = 0,
                power = 1;
            for (int j = 0; j <= m; j++, power *= b)
                part = part * a + power * ((m + 1 - j) * density[i].Real + (j + 1) * density[i + 1].Real);
            sum += part * (nodes[i + 1] - nodes[i]);
        }
        return sum / ((m + 1) * (m + 2));
    }
}
