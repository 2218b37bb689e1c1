using System.Runtime.CompilerServices;

namespace Gf.Typed.Molecules;

/// <summary>Neighbouring points of a grid, and the functions that do not vanish on them.</summary>
/// <param name="Points">The rows x, y, z and weight, padded with weights of zero.</param>
/// <param name="Shells">Those that reach a point.</param>
internal sealed record GridPatch(Dense<double> Points, GaussianShell[] Shells)
{
    /// <summary>The values of a few hundred functions at so many points fit the second-level cache.</summary>
    public const int Size = 96;

    /// <summary>A function is left out where it is smaller.</summary>
    private const double Vanishing = 1e-9;

    public static GridPatch[] Of(MolecularBasis basis, BeckeGrid grid)
    {
        Molecule molecule = basis.Molecule;
        double[][] frame = MolecularFrame.Of(molecule);
        Dense<double> points = Joined(
            Threads.Map([.. Enumerable.Range(0, molecule.Atoms.Length)], atom => grid.Around(molecule, atom, frame))
        );
        int[] order = [.. Enumerable.Range(0, points.Columns)];
        Bisect(points, order, new float[order.Length], 0, order.Length);
        double[] reaches = [.. basis.Gaussians.Select(shell => shell.Reach(Vanishing))];
        var patches = new GridPatch[(order.Length + Size - 1) / Size];
        Threads.For(
            patches.Length,
            Size * 50.0 * molecule.Atoms.Length,
            i => patches[i] = Cut(basis, reaches, points, order.AsSpan(i * Size, Math.Min(Size, order.Length - i * Size)))
        );
        return patches;
    }

    /// <summary>Without the points that belong all but wholly to another atom.</summary>
    [MethodImpl(Simd.Hot)]
    private static Dense<double> Joined(ImmutableArray<Dense<double>> parts)
    {
        var all = new Dense<double>(4, parts.Sum(part => part.Columns));
        int count = 0;
        foreach (Dense<double> part in parts)
        {
            for (int i = 0; i < part.Columns; i++)
            {
                for (int row = 0; row < 4; row++)
                    all[row, count] = part[row, i];
                count += part[3, i] > 1e-15 ? 1 : 0;
            }
        }
        return all.ColumnRange(0, count);
    }

    /// <summary>Orders the points by halving along the longest side, again and again.</summary>
    private static void Bisect(Dense<double> points, int[] order, float[] keys, int start, int count)
    {
        if (count <= Size)
            return;
        int half = Halve(points, order.AsSpan(start, count), keys.AsSpan(start, count));
        Threads.For(2, 50.0 * count, side => Bisect(points, order, keys, start + side * half, side == 0 ? half : count - half));
    }

    /// <summary>Returns the size of the lower half, a multiple of that of a patch.</summary>
    [MethodImpl(Simd.Hot)]
    private static int Halve(Dense<double> points, Span<int> order, Span<float> keys)
    {
        (int longest, double length) = (0, 0);
        for (int axis = 0; axis < 3; axis++)
        {
            (double low, double high) = (double.MaxValue, double.MinValue);
            foreach (int i in order)
                (low, high) = (double.MinNative(low, points[axis, i]), double.MaxNative(high, points[axis, i]));
            (longest, length) = high - low > length ? (axis, high - low) : (longest, length);
        }
        for (int i = 0; i < order.Length; i++)
            keys[i] = (float)points[longest, order[i]];
        int half = (order.Length + Size - 1) / Size / 2 * Size;
        Partition(keys, order, half);
        return half;
    }

    /// <summary>Hoare's selection: afterwards no key before a place exceeds one from there on.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Partition(Span<float> keys, Span<int> order, int place)
    {
        for (int low = 0, high = keys.Length - 1; low < high;)
        {
            (float pivot, int i, int j) = (keys[place], low, high);
            for (; i <= j; i++, j--)
            {
                while (keys[i] < pivot)
                    i++;
                while (keys[j] > pivot)
                    j--;
                if (i > j)
                    break;
                (keys[i], keys[j], order[i], order[j]) = (keys[j], keys[i], order[j], order[i]);
            }
            (low, high) = (j < place ? i : low, place < i ? j : high);
        }
    }

    [MethodImpl(Simd.Hot)]
    private static GridPatch Cut(MolecularBasis basis, double[] reaches, Dense<double> all, Span<int> chosen)
    {
        var points = new Dense<double>(4, Size);
        for (int row = 0; row < 4; row++)
            for (int i = 0; i < (row < 3 ? Size : chosen.Length); i++)
                points[row, i] = all[row, chosen[i < chosen.Length ? i : 0]];

        List<GaussianShell> shells = [];
        (double[]? centre, double nearest) = (null, 0);
        for (int s = 0; s < reaches.Length; s++)
        {
            if (basis.Gaussians[s].Centre != centre)
            {
                (centre, nearest) = (basis.Gaussians[s].Centre, double.MaxValue);
                for (int i = 0; i < Size; i++)
                {
                    (double x, double y, double z) = (points[0, i] - centre[0], points[1, i] - centre[1], points[2, i] - centre[2]);
                    nearest = double.MinNative(nearest, x * x + y * y + z * z);
                }
            }
            if (nearest < reaches[s] * reaches[s])
                shells.Add(basis.Gaussians[s]);
        }
        return new(points, [.. shells]);
    }
}
