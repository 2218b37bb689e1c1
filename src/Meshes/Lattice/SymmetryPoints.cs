using Points = (string Name, Gf.Typed.KPoint K)[];

namespace Gf.Typed;

/// <summary>The usual names of points of high symmetry. A lattice is recognised by its lengths and angles, in any orientation.</summary>
internal static class SymmetryPoints
{
    private const double Third = 1.0 / 3;

    public static Points Named(BravaisLattice lattice, string names)
    {
        Points known = [("Γ", default), .. Of(lattice)];
        return
        [
            .. from name in names.Split([' ', ',', '-'], StringSplitOptions.RemoveEmptyEntries)
            let label = name is "G" or "Gamma" ? "Γ" : name
            select Array.Find(known, point => point.Name == label) is { Name: not null } found
                ? found
                : throw new ArgumentException(
                    $"The lattice {lattice} has no point named {name}, only {string.Join(", ", known.Select(point => point.Name))}. Give the corners with their coordinates."
                ),
        ];
    }

    private static Points Of(BravaisLattice lattice)
    {
        ImmutableArray<Cartesian> u = lattice.Units;
        bool Equal(int i, int j) => Math.Abs(u[i].Length / u[j].Length - 1) < 1e-4;
        bool Cosine(int i, int j, double value) => Math.Abs(u[i].Dot(u[j]) / (u[i].Length * u[j].Length) - value) < 1e-4;
        bool Cubic(double cosine) => Equal(0, 1) && Equal(0, 2) && Cosine(0, 1, cosine) && Cosine(0, 2, cosine) && Cosine(1, 2, cosine);
        if (u.Length == 1)
            return [("X", 0.5)];

        // Each point of the plane, with the name of the one half a zone above it.
        (string Name, string Above, KPoint K)[] plane =
            Equal(0, 1) && Cosine(0, 1, 0) ? [("Γ", "Z", default), ("X", "R", (0.5, 0)), ("M", "A", (0.5, 0.5))]
            : Cosine(0, 1, 0) ? [("Γ", "Z", default), ("X", "U", (0.5, 0)), ("Y", "T", (0, 0.5)), ("S", "R", (0.5, 0.5))]
            : Equal(0, 1) && Cosine(0, 1, 0.5) ? [("Γ", "A", default), ("M", "L", (0.5, 0)), ("K", "H", (2 * Third, Third))]
            : Equal(0, 1) && Cosine(0, 1, -0.5) ? [("Γ", "A", default), ("M", "L", (0.5, 0)), ("K", "H", (Third, Third))]
            : [];
        Points inPlane = [.. plane.Skip(1).Select(point => (point.Name, point.K))];
        return u.Length == 2 ? inPlane
            : Cubic(0) ? [("X", (0.5, 0)), ("M", (0.5, 0.5)), ("R", (0.5, 0.5, 0.5))]
            : Cubic(0.5)
                ?
                [
                    ("X", (0.5, 0, 0.5)),
                    ("W", (0.5, 0.25, 0.75)),
                    ("K", (0.375, 0.375, 0.75)),
                    ("L", (0.5, 0.5, 0.5)),
                    ("U", (0.625, 0.25, 0.625)),
                ]
            : Cubic(-Third) ? [("H", (0.5, -0.5, 0.5)), ("N", (0, 0, 0.5)), ("P", (0.25, 0.25, 0.25))]
            : Cosine(0, 2, 0) && Cosine(1, 2, 0) ? [.. inPlane, .. plane.Select(point => (point.Above, point.K with { C = 0.5 }))]
            : [];
    }
}
