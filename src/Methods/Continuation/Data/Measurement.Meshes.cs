namespace Gf.Typed.Continuation;

// How each mesh of the imaginary axis becomes a measurement.
internal sealed partial record Measurement
{
    private const int FewestPoints = 4;

    public static Failure? TooShort(IThermalMesh mesh) =>
        (mesh is IFrequencyMesh axis ? axis.Points().Count(w => w >= 0) : mesh.Size) is var points and < FewestPoints
            ? new(Cause.UnsuitableData, $"a continuation needs at least {FewestPoints} points, and there are {points}.")
            : null;

    /// <summary>Prepares the kernel of a mesh once, for all functions on it.</summary>
    public static Func<IGf, Noise, Measurement> Source(IThermalMesh mesh, Noise noise, bool selfEnergy, bool cold = false) =>
        mesh.Statistic == Statistic.Fermion ? Source<Fermion>(mesh, noise, selfEnergy, cold) : Source<Boson>(mesh, noise, selfEnergy, cold);

    /// <summary>The function at one point of the first axis of a product.</summary>
    public static IGf Slice(IGf g, int first)
    {
        IMesh second = ((IProduct<IMesh, IMesh>)g.Mesh).Second;
        return second.WithValues(
            g.Values.Slice(first * second.Size * g.Rows * g.Columns, second.Size * g.Rows * g.Columns),
            g.Rows,
            g.Columns
        );
    }

    private static Func<IGf, Noise, Measurement> Source<TStatistic>(IThermalMesh mesh, Noise stated, bool selfEnergy, bool cold)
        where TStatistic : struct, IStatistic
    {
        // A compact mesh holds a function exactly, but has too few points to show its noise.
        if (!cold && mesh is ICompactMesh<TStatistic> compact and not Legendre<TStatistic> && !(mesh is IAxis && stated.IsStated))
        {
            if (stated.IsPointwise)
                throw new ArgumentException(
                    $"Errors of the coefficients in {mesh} cannot be used. Continue the data that they were fitted to."
                );
            Matsubara<TStatistic> dense = Dense(compact.Basis);
            Func<IGf, Noise, Measurement> onDense = Source<TStatistic>(dense, stated, selfEnergy, cold);
            return (g, noise) => onDense(g.With(dense, Expanded.Of(g.Relabelled(compact)).On(dense)), noise);
        }

        Kernel kernel = Continuation.Kernel.Of(mesh, cold);
        var compressed = new CompressedKernel(kernel, selfEnergy && mesh is IFrequencyMesh);
        Whitening? correlations = stated.CorrelationsOn(kernel);
        return (g, noise) =>
        {
            Dense<Complex>? variances = noise.ErrorsOf(g)?.Copy();
            foreach (ref double error in Vectors.Doubles((variances?.Data ?? []).AsSpan()))
                error *= error;
            if (kernel is MatsubaraKernel { Frequencies: var frequencies })
            {
                double[] points = [.. ((IAxis)mesh).Points()];
                Dense<Complex> folded = Folded(g.Table, g.Rows, points, frequencies, conjugate: true);
                variances = variances is { } both ? Folded(both, g.Rows, points, frequencies, conjugate: false) : null;
                return new(compressed, g.Rows, folded, variances, correlations, new((frequencies, folded)));
            }
            Gf<IMesh> hermitian = 0.5 * (g.Relabelled(g.Mesh) + g.Relabelled(g.Mesh).Adjoint());
            return new(compressed, g.Rows, ((IGf)hermitian).Table, variances, correlations, new(() => Transformed<TStatistic>(hermitian)));
        };
    }

    private static Matsubara<TStatistic> Dense<TStatistic>(Basis<TStatistic> basis)
        where TStatistic : struct, IStatistic => new(basis.Beta, Math.Min(basis.DenseFrequencies.Count, 1 << 14), positiveOnly: true);

    /// <summary>The mean of G(iw) and G(-iw)^H. They are usually one measurement, so it keeps the error bar of each.</summary>
    private static Dense<Complex> Folded(Dense<Complex> table, int n, double[] points, double[] frequencies, bool conjugate)
    {
        var folded = new Dense<Complex>(frequencies.Length, n * n);
        for (int i = 0; i < points.Length; i++)
        {
            int row = Array.BinarySearch(frequencies, Math.Abs(points[i]));
            double share = points[i] != 0 && Array.BinarySearch(points, -points[i]) >= 0 ? 0.5 : 1;
            for (int ab = 0; ab < n * n; ab++)
            {
                Complex value = points[i] < 0 ? table[i, ab % n * n + ab / n] : table[i, ab];
                folded[row, ab] += share * (points[i] < 0 && conjugate ? Complex.Conjugate(value) : value);
            }
        }
        return folded;
    }

    private static (double[], Dense<Complex>) Transformed<TStatistic>(Gf<IMesh> g)
        where TStatistic : struct, IStatistic
    {
        if (g.Mesh is ICompactMesh<TStatistic> compact)
            return ([.. Dense(compact.Basis).Points()], Expanded.Of(g.Relabelled(compact)).On(Dense(compact.Basis)));
        Gf<Matsubara<TStatistic>> full = g.Relabelled((ImaginaryTime<TStatistic>)g.Mesh).ToMatsubara();
        var half = new Matsubara<TStatistic>(full.Mesh.Beta, full.Mesh.Count, positiveOnly: true);
        return ([.. half.Points()], ((IGf)full.On(half)).Table);
    }
}
