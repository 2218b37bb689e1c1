namespace Gf.Typed.Embedding;

/// <summary>The cells of the lattice types of Wien2k.</summary>
public static class Wien2kCell
{
    /// <summary>The volumes of the conventional and of the primitive cell.</summary>
    /// <param name="type">P, F, B, R, H, CXY, CYZ or CXZ.</param>
    /// <param name="lengths">a, b and c.</param>
    /// <param name="angles">alpha, beta and gamma, in radians.</param>
    /// <exception cref="ArgumentException">The type is unknown, or the numbers give no cell.</exception>
    public static (double Conventional, double Primitive) Volumes(string type, IReadOnlyList<double> lengths, IReadOnlyList<double> angles)
    {
        int points = type.Trim() switch
        {
            "P" or "H" => 1,
            "B" or "CXY" or "CYZ" or "CXZ" => 2,
            "R" => 3,
            "F" => 4,
            _ => throw new ArgumentException($"The lattice type '{type}' is none of P, F, B, R, H, CXY, CYZ and CXZ.", nameof(type)),
        };
        double volume = (lengths, angles.Select(Math.Cos).ToArray())
            is ([> 0 and var a, > 0 and var b, > 0 and var c], [var x, var y, var z])
            ? a * b * c * Math.Sqrt(1 + 2 * x * y * z - x * x - y * y - z * z)
            : 0;
        return volume > 0
            ? (volume, volume / points)
            : throw new ArgumentException("A cell has three positive lengths, and three angles that span space.", nameof(angles));
    }
}
