using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

// The moves that change an arc. A pair is a first vertex and a later partner of the other kind, and a second pair starts after the first does.
// An insertion draws the distances, which are mostly short. A removal draws the first vertex evenly, and the others by how many like them it skips.
internal sealed partial class MarkovChain<T>
{
    private readonly (Move Move, int Pairs)[] menu;

    /// <summary>Each kind as often as it is to be drawn.</summary>
    private static (Move, int)[] Menu(Diagrams diagrams)
    {
        IEnumerable<(Move, int)> Both(Move insert, int pairs, int times) =>
            Enumerable.Repeat((insert, pairs), times).Concat(Enumerable.Repeat((insert + 1, pairs), times));
        CtHyb options = diagrams.Options;
        return
        [
            .. Both(Move.Insert, 1, 14),
            .. Both(Move.InsertTwo, 2, options.DoubleMoves ?? !diagrams.UsesSegments ? 3 : 0),
            .. Both(Move.InsertWorm, 1, 1),
            .. Both(Move.InsertWorm, 2, diagrams.MostWorms > 1 ? 2 : 0),
            .. Enumerable.Repeat(
                (Move.Exchange, 0),
                diagrams.Permutations.Length == 0 ? 0
                    : diagrams.Flavours == 2 ? 4
                    : 12
            ),
            .. Enumerable.Repeat((Move.Shift, 0), options.Shifts ? 8 : 0),
        ];
    }

    [MethodImpl(Simd.Hot)]
    private bool Insert(int pairs, bool worm)
    {
        if (worm && worms + pairs > diagrams.MostWorms)
            return false;
        Span<Vertex> picked = stackalloc Vertex[4];
        picked = picked[..(2 * pairs)];
        long start = (long)(random.Next() * Vertex.Period);
        int first = Line.Before(start);
        for (int p = 0; p < pairs; p++)
        {
            int flavour = random.Below(diagrams.Flavours);
            long offset = p == 0 ? 0 : tuning.Distance(random.Next()),
                end = offset + tuning.Distance(random.Next());
            if (end >= Vertex.Period)
                return false;
            int code = p == 0 && OnlyCode(first, flavour) is var only and >= 0 ? only : 2 * flavour + random.Below(2);
            int[] partners = Kin(worm).Members[Kin(worm).Of[flavour]];
            int partner = partners.Length == 1 ? flavour : partners[random.Below(partners.Length)];
            picked[2 * p] = new(Vertex.Wrapped(start + offset), 0, (short)code, worm);
            picked[2 * p + 1] = new(Vertex.Wrapped(start + end), 0, Vertex.CodeOf(partner, (code & 1) == 0), worm);
        }
        if (!Propose(first, picked, 0))
            return false;

        double odds = Chance(Line.Arc, 0, picked) / ((worm ? 2 * worms : Line.Count) + 2 * pairs) / Density(first, picked);
        (Vertex creator, Vertex annihilator) = Ends(picked, 0);
        (int group, int second) = (groupOf[creator.Flavour], groupOf[picked[^1].Flavour]);
        T ratio =
            worm ? Scalar.From<T>(eta[worms + pairs] / eta[worms])
            : pairs == 1 ? lines[group].RatioWith(creator, annihilator)
            : Ends(picked, 1) is var (c, a) && group == second ? lines[group].RatioWith(creator, annihilator, c, a)
            : lines[group].RatioWith(creator, annihilator) * lines[second].RatioWith(c, a);
        if (!Accepts(odds * Scalar.Abs(ratio)))
            return false;

        if (worm)
            worms += pairs;
        else if (pairs == 2)
            ReloadBoth(group, second);
        else
        {
            lines[group].Add(creator, annihilator, ratio);
            Updated(group);
            if (SumOfLogDistances is not null)
                SumOfLogDistances += Math.Log(Vertex.Wrapped(picked[1].Time - start) / (double)Vertex.Period);
        }
        return true;
    }

    [MethodImpl(Simd.Hot)]
    private bool Remove(int pairs, bool worm)
    {
        ReadOnlySpan<Vertex> all = Line.Vertices;
        if ((worm ? worms : all.Length / 2 - worms) < pairs)
            return false;
        int choices = worm ? 2 * worms : all.Length,
            first = random.Below(choices);
        for (int v = 0, skip = first; worm && skip >= 0; first = v++)
            skip -= all[v].IsWorm ? 1 : 0;
        if (all[first].IsWorm != worm)
            return false;

        Span<Vertex> picked = stackalloc Vertex[4];
        picked = picked[..(2 * pairs)];
        for (int p = 0, head = first; p < pairs; p++)
        {
            if ((p == 1 && (head = Draw(first, first, partner: false)) < 0) || Draw(first, head, partner: true) is not (>= 0 and var tail))
                return false;
            (picked[2 * p], picked[2 * p + 1]) = (all[head], all[tail]);
        }
        if (!Propose(first, picked, Worldline.Leaving))
            return false;

        double odds = Density(first, picked) * choices / Chance(all, first, picked);
        (int group, int second) = (groupOf[picked[0].Flavour], groupOf[picked[^1].Flavour]);
        (int i, int j) = worm ? (0, 0) : Indices(picked, 0);
        BorderedInverse<T> m = lines[group].Inverse;
        T ratio =
            worm ? Scalar.From<T>(eta[worms - pairs] / eta[worms])
            : pairs == 1 ? m[i, j]
            : Indices(picked, 1) is var (k, l) && group == second ? m[i, j] * m[k, l] - m[i, l] * m[k, j]
            : m[i, j] * lines[second].Inverse[k, l];
        if (!Accepts(odds * Scalar.Abs(ratio)))
            return false;

        if (worm)
            worms -= pairs;
        else if (pairs == 2)
            ReloadBoth(group, second);
        else
        {
            lines[group].Remove(i, j);
            Updated(group);
        }
        return true;
    }

    [MethodImpl(Simd.Hot)]
    private bool Shift()
    {
        if (Line.Count == 0)
            return false;
        int drawn = random.Below(2 * Line.Count);
        (Vertex old, bool later, long distance) = (Line.Vertices[drawn >> 1], (drawn & 1) == 0, tuning.Distance(random.Next()));
        int[] kin = Kin(old.IsWorm).Members[Kin(old.IsWorm).Of[old.Flavour]];
        int flavour = kin.Length > 1 && random.Below(2) == 0 ? kin[random.Below(kin.Length)] : old.Flavour;
        Vertex moved = new(Vertex.Wrapped(old.Time + (later ? distance : -distance)), 0, Vertex.CodeOf(flavour, old.Creates), old.IsWorm),
            leaving = new(old.Time, Worldline.Leaving, old.Code, old.IsWorm);
        if (!Line.Propose(later ? drawn >> 1 : Line.Before(moved.Time), [later ? leaving : moved, later ? moved : leaving]))
            return false;
        if (old.IsWorm)
            return Accepts(1);

        Lines<T> group = lines[groupOf[flavour]];
        int index = group.IndexOf(old);
        T ratio = group.RatioOfReplacing(index, moved);
        if (!Accepts(Scalar.Abs(ratio)))
            return false;
        group.Replace(index, moved, ratio);
        Updated(groupOf[flavour]);
        return true;
    }

    /// <summary>Metropolis' rule, given all of the ratio but the local weight. The worldline is changed if it holds.</summary>
    [MethodImpl(Simd.Inline)]
    private bool Accepts(double ratio)
    {
        double needed = random.Next() * Math.Exp(Line.Excess) / ratio;
        if (!(needed < 1e100 && Local.Ratio(needed) > needed))
            return false;
        Local.Accept();
        Line.Accept();
        return true;
    }

    [MethodImpl(Simd.Inline)]
    private static (Vertex Creator, Vertex Annihilator) Ends(ReadOnlySpan<Vertex> picked, int pair) =>
        picked[2 * pair].Creates ? (picked[2 * pair], picked[2 * pair + 1]) : (picked[2 * pair + 1], picked[2 * pair]);

    [MethodImpl(Simd.Inline)]
    private (int Annihilator, int Creator) Indices(ReadOnlySpan<Vertex> picked, int pair)
    {
        (Vertex creator, Vertex annihilator) = Ends(picked, pair);
        Lines<T> group = lines[groupOf[creator.Flavour]];
        return (group.IndexOf(annihilator), group.IndexOf(creator));
    }

    [MethodImpl(Simd.Inline)]
    private FlavourGroups Kin(bool worm) => worm ? diagrams.Groups : diagrams.Families;

    /// <summary>The code of the only vertex of a flavour that can stand before some vertex, or -1 if both can.</summary>
    [MethodImpl(Simd.Inline)]
    private int OnlyCode(int before, int flavour)
    {
        int at = 2 * (Line.SectorBefore(before) * diagrams.Flavours + flavour);
        return (diagrams.Next[at] | diagrams.Next[at + 1]) >= 0 ? -1 : 2 * flavour + (diagrams.Next[at] >>> 31);
    }

    private void ReloadBoth(int group, int second)
    {
        Reload(group);
        if (second != group)
            Reload(second);
    }

    /// <summary>Passes the picked vertices to the worldline in the order of time.</summary>
    [MethodImpl(Simd.Hot)]
    private bool Propose(int first, ReadOnlySpan<Vertex> picked, int mark)
    {
        Span<Vertex> changes = stackalloc Vertex[4];
        long start = picked[0].Time;
        for (int k = 0; k < picked.Length; k++)
        {
            (int place, Vertex vertex) = (k, picked[k]);
            for (; place > 1 && Vertex.Wrapped(changes[place - 1].Time - start) >= Vertex.Wrapped(vertex.Time - start); place--)
            {
                if (changes[place - 1].Time == vertex.Time)
                    return false;
                changes[place] = changes[place - 1];
            }
            changes[place] = new(vertex.Time, mark, vertex.Code, vertex.IsWorm);
        }
        return Line.Propose(first, changes[..picked.Length]);
    }

    /// <summary>The probability density with which an insertion draws these vertices.</summary>
    [MethodImpl(Simd.Hot)]
    private double Density(int first, ReadOnlySpan<Vertex> picked)
    {
        (double density, double volume, double beta) = (OnlyCode(first, picked[0].Flavour) < 0 ? 1 : 2, 1, diagrams.Tick * Vertex.Period);
        for (int p = 0; p < picked.Length; p += 2)
        {
            FlavourGroups kin = Kin(picked[p].IsWorm);
            density *= tuning.Density(Vertex.Wrapped(picked[p + 1].Time - picked[p].Time));
            density *= p == 0 ? 1 : tuning.Density(Vertex.Wrapped(picked[p].Time - picked[0].Time));
            volume *= 2 * beta * beta * diagrams.Flavours * kin.Members[kin.Of[picked[p].Flavour]].Length;
        }
        return density / volume;
    }

    /// <summary>The probability of passing over a vertex that would do as a partner, or as the start of a second pair.</summary>
    [MethodImpl(Simd.Inline)]
    private double Skipping(Vertex head, bool partner) =>
        !partner ? 1 - 0.7 / diagrams.Flavours
        : diagrams.UsesSegments && !head.IsWorm ? 0
        : 1 - 0.85 / Kin(head.IsWorm).Members[Kin(head.IsWorm).Of[head.Flavour]].Length;

    [MethodImpl(Simd.Inline)]
    private static bool WouldDo(Vertex head, Vertex other, bool partner, int[] kin) =>
        other.IsWorm == head.IsWorm && (!partner || (kin[other.Flavour] == kin[head.Flavour] && other.Creates != head.Creates));

    /// <summary>A vertex after the head and before the first comes round again, or -1.</summary>
    [MethodImpl(Simd.Hot)]
    private int Draw(int first, int head, bool partner)
    {
        ReadOnlySpan<Vertex> all = Line.Vertices;
        (Vertex own, double skipping, int[] kin) = (all[head], Skipping(all[head], partner), Kin(all[head].IsWorm).Of);
        for (int v = head + 1 == all.Length ? 0 : head + 1; v != first; v = v + 1 == all.Length ? 0 : v + 1)
            if (WouldDo(own, all[v], partner, kin) && (skipping == 0 || random.Next() >= skipping))
                return v;
        return -1;
    }

    /// <summary>The probability with which a removal that starts at the first of these vertices draws the others.</summary>
    [MethodImpl(Simd.Hot)]
    private double Chance(ReadOnlySpan<Vertex> all, int first, ReadOnlySpan<Vertex> picked)
    {
        (double chance, int head, int[] kin) = (1, first, Kin(picked[0].IsWorm).Of);
        for (int k = 1; k < picked.Length; k++)
        {
            (Vertex own, bool partner, int v) = (all[head], k != 2, head);
            double skipping = Skipping(own, partner);
            for (chance *= 1 - skipping; all[v = v + 1 == all.Length ? 0 : v + 1].Time != picked[k].Time;)
                chance *= WouldDo(own, all[v], partner, kin) ? skipping : 1;
            head = partner ? head : v;
        }
        return chance;
    }
}
