namespace Gf.Typed;

/// <summary>A position, a wave vector or a velocity by its Cartesian components. The default is zero.</summary>
/// <param name="X">The first component.</param>
/// <param name="Y">The second.</param>
/// <param name="Z">The third.</param>
public readonly record struct Cartesian(double X, double Y = 0, double Z = 0)
{
    /// <summary>The Euclidean length.</summary>
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>Component 0, 1 or 2.</summary>
    public double this[int axis] =>
        Require.Between(axis, 0, 2) == 0 ? X
        : axis == 1 ? Y
        : Z;

    /// <summary>The sum.</summary>
    public static Cartesian operator +(Cartesian a, Cartesian b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference.</summary>
    public static Cartesian operator -(Cartesian a, Cartesian b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>A multiple.</summary>
    public static Cartesian operator *(double factor, Cartesian a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    /// <summary>The scalar product.</summary>
    public double Dot(Cartesian other) => X * other.X + Y * other.Y + Z * other.Z;

    /// <summary>The vector product.</summary>
    public Cartesian Cross(Cartesian other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    /// <summary>The three components.</summary>
    public override string ToString() => Invariant($"({X}, {Y}, {Z})");
}
