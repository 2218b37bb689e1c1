namespace Gf.Typed.IO;

/// <summary>A dataspace: the shape of a dataset or an attribute.</summary>
/// <param name="Shape">The length of each axis: none for a scalar, and one of length 0 for a dataspace without elements.</param>
/// <param name="Largest">The lengths to which the axes may grow, or <see cref="Unlimited"/>.</param>
internal sealed record Hdf5Space(long[] Shape, long[] Largest)
{
    public const long Unlimited = -1;

    /// <summary>As in the HDF5 library.</summary>
    public const int MostAxes = 32;

    /// <summary>The number of elements, which in a damaged file can pass any integer.</summary>
    public double Count => Product(Shape);

    public static double Product(IEnumerable<long> lengths) =>
        lengths.Aggregate(1.0, (product, length) => length == 0 ? 0 : product * length);

    /// <summary>The step along each axis of an array with the last axis fastest.</summary>
    public static long[] Strides(long[] shape, long elementSize)
    {
        long[] strides = new long[shape.Length];
        for (int axis = shape.Length - 1; axis >= 0; axis--)
            strides[axis] = axis == shape.Length - 1 ? elementSize : checked(strides[axis + 1] * shape[axis + 1]);
        return strides;
    }

    public static Hdf5Space Decoded(byte[] message)
    {
        var fields = new Hdf5Fields(message);
        int version = fields.Byte();
        int axes = fields.Byte();
        bool canGrow = (fields.Byte() & 1) != 0;
        if (version is not (1 or 2) || axes > MostAxes)
            throw new InvalidDataException("a dataspace is of no known kind");
        if (version == 1)
            fields.Skip(5);
        else if (fields.Byte() == 2)
            return new([0], [0]);

        long[] shape = fields.Numbers(axes, 8);
        long[] largest = canGrow ? fields.Numbers(axes, 8) : shape;
        for (int axis = 0; axis < axes; axis++)
            if (shape[axis] < 0 || (largest[axis] != Unlimited && largest[axis] < shape[axis]))
                throw new InvalidDataException("an axis is longer than its limit");
        return new(shape, largest);
    }
}
