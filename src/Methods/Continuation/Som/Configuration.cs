using System.Collections;

namespace Gf.Typed.Continuation;

/// <summary>A spectrum A(w) that is a sum of rectangles, which may overlap. Configurations are equal when they list the same rectangles.</summary>
public sealed class Configuration : IReadOnlyList<Rectangle>, IEquatable<Configuration>
{
    private readonly ImmutableArray<Rectangle> rectangles;
    private Step[]? steps;
    private StepTransform? transform;

    /// <summary>Creates the sum of the rectangles.</summary>
    public Configuration(params IEnumerable<Rectangle> rectangles)
    {
        this.rectangles = [.. rectangles];
        if (this.rectangles.Contains(default))
            throw new ArgumentException("A rectangle needs a width and a height.", nameof(rectangles));
    }

    /// <inheritdoc/>
    public int Count => rectangles.Length;

    /// <summary>The integral of A.</summary>
    public double Weight => rectangles.Sum(rectangle => rectangle.Weight);

    /// <summary>The same function as rising steps that do not overlap.</summary>
    internal Step[] Steps => steps ??= Step.Flattened([.. rectangles.Select(rectangle => rectangle.Step)]);

    /// <inheritdoc/>
    public Rectangle this[int index] => rectangles[index];

    /// <summary>The rectangles of both.</summary>
    public static Configuration operator +(Configuration left, Configuration right) => new(left.Concat(right));

    /// <summary>With every height multiplied by a positive factor.</summary>
    public static Configuration operator *(double factor, Configuration configuration) =>
        new(configuration.Select(one => new Rectangle(one.Centre, one.Width, Require.Positive(factor) * one.Height)));

    /// <summary>A(w).</summary>
    public double At(double w) => rectangles.Sum(rectangle => rectangle.At(w));

    /// <summary>The integral of A(w) w^k.</summary>
    public double SpectralMoment(int k)
    {
        double[] moments = new double[Require.Between(k, 0, 1000) + 1];
        foreach (Rectangle rectangle in rectangles)
            Step.AddMoments(rectangle.Min, rectangle.Max, rectangle.Weight, moments);
        return double.IsFinite(moments[k]) ? moments[k] : throw new ArgumentOutOfRangeException(nameof(k), $"Moment {k} overflows.");
    }

    /// <summary>The integral of A(w) / (z - w); on the real axis, the retarded function.</summary>
    public Complex Green(Complex z) => (transform ??= new(Steps)).At(Require.Finite(z));

    /// <summary>The spectral integral: the mean of A over a window.</summary>
    public double Integral(SpectralWindow window) =>
        rectangles.Sum(rectangle => rectangle.Step.Height * window.Between(rectangle.Min, rectangle.Max));

    /// <summary>(A(w) + A(-w)) / 2.</summary>
    public Configuration Symmetrised() =>
        0.5 * (this + new Configuration(this.Select(one => new Rectangle(-one.Centre, one.Width, one.Height))));

    /// <inheritdoc/>
    public IEnumerator<Rectangle> GetEnumerator() => rectangles.AsEnumerable().GetEnumerator();

    /// <inheritdoc/>
    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public bool Equals(Configuration? other) => other is not null && rectangles.SequenceEqual(other.rectangles);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Configuration);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Count, rectangles.FirstOrDefault());

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Count} rectangles of weight {Weight:G6}");
}
