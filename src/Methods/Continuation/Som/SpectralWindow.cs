using MathNet.Numerics;

namespace Gf.Typed.Continuation;

/// <summary>The shape of a <see cref="SpectralWindow"/>.</summary>
public enum WindowShape
{
    /// <summary>Constant over its width.</summary>
    Rectangular,

    /// <summary>The width is the full one at half maximum.</summary>
    Lorentzian,

    /// <summary>The width is twice the standard deviation.</summary>
    Gaussian,
}

/// <summary>A resolution function of integral 1, over which a spectrum is averaged (Goulko et al., Phys. Rev. B 95, 014102).</summary>
public sealed record SpectralWindow
{
    /// <summary>Creates a window of positive width.</summary>
    public SpectralWindow(double centre, double width, WindowShape shape = WindowShape.Rectangular) =>
        (Centre, Width, Shape) = (
            Require.Finite(centre),
            Require.Positive(width),
            Enum.IsDefined(shape) ? shape : throw new ArgumentOutOfRangeException(nameof(shape), $"{shape} is no shape of a window.")
        );

    /// <summary>The energy in its middle.</summary>
    public double Centre { get; }

    /// <summary>Its width, as <see cref="Shape"/> defines it.</summary>
    public double Width { get; }

    /// <summary>Its shape.</summary>
    public WindowShape Shape { get; }

    /// <summary>A window around each frequency, as wide as the mean distance to its neighbours.</summary>
    public static ImmutableArray<SpectralWindow> Around(RealFrequency mesh, WindowShape shape = WindowShape.Rectangular) =>
        [.. mesh.Points().Select((w, i) => new SpectralWindow(w, mesh.Grid.Weight(i) * (i == 0 || i == mesh.Size - 1 ? 2 : 1), shape))];

    /// <summary>Its integral between two energies.</summary>
    internal double Between(double from, double to)
    {
        (double a, double b) = (2 * (from - Centre) / Width, 2 * (to - Centre) / Width);
        (a, b) = a + b < 0 ? (-b, -a) : (a, b);
        return Shape switch
        {
            WindowShape.Rectangular => Math.Max(0, Math.Min(b, 1) - Math.Max(a, -1)) / 2,
            WindowShape.Lorentzian => Math.Atan2(b - a, 1 + a * b) / Math.PI,
            _ => (SpecialFunctions.Erfc(a / Math.Sqrt(2)) - SpecialFunctions.Erfc(b / Math.Sqrt(2))) / 2,
        };
    }
}
