using System.Runtime.InteropServices;
using Gf.Typed.Numerics;

namespace Gf.Typed.IO;

/// <content>The values of datasets and attributes.</content>
internal sealed partial class Hdf5Node
{
    public const string ComplexAttribute = "__complex__";

    /// <summary>Roughly what a short string takes in memory.</summary>
    private const int BytesOfString = 64;

    /// <summary>As stored, so with the last axis of pairs.</summary>
    public int[] Shape =>
        field ??= Guarded(() => Dataset.Space.Shape)
            .Select(length => length <= int.MaxValue ? (int)length : throw Problem($"an axis of {length} points is too long to read"))
            .ToArray();

    /// <summary>Whether complex numbers are marked as a last axis of two. Without the mark such an axis belongs to the values.</summary>
    public bool HasPairs => !IsCompound && HasAttribute(ComplexAttribute);

    public int[] ValueShape =>
        !HasPairs ? Shape
        : Shape is [.. var rest, 2] ? rest
        : throw Problem($"complex numbers need a last axis of two, and the shape is [{string.Join(", ", Shape)}]");

    public Hdf5Content Content => Type.Content == Hdf5Content.Real && HasPairs ? Hdf5Content.Complex : Type.Content;

    /// <summary>Whether each element is a complex number: a compound of a real and an imaginary part, or HDF5 2's own type.</summary>
    public bool IsCompound => Type.Content == Hdf5Content.Complex;

    public Hdf5Type Type => Guarded(() => Dataset.Type);

    /// <summary>Where the values start, if they are doubles that lie in one piece and can be taken as they are.</summary>
    public long? PlainAddress => Guarded(() => Dataset.PlainAddress);

    public Hdf5Dataset Dataset => field ??= IsDataset ? new(file, Header) : throw Problem("a dataset is expected here");

    public string[] AttributeNames => [.. Attributes.Select(attribute => attribute.Name)];

    private Hdf5Attribute[] Attributes => field ??= Guarded(() => Hdf5Attribute.Of(file, Header));

    private Hdf5Number StoredNumber =>
        Type.Number ?? throw Problem($"numbers are expected here, and the HDF5 type '{Type.Name}' cannot be read as such");

    public bool HasAttribute(string name) => Attribute(name) is not null;

    public string? TextAttribute(string name) => Guarded(() => Attribute(name)?.Text());

    public double NumberAttribute(string name) =>
        Guarded(() => Attribute(name)?.Number()) ?? throw Problem($"the attribute '{name}' is missing, or not one number");

    public string[] Texts() =>
        Guarded(() =>
        {
            if (Content != Hdf5Content.Text)
                throw Problem("text is expected here");
            Hdf5Type type = Type;
            int count = Count(Math.Max(BytesOfString, type.Size));
            byte[] stored = Dataset.StoredBytes(bytesInMemory: (double)count * BytesOfString);
            string[] texts = new string[count];
            for (int i = 0; i < count; i++)
                texts[i] = type.Text(stored.AsSpan(i * type.Size, type.Size), file.GlobalHeap);
            return texts;
        });

    public string Text() => Shape.All(length => length == 1) ? Texts()[0] : throw Problem("one string is expected here");

    public double Number() =>
        Shape.All(length => length == 1) && Numbers() is [var only] ? only : throw Problem("one number is expected here");

    /// <summary>Whole numbers with all their 64 bits.</summary>
    public long[] Integers() =>
        Guarded(() =>
        {
            Hdf5Number number = IsCompound ? throw Problem("whole numbers are expected here") : StoredNumber;
            int count = Count(8);
            Hdf5Located located = Dataset.LocateAll(8.0 * count);
            long[] integers = new long[count];
            located.CopyTo(number.StoredPart(Hdf5Buffer.Of(integers)));
            number.WidenToLongs(Hdf5Buffer.Of(integers));
            return integers;
        });

    /// <summary>Any numeric type as doubles; complex numbers as pairs.</summary>
    public double[] Numbers() =>
        Guarded(() =>
        {
            Hdf5Number number = StoredNumber;
            int count = IsCompound ? 2 * Count(16) : Count(8);
            Hdf5Located located = Dataset.LocateAll(8.0 * count);
            double[] numbers = LargeArray.Uninitialised<double>(count);
            ReadDoubles(located, number, Hdf5Buffer.Of(numbers));
            return numbers;
        });

    /// <summary>Real or complex numbers, in the only array of their size that is made.</summary>
    /// <param name="pairs">Whether the last axis holds real and imaginary part; by default as marked.</param>
    public Complex[] Complexes(bool? pairs = null) =>
        Guarded(() =>
        {
            Hdf5Number number = StoredNumber;
            bool paired = !IsCompound && (pairs ?? HasPairs);
            if (paired && Shape is not [.., 2])
                throw Problem($"complex numbers need a last axis of two, and the shape is [{string.Join(", ", Shape)}]");
            int count = paired ? Count(8) / 2 : Count(16);
            Hdf5Located located = Dataset.LocateAll(16.0 * count);
            Complex[] values = LargeArray.Uninitialised<Complex>(count);
            if (paired || IsCompound)
            {
                ReadDoubles(located, number, Hdf5Buffer.Of(values));
                return values;
            }

            // Real numbers are read into the upper half, and spread from there.
            ReadDoubles(located, number, Hdf5Buffer.Of(values).From(8L * count));
            Span<double> reals = MemoryMarshal.Cast<Complex, double>(values.AsSpan())[count..];
            for (int i = 0; i < count; i++)
                values[i] = reals[i];
            return values;
        });

    /// <summary>Some rows of a table of doubles, which may be far larger than the memory.</summary>
    public void ReadRows(int first, Dense<double> rows) =>
        Guarded(() =>
        {
            if (Type is not { Content: Hdf5Content.Real, Size: 8 })
                throw Problem("real numbers of double precision are expected here");
            if (Shape is not [var length, var columns] || columns != rows.Columns || first + rows.Rows > length)
                throw Problem($"a table of at least {first + rows.Rows} rows of {rows.Columns} numbers is expected here");
            if (PlainAddress is { } start)
            {
                for (int i = 0; i < rows.Rows; i++)
                    Bytes.Read(start + 8L * (first + i) * columns, MemoryMarshal.AsBytes(rows.Row(i)));
                return rows;
            }
            Hdf5Located located = Dataset.Locate(first, rows.Rows);
            Dense<double> read = LargeArray.Uninitialised(rows.Rows, columns);
            ReadDoubles(located, StoredNumber, Hdf5Buffer.Of(read.Data));
            read.CopyTo(rows);
            return rows;
        });

    private static void ReadDoubles(Hdf5Located located, Hdf5Number number, Hdf5Buffer doubles)
    {
        located.CopyTo(number.StoredPart(doubles));
        number.WidenToDoubles(doubles);
    }

    private Hdf5Attribute? Attribute(string name) => Array.Find(Attributes, attribute => attribute.Name == name);

    /// <summary>The number of elements, if they fit the memory at this size each.</summary>
    private int Count(int bytesEach)
    {
        double count = Hdf5Space.Product(Shape.Select(length => (long)length));
        double bytes = count * bytesEach;
        double most = bytes < 1e6 ? 1e6 : Math.Min(8.0 * Array.MaxLength, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        return bytes <= most
            ? (int)count
            : throw Problem(Invariant($"the dataset needs {bytes / 1e9:G3} GB, and at most {most / 1e9:G3} GB can be held"));
    }
}
