using Microsoft.Win32.SafeHandles;

namespace Gf.Typed.IO;

/// <summary>A group or dataset being read. Nothing is read before it is asked for.</summary>
internal sealed partial class Hdf5Node
{
    public const int DeepestGroup = 64;

    /// <summary>As in the HDF5 library.</summary>
    private const int MostSoftLinks = 16;

    /// <summary>Groups that link twice to the next can hold 2^64 paths in a few kilobytes.</summary>
    private const int MostRepeats = 10_000;

    private readonly Hdf5File file;
    private readonly Hdf5Node? parent;
    private readonly int depth;

    private Hdf5Node(Hdf5File file, Hdf5Node? parent, string name, long address)
    {
        (this.file, this.parent, Name, Address) = (file, parent, name, address);
        (Path, depth) = parent is null ? ("/", 0) : ($"{parent.Path.TrimEnd('/')}/{name}", parent.depth + 1);
        if (depth > DeepestGroup)
            throw Problem($"the groups are nested more than {DeepestGroup} deep");
    }

    public string Path { get; }

    public string Name { get; }

    public long Address { get; }

    public Hdf5Bytes Bytes => file.Bytes;

    public Hdf5Header Header => field ??= Guarded(() => Hdf5Header.At(Bytes, Address));

    public bool IsGroup => (Header[Hdf5Part.LinkInfo] ?? Header[Hdf5Part.SymbolTable]) is not null;

    public bool IsDataset => Header[Hdf5Part.Layout] is not null;

    public IReadOnlyList<Hdf5Link> Links => field ??= Guarded<Hdf5Link[]>(() => [.. Hdf5Link.Of(Bytes, Header)]);

    /// <summary>Without links that lead nowhere, or to another file.</summary>
    public IReadOnlyList<Hdf5Node> Children => field ??= [.. Links.Select(Child).OfType<Hdf5Node>()];

    private ILookup<string, Hdf5Link> ByName => field ??= Links.ToLookup(link => link.Name);

    public Hdf5Node this[string name] => Find(name) ?? throw Problem($"the member '{name}' is missing");

    public static bool HasSignature(string file)
    {
        // A pipe reports no length, and must not be opened twice.
        if (new FileInfo(file) is { LinkTarget: null, Length: 0 })
            return false;
        using FileStream stream = File.OpenRead(file);
        return stream.CanSeek && Hdf5Bytes.SignatureAt(stream.SafeFileHandle) is not null;
    }

    public static T Open<T>(string file, Func<Hdf5Node, T> read) => Open(file, new UnpackingAllowance(), read);

    /// <summary>Opens a file that another one names, under the limit of that one.</summary>
    public static T Open<T>(string file, UnpackingAllowance allowance, Func<Hdf5Node, T> read)
    {
        using SafeFileHandle handle = File.OpenHandle(file);
        return read(RootOf(new(new(handle), System.IO.Path.GetDirectoryName(file) ?? "", allowance)));
    }

    public static T Open<T>(SafeFileHandle handle, Func<Hdf5Node, T> read) => read(RootOf(new(new(handle), folder: "", new())));

    public static Hdf5Node RootOf(Hdf5File file) => new(file, null, "", file.Bytes.Root);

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
        return file.Walked.Add(Address) || (file.Repeats += 1 + Links.Count / 16) <= MostRepeats
            ? Children
            : throw Problem($"links lead to the same groups more than {MostRepeats} times. Name the path to read (--path)");
    }

    public FileProblem Problem(string what) => new($"{Path}: {what}.");

    /// <summary>
    /// Names this node in what goes wrong. The decoders throw <see cref="NotSupportedException"/> for what a sound file may hold and
    /// they refuse, and <see cref="InvalidDataException"/> for damage; damage can also show as a bad index or an overflow.
    /// </summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (NotSupportedException refusal)
        {
            throw Problem(refusal.Message);
        }
        catch (OutOfMemoryException)
        {
            throw new FileProblem($"{Path} does not fit the memory.");
        }
        catch (Exception damage)
            when (damage is InvalidDataException or ArgumentException or IndexOutOfRangeException or ArithmeticException)
        {
            string cause = damage is InvalidDataException ? damage.Message.TrimEnd('.') : "a size or a position is impossible";
            throw new FileProblem($"{Path} is damaged: {cause}.");
        }
    }

    private Hdf5Node? Child(Hdf5Link link)
    {
        int hops = 0;
        long? Resolved(Hdf5Node group, Hdf5Link? step)
        {
            if (step?.Target is not { } target)
                return step?.Address;
            if (++hops > MostSoftLinks)
                throw Problem($"the soft link '{link.Name}' runs in a circle, or through more than {MostSoftLinks} others");
            Hdf5Node at = target.StartsWith('/') ? RootOf(file) : group;
            foreach (string name in Selection.Parts(target).Where(name => name != "."))
            {
                if (Resolved(at, at.LinkOf(name)) is not { } next)
                    return null;
                at = new(file, at, name, next);
            }
            return at.Address;
        }
        return Resolved(this, link) is { } address ? new(file, this, link.Name, address) : null;
    }
}
