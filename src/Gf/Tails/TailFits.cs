namespace Gf.Typed;

/// <summary>High-frequency moments from data.</summary>
public static class TailFits
{
    extension<TStatistic>(Gf<Matsubara<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>
        /// Fits the constant and as many moments as the data resolve. The order and the frequencies are chosen from the
        /// noise, so there is nothing to tune. The mesh should reach several times past the spectrum.
        /// </summary>
        /// <param name="known">Leading moments to keep fixed; the constant is then zero.</param>
        public Tail FitTail(Tail? known = null) => FrequencyTailFit.Of(g.Unfolded(), Fitting(g, known));

        /// <summary>The function with its values at |w| above <paramref name="frequency"/> replaced by a tail, by default the fitted one.</summary>
        public Gf<Matsubara<TStatistic>> WithTailAbove(double frequency, Tail? tail = null)
        {
            Require.Positive(frequency);
            Tail used = Fitting(g, tail) ?? g.FitTail();
            return g.Mesh.Tabulate(i => Math.Abs(g.Mesh[i]) > frequency ? used.At(g.Mesh.Z(i)) : g[i]);
        }

        /// <summary>
        /// The constant that the function tends to, or null if the data allow it to be zero. A small constant counts
        /// only if it is very well determined, since slightly inconsistent data also leave one in the fit; and not if
        /// it is only the rounding of one that was subtracted.
        /// </summary>
        /// <param name="fitted">The result of <c>FitTail()</c>, if it is at hand.</param>
        internal Matrix? ClearConstant(Tail? fitted = null)
        {
            Tail tail = fitted ?? g.FitTail();
            double size = tail.Constant.MaxNorm(),
                last = Vectors.LargestModulus(g.Point(g.Mesh.Size - 1)),
                error = tail.Error(0);
            bool determined = (size > 10 * error && size > 1e-2 * last) || (size > 1e3 * error && size > 1e-6 * last);
            return determined && size > 1e-11 * g.MaxNorm() ? tail.Constant : null;
        }
    }

    extension<TStatistic>(Gf<ImaginaryTime<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>The moments from the jumps of the function and its derivatives between 0 and beta, as far as the data resolve them.</summary>
        /// <param name="known">Leading moments to keep fixed.</param>
        public Tail FitTail(Tail? known = null) => TimeTailFit.Of(g.OnUniformMesh(), Fitting(g, known));

        internal Gf<ImaginaryTime<TStatistic>> OnUniformMesh() =>
            g.Mesh.IsUniform
                ? g
                : g.On(
                    new ImaginaryTime<TStatistic>(
                        g.Mesh.Beta,
                        1 + (int)Math.Clamp(Math.Round(g.Mesh.Beta / g.Mesh.Grid.SmallestStep), g.Mesh.Size, Math.Max(g.Mesh.Size, 1 << 18))
                    )
                );
    }

    private static Tail? Fitting(IGf g, Tail? known)
    {
        if (known is not null)
            Agreement.OfShapes((g.Rows, g.Columns), (known.Constant.Rows, known.Constant.Columns));
        return known;
    }
}
