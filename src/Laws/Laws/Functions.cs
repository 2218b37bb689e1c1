namespace Gf.Typed.Laws;

/// <summary>What the laws ask of a function on a mesh whose kind is known only at run time.</summary>
internal static class Functions
{
    public static Gf<IMesh> Plain(IGf g) => g.Mesh.WithValues(g.Values, g.Rows, g.Columns);

    public static string Place(IMesh mesh, int position) =>
        mesh switch
        {
            IFrequencyMesh frequencies => $"z = {Text.Of(frequencies.Z(position))}",
            IThermalMesh and IAxis times => Invariant($"tau = {times[position]:G6}"),
            _ => $"position {position}",
        };

    /// <summary>A compact function on 257 even times, and any other as it is.</summary>
    public static IGf Dense(IGf g) =>
        g switch
        {
            IGf<ICompactMesh<Fermion>> compact => compact.On(new ImaginaryTime<Fermion>(compact.Mesh.Beta, 257), double.PositiveInfinity),
            IGf<ICompactMesh<Boson>> compact => compact.On(new ImaginaryTime<Boson>(compact.Mesh.Beta, 257), double.PositiveInfinity),
            _ => g,
        };

    public static Deviation Causality(IGf g) =>
        Of(
            Dense(g),
            f =>
                f.Mesh switch
                {
                    Matsubara<Fermion> mesh => On(mesh, f).CheckCausality(0),
                    Matsubara<Boson> mesh => On(mesh, f).CheckCausality(0),
                    ImaginaryTime<Fermion> mesh => On(mesh, f).CheckCausality(0),
                    ImaginaryTime<Boson> mesh => On(mesh, f).CheckCausality(0),
                    RealFrequency mesh => On(mesh, f).CheckCausality(0),
                    _ => throw Unsuitable("Causality", f),
                }
        );

    public static Deviation Hermiticity(IGf g) =>
        Of(
            Dense(g),
            f =>
                f.Mesh switch
                {
                    Matsubara<Fermion> mesh => On(mesh, f).CheckHermiticity(0),
                    Matsubara<Boson> mesh => On(mesh, f).CheckHermiticity(0),
                    ImaginaryTime<Fermion> mesh => On(mesh, f).CheckHermiticity(0),
                    ImaginaryTime<Boson> mesh => On(mesh, f).CheckHermiticity(0),
                    _ => throw Unsuitable("Hermitian symmetry", f),
                }
        );

    /// <summary>The coefficient of 1 / z^k from k = 0: fitted on the imaginary axis, and integrated on the real one.</summary>
    public static Func<int, Matrix> Moments(IGf g, double reach)
    {
        Func<int, Matrix> Compact<T>(IGf<ICompactMesh<T>> f)
            where T : struct, IStatistic =>
            f.On(new Matsubara<T>(f.Mesh.Beta, PoleSum.Scalar(f.Mesh.Beta, (reach, 1)).EnoughFrequencies), double.PositiveInfinity)
                .FitTail()
                .Moment;
        return g switch
        {
            IGf<ICompactMesh<Fermion>> compact => Compact(compact),
            IGf<ICompactMesh<Boson>> compact => Compact(compact),
            { Mesh: Matsubara<Fermion> mesh } => On(mesh, g).FitTail().Moment,
            { Mesh: Matsubara<Boson> mesh } => On(mesh, g).FitTail().Moment,
            { Mesh: ImaginaryTime<Fermion> mesh } => On(mesh, g).FitTail().Moment,
            { Mesh: ImaginaryTime<Boson> mesh } => On(mesh, g).FitTail().Moment,
            { Mesh: RealFrequency mesh } => k => On(mesh, g).ToSpectrum().Integral(w => k == 0 ? 0 : Math.Pow(w, k - 1)),
            _ => throw Unsuitable("A sum rule", g),
        };
    }

    /// <summary>The values of the poles where the function has its own.</summary>
    public static Deviation Distance(IGf g, PoleSum exact, string what)
    {
        IGf found = Dense(g);
        IGf expected = found.Mesh switch
        {
            Matsubara<Fermion> mesh => exact.On(mesh),
            Matsubara<Boson> mesh => exact.On(mesh),
            ImaginaryTime<Fermion> mesh => exact.On(mesh),
            ImaginaryTime<Boson> mesh => exact.On(mesh),
            _ => throw Unsuitable("A comparison with poles", found),
        };
        return Deviation.Between(found, expected, what);
    }

    private static Gf<TMesh> On<TMesh>(TMesh mesh, IGf g)
        where TMesh : IMesh => g as Gf<TMesh> ?? mesh.WithValues(g.Values, g.Rows, g.Columns);

    private static Deviation Of(IGf g, Func<IGf, Check> check)
    {
        Check result = check(g);
        return new(Deviation.Relative(result.Deviation, Plain(g).MaxNorm()), Invariant($"{result.Detail} is off by {result.Deviation:G3}"));
    }

    private static NotSupportedException Unsuitable(string law, IGf g) => new($"{law} means nothing on {g.Mesh}.");
}
