using LanguageExt;

namespace Gf.Typed;

/// <summary>Into a compact basis from any representation, with the evidence.</summary>
public static class Fits
{
    /// <summary>The uncertainty above which a fit is refused, unless noise explains it.</summary>
    internal const double Undetermined = 0.01;

    extension<TStatistic>(IGf<IImaginaryMesh<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>
        /// The function in a basis of the same beta, or at its sparse points: dense data by weighted least squares, compact
        /// ones by projection. It fails with the residual if the basis is too small, that is, if more is left than the
        /// tolerance and than the noise of the data; and if the mesh leaves the function open by more than a hundredth.
        /// </summary>
        /// <param name="mesh">The basis, or one of its sparse meshes.</param>
        /// <param name="errors">The error bars of dense data, on their mesh and in their shape; by default they are estimated from the scatter.</param>
        /// <param name="tolerance">The residual to accept, relative to the largest value; by default the accuracy of the basis.</param>
        public Fin<Fitted<TMesh>> Fit<TMesh>(TMesh mesh, IGf? errors = null, double? tolerance = null)
            where TMesh : ICompactMesh<TStatistic>
        {
            Agreement.OfTemperatures(g.Mesh, mesh);
            Tolerances.Given(tolerance);
            if (errors is not null)
                Agreement.Of(g, errors);
            Fin<List<(BasisFit Fit, int[] Columns)>> parts = g.Mesh is ICompactMesh<TStatistic> compact
                ? FromCompact(g.Relabelled(compact), mesh.Basis, errors, tolerance)
                : FromData(g, mesh.Basis.Functions, errors, tolerance);
            return parts.Bind<Fitted<TMesh>>(fits =>
            {
                if (
                    fits.Select(part => part.Fit)
                        .Where(fit => !fit.Suffices || fit.IsNoGreensFunction)
                        .MaxBy(fit => fit.Residuals.Residual) is
                    { } worst
                )
                    return Refusal(worst, mesh.Basis);

                (double residual, double uncertainty) = (
                    fits.Max(part => part.Fit.Residuals.Residual),
                    fits.Max(part => part.Fit.Uncertainty)
                );
                if (uncertainty > Math.Max(30 * residual, Math.Max(tolerance ?? 0, Undetermined)))
                    return new Failure(
                        Cause.NoSolution,
                        Invariant(
                            $"{g.Mesh} is too short or too coarse for the spectrum: it leaves the function open by {uncertainty:G2} of its size. Use more points, or accept this with a tolerance."
                        )
                    );

                var coefficients = new Dense<Complex>(mesh.Basis.Size, g.Table.Columns);
                foreach ((BasisFit fit, int[] columns) in fits)
                    for (int l = 0; l < coefficients.Rows; l++)
                        for (int j = 0; j < columns.Length; j++)
                            coefficients[l, columns[j]] = fit.Function.C[l, j];
                return new Fitted<TMesh>(
                    g.With(mesh, new Expanded(mesh.Basis.Functions, coefficients).On(mesh)),
                    residual,
                    errors is null
                        ? null
                        : Math.Sqrt(fits.Sum(part => part.Columns.Length * Math.Pow(part.Fit.Residuals.Spread, 2)) / coefficients.Columns),
                    uncertainty
                );
            });
        }

        /// <summary>
        /// An omegaMax with which the IR or the DLR holds the function: 1, 2 or 5 times a power of ten, and usually a few
        /// times the extent of the spectrum. Noise hides weight that is far out and small.
        /// </summary>
        /// <exception cref="ArgumentException">The function does not decay.</exception>
        public double EstimateCutoff()
        {
            Decaying(g).OrThrow();
            double needed = PoleFit.Of(g).Poles.Cutoff / g.Mesh.Beta;
            return Math.Min(Rounded(needed), Cutoffs.Largest / g.Mesh.Beta);
        }
    }

    /// <summary>Fails for Matsubara data that tend to a constant, or that fix no function of time for another reason.</summary>
    internal static Fin<Unit> Decaying<TStatistic>(IGf<IImaginaryMesh<TStatistic>> g)
        where TStatistic : struct, IStatistic =>
        g.Mesh switch
        {
            Matsubara<TStatistic> mesh when g.Relabelled(mesh).WhyNoTransform() is { } reason => new Failure(Cause.UnsuitableData, reason),
            ThinnedMatsubara<TStatistic> mesh when g.Relabelled(mesh).ClearConstant() is { } constant => new Failure(
                Cause.UnsuitableData,
                $"The function tends to the constant {constant}. If it is a self-energy, convert AsSelfEnergy().Dynamic."
            ),
            ThinnedMatsubara<Boson> mesh when !mesh.Indices.Contains(0) => new Failure(
                Cause.UnsuitableData,
                "Without the zero frequency, a bosonic function is known only up to a constant in time. "
                    + "It can be continued, but not converted."
            ),
            _ => Unit.Default,
        };

    private static Fin<List<(BasisFit, int[])>> FromCompact<TStatistic>(
        IGf<ICompactMesh<TStatistic>> g,
        Basis<TStatistic> basis,
        IGf? errors,
        double? tolerance
    )
        where TStatistic : struct, IStatistic =>
        errors is not null
            ? throw new ArgumentException($"Error bars weigh dense data. A function on {g.Mesh} has no value to spare.")
            : Expanded
                .Checked(g, tolerance ?? g.Mesh.Basis.Functions.Accuracy)
                .Map<List<(BasisFit, int[])>>(source =>
                {
                    // The elements of a product mesh go in portions, since their values at the fine times are many.
                    (Expansion functions, double scale) = (g.Mesh.Basis == basis ? basis.Functions : source.Functions, source.Scale);
                    BasisFit Of(int[] columns) =>
                        BasisFit.Of(
                            new(functions, source.C.Part(0, columns[0], source.C.Rows, columns.Length).Copy()),
                            basis.Functions,
                            tolerance,
                            scale
                        );
                    return [.. Threads.Map([.. Enumerable.Range(0, source.C.Columns).Chunk(512)], columns => (Of(columns), columns))];
                });

    private static Fin<List<(BasisFit, int[])>> FromData<TStatistic>(
        IGf<IImaginaryMesh<TStatistic>> g,
        Expansion target,
        IGf? errors,
        double? tolerance
    )
        where TStatistic : struct, IStatistic =>
        Decaying(g)
            .Map<List<(BasisFit, int[])>>(_ =>
            {
                var all = Samples.Of(g);
                List<(Samples Samples, int[] Columns)> groups = errors is null
                    ? [(all, [.. Enumerable.Range(0, all.Values.Columns)])]
                    : ErrorWeights.Groups(all, Samples.Of(errors.Relabelled(g.Mesh)).Values);
                return [.. Threads.Map(groups, group => (BasisFit.Of(group.Samples, target, tolerance), group.Columns))];
            });

    private static Failure Refusal(BasisFit fit, IThermalMesh basis)
    {
        string residual = Invariant($"the residual is {fit.Residuals.Residual:G2} of the largest value");
        if (fit.IsNoGreensFunction)
            return new(
                Cause.UnsuitableData,
                $"No spectrum explains the data at any cut-off: {residual}, and is smooth. Are beta and the statistics right?"
            );
        string noise = fit.Unexplained is { Residual: var level } && level > fit.Allowed
                ? Invariant($"the noise is {level:G2}")
                : Invariant($"{fit.Allowed:G2} is allowed"),
            remedy = basis is not ISpectralBasis spectral ? "Take more coefficients"
            : fit.Needed / basis.Beta is { } cutoff && cutoff > spectral.OmegaMax ? Invariant($"Raise the cut-off to {Rounded(cutoff)}")
            : "Raise the cut-off or lower epsilon";
        return new(
            Cause.NoSolution,
            $"{basis} is too small for the data: {residual}, where {noise}. {remedy}, or accept this with a tolerance."
        );
    }

    private static double Rounded(double least)
    {
        int exponent = (int)Math.Floor(Math.Log10(least));
        double Number(int digits) => exponent < 0 ? digits / Math.Pow(10, -exponent) : digits * Math.Pow(10, exponent);
        return Number(
            least <= Number(1) ? 1
            : least <= Number(2) ? 2
            : least <= Number(5) ? 5
            : 10
        );
    }
}
