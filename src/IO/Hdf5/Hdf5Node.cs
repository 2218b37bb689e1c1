using System.Numerics;
using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;

namespace Gf.Typed.IO;

/// <summary>A group or dataset being read. With <see cref="Hdf5Tree"/>, the only code that touches PureHDF and works around it.</summary>
internal sealed class Hdf5Node
{
    // PureHDF trusts a cached copy of a group's index, and silently loses children when the HDF5 library left that copy stale.
    private static readonly FieldInfo CachedIndex =
        typeof(NativeGroup).GetField("_scratchPad", BindingFlags.Instance | BindingFlags.NonPublic)
        ?? throw new MissingFieldException("This version of PureHDF is not the one that the wrapper was written for.");

    private readonly IH5Object item;

    private Hdf5Node(IH5Object item, string path)
    {
        if (item is NativeGroup group)
            CachedIndex.SetValue(group, null);
        (this.item, Path) = (item, path);
    }

    public string Path { get; }

    public string Name => item.Name;

    public bool IsGroup => item is IH5Group;

    public IReadOnlyList<Hdf5Node> Children =>
        field ??= Guarded<Hdf5Node[]>(() =>
            item is IH5Group group ? [.. group.Children().Select(child => new Hdf5Node(child, $"{Path.TrimEnd('/')}/{child.Name}"))] : []
        );

    public int[] Shape => Guarded<int[]>(() => [.. Dataset.Space.Dimensions.Select(length => checked((int)length))]);

    /// <summary>Whether the dataset is a compound of a real and an imaginary part.</summary>
    public bool IsCompound => Dataset.Type.Class == H5DataTypeClass.Compound;

    public bool IsText => Dataset.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength;

    private IH5Dataset Dataset => item as IH5Dataset ?? throw Problem("a dataset is expected here");

    public Hdf5Node this[string name] => Find(name) ?? throw Problem($"the member '{name}' is missing");

    /// <summary>The signature stands at 0, or after a user block of 512 bytes times a power of two.</summary>
    public static bool HasSignature(string file)
    {
        // A pipe reports no length, and must not be opened twice.
        if (new FileInfo(file) is { LinkTarget: null, Length: 0 })
            return false;
        using FileStream stream = File.OpenRead(file);
        Span<byte> start = stackalloc byte[8];
        for (long offset = 0; stream.CanSeek && offset + 8 <= stream.Length; offset = Math.Max(512, 2 * offset))
        {
            stream.Position = offset;
            stream.ReadExactly(start);
            if (start is [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10])
                return true;
        }
        return false;
    }

    public static T Open<T>(string file, Func<Hdf5Node, T> read)
    {
        RequireWhole(file);
        using NativeFile root = Guarded("the header", () => H5File.OpenRead(file));
        return read(new(root, "/"));
    }

    public Hdf5Node? Find(string name) => Children.FirstOrDefault(child => child.Name == name);

    public FileProblem Problem(string what) => new($"{Path}: {what}.");

    public bool HasAttribute(string name) => Guarded(() => item.AttributeExists(name));

    public string? TextAttribute(string name) =>
        Guarded(() =>
            item.AttributeExists(name)
            && item.Attribute(name)
                is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength, Space.Type: not H5DataspaceType.Null } attribute
                ? attribute.Read<string[]>().FirstOrDefault()
                : null
        );

    public string[] Texts() => Guarded(() => Dataset.Read<string[]>());

    public string Text() => Texts() is [var only] ? only : throw Problem("one string is expected here");

    public double Number() => Numbers() is [var only] ? only : throw Problem("one number is expected here");

    /// <summary>Any numeric type as doubles; a compound as pairs. PureHDF does not convert, and reinterprets types of equal width.</summary>
    public double[] Numbers() =>
        Guarded(() =>
        {
            IH5DataType type = Dataset.Type.Class == H5DataTypeClass.Enumerated ? Dataset.Type.Enumeration.BaseType : Dataset.Type;
            return Shape.Contains(0)
                ? []
                : (type.Class, (int)type.Size) switch
                {
                    (H5DataTypeClass.FloatingPoint, 8) => Dataset.Read<double[]>(),
                    (H5DataTypeClass.FloatingPoint, 4) => Widened<float>(),
                    (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? Widened<sbyte>() : Widened<byte>(),
                    (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? Widened<short>() : Widened<ushort>(),
                    (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? Widened<int>() : Widened<uint>(),
                    (H5DataTypeClass.FixedPoint, 8) => type.FixedPoint.IsSigned ? Widened<long>() : Widened<ulong>(),
                    (H5DataTypeClass.Compound, 16)
                        when type.Compound.Members
                            is [{ Name: "r", Offset: 0, Type.Class: H5DataTypeClass.FloatingPoint }, { Name: "i", Offset: 8 }] => Numerics
                        .Vectors.Doubles(Dataset.Read<Complex[]>().AsSpan())
                        .ToArray(),
                    _ => throw Problem($"numbers are expected here, but the type is {type.Class} of {type.Size} bytes"),
                };
        });

    /// <summary>The superblock states the length of the file. PureHDF does not check it, and can read zeros past a cut.</summary>
    private static void RequireWhole(string file)
    {
        using FileStream stream = File.OpenRead(file);
        Span<byte> header = stackalloc byte[56];
        if (stream.Length < header.Length)
            throw new FileProblem($"the file is truncated: it ends inside the HDF5 header, after {stream.Length} bytes.");
        stream.ReadExactly(header);
        (int offsetWidth, int end) = header[8] switch
        {
            0 => (header[13], 40),
            1 => (header[13], 44),
            _ => (header[9], 28),
        };
        if (
            header[1..4].SequenceEqual("HDF"u8)
            && offsetWidth == 8
            && BitConverter.ToInt64(header[end..]) is var stated
            && stated > stream.Length
        )
            throw new FileProblem($"the file is truncated: it has {stream.Length} of {stated} bytes. Copy it again.");
    }

    /// <summary>PureHDF meets damaged and unsupported content with exceptions of every type.</summary>
    private static T Guarded<T>(string place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (FileProblem or UnauthorizedAccessException))
        {
            throw new FileProblem(
                $"{place} is damaged, or uses a part of HDF5 that is not supported ({failure.GetBaseException().Message})"
            );
        }
    }

    private T Guarded<T>(Func<T> read) => Guarded(Path, read);

    private double[] Widened<T>()
        where T : unmanaged, INumberBase<T> => Array.ConvertAll(Dataset.Read<T[]>(), double.CreateChecked);
}
