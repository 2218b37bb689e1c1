namespace Gf.Typed;

/// <summary>The latest steps of an iteration, and the combination of them that has the least residual.</summary>
internal sealed class Diis(int history, double mixing)
{
    /// <summary>An older step is left out if this little of its difference is new, since its weight would be rounding noise.</summary>
    private const double Dependent = 1e-6;

    private readonly List<(double[] Point, double[] Error)> latest = [];

    public static double[] Difference(double[] a, double[] b)
    {
        double[] difference = [.. a];
        Vectors.AddScaled<double>(-1, b, difference);
        return difference;
    }

    /// <summary>Least squares by Gram-Schmidt on the differences from this step, newest first; the points follow the same operations.</summary>
    public double[] Next(double[] x, double[] image, double[] error)
    {
        double[] point = [.. image];
        if (mixing < 1)
            Vectors.AddScaled<double>(1 - mixing, Difference(x, image), point);

        double[] best = [.. point],
            rest = [.. error];
        List<(double[] Point, double[] Error)> directions = [];
        foreach ((double[] oldPoint, double[] oldError) in latest)
        {
            (double[] p, double[] e) = (Difference(oldPoint, point), Difference(oldError, error));
            double whole = Vectors.Norm<double>(e);
            foreach ((double[], double[]) direction in directions)
                Remove(direction, p, e);
            if (Vectors.Norm<double>(e) is var left && !(left > Dependent * whole))
                continue;
            Vectors.Scale<double>(p, 1 / left);
            Vectors.Scale<double>(e, 1 / left);
            directions.Add((p, e));
            Remove((p, e), best, rest);
        }
        latest.Insert(0, (point, error));
        if (latest.Count == history)
            latest.RemoveAt(history - 1);
        return best;
    }

    private static void Remove((double[] Point, double[] Error) unit, double[] point, double[] error)
    {
        double overlap = Vectors.Dot<double>(unit.Error, error);
        Vectors.AddScaled<double>(-overlap, unit.Point, point);
        Vectors.AddScaled<double>(-overlap, unit.Error, error);
    }
}
