using Microsoft.Win32.SafeHandles;
using PureHDF;
using PureHDF.VOL.Native;

namespace Gf.Typed.IO;

/// <summary>A group or dataset being read. Nothing is read before it is asked for. Only this folder touches PureHDF, and works around it.</summary>
internal sealed partial class Hdf5Node
{
    public const int DeepestGroup = 64;

    /// <summary>As in the HDF5 library.</summary>
    private const int MostSoftLinks = 16;

    /// <summary>Groups that link twice to the next can hold 2^64 paths in a few kilobytes.</summary>
    private const int MostRepeats = 10_000;

    private readonly Source source;
    private readonly Hdf5Node? parent;
    private readonly int depth;

    private Hdf5Node(Source source, Hdf5Node? parent, string name, long address)
    {
        (this.source, this.parent, Name, Address) = (source, parent, name, address);
        (Path, depth) = parent is null ? ("/", 0) : ($"{parent.Path.TrimEnd('/')}/{name}", parent.depth + 1);
        if (depth > DeepestGroup)
            throw Problem($"the groups are nested more than {DeepestGroup} deep");
    }

    public string Path { get; }

    public string Name { get; }

    public long Address { get; }

    public Hdf5Bytes Bytes => source.Bytes;

    public Hdf5Header Header => field ??= Guarded(() => Hdf5Header.At(Bytes, Address));

    public bool IsGroup => (Header[Hdf5Part.LinkInfo] ?? Header[Hdf5Part.SymbolTable]) is not null;

    public bool IsDataset => Header[Hdf5Part.Layout] is not null;

    public IReadOnlyList<Hdf5Link> Links =>
        field ??= Guarded<Hdf5Link[]>(() =>
            [.. Hdf5Link.Of(Bytes, Header, () => PureHdfInternals.LinksInHeap(Native, (Header[Hdf5Part.LinkInfo]!.Data[1] & 1) != 0))]
        );

    /// <summary>Without links that lead nowhere, or to another file.</summary>
    public IReadOnlyList<Hdf5Node> Children => field ??= [.. Links.Select(Child).OfType<Hdf5Node>()];

    private ILookup<string, Hdf5Link> ByName => field ??= Links.ToLookup(link => link.Name);

    // PureHDF gets only headers that were found sound.
    private IH5Object Native =>
        field ??=
            Header.Messages.Count > 0
                ? Guarded(() => PureHdfInternals.ObjectAt(source.File, Address))
                : throw Problem("the object is empty");

    public Hdf5Node this[string name] => Find(name) ?? throw Problem($"the member '{name}' is missing");

    public static bool HasSignature(string file)
    {
        // A pipe reports no length, and must not be opened twice.
        if (new FileInfo(file) is { LinkTarget: null, Length: 0 })
            return false;
        using FileStream stream = File.OpenRead(file);
        return stream.CanSeek && Hdf5Bytes.SignatureAt(stream.SafeFileHandle) is not null;
    }

    public static T Open<T>(string file, Func<Hdf5Node, T> read)
    {
        using SafeFileHandle handle = File.OpenHandle(file);
        return Open(handle, read);
    }

    public static T Open<T>(SafeFileHandle handle, Func<Hdf5Node, T> read)
    {
        var bytes = new Hdf5Bytes(handle);
        using FileStream stream = bytes.From(-bytes.Base, buffer: 4096);
        using NativeFile native = Guarded("the header", () => H5File.Open(stream, leaveOpen: true));
        return read(new(new(bytes, native), null, "", bytes.Root));
    }

    public Hdf5Link? LinkOf(string name) => ByName[name].FirstOrDefault();

    public Hdf5Node? Find(string name) =>
        LinkOf(name) is not { } link
            ? null
            : Child(link)
                ?? throw Problem(
                    link.Target is null
                        ? $"'{name}' links to another file. Open that one"
                        : $"'{name}' links to {link.Target}, which does not exist"
                );

    /// <summary>The node at a path below this one, or null.</summary>
    public Hdf5Node? At(string path) => Selection.Parts(path).Aggregate((Hdf5Node?)this, (node, name) => node?.Find(name));

    /// <summary>The children, for a walk through everything below. It refuses links that would make the walk endless.</summary>
    public IReadOnlyList<Hdf5Node> Descend()
    {
        for (Hdf5Node? above = parent; above is not null; above = above.parent)
            if (above.Address == Address)
                throw Problem($"the links form a circle, back to {above.Path}. Name the path to read (--path)");
        return source.Walked.Add(Address) || (source.Repeats += 1 + Links.Count / 16) <= MostRepeats
            ? Children
            : throw Problem($"links lead to the same groups more than {MostRepeats} times. Name the path to read (--path)");
    }

    public FileProblem Problem(string what) => new($"{Path}: {what}.");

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
                failure is OutOfMemoryException
                    ? $"{place} does not fit the memory."
                    : $"{place} is damaged, or uses a part of HDF5 that is not supported ({failure.GetBaseException().Message})"
            );
        }
    }

    private T Guarded<T>(Func<T> read) => Guarded(Path, read);

    private Hdf5Node? Child(Hdf5Link link)
    {
        int hops = 0;
        long? Resolved(Hdf5Node group, Hdf5Link? step)
        {
            if (step?.Target is not { } target)
                return step?.Address;
            if (++hops > MostSoftLinks)
                throw Problem($"the soft link '{link.Name}' runs in a circle, or through more than {MostSoftLinks} others");
            Hdf5Node at = target.StartsWith('/') ? new(source, null, "", Bytes.Root) : group;
            foreach (string name in Selection.Parts(target).Where(name => name != "."))
            {
                if (Resolved(at, at.LinkOf(name)) is not { } next)
                    return null;
                at = new(source, at, name, next);
            }
            return at.Address;
        }
        return Resolved(this, link) is { } address ? new(source, this, link.Name, address) : null;
    }

    private sealed record Source(Hdf5Bytes Bytes, NativeFile File)
    {
        public HashSet<long> Walked { get; } = [];

        public int Repeats { get; set; }
    }
}
