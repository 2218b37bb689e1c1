using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>
/// The present vertices, seen with every choice of which of them are worms. With all of them on lines the weight is w = Tr det D; with the pair
/// (i, j) as a worm it is eta_1 |w M_ij|, and with two worms eta_2 |w| times a minor of M. The chain visits the vertices as often as the sum of
/// these, so dividing by it makes w and w M estimators of Z and G that are bounded and complete, even where det D vanishes.
/// </summary>
internal sealed class Snapshot<T>(Diagrams diagrams, Worldline line, HybridizationTable<T> delta)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>A worm whose line would make det D vanish gets this part of eta_1 as its ratio, so that w M stays a product of finite numbers.</summary>
    private const double LeastRatio = 1e-7;

    private readonly Lines<T>[] bordered = [.. diagrams.Groups.Members.Select(_ => new Lines<T>(delta))];
    private readonly int[] starts = new int[diagrams.Groups.Members.Length];
    private readonly double[] sums = new double[diagrams.Groups.Members.Length];
    private int[] vertices = new int[256],
        places = new int[256];
    private int chosenCount;
    private readonly int[] chosen = new int[4];

    /// <summary>For each group, with the worms on lines too.</summary>
    public Lines<T>[] Groups { get; } = new Lines<T>[diagrams.Groups.Members.Length];

    /// <summary>The probabilities that these vertices have no worm, one, and two.</summary>
    public double[] Shares { get; } = new double[3];

    /// <summary>w without the trace, over the weight in the sampling.</summary>
    public T Weight { get; private set; }

    /// <summary>The vertex of a row or column of M.</summary>
    [MethodImpl(Simd.Inline)]
    public int VertexOf(int group, int index, bool creates) => vertices[starts[group] + 2 * index + (creates ? 1 : 0)];

    /// <summary>From lines that have just been computed anew.</summary>
    [MethodImpl(Simd.Hot)]
    public void Take(Lines<T>[] lines, double[] eta)
    {
        T phase = T.One;
        for (int g = 0, start = 0; g < lines.Length; start += 2 * Groups[g++].Count)
        {
            (Groups[g], starts[g]) = (lines[g], start);
            phase *= lines[g].Phase;
            for (
                int creator = Worm(g, true, 0), annihilator = Worm(g, false, 0);
                creator >= 0;
                creator = Worm(g, true, creator + 1), annihilator = Worm(g, false, annihilator + 1)
            )
            {
                if (Groups[g] == lines[g])
                    (Groups[g] = bordered[g]).CopyFrom(lines[g]);
                T ratio = Groups[g].RatioWith(line.Vertices[creator], line.Vertices[annihilator]);
                ratio = Scalar.Abs(ratio) > LeastRatio * eta[1] ? ratio : Scalar.From<T>(LeastRatio * eta[1]);
                Groups[g].Add(line.Vertices[creator], line.Vertices[annihilator], ratio);
                phase *= Scalar.Times(ratio, 1 / Scalar.Abs(ratio));
            }
        }
        Shares[0] = 1;
        Shares[1] = eta[1] * OneWorm(double.PositiveInfinity);
        Shares[2] = diagrams.MostWorms > 1 ? eta[2] * TwoWorms(double.PositiveInfinity) : 0;
        Vectors.Scale<double>(Shares, 1 / (1 + Shares[1] + Shares[2]));
        Weight = Scalar.Times(phase, Parity() * Shares[0]);
    }

    /// <summary>The vertices that are worms in a choice drawn by its weight, from two numbers that are uniform in (0, 1).</summary>
    [MethodImpl(Simd.Hot)]
    public ReadOnlySpan<int> Choose(double which, double where, double[] eta)
    {
        chosenCount = 0;
        if (which < Shares[1])
            OneWorm(where * Shares[1] / (Shares[0] * eta[1]));
        else if (which < Shares[1] + Shares[2])
            TwoWorms(where * Shares[2] / (Shares[0] * eta[2]));
        return chosen.AsSpan(0, chosenCount);
    }

    [MethodImpl(Simd.Inline)]
    private static double Modulus(T x) =>
        Scalar.Widened(x) is var z && Scalar.IsComplex<T>() ? Math.Sqrt(z.Real * z.Real + z.Imaginary * z.Imaginary) : Math.Abs(z.Real);

    [MethodImpl(Simd.Hot)]
    private int Worm(int group, bool creates, int from)
    {
        ReadOnlySpan<Vertex> all = line.Vertices;
        for (int v = from; v < all.Length; v++)
            if (all[v].IsWorm && all[v].Creates == creates && diagrams.Groups.Of[all[v].Flavour] == group)
                return v;
        return -1;
    }

    /// <summary>Of the order of time against c c+ c c+ .. in the order of the determinants.</summary>
    [MethodImpl(Simd.Hot)]
    private int Parity()
    {
        int n = line.Count,
            cycles = 0;
        if (n > vertices.Length)
            (vertices, places) = (new int[2 * n], new int[2 * n]);
        for (int v = 0; v < n; v++)
        {
            Vertex vertex = line.Vertices[v];
            int group = diagrams.Groups.Of[vertex.Flavour];
            vertices[places[n - 1 - v] = starts[group] + 2 * Groups[group].IndexOf(vertex) + (vertex.Creates ? 1 : 0)] = v;
        }
        for (int first = 0; first < n; first++)
        {
            cycles += places[first] >= 0 ? 1 : 0;
            for (int at = first; places[at] >= 0;)
                (places[at], at) = (-1, places[at]);
        }
        return 1 - 2 * (cycles & 1);
    }

    private void Pick(int group, int annihilator, int creator) =>
        (chosen[chosenCount++], chosen[chosenCount++]) = (VertexOf(group, annihilator, false), VertexOf(group, creator, true));

    /// <summary>The sum of all |M_ij|; it stops and picks the element at which it passes a limit.</summary>
    [MethodImpl(Simd.Hot)]
    private double OneWorm(double limit)
    {
        double sum = 0;
        for (int g = 0; g < Groups.Length && sum <= limit; g++)
            sum += sums[g] = OneWorm(g, limit - sum);
        return sum;
    }

    [MethodImpl(Simd.Hot)]
    private double OneWorm(int group, double limit)
    {
        (BorderedInverse<T> m, double sum) = (Groups[group].Inverse, 0);
        for (int i = 0; i < m.Size; i++)
            for (int j = 0; j < m.Size; j++)
                if ((sum += Modulus(m[i, j])) > limit)
                {
                    Pick(group, i, j);
                    return double.PositiveInfinity;
                }
        return sum;
    }

    /// <summary>The same for the minors of two rows and columns, which between groups are products.</summary>
    [MethodImpl(Simd.Hot)]
    private double TwoWorms(double limit)
    {
        double sum = 0;
        for (int g = 0; g < Groups.Length; g++)
        {
            for (int other = 0; other < g; sum += sums[g] * sums[other++])
                if (sum + sums[g] * sums[other] > limit)
                {
                    // The later digits of the limit serve as the second random number.
                    double place = (limit - sum) / sums[other];
                    OneWorm(g, place);
                    return OneWorm(other, place / sums[g] * (1 << 24) % 1 * sums[other]);
                }
            BorderedInverse<T> m = Groups[g].Inverse;
            for (int i = 0; i < m.Size; i++)
                for (int k = 0; k < i; k++)
                {
                    ReadOnlySpan<T> upper = m.Row(i),
                        lower = m.Row(k);
                    for (int j = 0; j < upper.Length; j++)
                        for (int l = 0; l < j; l++)
                            if ((sum += Modulus(upper[j] * lower[l] - upper[l] * lower[j])) > limit)
                            {
                                Pick(g, i, j);
                                Pick(g, k, l);
                                return sum;
                            }
                }
        }
        return sum;
    }
}
