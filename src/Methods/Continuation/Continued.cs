namespace Gf.Typed.Continuation;

/// <summary>A function continued from the imaginary axis. It can be evaluated anywhere in the complex plane, and carries its evidence.</summary>
public sealed class Continued
{
    internal Continued(ImmutableArray<(int[] Orbitals, Approximation Result)> blocks, Matrix constant, Statistic statistic)
        : this(ContinuedFacts.Of(blocks, constant, statistic), new(new(blocks))) { }

    internal Continued(ContinuedFacts facts, OwnedFit fit) => (Facts, Fit) = (facts, fit);

    /// <summary>For each orbital: the method, the misfit, the sum rule, causality and any warnings.</summary>
    public ImmutableArray<Evidence> Evidence => Facts.Evidence;

    /// <summary>The limit at high frequency: the static part of a self-energy.</summary>
    public Matrix Constant => Facts.Constant;

    /// <summary>2001 frequencies between round numbers that show the whole spectrum.</summary>
    public RealFrequency DefaultMesh => Facts.Window;

    /// <summary>That of the input, but fermionic at zero temperature. A bosonic spectrum has the sign of the frequency.</summary>
    public Statistic Statistic => Facts.Statistic;

    /// <summary>The whole function as a sum of poles, if the method gives one; otherwise null.</summary>
    public Poles? Poles => Facts.Poles();

    internal ContinuedFacts Facts { get; }

    internal OwnedFit Fit { get; }

    private int Size => Constant.Rows;

    /// <summary>The function at z, with its constant. On the real axis it is the retarded one.</summary>
    public Matrix At(Complex z) => z.Imaginary < 0 ? At(Complex.Conjugate(z)).Adjoint() : new(Values([Require.Finite(z)]).Data, Size, Size);

    /// <summary>The retarded function at w + i eta, with its constant.</summary>
    /// <param name="mesh">The frequencies; by default <see cref="DefaultMesh"/>.</param>
    /// <param name="eta">The broadening; by default <see cref="EtaFor"/>.</param>
    public Gf<RealFrequency> On(RealFrequency? mesh = null, double? eta = null) =>
        new(mesh ?? DefaultMesh, Size, Size, Values(Points(mesh, eta)).Data);

    /// <summary>A at w + i eta, with an error band of one standard error. That takes a resampling, which <see cref="On"/> does not.</summary>
    /// <param name="mesh">The frequencies; by default <see cref="DefaultMesh"/>.</param>
    /// <param name="eta">The broadening; by default <see cref="EtaFor"/>.</param>
    public Spectrum SpectrumOn(RealFrequency? mesh = null, double? eta = null)
    {
        Complex[] z = Points(mesh, eta);
        Complex[] errors =
        [
            .. Joined(z.Length, result => result.Variances(z))
                .Data.Select((variance, i) => Math.Sqrt(variance) * (Statistic == Statistic.Boson ? z[i / (Size * Size)].Magnitude : 1)),
        ];
        return new(On(mesh, z[0].Imaginary).ToSpectrum().Values, new(mesh ?? DefaultMesh, Size, Size, errors));
    }

    /// <summary>Whether the spectrum is positive semidefinite at these very frequencies; for bosons, A(w) / w.</summary>
    /// <param name="mesh">The frequencies; by default <see cref="DefaultMesh"/>.</param>
    /// <param name="eta">The broadening; by default <see cref="EtaFor"/>.</param>
    public Check CheckCausality(RealFrequency? mesh = null, double? eta = null)
    {
        Complex[] z = Points(mesh, eta);
        return new Gf<RealFrequency>(mesh ?? DefaultMesh, Size, Size, Joined(z.Length, result => result.Values(z)).Data)
            .ToSpectrum()
            .CheckCausality();
    }

    /// <summary>
    /// The least broadening that suits a mesh. It is 0 for a smooth spectrum that the mesh resolves, and the mean step if peaks would fall
    /// between the points. For poles and Padé it is at least the distance at which causality was tested.
    /// </summary>
    public double EtaFor(RealFrequency mesh)
    {
        double least = Facts.LeastEta,
            step = (mesh.Max - mesh.Min) / (mesh.Size - 1);
        if (least >= step)
            return least;

        // A mesh resolves the spectrum if the trapezoid integral agrees with the exact one.
        Complex[] z = mesh.Shifted(0, least);
        bool Resolved(Approximation result)
        {
            Complex[] Traces(Complex[] points) => result.Values(points).Times(Matrix.Identity(result.Size).Data);
            double sampled = Traces(z).Select((value, i) => mesh.Grid.Weight(i) * value.Imaginary).Sum();
            return Math.Abs(sampled - Integral(Traces, z[0], z[^1]).Imaginary) <= 2e-3 * Math.PI * result.Weight.Trace().Magnitude;
        }
        return Fit.Ask(blocks => blocks.All(block => Resolved(block.Result))) ? least : step;
    }

    /// <summary>The evidence, an orbital a line.</summary>
    public override string ToString() => string.Join('\n', Evidence);

    /// <summary>The function is analytic, so its integral between two points can take the half circle above them, where it is smooth.</summary>
    private static Complex Integral(Func<Complex[], Complex[]> function, Complex from, Complex to)
    {
        var rule = new MathNet.Numerics.Integration.GaussLegendreRule(Math.PI, 0, 64);
        Complex[] spokes = [.. rule.Abscissas.Select(angle => Complex.FromPolarCoordinates((to - from).Real / 2, angle))];
        Complex[] values = function([.. spokes.Select(spoke => (from + to) / 2 + spoke)]);
        return Complex.ImaginaryOne * Vectors.Dot<Complex>(values, [.. spokes.Zip(rule.Weights, (spoke, weight) => spoke * weight)]);
    }

    private Complex[] Points(RealFrequency? mesh, double? eta) => (mesh ?? DefaultMesh).Shifted(0, eta ?? EtaFor(mesh ?? DefaultMesh));

    private Dense<Complex> Values(Complex[] z)
    {
        Dense<Complex> values = Joined(z.Length, result => result.Values(z));
        Matrix offset = Statistic == Statistic.Boson ? Constant - Facts.Weight : Constant;
        for (int i = 0; i < z.Length; i++)
        {
            if (Statistic == Statistic.Boson)
                Vectors.Scale(values.Row(i), z[i]);
            Vectors.AddScaled<Complex>(1, offset.Data, values.Row(i));
        }
        return values;
    }

    private Dense<T> Joined<T>(int rows, Func<Approximation, Dense<T>> of)
        where T : unmanaged, System.Numerics.INumberBase<T> => Fit.Ask(blocks => Approximation.Joined(blocks, Size, rows, of));
}
