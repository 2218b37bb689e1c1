using System.Runtime.CompilerServices;

namespace Gf.Typed;

/// <summary>
/// The immutable tables for the transform between one full Matsubara mesh and one uniform time mesh. Matrix elements go
/// through in strips of up to four, which fill a register and a cache line; each strip is one piece of work.
/// </summary>
internal sealed unsafe class FourierPlan
{
    private const int Pairs = TailPoles.Pairs;

    // A self-consistency loop returns to the same few meshes.
    private static ImmutableArray<(object Key, FourierPlan Plan)> recent = [];

    private readonly Fft fft;
    private readonly TailPoles poles;
    private readonly double[] frequencies,
        denominators,
        decays;
    private readonly Complex[] phases;
    private readonly double beta;
    private readonly int sign,
        steps,
        firstIndex;

    private FourierPlan(double beta, int sign, double[] frequencies, int firstIndex, int steps, double cutoff)
    {
        (this.beta, this.sign, this.frequencies, this.firstIndex, this.steps) = (beta, sign, frequencies, firstIndex, steps);
        (fft, poles) = (new Fft(steps), new TailPoles(beta, sign, cutoff));
        (denominators, decays) = (poles.FrequencyTable(frequencies), poles.DecayTable(steps));
        phases = [.. Enumerable.Range(0, steps + 1).Select(j => sign < 0 ? Fft.Root(j, 2L * steps) : 1)];
    }

    /// <summary>The plan for a transform whose input holds no frequency above <paramref name="cutoff"/>.</summary>
    public static FourierPlan For<TStatistic>(Matsubara<TStatistic> matsubara, ImaginaryTime<TStatistic> time, double cutoff)
        where TStatistic : struct, IStatistic
    {
        object key = (matsubara, time, cutoff);
        foreach ((object known, FourierPlan kept) in recent)
            if (known.Equals(key))
                return kept;
        double[] frequencies = [.. Enumerable.Range(0, matsubara.Count).Select(matsubara.Frequency)];
        var plan = new FourierPlan(time.Beta, TStatistic.Sign, frequencies, matsubara.FirstIndex, time.Size - 1, cutoff);
        recent = [(key, plan), .. recent.Take(7)];
        return plan;
    }

    public Complex[] ToTime(Complex[] values, Tail tail) => Transform(values, tail, toTime: true);

    public Complex[] ToFrequency(Complex[] values, Tail tail) => Transform(values, tail, toTime: false);

    private Complex[] Transform(Complex[] values, Tail tail, bool toTime)
    {
        Dense<Complex> weights = poles.Weights(tail);
        int area = weights.Columns;
        Complex[] result = LargeArray.Uninitialised<Complex>(checked(area * (toTime ? steps + 1 : frequencies.Length - firstIndex)));
        Threads.ForRanges(area, 4, 40.0 * steps, (start, count) =>
        {
            using Scratch data = new(checked(2 * count * (fft.BufferRows + 1))),
                spare = new(2 * count * fft.BufferRows);
            for (int width, end = start + count; start < end; start += width)
            {
                width = end - start == 3 ? 2 : end - start;
                fixed (
                    Complex* source = &values[start],
                        target = &result[start],
                        w = &weights[0, start]
                )
                    Simd.Run(
                        new Strip(this, toTime, (double*)source, (double*)target, (double*)w, 2 * area, 2 * width, data.Start, spare.Start),
                        2 * width
                    );
            }
        });
        return result;
    }

    /// <summary>A strip of <paramref name="row"/> doubles in arrays whose points lie <paramref name="stride"/> doubles apart.</summary>
    private readonly struct Strip(
        FourierPlan plan,
        bool toTime,
        double* source,
        double* target,
        double* weights,
        nint stride,
        int row,
        double* data,
        double* spare
    ) : IKernel
    {
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            if (toTime)
                GatherFrequencies<TLanes>();
            else
                GatherTimes<TLanes>();
            double* transformed = plan.fft.Forward(data, spare, row / 2);
            if (toTime)
                ScatterTimes<TLanes>(transformed);
            else
                ScatterFrequencies<TLanes>(transformed);
        }

        /// <summary>G - T, with index n in row n modulo the steps: on a coarse time mesh, frequencies fold onto each other.</summary>
        [MethodImpl(Simd.Hot)]
        private void GatherFrequencies<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int steps = plan.steps,
                shift = plan.sign < 0 ? 1 : 0;
            new Span<double>(data, steps * row).Clear();
            double* zero = source - plan.firstIndex * stride;
            fixed (double* table = plan.denominators)
            {
                // From the top, so that folded sums add their small terms first.
                for (int n = plan.frequencies.Length - 1, slot = n % steps; n >= 0; n--, slot = (slot == 0 ? steps : slot) - 1)
                {
                    double* up = data + (nint)slot * row,
                        down = data + (nint)(slot + shift == 0 ? 0 : steps - slot - shift) * row;
                    for (int q = 0; q < row; q += TLanes.Count)
                    {
                        (TLanes even, TLanes odd) = TailAtFrequency<TLanes>(table, n, q);
                        (TLanes.Load(up + q) + (TLanes.Load(zero + n * stride + q) - (even + odd))).Store(up + q);
                        if (n + shift > 0)
                            (TLanes.Load(down + q) + (TLanes.Load(zero - (n + shift) * stride + q) - (even - odd))).Store(down + q);
                    }
                }
            }
        }

        [MethodImpl(Simd.Hot)]
        private void ScatterTimes<TLanes>(double* transformed)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int steps = plan.steps,
                reach = plan.decays.Length / Pairs;
            TLanes scale = TLanes.All(1 / plan.beta);
            fixed (double* table = plan.decays)
            fixed (Complex* phases = plan.phases)
            {
                for (int j = 0; j <= steps; j++)
                {
                    double* from = transformed + (j == steps ? 0 : (nint)j * row);
                    for (int q = 0; q < row; q += TLanes.Count)
                    {
                        TLanes rest = Interleaved.Times(TLanes.Load(from + q), phases[j].Real, phases[j].Imaginary);
                        TLanes.MultiplyAdd(scale, rest, TailAtTime<TLanes>(table, reach, j, steps - j, q)).Store(target + j * stride + q);
                    }
                }
            }
        }

        /// <summary>(G - T) exp(i w_0 tau) with the weights of the trapezoid rule; the two ends share row 0.</summary>
        [MethodImpl(Simd.Hot)]
        private void GatherTimes<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int steps = plan.steps,
                reach = plan.decays.Length / Pairs;
            fixed (double* table = plan.decays)
            fixed (Complex* phases = plan.phases)
            {
                for (int j = 0; j <= steps; j++)
                {
                    for (int q = 0; q < row; q += TLanes.Count)
                    {
                        TLanes rest = TLanes.Load(source + j * stride + q) - TailAtTime<TLanes>(table, reach, j, steps - j, q);
                        Interleaved.Times(rest, phases[j].Real, -phases[j].Imaginary).Store(data + (nint)j * row + q);
                    }
                }
            }
            for (int q = 0; q < row; q++)
                data[q] = (data[q] + data[(nint)steps * row + q]) / 2;
        }

        /// <summary>Index n is row -n of the forward transform. Past the highest frequency of the time mesh only T is left.</summary>
        [MethodImpl(Simd.Hot)]
        private void ScatterFrequencies<TLanes>(double* transformed)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int steps = plan.steps,
                shift = plan.sign < 0 ? 1 : 0;
            double* zero = target - plan.firstIndex * stride;
            fixed (double* table = plan.denominators)
            {
                for (int n = 0; n < plan.frequencies.Length; n++)
                {
                    bool resolved = 2L * n + shift < steps;
                    TLanes step = TLanes.All(resolved ? plan.beta / steps : 0);
                    double* up = transformed + (resolved && n > 0 ? (nint)(steps - n) * row : 0),
                        down = transformed + (resolved ? (nint)(n + shift) * row : 0);
                    for (int q = 0; q < row; q += TLanes.Count)
                    {
                        (TLanes even, TLanes odd) = TailAtFrequency<TLanes>(table, n, q);
                        TLanes.MultiplyAdd(step, TLanes.Load(up + q), even + odd).Store(zero + n * stride + q);
                        TLanes.MultiplyAdd(step, TLanes.Load(down + q), even - odd).Store(zero - (n + shift) * stride + q);
                    }
                }
            }
        }

        /// <summary>T(i w_n) = Even + Odd, and T(-i w_n) = Even - Odd.</summary>
        [MethodImpl(Simd.Inline)]
        private (TLanes Even, TLanes Odd) TailAtFrequency<TLanes>(double* table, int n, int q)
            where TLanes : unmanaged, ILanes<TLanes> =>
            (
                TailPoles.Combine<TLanes>(table + n * Pairs, weights + Pairs * stride + q, stride),
                TailPoles.Combine<TLanes>(table + n * Pairs, weights + q, stride) * TLanes.All(plan.frequencies[n])
            );

        [MethodImpl(Simd.Inline)]
        private TLanes TailAtTime<TLanes>(double* table, int reach, int fromStart, int fromEnd, int q)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes sum = default;
            if (fromStart < reach)
                sum = TailPoles.Combine<TLanes>(table + fromStart * Pairs, weights + 2 * Pairs * stride + q, stride);
            if (fromEnd < reach)
                sum += TailPoles.Combine<TLanes>(table + fromEnd * Pairs, weights + 3 * Pairs * stride + q, stride);
            return sum;
        }
    }
}
