using Microsoft.Win32.SafeHandles;
using static Gf.Typed.IO.TriqsLayout;

namespace Gf.Typed.IO;

/// <summary>Puts new objects into an archive that may exist, and decides what they may take the place of.</summary>
internal static class ArchiveUpdate
{
    /// <param name="file">The archive.</param>
    /// <param name="tree">The new objects, and their error bars.</param>
    /// <param name="places">Their paths.</param>
    /// <param name="lost">For what is at one of the places, the path of something that must not go; or null.</param>
    public static void Write(string file, Hdf5Tree tree, string[] places, Func<Hdf5Node, string?> lost)
    {
        tree.Attribute(VersionAttribute, TriqsLayout.Version);
        foreach (string[] parts in places.Select(Selection.Parts))
        {
            if (parts[0] == ErrorsGroup)
                throw new FileProblem($"the name {ErrorsGroup} is kept for error bars.");
            Hdf5Tree added = parts.Aggregate(tree, (parent, name) => parent.Find(name)!);
            if (!added.HasAttribute(VersionAttribute))
                added.Attribute(VersionAttribute, TriqsLayout.Version);
        }
        bool exists = File.Exists(file);
        if (!exists || new FileInfo(file) is { LinkTarget: null, Length: 0 })
        {
            AtomicFile.Write(file, tree.Write, overwrite: exists);
            return;
        }

        // Held until the new file is in place, since a second writer would start from the old one too. The HDF5 library
        // takes the same lock.
        using SafeFileHandle old = Locked(file);
        if (Hdf5Bytes.SignatureAt(old) is null)
            throw new FileProblem("the file exists and is no HDF5 archive. Remove it, or choose another name.");
        AtomicFile.Write(
            file,
            stream =>
            {
                Hdf5Node.Open(old, root => Update(root, tree, places, lost, stream));
                var now = new FileInfo(File.ResolveLinkTarget(file, returnFinalTarget: true)?.FullName ?? file);
                if ((File.GetLastWriteTimeUtc(old), RandomAccess.GetLength(old)) != (now.LastWriteTimeUtc, now.Length))
                    throw new FileProblem("another program changed the archive meanwhile. Try again.");

                // Windows cannot rename onto an open file.
                if (OperatingSystem.IsWindows())
                    old.Dispose();
            }
        );
    }

    /// <summary>Waits up to three seconds, so that a look at the file does not cost a run its result.</summary>
    private static SafeFileHandle Locked(string file)
    {
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                return File.OpenHandle(file, share: FileShare.None);
            }
            catch (IOException busy) when (attempt < 150 && busy is not FileNotFoundException)
            {
                Thread.Sleep(20);
            }
        }
    }

    private static bool Update(Hdf5Node root, Hdf5Tree tree, string[] places, Func<Hdf5Node, string?> lost, FileStream stream)
    {
        foreach (string place in places)
        {
            Hdf5Node? node = root;
            foreach (string name in Selection.Parts(place))
                node =
                    node is null ? null
                    : OfKnownVersion(node).IsGroup && (Tag(node) is null or "Dict" or "PythonDictWrap") ? node.Find(name)
                    : throw node.Problem($"this is {TriqsEntries.Of(node)}, which takes no further member");
            if (node is not null && lost(node) is { } path)
                throw new FileProblem(
                    $"this archive already holds {path}, which would be lost. Choose another path or file, or replace it on purpose (--force)."
                );
        }

        // A file that is written again and again does not grow.
        bool OnlyReplaced(Hdf5Node node) =>
            places.Contains(node.Path)
            || (
                node.IsGroup
                && (node.Path == "/" || places.Any(place => place.StartsWith(node.Path + "/", StringComparison.Ordinal)))
                && node.AttributeNames.All(name => name == VersionAttribute)
                && node.Links.All(link =>
                    link.Address is not null && ((node.Path, link.Name) == ("/", ErrorsGroup) || OnlyReplaced(node[link.Name]))
                )
            );
        bool fresh = root.Bytes.Base == 0 && OnlyReplaced(root);
        if (fresh)
            tree.Write(stream);
        else
            Hdf5Graft.Write(root, tree, [.. places, .. places.Select(place => ErrorsGroup + place)], stream);
        return fresh;
    }
}
