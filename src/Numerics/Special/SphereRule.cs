using MathNet.Numerics.Integration;

namespace Gf.Typed.Numerics;

/// <summary>
/// Directions, with weights that sum to 1, that average every spherical harmonic up to a degree exactly. Up to degree 41 they are
/// Lebedev's rules of degree 6m + 5, solved from their equations; above, products of Gauss's rule and equal angles.
/// </summary>
internal static class SphereRule
{
    private const int MostOctahedral = 6;

    private static readonly Node[]?[] Known = new Node[MostOctahedral + 1][];

    public static Node[] Of(int degree) => degree / 6 is var m and <= MostOctahedral ? Known[m] ??= Octahedral(m) : Product(degree);

    private static Node[] Product(int degree)
    {
        var polar = new GaussLegendreRule(-1, 1, degree / 2 + 1);
        int angles = (degree / 4 + 1) * 4;
        return
        [
            .. from i in Enumerable.Range(0, polar.Order)
            let z = polar.GetAbscissa(i)
            from j in Enumerable.Range(0, angles)
            let across = Complex.FromPolarCoordinates(Math.Sqrt(1 - z * z), 2 * Math.PI * j / angles)
            select new Node(across.Real, across.Imaginary, z, polar.GetWeight(i) / (2 * angles)),
        ];
    }

    /// <summary>
    /// The nodes are a triangular lattice on the faces of an octahedron, distorted. Levenberg-Marquardt steps move one node of each
    /// orbit within its mirror planes, and its weight, until the harmonics that the symmetry leaves average to zero.
    /// </summary>
    private static Node[] Octahedral(int m)
    {
        int side = 3 * (m + 1);
        List<int[]> lattice = [];
        for (int i = 0; 3 * i <= side; i++)
            for (int j = i; i + 2 * j <= side; j += 3)
                lattice.Add([i, j, side - i - j]);

        var orbits = new Dense<double>(lattice.Count, 4);
        List<(int Orbit, double[] Direction)> unknowns = [];
        foreach ((int orbit, int[] place) in lattice.Index())
        {
            for (int axis = 0; axis < 3; axis++)
            {
                orbits[orbit, axis] = Math.Pow(Math.Sin(Math.PI / 2 * place[axis] / side), 1.1);
                if (place[axis] > 0 && place[axis] < place[2] && (axis == 0 || place[1] != place[0]))
                    unknowns.Add((orbit, [place[0] == place[axis] ? 1 : 0, place[1] == place[axis] ? 1 : 0, 0, 0]));
            }
            Vectors.Scale(orbits.Row(orbit), 1 / Vectors.Norm<double>(orbits.Row(orbit)));
            orbits[orbit, 3] = Images(orbits.Row(orbit)).Count / (12.0 * (m + 1) * (m + 1) + 2);
            unknowns.Add((orbit, [0, 0, 0, 1]));
        }

        double[] errors = Errors(orbits, 6 * m + 5);
        for (double damping = 1e-2, steps = 0; Vectors.Norm<double>(errors) > 3e-14; steps++)
        {
            if (steps > 1000)
                throw new ArithmeticException("The equations of the angular rule were not solved.");
            Dense<double> moved = Moved(orbits, unknowns, errors, damping, 6 * m + 5);
            double[] next = Errors(moved, 6 * m + 5);
            bool better = Vectors.Norm<double>(next) < Vectors.Norm<double>(errors);
            (orbits, errors, damping) = better ? (moved, next, damping / 10) : (orbits, errors, damping * 10);
        }
        return [.. Enumerable.Range(0, orbits.Rows).SelectMany(orbit => Images(orbits.Row(orbit)))];
    }

    private static Dense<double> Moved(Dense<double> orbits, List<(int, double[])> unknowns, double[] errors, double damping, int degree)
    {
        const double Step = 1e-6;
        var slopes = new Dense<double>(unknowns.Count, errors.Length);
        foreach ((int k, (int orbit, double[] direction)) in unknowns.Index())
        {
            for (int sign = -1; sign <= 1; sign += 2)
            {
                double[] node = orbits.Row(orbit).ToArray();
                Vectors.AddScaled<double>(sign * Step, direction, node);
                AddHarmonics(node, sign / (2 * Step), degree, slopes.Row(k));
            }
        }
        Dense<double> normal = Numerics.Product.Of(slopes, slopes, ProductForm.TransposeRight),
            moved = orbits.Copy();
        for (int k = 0; k < normal.Rows; k++)
            normal[k, k] *= 1 + damping;
        if (Cholesky<double>.Of(normal)?.Solve(new(slopes.Times(errors), normal.Rows, 1)) is { } steps)
            foreach ((int k, (int orbit, double[] direction)) in unknowns.Index())
                Vectors.AddScaled<double>(-steps[k, 0], direction, moved.Row(orbit));
        return moved;
    }

    private static double[] Errors(Dense<double> orbits, int degree)
    {
        double[] errors = new double[(degree / 2 + 1) * (degree / 4 + 1)];
        errors[0] = -1;
        for (int orbit = 0; orbit < orbits.Rows; orbit++)
            AddHarmonics(orbits.Row(orbit), 1, degree, errors);
        return errors;
    }

    /// <summary>Adds the weighted mean over an orbit of sqrt(4 pi) Re Y_lm, for even l and every fourth m.</summary>
    [MethodImpl(Simd.Hot)]
    private static void AddHarmonics(ReadOnlySpan<double> node, double factor, int degree, Span<double> sums)
    {
        double length = Vectors.Norm(node[..3]);
        for (int turn = 0; turn < 3; turn++)
        {
            Complex across = new Complex(node[turn], node[(turn + 1) % 3]) / length,
                sectoral = factor * node[3] / 3;
            double z = node[(turn + 2) % 3] / length;
            for (int m = 0; m < degree; m++, sectoral *= across * Math.Sqrt(1 + 0.5 / m))
            {
                double value = sectoral.Real,
                    before = 0,
                    coupling = 0;
                for (int l = m; m % 4 == 0 && l < degree; l++)
                {
                    if (l % 2 == 0)
                        sums[m / 4 * (degree / 2 + 1) + l / 2] += value;
                    double next = Math.Sqrt(((l + 1.0) * (l + 1) - m * m) / (4.0 * (l + 1) * (l + 1) - 1));
                    (before, value, coupling) = (value, (z * value - coupling * before) / next, next);
                }
            }
        }
    }

    /// <summary>The distinct images of a node under the 48 symmetries of the cube, which share its weight.</summary>
    private static List<Node> Images(ReadOnlySpan<double> node)
    {
        List<Node> images = [];
        double length = Vectors.Norm(node[..3]);
        for (int k = 0; k < 48; k++)
        {
            int first = k / 16,
                turn = 1 + k / 8 % 2;
            var image = new Node(
                node[first] / length * (1 - 2 * (k & 1)),
                node[(first + turn) % 3] / length * (1 - (k & 2)),
                node[(first + 2 * turn) % 3] / length * (1 - (k & 4) / 2),
                node[3]
            );
            if (!images.Contains(image))
                images.Add(image);
        }
        return images.ConvertAll(image => image with { Weight = image.Weight / images.Count });
    }

    public sealed record Node(double X, double Y, double Z, double Weight);
}
