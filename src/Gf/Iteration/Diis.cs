using System.Numerics.Tensors;

namespace Gf.Typed;

/// <summary>The latest steps of an iteration, and the combination of them that has the least residual.</summary>
internal sealed class Diis(int history, double mixing)
{
    /// <summary>An older step is left out if this little of its difference is new, since its weight would be rounding noise.</summary>
    private const double Dependent = 1e-6;

    private readonly List<(double[] Point, double[] Error)> latest = [];
    private Dense<double> work;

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

        // A row holds an error and then its point, so that one operation acts on both.
        work = work.Data is null ? LargeArray.Aligned(history, error.Length + point.Length) : work;
        Span<double> best = work.Row(0);
        error.CopyTo(best);
        point.CopyTo(best[error.Length..]);
        int count = 1;
        foreach ((double[] oldPoint, double[] oldError) in latest)
        {
            Span<double> row = work.Row(count);
            TensorPrimitives.Subtract(oldError, error, row);
            TensorPrimitives.Subtract(oldPoint, point, row[error.Length..]);
            double whole = Vectors.Norm<double>(row[..error.Length]);
            for (int k = 1; k < count; k++)
                Remove(work.Row(k), row, error.Length);
            if (Vectors.Norm<double>(row[..error.Length]) is var left && !(left > Dependent * whole))
                continue;
            Vectors.Scale(row, 1 / left);
            Remove(row, best, error.Length);
            count++;
        }
        latest.Insert(0, (point, error));
        if (latest.Count == history)
            latest.RemoveAt(history - 1);
        return [.. best[error.Length..]];
    }

    private static void Remove(ReadOnlySpan<double> unit, Span<double> row, int errors) =>
        Vectors.AddScaled(-Vectors.Dot(unit[..errors], row[..errors]), unit, row);
}
