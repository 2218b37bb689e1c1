using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>
/// The segment algorithm: between vertices the impurity is in one Fock state, so the weight is the exponential of the lengths and overlaps of the
/// occupied segments, and the rest of the trace is a sign.
/// </summary>
internal sealed class Segments(Diagrams diagrams, Worldline line, (Complex[] A, Complex[] B)[] operators) : LocalWeight
{
    private readonly int steps = diagrams.Options.CorrelationTimes - 1;
    private readonly Complex[] first = new Complex[2 * diagrams.Options.CorrelationTimes],
        second = new Complex[diagrams.Options.CorrelationTimes];

    public static Func<Worldline, LocalWeight> For(Diagrams diagrams)
    {
        (Complex[], Complex[])[] operators =
        [
            .. diagrams.Options.Correlations.Select(pair => (diagrams.Atom.Transposed(pair.A), diagrams.Atom.Transposed(pair.B))),
        ];
        return line => new Segments(diagrams, line, operators);
    }

    [MethodImpl(Simd.Hot)]
    public override double Ratio(double needed) => 1;

    [MethodImpl(Simd.Hot)]
    public override void Accept() { }

    public override double LogModulus(ReadOnlySpan<Vertex> vertices, int outer) => 0;

    public override bool Reset() => true;

    [MethodImpl(Simd.Hot)]
    public override Complex Measure(Complex weight, Span<Complex> energies, Span<Complex> density, Span<Complex> atZero)
    {
        (int sign, long reached) = (Sign(), 0);
        weight *= (double)sign / Vertex.Period;
        for (int i = 0; i <= line.Count; i++)
        {
            (int state, long end) = (line.SectorBefore(i), i < line.Count ? line.Vertices[i].Time : Vertex.Period);
            energies[i] = sign * diagrams.Lowest[state];
            (density[state], reached) = (density[state] + weight * (double)(end - reached), end);
        }
        return sign;
    }

    /// <summary>Every point of the mesh serves as the origin.</summary>
    [MethodImpl(Simd.Hot)]
    public override void Correlate(int pair, Complex weight, Span<Complex> sums)
    {
        for (int t = 0, passed = 0; t < steps; t++)
        {
            while (passed < line.Count && line.Vertices[passed].Time < t * (Vertex.Period / steps))
                passed++;
            first[t] = first[steps + t] = operators[pair].A[line.SectorBefore(passed)];
            second[t] = operators[pair].B[line.SectorBefore(passed)];
        }
        weight *= (double)Sign() / steps;
        for (int t = 0; t <= steps; t++)
            sums[t] += weight * Vectors.Dot<Complex>(first.AsSpan(t, steps), second.AsSpan(0, steps));
    }

    [MethodImpl(Simd.Inline)]
    private int Sign()
    {
        int passed = 0;
        foreach (Vertex vertex in line.Vertices)
            passed ^= vertex.Sector & ((1 << vertex.Flavour) - 1);
        return Monomial.Sign((ulong)passed);
    }
}
