using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// From the imaginary axis to the whole complex plane: any mesh, either statistics, scalar or matrix. The method is <see cref="Auto"/>
/// and the noise <see cref="Noise.Estimated"/> unless given. Orbitals, blocks and k-points run in parallel.
/// </summary>
public static class AnalyticContinuation
{
    extension(IGf<IThermalMesh> g)
    {
        /// <summary>Continues a function that decays at high frequency.</summary>
        public Fin<Continued> Continue(ContinuationMethod? method = null, Noise? noise = null) =>
            Each(g, null, method, noise).Map(only => only[0]);
    }

    extension<TMesh>(SelfEnergy<TMesh> sigma)
        where TMesh : IThermalMesh
    {
        /// <summary>
        /// Continues the dynamic part, and adds the static one back. On frequencies the constant is refined along with the spectrum, since an
        /// error in it would turn into weight at high energies.
        /// </summary>
        public Fin<Continued> Continue(ContinuationMethod? method = null, Noise? noise = null) =>
            Each(sigma.Dynamic, sigma.Static, method, noise).Map(only => only[0]);
    }

    extension(IGf<IProduct<IMesh, IThermalMesh>> g)
    {
        /// <summary>Continues the function at every point of the first axis, such as every k.</summary>
        public Fin<ImmutableArray<Continued>> ContinueEach(ContinuationMethod? method = null, Noise? noise = null) =>
            Each(g, null, method, noise);
    }

    extension<TPoints, TMesh>(SelfEnergy<Product<TPoints, TMesh>> sigma)
        where TPoints : IMesh
        where TMesh : IThermalMesh
    {
        /// <summary>Continues the self-energy at every point of the first axis. On frequencies each gets a constant of its own.</summary>
        public Fin<ImmutableArray<Continued>> ContinueEach(ContinuationMethod? method = null, Noise? noise = null) =>
            Each(sigma.Dynamic, sigma.Static, method, noise);
    }

    extension<TMesh>(Blocks<Gf<TMesh>> blocks)
        where TMesh : IThermalMesh
    {
        /// <summary>Continues every block.</summary>
        public Fin<Blocks<Continued>> Continue(ContinuationMethod? method = null, Noise? noise = null) =>
            InParallel(blocks, method, g => Each(g, null, method, noise));
    }

    extension<TMesh>(Blocks<SelfEnergy<TMesh>> blocks)
        where TMesh : IThermalMesh
    {
        /// <summary>Continues every block.</summary>
        public Fin<Blocks<Continued>> Continue(ContinuationMethod? method = null, Noise? noise = null) =>
            InParallel(blocks, method, sigma => Each(sigma.Dynamic, sigma.Static, method, noise));
    }

    private static Fin<Blocks<Continued>> InParallel<T>(
        Blocks<T> blocks,
        ContinuationMethod? method,
        Func<T, Fin<ImmutableArray<Continued>>> run
    )
    {
        ImmutableArray<Fin<Continued>> results = (method ?? new Auto()).Each(blocks.Values, block => run(block).Map(only => only[0]));
        return Blocks.Of(blocks.Names.Select((name, b) => (name, results[b]))).Traverse(result => result);
    }

    private static Fin<ImmutableArray<Continued>> Each(IGf g, Matrix? constant, ContinuationMethod? method, Noise? noise)
    {
        if (g.Rows != g.Columns)
            throw new InvalidOperationException($"Continuation needs square matrices, not {g.Rows}x{g.Columns} ones.");
        (noise, method) = (noise ?? Noise.Estimated, method ?? new Auto());
        var product = g.Mesh as IProduct<IMesh, IThermalMesh>;
        IThermalMesh mesh = product?.Second ?? (IThermalMesh)g.Mesh;
        if (Measurement.TooShort(mesh) is { } failure)
            return failure;

        Func<IGf, Noise, Measurement> source = Measurement.Source(mesh, noise, selfEnergy: constant is not null, method.IsCold);
        Fin<Continued> One(IGf slice, Noise errors) =>
            WhyNot(slice, constant) is { } reason
                ? new Failure(Cause.UnsuitableData, reason)
                : Orbitals
                    .Continue(source(slice, errors), method)
                    .Map(blocks => new Continued(
                        blocks,
                        constant ?? Matrix.Zero(g.Rows, g.Rows),
                        method.IsCold ? Statistic.Fermion : mesh.Statistic
                    ));
        return product is null
            ? One(g, noise).Map(ImmutableArray.Create)
            : Failure.FirstOf(
                method.Each([.. Enumerable.Range(0, product.First.Size)], k =>
                    One(Measurement.Slice(g, k), noise.Slice(g, k))
                        .In(product.First is IMomentumMesh ks ? $"k = {ks.K(k)}" : $"position {k}")
                )
            );
    }

    /// <summary>What is wrong with a function that shows before any fit.</summary>
    internal static string? WhyNot(IGf g, Matrix? constant)
    {
        if (Vectors.LargestModulus(g.Values) <= 1e-13 * (constant?.MaxNorm() ?? 0))
            return "the function does not depend on frequency, so it has no spectrum.";
        Matrix? limit = g.Mesh switch
        {
            Matsubara<Fermion> mesh when constant is null => g.Relabelled(mesh).ClearConstant(),
            ThinnedMatsubara<Fermion> mesh when constant is null => g.Relabelled(mesh).ClearConstant(),
            _ => null,
        };
        return
            limit?.MaxNorm() > 0.5 * Vectors.LargestModulus<Complex>(g.Table.Row(g.Mesh.Size - 1))
            && limit.ImaginaryPart().MaxNorm() < limit.MaxNorm() / 2
            ? $"the function tends to the constant {limit.HermitianPart()}, as a self-energy does. Continue it as one (AsSelfEnergy(), or --self-energy)."
            : null;
    }
}
