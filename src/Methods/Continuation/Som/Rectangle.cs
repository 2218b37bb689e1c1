namespace Gf.Typed.Continuation;

/// <summary>A spectrum of one height over a range of energies. The default value has no width, and no <see cref="Configuration"/> takes it.</summary>
public readonly record struct Rectangle
{
    /// <summary>Creates a rectangle of positive width and height.</summary>
    public Rectangle(double centre, double width, double height)
    {
        (Centre, Width, Height) = (Require.Finite(centre), Require.Positive(width), Require.Positive(height));
        if (!(Min < Max && double.IsFinite(Max - Min + Weight)))
            throw new ArgumentException(Invariant($"The edges or the weight of {this} are beyond double precision."));
    }

    /// <summary>The energy in its middle.</summary>
    public double Centre { get; }

    /// <summary>The full width.</summary>
    public double Width { get; }

    /// <summary>The spectrum inside it.</summary>
    public double Height { get; }

    /// <summary>The lower edge.</summary>
    public double Min => Centre - Width / 2;

    /// <summary>The upper edge.</summary>
    public double Max => Centre + Width / 2;

    /// <summary>Its integral.</summary>
    public double Weight => Width * Height;

    /// <summary>The edges are rounded, and the height makes up for that.</summary>
    internal Step Step => new(Min, Max, Weight / (Max - Min));

    /// <summary>The height inside, half of it on an edge, and 0 outside.</summary>
    public double At(double w) => Height * (Math.Sign(Require.Finite(w) - Min) + Math.Sign(Max - w)) / 2;

    /// <inheritdoc/>
    public override string ToString() => Invariant($"a rectangle at {Centre:G6} of width {Width:G6} and height {Height:G6}");
}
