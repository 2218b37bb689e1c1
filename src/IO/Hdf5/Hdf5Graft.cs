namespace Gf.Typed.IO;

/// <summary>
/// Adds to a file, which PureHDF cannot do. The old bytes are copied as they are, so all types, filters and links stay; the new
/// objects follow them; and the groups on the way from the root get new headers. What is replaced stays behind as unused space.
/// </summary>
internal static class Hdf5Graft
{
    /// <param name="old">The root of the existing file.</param>
    /// <param name="tree">The new objects.</param>
    /// <param name="places">The paths at which the tree replaces the file. Where the tree has nothing, the name is removed.</param>
    /// <param name="stream">An empty file.</param>
    public static void Write(Hdf5Node old, Hdf5Tree tree, IEnumerable<string> places, FileStream stream)
    {
        Hdf5Bytes bytes = old.Bytes;
        byte[] superblock = bytes.Read(0, bytes.Version < 2 ? bytes.RootField + 32 : 48);
        if (bytes.Version == 3 && superblock[11] != 0)
            throw new FileProblem("the archive is open for writing in another program, or that one was killed (see h5clear).");

        // The extension manages pages and free space; in old files its place holds the address of a split file.
        if (bytes.Base != 0 || BitConverter.ToInt64(superblock, bytes.Version < 2 ? bytes.EndField + 8 : 20) != Hdf5Bytes.Undefined)
            throw new FileProblem("an archive with a user block or special file settings cannot be added to. Choose another file.");

        using (FileStream from = bytes.From(0))
            from.CopyTo(stream, 1 << 20);
        stream.Flush();
        MendStrings(old, stream, []);
        tree.Write(stream);
        stream.Position = stream.Length;
        long root = Rewritten(old, tree, [.. places.Select(Selection.Parts)], stream);

        BitConverter.TryWriteBytes(superblock.AsSpan(bytes.EndField), stream.Length);
        BitConverter.TryWriteBytes(superblock.AsSpan(bytes.RootField), root);

        // An old superblock ends with a cache of the root's index, and a new one with a checksum.
        superblock.AsSpan(bytes.RootField + 8).Clear();
        stream.Position = 0;
        stream.Write(bytes.Version < 2 ? superblock : Hdf5Header.WithChecksum(superblock[..^4]));
    }

    /// <summary>
    /// Release 1.0 wrote strings that h5repack rejects. They lie only in and below headers of version 2, as all that we write does.
    /// An object that cannot be read is left as it is.
    /// </summary>
    private static void MendStrings(Hdf5Node node, FileStream copy, HashSet<long> visited)
    {
        try
        {
            if (!visited.Add(node.Address) || !node.Header.HasChecksums)
                return;
            Hdf5FillValue.DefinedForStrings(node.Bytes, node.Header)?.Apply(copy.SafeFileHandle);
            foreach (Hdf5Link link in node.Links.Where(link => link.Address is not null))
                MendStrings(node[link.Name], copy, visited);
        }
        catch (FileProblem)
        {
            // Damage beside the new objects is no reason to lose a result.
        }
    }

    private static long Rewritten(Hdf5Node group, Hdf5Tree? tree, string[][] places, FileStream stream)
    {
        if (!group.IsGroup || group.Header.Names > 1)
            throw group.Problem(group.IsGroup ? "this group has several names, and cannot be added to" : "this is a dataset, not a group");
        byte[] info = group.Header[Hdf5Part.LinkInfo]?.Data ?? [0, 0];
        long? order = (info[1] & 1) == 0 ? null : BitConverter.ToInt64(info, 2);

        List<Hdf5Link> links = [.. group.Links];
        foreach (IGrouping<string, string[]> below in places.GroupBy(place => place[0], place => place[1..]))
        {
            (Hdf5Link? link, Hdf5Tree? added) = (group.LinkOf(below.Key), tree?.Find(below.Key));
            long? address =
                link is null || below.Any(rest => rest.Length == 0) ? added?.Address
                : link.Address is not null ? Rewritten(group[link.Name], added, [.. below], stream)
                : throw group.Problem($"'{link.Name}' is a link. Name the place that it leads to");
            links.RemoveAll(known => ReferenceEquals(known, link));
            if (address is { } to)
                links.Add(link?.Moved(to) ?? Hdf5Link.To(below.Key, to, order++));
        }

        // No heap and no indices: the links lie in the header.
        byte[] newInfo =
        [
            0,
            info[1],
            .. order is { } next ? BitConverter.GetBytes(next) : [],
            .. Enumerable.Repeat(byte.MaxValue, (info[1] & 2) == 0 ? 16 : 24),
        ];
        Hdf5Header header = group.Header with
        {
            Messages =
            [
                new(Hdf5Part.LinkInfo, newInfo),
                group.Header[Hdf5Part.GroupInfo] ?? new(Hdf5Part.GroupInfo, [0, 0]),
                .. group.Header.Messages.Where(message =>
                    message.Part is not (Hdf5Part.LinkInfo or Hdf5Part.GroupInfo or Hdf5Part.Link or Hdf5Part.SymbolTable)
                ),
                .. links.Select(link => new Hdf5Message(Hdf5Part.Link, link.Message)),
            ],
        };
        long start = stream.Position;
        stream.Write(header.Encoded());
        return start;
    }
}
