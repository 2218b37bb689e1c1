using Gf.Typed.Lattices;
using Gf.Typed.Numerics;
using MathNet.Numerics.Distributions;

namespace Gf.Typed.Tests;

/// <summary>
/// A random spectrum of weight 1, of one of eight kinds, as poles so dense that they are a continuum at the distance 0.05 from the axis. The
/// defaults of the continuation methods are chosen on these.
/// </summary>
internal sealed record DrawnSpectrum(string Kind, double Beta, (double Energy, double Weight)[] Poles, int Seed)
{
    public const double Eta = 0.05;

    public static readonly string[] Kinds = ["molecule", "peaks", "kondo", "mott", "band", "van-hove", "pseudogap", "peak-continuum"];

    public static readonly RealFrequency Window = new(-8, 8, 801);

    /// <summary>The kinds take turns.</summary>
    public static DrawnSpectrum Of(int seed)
    {
        var random = new Random(7919 * seed + 13);
        double Any(double low, double high) => low + (high - low) * random.NextDouble();
        int Side() => 2 * random.Next(2) - 1;

        // Half of the peaks are skewed or have heavier tails than a Gaussian.
        (double, double)[] Peak(double weight, double centre, double width)
        {
            (double skew, double tails) = random.Next(2) == 0 ? (0, 1e-6) : (Any(-1, 1), Any(0.01, 0.15));
            return Shaped(
                weight,
                centre,
                8 * width,
                x => Math.Pow(1 + 64 * tails * x * x, -0.5 / tails) * (1 + 0.8 * Math.Tanh(8 * skew * x)) * Math.Pow(1 - Math.Pow(x, 8), 4)
            );
        }
        (double, double)[] Band(double weight, double centre, double half, double below, double above) =>
            Shaped(weight, centre, half, x => Math.Pow(1 + x, below) * Math.Pow(1 - x, above));
        double Edge() => random.Next(1, 5) / 2.0;

        string kind = Kinds[seed % Kinds.Length];
        (double a, double b, double c) = (Any(0, 1), Any(0, 1), Any(0, 1));
        ModelLattice lattice = (
            (ModelLattice[])
                [
                    ModelLattice.Square(1),
                    ModelLattice.Square(1),
                    ModelLattice.Rectangular(1, 2),
                    ModelLattice.Honeycomb(1),
                    ModelLattice.SimpleCubic(1),
                    ModelLattice.Bcc(1),
                ]
        )[random.Next(6)];
        (int count, int side) = (random.Next(3, 7), Side());
        (double Energy, double Weight)[] poles = kind switch
        {
            "molecule" => [.. Enumerable.Range(0, count).Select(p => (-3.5 + 7 * (p + Any(0.1, 0.9)) / count, Any(0.2, 1)))],
            "peaks" => [.. Peak(Any(0.3, 0.7), Any(-2.5, -0.8), Any(0.4, 0.9)), .. Peak(0.5, Any(0.7, 2.5), Any(0.4, 0.9))],
            "kondo" =>
            [
                .. Peak(Any(0.05, 0.3), Any(-0.05, 0.05), Any(0.05, 0.2)),
                .. Peak(0.4, Any(-3, -1.7), Any(0.5, 0.9)),
                .. Peak(Any(0.3, 0.5), Any(1.7, 3), Any(0.5, 0.9)),
            ],
            "mott" =>
            [
                .. Band(0.5, -1.6 - a - b / 2, 1.1 + b / 2, Edge(), Edge()),
                .. Band(Any(0.4, 0.6), 1.6 + a + c, 1.1 + c, Edge(), Edge()),
            ],
            "band" => a < 0.6 ? Band(1, Any(-1, 1), Any(1, 3), 0.5, 0.5) : Band(1, Any(-1, 1), Any(1, 3), Edge(), Edge()),
            "van-hove" => Shaped(1, Any(-0.7, 0.7), Any(1, 3), lattice.DensityOfStates),
            "pseudogap" =>
            [
                .. Peak(1, Any(-0.4, 0.4), Any(1, 1.6))
                    .Select(p => (p.Item1, p.Item2 * (1 - (0.6 + 0.4 * a) * Math.Exp(-Math.Pow(p.Item1 / (0.15 + 0.35 * b), 2))))),
            ],
            _ =>
            [
                .. Peak(Any(0.1, 0.4), side * Any(0.2, 1), Any(0.02, 0.1)),
                .. Band(0.75, -side * (1.5 + a + b / 2), 1.5 + a, Edge(), Edge()),
            ],
        };
        double total = poles.Sum(pole => pole.Weight);
        return new(
            kind,
            Math.Round(kind is "kondo" or "pseudogap" ? Any(40, 100) : 10 * Math.Pow(7, Any(0, 1))),
            [.. poles.Select(pole => (pole.Energy, pole.Weight / total))],
            seed
        );
    }

    /// <summary>200 frequencies, exact to rounding but for Gaussian noise.</summary>
    public Gf<Matsubara<Fermion>> Data(double noise)
    {
        var normal = new Normal(0, 1, new Random(Seed));
        return new Matsubara<Fermion>(Beta, 200, positiveOnly: true).Sample(z =>
            At(z) + noise * new Complex(normal.Sample(), normal.Sample())
        );
    }

    public double[] Truth() => [.. Window.Points().Select(w => -At(new(w, Eta)).Imaginary / Math.PI)];

    /// <summary>The integral of |A - truth|, and the share of the true weight that lies within the error band.</summary>
    public static (double Distance, double Covered) Score(Spectrum found, double[] truth)
    {
        double Off(int i) => Math.Abs(found.Values[i, 0, 0].Real - truth[i]);
        double Integral(Func<int, double> f) => Enumerable.Range(0, truth.Length).Sum(i => Window.Grid.Weight(i) * f(i));
        return (Integral(Off), Integral(i => Off(i) <= (found.Errors?[i, 0, 0].Real ?? 0) ? truth[i] : 0) / Integral(i => truth[i]));
    }

    /// <summary>A shape on (-1, 1), at Chebyshev's nodes.</summary>
    private static (double, double)[] Shaped(double weight, double centre, double half, Func<double, double> shape)
    {
        const int Count = 1500;
        (double X, double Weight)[] nodes =
        [
            .. Enumerable
                .Range(0, Count)
                .Select(j => (j + 0.5) / Count)
                .Select(t => (double.CosPi(t), double.SinPi(t) * shape(double.CosPi(t)))),
        ];
        double total = nodes.Sum(node => node.Weight);
        return [.. nodes.Select(node => (centre + half * node.X, weight * node.Weight / total))];
    }

    private Complex At(Complex z)
    {
        (DoubleDouble re, DoubleDouble im) = (0, 0);
        foreach ((double energy, double weight) in Poles)
        {
            double x = z.Real - energy,
                factor = weight / (x * x + z.Imaginary * z.Imaginary);
            (re, im) = (re + x * factor, im - z.Imaginary * factor);
        }
        return new(re.High, im.High);
    }
}
