using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>
/// The seven updates of Mishchenko et al., Phys. Rev. B 62, 6317, which keep the norm. Each replaces one or two rectangles by one or two
/// on a line. It tries a random point of that line, and then the minimum of the parabola of chi^2.
/// </summary>
internal sealed class ElementaryUpdates(Objective objective, SomSearch search, double min, double max)
{
    private const int None = -1;

    private static readonly Bar Right = new(1, 1, 0),
        Heavier = new(0, 0, 1),
        Lighter = new(0, 0, -1);

    private readonly IntervalMeans means = objective.Means;
    private readonly double leastWeight = search.MinWeight,
        level = objective.Best - objective.Variance;
    private readonly double[] rest = new double[objective.Means.Width];
    private readonly Trial start = new(objective.Means.Width),
        probe = new(objective.Means.Width),
        minimum = new(objective.Means.Width);

    private enum Update
    {
        Shift,
        Widen,
        Exchange,
        Add,
        Remove,
        Split,
        Glue,
    }

    /// <summary>The present value of <see cref="SomSearch.Coarseness"/>.</summary>
    public double Coarseness
    {
        get;
        set => field = Math.Max(value, search.MinWidth);
    } = Math.Max(search.Coarseness, search.MinWidth);

    /// <summary>A rectangle of any width, anywhere.</summary>
    public Bar Any(ref SplitMix random, double weight)
    {
        double width = random.Between(Math.Max(search.MinWidth, Coarseness / 4) * (max - min), max - min),
            from = random.Between(min, max - width);
        return new(from, Math.Min(max, from + width), weight);
    }

    /// <summary>One update. A worse result is taken with the probability (D / D')^power, where D is chi^2 above its least possible value.</summary>
    [MethodImpl(Simd.Hot)]
    public void Apply(Draft draft, ref SplitMix random, double power)
    {
        int count = draft.Count,
            i = random.Below(count),
            j = count > 1 ? random.Below(count - 1) : None;
        j += j >= i ? 1 : 0;
        (Bar a, Bar b) = (draft.Bars[i], j == None ? default : draft.Bars[j]);
        bool room = count < draft.Bars.Length;
        Line line;
        switch ((Update)random.Below(7))
        {
            case Update.Shift:
                line = new(i, None, a, Right) { StartsHere = true };
                break;
            case Update.Widen:
                line = new(i, None, a, new(-1, 1, 0)) { StartsHere = true };
                break;
            case Update.Exchange when j != None:
                line = new(i, j, a, Lighter, b, Heavier) { StartsHere = true };
                break;
            case Update.Add when room:
                line = new(i, None, a with { Weight = a.Weight - leastWeight }, Lighter, Any(ref random, leastWeight), Heavier);
                break;
            case Update.Remove when j != None:
                line = new(i, j, b with { Weight = a.Weight + b.Weight }, Right);
                break;
            case Update.Split when room:
                double share = random.Next(),
                    cut = a.From + share * a.Width;
                if (Math.Min(share, 1 - share) is var less && (less * a.Width < Narrowest(a) || less * a.Weight < leastWeight))
                    return;
                line = new(
                    i,
                    None,
                    new(a.From, cut, share * a.Weight),
                    new(share - 1, share - 1, 0),
                    new(cut, a.To, (1 - share) * a.Weight),
                    new(share, share, 0)
                );
                break;
            case Update.Glue when j != None:
                double total = a.Weight + b.Weight;
                line = new(
                    i,
                    j,
                    new((a.Weight * a.From + b.Weight * b.From) / total, (a.Weight * a.To + b.Weight * b.To) / total, total),
                    Right
                );
                break;
            default:
                return;
        }
        if (Search(draft, line, ref random) is { } found && Accepts(draft.Chi2, found.Chi2, ref random, power))
            Take(draft, line, found);
    }

    [MethodImpl(Simd.Inline)]
    private double Narrowest(in Bar bar) => Coarseness * objective.Scale(bar.Centre);

    [MethodImpl(Simd.Inline)]
    private bool Accepts(double now, double then, ref SplitMix random, double power)
    {
        if (then <= now)
            return true;

        // The power lies between its tangent at 1 and the ratio itself, which mostly decides.
        (double ratio, double chance) = (Math.Max(0, now - level) / (then - level), random.Next());
        return chance < ratio && (chance < 1 - power * (1 - ratio) || chance < Math.Pow(ratio, power));
    }

    [MethodImpl(Simd.Hot)]
    private Trial? Search(Draft draft, in Line line, ref SplitMix random)
    {
        (double low, double high) = (double.NegativeInfinity, double.PositiveInfinity);
        Confine(line.First, line.FirstDirection, ref low, ref high);
        if (line.HasSecond)
            Confine(line.Second, line.SecondDirection, ref low, ref high);
        if (!(low < high))
            return null;

        draft.Residual.AsSpan().CopyTo(rest);
        Vectors.AddScaled<double>(-draft.Bars[line.Replaced].Weight, draft.Column(line.Replaced), rest);
        if (line.AlsoReplaced != None)
            Vectors.AddScaled<double>(-draft.Bars[line.AlsoReplaced].Weight, draft.Column(line.AlsoReplaced), rest);

        double origin = Math.Clamp(0, low, high),
            reach = (random.Between(low, high) - origin) * random.Next();
        Evaluate(probe, line, origin + reach);
        if (!line.StartsHere)
            Evaluate(start, line, origin);
        (double[] near, double atNear) = line.StartsHere ? (draft.Residual, draft.Chi2) : (start.Residual, start.Chi2);
        double overlap = Vectors.Dot<double>(near, probe.Residual),
            curvature = atNear + probe.Chi2 - 2 * overlap;
        if (!(curvature > 1e-14 * atNear))
            return probe;
        Evaluate(minimum, line, Math.Clamp(origin + reach * (atNear - overlap) / curvature, low, high));
        return minimum.Chi2 < probe.Chi2 ? minimum : probe;
    }

    /// <summary>Narrows the range of steps to those that keep a rectangle within the support, and wide and heavy enough.</summary>
    [MethodImpl(Simd.Inline)]
    private void Confine(in Bar bar, in Bar direction, ref double low, ref double high)
    {
        KeepPositive(bar.From - min, direction.From, ref low, ref high);
        KeepPositive(max - bar.To, -direction.To, ref low, ref high);
        if (direction.Width != 0)
            KeepPositive(Math.Max(0, bar.Width - Narrowest(bar)), direction.Width, ref low, ref high);
        KeepPositive(bar.Weight - leastWeight, direction.Weight, ref low, ref high);
    }

    [MethodImpl(Simd.Inline)]
    private static void KeepPositive(double value, double slope, ref double low, ref double high)
    {
        if (slope > 0)
            low = double.MaxNative(low, -value / slope);
        else if (slope < 0)
            high = double.MinNative(high, -value / slope);
    }

    [MethodImpl(Simd.Hot)]
    private void Evaluate(Trial trial, in Line line, double step)
    {
        Bar bar = trial.First = Inside(line.First.Moved(line.FirstDirection, step));
        trial.Chi2 = means.Add(bar.From, bar.To, bar.Weight, rest, trial.FirstColumn, trial.Residual);
        if (!line.HasSecond)
            return;
        bar = trial.Second = Inside(line.Second.Moved(line.SecondDirection, step));
        trial.Chi2 = means.Add(bar.From, bar.To, bar.Weight, trial.Residual, trial.SecondColumn, trial.Residual);
    }

    /// <summary>Against rounding.</summary>
    [MethodImpl(Simd.Inline)]
    private Bar Inside(Bar bar) => new(double.MaxNative(min, bar.From), double.MinNative(max, bar.To), bar.Weight);

    [MethodImpl(Simd.Hot)]
    private static void Take(Draft draft, in Line line, Trial trial)
    {
        draft.Put(line.Replaced, trial.First, trial.FirstColumn);
        if (line.HasSecond)
            draft.Put(line.AlsoReplaced == None ? draft.Count : line.AlsoReplaced, trial.Second, trial.SecondColumn);
        else if (line.AlsoReplaced != None)
            draft.Remove(line.AlsoReplaced);
        trial.Residual.AsSpan().CopyTo(draft.Residual);
        draft.Chi2 = trial.Chi2;
    }

    /// <summary>The places of the rectangles that go, and those that come at step 0, each with its direction.</summary>
    private readonly record struct Line(
        int Replaced,
        int AlsoReplaced,
        Bar First,
        Bar FirstDirection,
        Bar Second = default,
        Bar SecondDirection = default
    )
    {
        /// <summary>Whether step 0 changes nothing.</summary>
        public bool StartsHere { get; init; }

        public bool HasSecond => Second.Weight > 0;
    }

    /// <summary>A point of a line, and what it would do.</summary>
    private sealed class Trial(int width)
    {
        public Bar First { get; set; }

        public Bar Second { get; set; }

        public double Chi2 { get; set; }

        public double[] FirstColumn { get; } = new double[width];

        public double[] SecondColumn { get; } = new double[width];

        public double[] Residual { get; } = new double[width];
    }
}
