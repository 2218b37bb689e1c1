using LanguageExt;

namespace Gf.Typed;

/// <summary>From any representation of the imaginary axis to any other of the same statistics and beta.</summary>
public static class Conversions
{
    /// <summary>Between dense meshes, data of up to this many points go through their poles if those fit to <see cref="Exact"/>.</summary>
    private const int LongestFitted = 1 << 15;

    private const double Exact = 1e-9;

    extension<TStatistic>(IGf<IImaginaryMesh<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>
        /// The function on another mesh or in another basis. It fails, with the residual, if a basis on the way is too
        /// small for it; and for a function that tends to a constant. <c>Fit</c> also takes error bars and returns the residual.
        /// </summary>
        /// <param name="mesh">Any mesh of the same beta.</param>
        /// <param name="tolerance">The residual to accept besides noise, relative to the largest value; by default the accuracy of the basis.</param>
        public Fin<Gf<TMesh>> To<TMesh>(TMesh mesh, double? tolerance = null)
            where TMesh : IImaginaryMesh<TStatistic>
        {
            Agreement.OfTemperatures(g.Mesh, mesh);
            Tolerances.Given(tolerance);
            if (g.Mesh.Equals(mesh))
                return g.Relabelled(mesh);
            if (mesh is ICompactMesh<TStatistic> target)
                return g.Fit(target, null, tolerance).Map(fitted => fitted.Function.Relabelled(mesh));
            if (g.Mesh is ICompactMesh<TStatistic> source)
                return Expanded
                    .Checked(g.Relabelled(source), tolerance ?? source.Basis.Functions.Accuracy)
                    .Map(function => g.With(mesh, function.On(mesh)));
            return BetweenDense(g, mesh).Map(table => g.With(mesh, table));
        }

        /// <summary>The function in the intermediate representation.</summary>
        /// <param name="omegaMax">The cut-off; by default that of its basis, or else <c>EstimateCutoff()</c>.</param>
        /// <param name="epsilon">The least singular value to keep, relative to the first.</param>
        public Fin<Gf<Ir<TStatistic>>> ToIr(double? omegaMax = null, double epsilon = Cutoffs.DefaultEpsilon) =>
            Fits.Decaying(g).Bind(_ => g.To(new Ir<TStatistic>(g.Mesh.Beta, omegaMax ?? CutoffOf(g), epsilon)));

        /// <summary>The function in the discrete Lehmann representation.</summary>
        /// <param name="omegaMax">The cut-off; by default that of its basis, or else <c>EstimateCutoff()</c>.</param>
        /// <param name="epsilon">The accuracy of the poles.</param>
        public Fin<Gf<Dlr<TStatistic>>> ToDlr(double? omegaMax = null, double epsilon = Cutoffs.DefaultEpsilon) =>
            Fits.Decaying(g).Bind(_ => g.To(new Dlr<TStatistic>(g.Mesh.Beta, omegaMax ?? CutoffOf(g), epsilon)));

        /// <summary>The first Legendre coefficients, whatever the others hold. <c>To</c> and <c>Fit</c> check that those are small.</summary>
        /// <param name="count">By default as many as ten digits or the noise of the data ask for.</param>
        /// <exception cref="ArgumentException">The function does not decay, or does not fit its own basis.</exception>
        public Gf<Legendre<TStatistic>> ToLegendre(int? count = null) =>
            Polynomial(g, count, n => new Legendre<TStatistic>(g.Mesh.Beta, n));

        /// <summary>The first Chebyshev coefficients, whatever the others hold. <c>To</c> and <c>Fit</c> check that those are small.</summary>
        /// <param name="count">By default as many as ten digits or the noise of the data ask for.</param>
        /// <exception cref="ArgumentException">The function does not decay, or does not fit its own basis.</exception>
        public Gf<Chebyshev<TStatistic>> ToChebyshev(int? count = null) =>
            Polynomial(g, count, n => new Chebyshev<TStatistic>(g.Mesh.Beta, n));
    }

    private static double CutoffOf<TStatistic>(IGf<IImaginaryMesh<TStatistic>> g)
        where TStatistic : struct, IStatistic =>
        g.Mesh is ICompactMesh<TStatistic> { Basis: ISpectralBasis basis } ? basis.OmegaMax : g.EstimateCutoff();

    private static Gf<TBasis> Polynomial<TStatistic, TBasis>(IGf<IImaginaryMesh<TStatistic>> g, int? count, Func<int, TBasis> basis)
        where TStatistic : struct, IStatistic
        where TBasis : Basis<TStatistic>
    {
        // The infinite tolerance is for the polynomials, and must not excuse the source.
        Fits.Decaying(g).OrThrow();
        if (g.Mesh is ICompactMesh<TStatistic> source)
            Expanded.Trusted(g.Relabelled(source));
        return g.To(basis(count ?? DegreeOf(g)), double.PositiveInfinity).OrThrow();
    }

    /// <summary>The coefficients that matter, of an expansion that is certainly long enough.</summary>
    private static int DegreeOf<TStatistic>(IGf<IImaginaryMesh<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        if (g.Mesh is ICompactMesh<TStatistic> { Basis: { Functions.Degree: > 0 } polynomials })
            return polynomials.Size;
        var poles = PoleFit.Of(g);
        var all = new LegendreExpansion((int)Math.Min(PolynomialExpansion.MostFunctions, 6 * Math.Sqrt(poles.Poles.Cutoff) + 16));
        Expanded function = BasisFit.Of(poles.Function, all, null).Function;
        double negligible = Math.Max(1e-10 * function.Scale, 0.1 * poles.Fit.Noise),
            rest = 0;
        int count = all.Size;
        while (count > 2 && (rest += Math.Sqrt(2 * count - 1) * Vectors.LargestModulus<Complex>(function.C.Row(count - 1))) <= negligible)
            count--;
        return Math.Min(all.Size, count + 2);
    }

    /// <summary>Nothing but a fit can fill the gaps of a thinned mesh. The fit leaves the noise of the data out.</summary>
    private static Fin<Dense<Complex>> ThroughPoles<TStatistic>(IGf<IImaginaryMesh<TStatistic>> g, IImaginaryMesh<TStatistic> mesh)
        where TStatistic : struct, IStatistic
    {
        var poles = PoleFit.Of(g);
        Residuals rest = poles.Samples.From(poles.Function);
        if (rest.IsLargeAndSmooth)
            return new Failure(
                Cause.UnsuitableData,
                Invariant($"No spectrum explains the data on {g.Mesh}: a smooth {rest.Residual:G2} of the largest value is left.")
            );
        double uncertainty = poles.Fit.Uncertainty(poles.Poles);
        return uncertainty > Math.Max(30 * rest.Residual, Fits.Undetermined)
            ? new Failure(Cause.NoSolution, Invariant($"{g.Mesh} leaves the function open by {uncertainty:G2} of its size."))
            : poles.Function.On(mesh);
    }

    /// <summary>Poles reach past the end of a short mesh where a fitted tail does not; but they would smooth noise away.</summary>
    private static Fin<Dense<Complex>> BetweenDense<TStatistic>(IGf<IImaginaryMesh<TStatistic>> g, IImaginaryMesh<TStatistic> mesh)
        where TStatistic : struct, IStatistic
    {
        if (g.Mesh is Matsubara<TStatistic> dense && mesh is ThinnedMatsubara<TStatistic> some)
            return ((IGf)some.Tabulate(i => g.Relabelled(dense).AtIndex(some.Indices[i]))).Table;
        Fin<Unit> decaying = Fits.Decaying(g);
        if (g.Mesh is ThinnedMatsubara<TStatistic> || mesh is ThinnedMatsubara<TStatistic>)
            return decaying.Bind(_ => ThroughPoles(g, mesh));
        if (g.Mesh is Matsubara<TStatistic> from && mesh is Matsubara<TStatistic> to && (to.Count <= from.Count || decaying.IsFail))
            return ((IGf)g.Relabelled(from).On(to)).Table;
        return decaying.Map(_ =>
        {
            if (
                g.Mesh.Size <= LongestFitted
                && Samples.Of(g) is var samples
                && PoleFit.Of(samples, 1e-4 * Exact).Function is var poles
                && samples.From(poles).Residual < Exact
            )
                return poles.On(mesh);
            IGf result = (g.Mesh, mesh) switch
            {
                (Matsubara<TStatistic> a, Matsubara<TStatistic> b) => g.Relabelled(a).On(b),
                (Matsubara<TStatistic> a, ImaginaryTime<TStatistic> b) => g.Relabelled(a)
                    .ToImaginaryTime(b.IsUniform ? b.Size : null)
                    .On(b),
                (ImaginaryTime<TStatistic> a, Matsubara<TStatistic> b) => g.Relabelled(a).ToMatsubara(b.Count).On(b),
                (ImaginaryTime<TStatistic> a, ImaginaryTime<TStatistic> b) => g.Relabelled(a).On(b),
                _ => throw new ArgumentException($"{g.Mesh} or {mesh} is not a mesh of this library."),
            };
            return result.Table;
        });
    }
}
