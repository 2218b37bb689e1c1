using System.Runtime.InteropServices;
using Gf.Typed.Numerics;
using PureHDF;

namespace Gf.Typed.IO;

/// <summary>
/// A group or dataset to be written. Every value gets a new PureHDF object, because one instance used twice becomes a hard link.
/// </summary>
internal sealed class Hdf5Tree
{
    private const int Piece = 1 << 22;

    private readonly Dictionary<string, Hdf5Tree> members = [];
    private readonly H5Object item;

    // What PureHDF cannot write, and is put in afterwards.
    private Complex[]? deferred;
    private IEnumerable<Dense<double>>? streamed;
    private bool isFlag;
    private bool isText;

    public Hdf5Tree() => item = new H5File();

    private Hdf5Tree(H5Object item) => this.item = item;

    /// <summary>The names are those of h5py and TRIQS.</summary>
    private enum Truth : byte
    {
        FALSE,
        TRUE,
    }

    /// <summary>Of the header, once written.</summary>
    public long Address { get; private set; }

    public Hdf5Tree? Find(string name) => members.GetValueOrDefault(name);

    /// <summary>The group at a path below this one, made if need be.</summary>
    public Hdf5Tree Group(string path) =>
        Selection
            .Parts(path)
            .Aggregate(this, (parent, name) => parent.Find(name) is { item: H5Group } child ? child : parent.Add(name, new H5Group()));

    public bool HasAttribute(string name) => item.Attributes.ContainsKey(name);

    /// <summary>A string or a number.</summary>
    public Hdf5Tree Attribute(string name, object value)
    {
        item.Attributes[name] = new H5Attribute(value);
        return this;
    }

    /// <summary>A number, a string or a bool, in a scalar dataspace.</summary>
    public Hdf5Tree Scalar(string name, object value)
    {
        if (value is string text && text.Contains('\0', StringComparison.Ordinal))
            throw new FileProblem($"the text of '{name}' holds a zero character, at which HDF5 would cut it.");
        Hdf5Tree added = Add(name, new H5Dataset(value is bool flag ? (flag ? Truth.TRUE : Truth.FALSE) : value));
        added.isFlag = value is bool;
        added.isText = value is string;
        return this;
    }

    /// <summary>A copy of real or whole numbers, by default along one axis.</summary>
    public Hdf5Tree Array<T>(string name, T[] values, params int[] shape)
        where T : unmanaged
    {
        Add(name, new H5Dataset(values.ToArray(), fileDims: [.. shape.DefaultIfEmpty(values.Length).Select(length => (ulong)length)]));
        return this;
    }

    /// <summary>Complex numbers in the manner of TRIQS: a last axis of two, and an attribute that says so. They are not copied.</summary>
    public Hdf5Tree ComplexArray(string name, Complex[] values, int[] shape)
    {
        Add(name, new H5Dataset<double[]>([.. shape.Select(length => (ulong)length), 2]))
            .Attribute(Hdf5Node.ComplexAttribute, "1")
            .deferred = values;
        return this;
    }

    /// <summary>A table of doubles whose blocks of rows are taken one by one while the file is written.</summary>
    public Hdf5Tree Table(string name, int rows, int columns, IEnumerable<Dense<double>> blocks)
    {
        Add(name, new H5Dataset<double[]>([(ulong)rows, (ulong)columns])).streamed = blocks;
        return this;
    }

    /// <summary>Writes a whole file; or, after the bytes that the stream has, objects to be linked by <see cref="Hdf5Graft"/>.</summary>
    public void Write(FileStream stream)
    {
        Dictionary<H5Object, ulong> addresses = PureHdfInternals.Write((H5File)item, stream, stream.Length);
        stream.Flush();
        Finish(new(stream.SafeFileHandle), addresses);
    }

    private Hdf5Tree Add(string name, H5Object child)
    {
        if (name is "" or "." || name.AsSpan().ContainsAny('/', '\0') || name.Length > 4096)
            throw new FileProblem($"'{name}' cannot be a name in an archive.");
        if (members.ContainsKey(name))
            throw new FileProblem($"the name '{name}' is already taken in its group.");
        ((H5Group)item)[name] = child;
        return members[name] = new(child);
    }

    private void Finish(Hdf5Bytes file, Dictionary<H5Object, ulong> addresses)
    {
        Address = item is H5File ? file.Root : (long)addresses[item];
        long Start() => BitConverter.ToInt64(Hdf5Header.At(file, Address)[Hdf5Part.Layout]!.Data, 2);
        if (streamed is not null)
        {
            long at = Start();
            foreach (Dense<double> block in streamed)
                for (int i = 0; i < block.Rows; i++, at += 8L * block.Columns)
                    RandomAccess.Write(file.Handle, MemoryMarshal.AsBytes(block.Row(i)), at);
        }
        if (deferred is { Length: > 0 })
        {
            long start = Start();
            for (int at = 0; at < deferred.Length; at += Piece)
                RandomAccess.Write(
                    file.Handle,
                    MemoryMarshal.AsBytes(deferred.AsSpan(at, Math.Min(Piece, deferred.Length - at))),
                    start + 16L * at
                );
        }
        if (isFlag)
        {
            // TRIQS takes only an enum over a signed byte for a bool. The sign is a bit of the base type, which follows
            // 8 bytes of the enum.
            Hdf5Message type = Hdf5Header.At(file, Address)[Hdf5Part.Datatype]!;
            Hdf5Patch.Of(file, type, index: 9, (byte)(type.Data[9] | 8)).Apply(file.Handle);
        }
        if (isText)
            Hdf5FillValue.DefinedForStrings(file, Hdf5Header.At(file, Address))?.Apply(file.Handle);
        foreach (Hdf5Tree member in members.Values)
            member.Finish(file, addresses);
    }
}
