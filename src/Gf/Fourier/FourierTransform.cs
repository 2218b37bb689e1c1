namespace Gf.Typed;

/// <summary>
/// G(iw) = integral over (0, beta) of exp(iw tau) G(tau), and its inverse. The tail is taken out, transformed exactly
/// and put back, so neither the jump at tau = 0 nor the end of the frequency mesh leaves a trace.
/// </summary>
public static class FourierTransform
{
    /// <summary>Time steps for each non-negative frequency, as in TRIQS. The default meshes of the two directions undo each other.</summary>
    internal const int Oversampling = 6;

    extension<TStatistic>(Gf<Matsubara<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>The function on a uniform mesh from 0 to beta.</summary>
        /// <param name="count">The number of times; by default 6 Mesh.Count + 1.</param>
        /// <param name="known">Leading moments, if known. All others are fitted.</param>
        /// <exception cref="ArgumentException">The function does not decay, and so has no transform.</exception>
        public Gf<ImaginaryTime<TStatistic>> ToImaginaryTime(int? count = null, Tail? known = null)
        {
            var time = new ImaginaryTime<TStatistic>(g.Mesh.Beta, count ?? Oversampling * g.Mesh.Count + 1);
            Gf<Matsubara<TStatistic>> full = g.Unfolded();
            if (full.WhyNoTransform() is { } reason)
                throw new ArgumentException(reason);

            Tail tail = full.FitTail(known ?? Tail.Decaying(g.Rows, g.Columns));
            FourierPlan plan = FourierPlan.For(full.Mesh, time, cutoff: 2 * Math.PI * g.Mesh.Count / g.Mesh.Beta);
            return new(time, g.Rows, g.Columns, plan.ToTime(full.Data, tail), knownFinite: true);
        }

        /// <summary>Null if the function decays.</summary>
        internal string? WhyNoTransform() =>
            g.ClearConstant() is { } constant
                ? Invariant(
                    $"The function tends to {(constant.Rows > 8 ? Invariant($"a constant of size {constant.MaxNorm():G3}") : $"the constant {constant}")}, which has no Fourier transform. "
                ) + "If it is a self-energy, transform AsSelfEnergy().Dynamic; if not, its mesh ends before it decays."
                : null;
    }

    extension<TStatistic>(Gf<ImaginaryTime<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>
        /// The function on a full Matsubara mesh. Frequencies above pi over the time step are not in the data, and get
        /// the tail. An uneven mesh is first interpolated to an even one.
        /// </summary>
        /// <param name="count">The number of non-negative frequencies; by default a sixth of the time steps.</param>
        /// <param name="known">Leading moments, if known; for noisy data, pass at least the first. All others are fitted.</param>
        public Gf<Matsubara<TStatistic>> ToMatsubara(int? count = null, Tail? known = null)
        {
            var frequencies = new Matsubara<TStatistic>(g.Mesh.Beta, count ?? Math.Max(1, (g.Mesh.Size - 1) / Oversampling));
            Gf<ImaginaryTime<TStatistic>> uniform = g.OnUniformMesh();
            FourierPlan plan = FourierPlan.For(frequencies, uniform.Mesh, cutoff: Math.PI * (uniform.Mesh.Size - 1) / g.Mesh.Beta);
            return new(frequencies, g.Rows, g.Columns, plan.ToFrequency(uniform.Data, uniform.FitTail(known)), knownFinite: true);
        }
    }
}
