using System.Numerics;
using System.Runtime.InteropServices;
using Gf.Typed.Numerics;
using PureHDF;
using PureHDF.Selections;

namespace Gf.Typed.IO;

/// <summary>What the elements of a dataset are.</summary>
internal enum Hdf5Content
{
    Other,
    Text,
    Bool,
    Integer,
    Real,
    Complex,
}

/// <content>The values of datasets and attributes.</content>
internal sealed partial class Hdf5Node
{
    public const string ComplexAttribute = "__complex__";

    /// <summary>As stored, so with the last axis of pairs.</summary>
    public int[] Shape =>
        field ??= Guarded(() => Dataset.Space.Type == H5DataspaceType.Null ? [0] : Dataset.Space.Dimensions)
            .Select(length => length <= int.MaxValue ? (int)length : throw Problem($"an axis of {length} points is too long to read"))
            .ToArray();

    /// <summary>Whether complex numbers are marked as a last axis of two. Without the mark such an axis belongs to the values.</summary>
    public bool HasPairs => !IsCompound && HasAttribute(ComplexAttribute);

    public int[] ValueShape =>
        !HasPairs ? Shape
        : Shape is [.. var rest, 2] ? rest
        : throw Problem($"complex numbers need a last axis of two, and the shape is [{string.Join(", ", Shape)}]");

    public Hdf5Content Content =>
        Guarded(() =>
            Dataset.Type.Class switch
            {
                H5DataTypeClass.String or H5DataTypeClass.VariableLength => Hdf5Content.Text,
                H5DataTypeClass.Enumerated when Dataset.Type.Size == 1 => Hdf5Content.Bool,
                H5DataTypeClass.FixedPoint or H5DataTypeClass.Enumerated => Hdf5Content.Integer,
                H5DataTypeClass.FloatingPoint => HasPairs ? Hdf5Content.Complex : Hdf5Content.Real,
                _ => IsCompound ? Hdf5Content.Complex : Hdf5Content.Other,
            }
        );

    /// <summary>Whether the elements are compounds of a real and an imaginary part.</summary>
    public bool IsCompound =>
        Guarded(() =>
            Dataset.Type is { Class: H5DataTypeClass.Compound } type
            && type.Compound.Members
                is [
                { Name: "r" or "re" or "real", Offset: 0, Type.Class: H5DataTypeClass.FloatingPoint } real,
                { Name: "i" or "im" or "imag", Type.Class: H5DataTypeClass.FloatingPoint } imaginary,
                ]
            && (imaginary.Offset, imaginary.Type.Size, type.Size) == (real.Type.Size, real.Type.Size, 2 * real.Type.Size)
        );

    private IH5Dataset Dataset => Native as IH5Dataset ?? throw Problem("a dataset is expected here");

    public string[] AttributeNames => Guarded<string[]>(() => [.. Native.Attributes().Select(attribute => attribute.Name)]);

    public bool HasAttribute(string name) =>
        (Header[Hdf5Part.Attribute] ?? Header[Hdf5Part.AttributeInfo]) is not null && Guarded(() => Native.AttributeExists(name));

    public string? TextAttribute(string name) =>
        Guarded(() =>
            HasAttribute(name)
            && Native.Attribute(name)
                is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength, Space.Type: not H5DataspaceType.Null } attribute
                ? attribute.Read<string[]>().FirstOrDefault()
                : null
        );

    public double NumberAttribute(string name) =>
        Guarded(() =>
            HasAttribute(name) && Native.Attribute(name) is var attribute && Converted<double>(attribute, attribute.Type) is [var only]
                ? only
                : throw Problem($"the attribute '{name}' is missing, or not one number")
        );

    public string[] Texts() =>
        Content != Hdf5Content.Text ? throw Problem("text is expected here")
        : Count(Math.Max(64, Dataset.Type.Size)) == 0 ? []
        : Guarded(() => Array.ConvertAll(Dataset.Read<string?[]>(), text => text ?? ""));

    public string Text() => Texts() is [var only] ? only : throw Problem("one string is expected here");

    public double Number() => Numbers() is [var only] ? only : throw Problem("one number is expected here");

    /// <summary>Whole numbers with all their 64 bits.</summary>
    public long[] Integers() => Count(16) == 0 ? [] : Guarded(() => Converted<long>(Dataset, Dataset.Type));

    /// <summary>Any numeric type as doubles; complex numbers as pairs.</summary>
    public double[] Numbers() =>
        Guarded(() =>
        {
            double[] numbers = LargeArray.Uninitialised<double>(IsCompound ? 2 * Count(16) : Count(8));
            Fill(() => numbers);
            return numbers;
        });

    /// <summary>Real or complex numbers, in the only array of their size that is made.</summary>
    /// <param name="pairs">Whether the last axis holds real and imaginary part; by default as marked.</param>
    public Complex[] Complexes(bool? pairs = null) =>
        Guarded(() =>
        {
            bool paired = !IsCompound && (pairs ?? HasPairs);
            Complex[] values = LargeArray.Uninitialised<Complex>(paired ? Count(8) / 2 : Count(16));
            int start = paired || IsCompound ? 0 : values.Length;
            Fill(() => MemoryMarshal.Cast<Complex, double>(values.AsSpan())[start..]);

            // Real numbers lie in the upper half, and spread from there.
            Span<double> reals = MemoryMarshal.Cast<Complex, double>(values.AsSpan())[start..];
            for (int i = 0; i < start; i++)
                values[i] = reals[i];
            return values;
        });

    /// <summary>Some rows of a table of doubles, which may be far larger than the memory.</summary>
    public void ReadRows(int first, Dense<double> rows) =>
        Guarded(() =>
        {
            if (Dataset.Type is not { Class: H5DataTypeClass.FloatingPoint, Size: 8 })
                throw Problem("real numbers of double precision are expected here");
            if (Hdf5Doubles.TryReadRows(Bytes, Header, first, rows))
                return rows;
            var wanted = new HyperslabSelection(2, [(ulong)first, 0], [(ulong)rows.Rows, (ulong)rows.Columns]);
            new Dense<double>(Dataset.Read<double[]>(wanted), rows.Rows, rows.Columns).CopyTo(rows);
            return rows;
        });

    private static T[] Stored<T>(object holder) => holder is IH5Dataset dataset ? dataset.Read<T[]>() : ((IH5Attribute)holder).Read<T[]>();

    /// <summary>The number of elements, if they fit the memory at this size each.</summary>
    private int Count(int bytesEach)
    {
        double count = Shape.Aggregate(1.0, (product, length) => product * length),
            most = Math.Min(8.0 * Array.MaxLength, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        return count * bytesEach <= most
            ? (int)count
            : throw Problem(Invariant($"the dataset needs {count * bytesEach / 1e9:G3} GB, and at most {most / 1e9:G3} GB can be held"));
    }

    private void Fill(Func<Span<double>> target)
    {
        IH5DataType type = Dataset.Type;
        bool doubles = IsCompound ? type.Size == 16 : type is { Class: H5DataTypeClass.FloatingPoint, Size: 8 };
        if (target().IsEmpty || (doubles && Hdf5Doubles.TryRead(Bytes, Header, Shape, type.Size / 8, target)))
            return;
        var native = (PureHDF.VOL.Native.NativeDataset)Dataset;

        // What was never written reads as the fill value, which PureHDF leaves to a cleared array if it is zero.
        target().Clear();
        if (!IsCompound && doubles)
            native.Read(target());
        else if (!IsCompound)
            Converted<double>(Dataset, type).CopyTo(target());
        else if (
            Header[Hdf5Part.Datatype]!.Data.AsSpan() is var stored
            && (stored.IndexOf<byte>([33, 63, 0, 8]) >= 0 || stored.IndexOf<byte>([33, 31, 0, 4]) >= 0)
        )
            throw Problem("big-endian numbers in this layout are not supported");
        else if (doubles)
            native.Read(MemoryMarshal.Cast<double, Complex>(target()));
        else
            System.Numerics.Tensors.TensorPrimitives.ConvertChecked<float, double>(
                MemoryMarshal.Cast<Vector2, float>(Stored<Vector2>(Dataset).AsSpan()),
                target()
            );
    }

    /// <summary>PureHDF does not convert, and reinterprets types of equal width.</summary>
    private TWanted[] Converted<TWanted>(object holder, IH5DataType stored)
        where TWanted : INumberBase<TWanted>
    {
        TWanted[] From<T>()
            where T : INumberBase<T> => Array.ConvertAll(Stored<T>(holder), TWanted.CreateChecked);
        IH5DataType type = stored.Class == H5DataTypeClass.Enumerated ? stored.Enumeration.BaseType : stored;
        return (type.Class, type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 8) => From<double>(),
            (H5DataTypeClass.FloatingPoint, 4) => From<float>(),
            (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? From<sbyte>() : From<byte>(),
            (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? From<short>() : From<ushort>(),
            (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? From<int>() : From<uint>(),
            (H5DataTypeClass.FixedPoint, 8) => type.FixedPoint.IsSigned ? From<long>() : From<ulong>(),
            _ => throw Problem($"numbers are expected here, but the type is {type.Class} of {type.Size} bytes"),
        };
    }
}
