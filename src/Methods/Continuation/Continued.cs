namespace Gf.Typed.Continuation;

/// <summary>
/// A diagonal function continued from the imaginary axis. It can be evaluated anywhere in the complex plane, and
/// carries the evidence for each orbital.
/// </summary>
public sealed class Continued
{
    private const int DefaultPoints = 2001;

    private readonly ImmutableArray<Approximation> elements;

    internal Continued(ImmutableArray<Approximation> elements)
    {
        this.elements = elements;
        Evidence = [.. elements.Select(element => element.Evidence)];
        Constant = Matrix.Diagonal([.. elements.Select(element => (Complex)element.Constant)]);
        Window = Around(elements.Min(element => element.Window.Min), elements.Max(element => element.Window.Max));
    }

    /// <summary>For each orbital: the method, the misfit, the weight and any warnings.</summary>
    public ImmutableArray<Evidence> Evidence { get; }

    /// <summary>The static part of a self-energy; zero for a Green's function.</summary>
    public Matrix Constant { get; }

    /// <summary>2001 frequencies between round numbers that show the whole spectrum.</summary>
    public RealFrequency Window { get; }

    /// <summary>The function at z, with its constant. On the real axis it is the retarded one.</summary>
    public Matrix At(Complex z) =>
        z.Imaginary < 0 ? At(Complex.Conjugate(z)).Adjoint() : Matrix.Diagonal([.. elements.Select(element => element.Values([z])[0])]);

    /// <summary>The retarded function at w + i eta, with its constant.</summary>
    /// <param name="mesh">The frequencies; by default <see cref="Window"/>.</param>
    /// <param name="eta">The broadening; by default <see cref="EtaFor"/>.</param>
    public Gf<RealFrequency> On(RealFrequency? mesh = null, double? eta = null) =>
        Tabulate(mesh ?? Window, eta, (element, z) => element.Values(z));

    /// <summary>A at w + i eta, with error bars: a standard error for MaxEnt, the spread of the approximants for Padé.</summary>
    /// <param name="mesh">The frequencies; by default <see cref="Window"/>.</param>
    /// <param name="eta">The broadening; by default <see cref="EtaFor"/>.</param>
    public Spectrum SpectrumOn(RealFrequency? mesh = null, double? eta = null)
    {
        mesh ??= Window;
        eta ??= EtaFor(mesh);
        return new(
            On(mesh, eta).ToSpectrum().Values,
            Tabulate(mesh, eta, (element, z) => [.. element.Errors(z).Select(error => (Complex)error)])
        );
    }

    /// <summary>
    /// The least broadening that suits a mesh. It is 0 for a MaxEnt spectrum that the mesh resolves, and the mean step
    /// if peaks would fall between the points. For Padé it is at least the distance at which causality was tested.
    /// </summary>
    public double EtaFor(RealFrequency mesh)
    {
        double least = elements.Max(element => element.Eta),
            step = (mesh.Max - mesh.Min) / (mesh.Size - 1);
        if (least >= step)
            return least;

        // A mesh resolves the spectrum if the trapezoid integral agrees with the exact one.
        Complex[] z = Points(mesh, least);
        bool Resolved(Approximation element)
        {
            Complex[] values = element.Values(z);
            double sampled = Enumerable.Range(0, mesh.Size).Sum(i => mesh.Grid.Weight(i) * values[i].Imaginary);
            return Math.Abs(sampled - Integral(element, z[0], z[^1]).Imaginary) <= 2e-3 * Math.PI * Math.Abs(element.Evidence.Weight);
        }
        return elements.All(Resolved) ? least : step;
    }

    /// <summary>The evidence, an orbital a line.</summary>
    public override string ToString() => string.Join('\n', Evidence);

    /// <summary>The function is analytic, so its integral between two points can take the half circle above them, where it is smooth.</summary>
    private static Complex Integral(Approximation element, Complex from, Complex to)
    {
        var rule = new MathNet.Numerics.Integration.GaussLegendreRule(Math.PI, 0, 64);
        Complex[] spokes = [.. rule.Abscissas.Select(angle => Complex.FromPolarCoordinates((to - from).Real / 2, angle))];
        Complex[] values = element.Values([.. spokes.Select(spoke => (from + to) / 2 + spoke)]);
        return Complex.ImaginaryOne * Vectors.Dot<Complex>(values, [.. spokes.Zip(rule.Weights, (spoke, weight) => spoke * weight)]);
    }

    private static RealFrequency Around(double min, double max)
    {
        int digits = (int)Math.Ceiling(-Math.Log10((max - min) / 5));
        double Outward(double x, Func<double, double> round) =>
            digits > 0 ? round(x * Math.Pow(10, digits)) / Math.Pow(10, digits) : round(x / Math.Pow(10, -digits)) * Math.Pow(10, -digits);
        return new(Outward(min, Math.Floor), Outward(max, Math.Ceiling), DefaultPoints);
    }

    private static Complex[] Points(RealFrequency mesh, double eta) => [.. mesh.Points().Select(w => new Complex(w, eta))];

    private Gf<RealFrequency> Tabulate(RealFrequency mesh, double? eta, Func<Approximation, Complex[], Complex[]> evaluate)
    {
        Complex[] z = Points(mesh, Require.NonNegative(eta ?? EtaFor(mesh), nameof(eta)));
        int size = elements.Length;
        var values = new Complex[checked(mesh.Size * size * size)];
        for (int a = 0; a < size; a++)
        {
            Complex[] element = evaluate(elements[a], z);
            for (int i = 0; i < mesh.Size; i++)
                values[(i * size + a) * size + a] = element[i];
        }
        return new(mesh, size, size, values);
    }
}
