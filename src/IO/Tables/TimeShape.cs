namespace Gf.Typed.IO;

/// <summary>What a column shows at the two ends of the time axis.</summary>
internal static class TimeShape
{
    extension(ColumnShape g)
    {
        /// <summary>
        /// Whether the values have stopped falling at the end. A function of frequency never does, unless it ends as a constant.
        /// </summary>
        public bool RisesAgain
        {
            get
            {
                // A fine mesh has much noise in each value, and rows to spare for a mean.
                int last = g.Values.Length - 1,
                    rows = 1 + last / 200;
                double Level(int end) => Math.Abs(g.Values[(end + 1 - rows)..(end + 1)].Average());
                return Level(last) > 5 * g.Noise(last) / Math.Sqrt(rows) && Level(last) >= 0.95 * Level(3 * last / 4);
            }
        }

        /// <summary>Whether the values keep one sign, are largest near an end, and dip in between.</summary>
        public bool IsValley
        {
            get
            {
                int edge = g.Values.Length / 10 + 1;
                double start = g.Values[..edge].Max(Math.Abs),
                    end = g.Values[^edge..].Max(Math.Abs);
                bool oneSign = g.Avoids(1, 0.02) || g.Avoids(-1, 0.02);
                return oneSign && g.RisesAgain && Math.Max(start, end) >= 0.95 * g.Largest;
            }
        }

        /// <summary>Whether |G(0) + G(beta)| = 1, as for a fermionic Green's function of either sign convention.</summary>
        public bool HasUnitJump(Abscissa times)
        {
            (double[] tau, double[] values) = (times.Points, g.Values);
            double toStart = (values[0] - values[1]) * tau[0] / (tau[1] - tau[0]),
                toEnd = (values[^1] - values[^2]) * (times.Period - tau[^1]) / (tau[^1] - tau[^2]);
            double allowed = 0.01 + 3 * (g.Noise(0) + g.Noise(values.Length - 1)) + Math.Abs(toStart + toEnd) / 2;
            return Math.Abs(Math.Abs(values[0] + toStart + values[^1] + toEnd) - 1) <= Math.Min(allowed, 0.1);
        }

        /// <summary>
        /// Whether even times clearly end one step before beta: the unit jump, or the symmetry G(tau) = G(beta - tau), holds with one more
        /// step and fails without.
        /// </summary>
        public bool EndsBeforeBeta(bool mayBeFermion)
        {
            const int Pairs = 4;
            double[] values = g.Values;
            if (values.Length <= 2 * Pairs + 1)
                return false;
            double noise = g.Noise(0) + g.Noise(values.Length - 1);
            double Asymmetry(int shift) => Enumerable.Range(0, Pairs).Average(i => Math.Abs(values[i + shift] - values[^(i + 1)]));
            if (Asymmetry(0) <= 3 * noise + 1e-9 * g.Largest)
                return false;
            if (Asymmetry(1) < Math.Min(Asymmetry(0) / 5, 2 * noise + 1e-9 * g.Largest))
                return true;

            // The next value of an exponential, and by how much a sum of exponentials may differ from that.
            double ratio = values[^1] / values[^2],
                next = values[^1] * ratio,
                uncertainty = 2 * Math.Abs(next * (ratio * values[^3] / values[^2] - 1)) + 3 * noise + 1e-7;
            return mayBeFermion && Math.Abs(values[0] + next + 1) < uncertainty && Math.Abs(values[0] + values[^1] + 1) > 8 * uncertainty;
        }
    }
}
