using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

// The moves that change a whole diagram: which vertices are worms, the sector at tau = 0, and the flavours.
internal sealed partial class MarkovChain<T>
{
    /// <summary>A sector whose weight is bound to lie this many powers of e below another's is not multiplied out.</summary>
    private const double Hopeless = 40;

    private readonly double[] logWeights;
    private Vertex[] trial = new Vertex[256];

    /// <summary>Starts from these vertices, unless they have no weight.</summary>
    private bool Begin(ReadOnlySpan<Vertex> vertices)
    {
        Span<Vertex> copy = Trial(vertices);
        int ends = 0;
        foreach (Vertex vertex in copy)
            ends += vertex.IsWorm ? 1 : 0;
        if (
            ends > 2 * diagrams.MostWorms
            || LoadSpare(copy, ~0) == double.NegativeInfinity
            || !double.IsFinite(DrawOuter(copy, out int outer))
        )
            return false;
        Adopt(~0);
        Line.Become(copy, outer);
        (worms, isBroken) = (ends / 2, false);
        return Local.Reset();
    }

    /// <summary>A heat bath among the ways to connect the present vertices, which needs no trace.</summary>
    [MethodImpl(Simd.Hot)]
    private void ChooseWorms()
    {
        ReadOnlySpan<int> chosen = Snapshot.Choose(random.Next(), random.Next(), eta);
        if (worms == 0 && chosen.IsEmpty)
            return;
        Span<Vertex> copy = Trial(Line.Vertices);
        int changed = 0;
        for (int v = 0; v < copy.Length; v++)
            if (copy[v].IsWorm != chosen.Contains(v))
                (copy[v], changed) = (copy[v] with { IsWorm = !copy[v].IsWorm }, changed | 1 << groupOf[copy[v].Flavour]);
        if (!double.IsFinite(LoadSpare(copy, changed)))
            return;
        Adopt(changed);
        Line.Become(copy, Line.Outer);
        worms = chosen.Length / 2;
    }

    /// <summary>Its cost is the cube of the number of lines, so it is made the more rarely the more there are.</summary>
    [MethodImpl(Simd.Hot)]
    private bool Exchange()
    {
        if (Line.Count < 4 || random.Next() * Line.Count * Line.Count >= 600 * lines.Length * lines.Length)
            return false;
        int[] images = diagrams.Permutations[random.Below(diagrams.Permutations.Length)];
        (int first, int count, int changed) = (random.Below(Line.Count), 2 + 2 * random.Below(Line.Count / 2 - 1), 0);
        if (!Line.Propose(first, count, images))
            return false;
        Span<Vertex> copy = Trial(Line.Vertices);
        foreach (Vertex vertex in Line.Arc)
        {
            changed |= vertex.Code == copy[first].Code ? 0 : 1 << groupOf[vertex.Flavour] | 1 << groupOf[copy[first].Flavour];
            (copy[first], first) = (vertex, first + 1 == copy.Length ? 0 : first + 1);
        }
        if (changed == 0 || !Accepts(Math.Exp(LoadSpare(copy, changed))))
            return false;
        Adopt(changed);
        return true;
    }

    /// <summary>Draws the sector at tau = 0 by its weight, and then offers an exchange of flavours with the weights summed over that sector.</summary>
    [MethodImpl(Simd.Hot)]
    private void ChangeGlobally()
    {
        Span<Vertex> copy = Trial(Line.Vertices);
        double logRatio = -DrawOuter(copy, out int outer);
        bool changed = double.IsFinite(logRatio) && outer != Line.Outer;
        if (changed)
            Line.Become(copy, outer);

        if (diagrams.Permutations.Length > 0)
        {
            int[] images = diagrams.Permutations[random.Below(diagrams.Permutations.Length)];
            foreach (ref Vertex vertex in copy)
                vertex = vertex with { Code = (short)images[vertex.Code] };
            logRatio += LoadSpare(copy, ~0);
            bool accepted = double.IsFinite(logRatio) && logRatio + DrawOuter(copy, out outer) > Math.Log(random.Next());
            if (accepted)
            {
                Adopt(~0);
                Line.Become(copy, outer);
            }
            Count(Move.Global, accepted);
            changed |= accepted;
        }
        isBroken |= changed && !Local.Reset();
    }

    /// <summary>Sets the sectors of the vertices, and returns the logarithm of the local weight summed over all that could be drawn.</summary>
    [MethodImpl(Simd.Hot)]
    private double DrawOuter(Span<Vertex> vertices, out int outer)
    {
        (double best, double sum) = (double.NegativeInfinity, 0);
        outer = 0;
        for (int s = 0; s < logWeights.Length; s++)
        {
            double bound = -Line.Follow(vertices, s);
            logWeights[s] = bound > best - Hopeless ? bound + Local.LogModulus(vertices, s) : double.NegativeInfinity;
            best = Math.Max(best, logWeights[s]);
        }
        for (int s = 0; s < logWeights.Length; s++)
            if (logWeights[s] > best - Hopeless && Math.Exp(logWeights[s] - best) is var weight && random.Next() * (sum += weight) < weight)
                outer = s;
        Line.Follow(vertices, outer);
        return best + Math.Log(sum);
    }

    /// <summary>
    /// Fills the spare lines of the groups with these bits, and returns the logarithm of the ratio of the determinants. That is minus infinity
    /// unless the ends of all lines and worms pair up.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private double LoadSpare(ReadOnlySpan<Vertex> vertices, int groups)
    {
        Span<int> balance = stackalloc int[2 * ManyBodySpectrum.MostFlavours];
        foreach (Vertex vertex in vertices)
            balance[vertex.IsWorm ? groupOf[vertex.Flavour] : ManyBodySpectrum.MostFlavours + diagrams.Families.Of[vertex.Flavour]] +=
                vertex.Creates ? 1 : -1;
        if (balance.ContainsAnyExcept(0))
            return double.NegativeInfinity;
        double logRatio = 0;
        for (int g = 0; g < lines.Length; g++)
        {
            if ((groups >> g & 1) == 0)
                continue;
            if (!spareLines[g].Load(vertices, groupOf, g))
                return double.NegativeInfinity;
            logRatio += spareLines[g].LogModulus - lines[g].LogModulus;
        }
        return logRatio;
    }

    /// <summary>Takes the spare lines of the groups with these bits.</summary>
    private void Adopt(int groups)
    {
        for (int g = 0; g < lines.Length; g++)
            if ((groups >> g & 1) != 0)
                (lines[g], spareLines[g]) = (spareLines[g], lines[g]);
    }

    private Span<Vertex> Trial(ReadOnlySpan<Vertex> vertices)
    {
        if (vertices.Length > trial.Length)
            trial = new Vertex[2 * vertices.Length];
        vertices.CopyTo(trial);
        return trial.AsSpan(0, vertices.Length);
    }
}
