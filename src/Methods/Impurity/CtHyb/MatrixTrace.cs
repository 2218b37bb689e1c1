using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>The trace as a product of matrices. A change multiplies out its own arc only, between the kept products before and after it.</summary>
internal sealed class MatrixTrace : LocalWeight
{
    private readonly Diagrams diagrams;
    private readonly SectorMatrices matrices;
    private readonly Worldline line;
    private readonly Propagation propagation;
    private readonly PartialProducts early,
        late;
    private readonly double[] identity;
    private double[] running,
        spare;
    private (double Mantissa, int Power) present,
        proposed;

    private MatrixTrace(Diagrams diagrams, SectorMatrices matrices, Worldline line)
    {
        (this.diagrams, this.matrices, this.line, propagation) = (diagrams, matrices, line, new(diagrams, matrices));
        int largest = Propagation.Capacity(matrices);
        (early, late) = (new(line, propagation, largest, fromEnd: false), new(line, propagation, largest, fromEnd: true));
        (identity, running, spare) = (new double[largest], new double[largest], new double[largest]);
    }

    public static Func<Worldline, LocalWeight> For(Diagrams diagrams)
    {
        var matrices = new SectorMatrices(diagrams);
        return line => new MatrixTrace(diagrams, matrices, line);
    }

    [MethodImpl(Simd.Hot)]
    public override double Ratio(double needed)
    {
        if (line.Wraps)
            return Relative(proposed = Whole(line.Proposed(out int outer), outer));

        propagation.From(line.Outer);
        (int first, int end) = (line.First, line.First + line.Replaced);
        ReadOnlySpan<double> x = early.Of(first, out int power),
            s = late.Of(line.Count - end, out int latePower);
        (int sector, long reached) = (line.SectorBefore(first), first == 0 ? 0 : line.Vertices[first - 1].Time);

        // No vertex and no evolution can make a matrix larger.
        if (propagation.Stride > 2)
        {
            double bound = Vectors.Norm(x[..propagation.Length(sector)]) * Vectors.Norm(s[..propagation.Length(line.SectorBefore(end))]);
            if (Relative((bound, power + latePower)) < needed)
                return 0;
        }
        x = Through(line.Arc, x, ref sector, ref reached, ref power);
        long until = end == line.Count ? Vertex.Period : line.Vertices[end].Time;
        return Relative(proposed = (propagation.Modulus(sector, until - reached, s, x), power + latePower));
    }

    [MethodImpl(Simd.Hot)]
    public override void Accept()
    {
        present = proposed;
        early.KeepBelow(line.Wraps ? 0 : line.First + 1);
        late.KeepBelow(line.Wraps ? 0 : line.Count - line.First - line.Replaced + 1);
    }

    public override double LogModulus(ReadOnlySpan<Vertex> vertices, int outer)
    {
        (double mantissa, int power) = Whole(vertices, outer);
        return Math.Log(mantissa) + power * Math.Log(2);
    }

    public override bool Reset()
    {
        early.KeepBelow(0);
        late.KeepBelow(0);
        return (present = Whole(line.Vertices, line.Outer)).Mantissa > 0;
    }

    [MethodImpl(Simd.Hot)]
    public override Complex Measure(Complex weight, Span<Complex> energies, Span<Complex> density, Span<Complex> atZero)
    {
        propagation.From(line.Outer);
        Complex trace = 0;
        for (int i = 0; i <= line.Count; i++)
        {
            (int sector, long ticks) = (line.SectorBefore(i), End(i) - End(i - 1));
            ReadOnlySpan<double> x = early.Of(i, out int power),
                s = late.Of(line.Count - i, out int latePower),
                decays = propagation.Decays(sector, ticks),
                levels = matrices.Excitations[sector];
            (double scale, double time, int size) = (Relative((1, power + latePower)), ticks * diagrams.Tick, levels.Length);
            Span<Complex> rho = density.Slice(diagrams.Atom.Starts[sector], size * size);
            (trace, energies[i]) = (0, 0);
            for (int a = 0; a < size; a++)
                for (int b = 0; b < size; b++)
                {
                    Complex element = scale * propagation.Outer(size, x, a, s, b);
                    double gap = levels[b] - levels[a],
                        mean = Math.Abs(gap * time) < 1e-4
                            ? (decays[a] + decays[b]) * time / (2 * diagrams.Problem.Beta)
                            : (decays[a] - decays[b]) / (gap * diagrams.Problem.Beta);
                    rho[a * size + b] += weight * element * mean;
                    if (i == 0 && !atZero.IsEmpty)
                        atZero[diagrams.Atom.Starts[sector] + a * size + b] += weight * element * decays[b];
                    if (a == b)
                        (trace, energies[i]) = (
                            trace + decays[a] * element,
                            energies[i] + (diagrams.Lowest[sector] + levels[a]) * decays[a] * element
                        );
                }
        }
        return trace;
    }

    [MethodImpl(Simd.Hot)]
    public override void Correlate(int pair, Complex weight, Span<Complex> sums)
    {
        propagation.From(line.Outer);
        (double[][] a, double[][] b) = matrices.Operators[pair];
        (int sector, long reached, int power, int passed) = (line.Outer, 0, 0, 0);
        propagation.Identity(identity);
        propagation.Apply(b[sector], sector, 0, sector, identity, running);
        ReadOnlySpan<double> x = running;
        for (int t = 0; t < sums.Length; t++)
        {
            long time = t == sums.Length - 1 ? Vertex.Period : t * (Vertex.Period / (sums.Length - 1));
            int from = passed;
            while (passed < line.Count && line.Vertices[passed].Time < time)
                passed++;
            x = Through(line.Vertices[from..passed], x, ref sector, ref reached, ref power);
            power += passed > from ? propagation.Rescale(sector, running) : 0;
            propagation.Apply(a[sector], sector, time - reached, sector, x, spare);
            ReadOnlySpan<double> s = late.Of(line.Count - passed, out int latePower);
            sums[t] += weight * Relative((1, power + latePower)) * propagation.Trace(sector, End(passed) - time, s, spare);
        }
    }

    /// <summary>The end of the interval before a vertex.</summary>
    [MethodImpl(Simd.Inline)]
    private long End(int index) =>
        index < 0 ? 0
        : index == line.Count ? Vertex.Period
        : line.Vertices[index].Time;

    [MethodImpl(Simd.Inline)]
    private double Relative((double Mantissa, int Power) weight) =>
        weight.Power == present.Power
            ? weight.Mantissa / present.Mantissa
            : Math.ScaleB(weight.Mantissa / present.Mantissa, weight.Power - present.Power);

    [MethodImpl(Simd.Hot)]
    private (double Mantissa, int Power) Whole(ReadOnlySpan<Vertex> vertices, int outer)
    {
        propagation.From(outer);
        propagation.Identity(identity);
        (long reached, int power) = (0, 0);
        ReadOnlySpan<double> x = Through(vertices, identity, ref outer, ref reached, ref power);
        return (propagation.Modulus(outer, Vertex.Period - reached, identity, x), power);
    }

    /// <summary>If there is any vertex, the result is in the running buffer.</summary>
    [MethodImpl(Simd.Hot)]
    private ReadOnlySpan<double> Through(
        ReadOnlySpan<Vertex> vertices,
        ReadOnlySpan<double> x,
        scoped ref int sector,
        scoped ref long reached,
        scoped ref int power
    )
    {
        (double[] written, double[] target) = (running, spare);
        for (int k = 0; k < vertices.Length; k++)
        {
            Vertex vertex = vertices[k];
            propagation.Step(sector, vertex.Time - reached, vertex.Code, vertex.Sector, x, target);
            (written, target, sector, reached) = (target, written, vertex.Sector, vertex.Time);
            power += k % 8 == 7 ? propagation.Rescale(sector, written) : 0;
            x = written;
        }
        if (written != running)
            (running, spare) = (written, target);
        return x;
    }
}
