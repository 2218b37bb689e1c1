using System.Collections;
using System.Reflection;
using System.Text;
using PureHDF;
using PureHDF.VOL.Native;

namespace Gf.Typed.IO;

/// <summary>All that is taken from PureHDF by reflection. Its version is pinned, and tests reach every member here.</summary>
internal static class PureHdfInternals
{
    private const BindingFlags Any =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DoNotWrapExceptions;

    private static readonly Type Reference = Named("PureHDF.VOL.Native.NativeNamedReference");

    private static readonly Func<ReadOnlySpan<byte>, uint, uint> Lookup3 = Named("PureHDF.ChecksumUtils")
        .GetMethod("JenkinsLookup3")!
        .CreateDelegate<Func<ReadOnlySpan<byte>, uint, uint>>();

    public static uint Checksum(ReadOnlySpan<byte> bytes) => Lookup3(bytes, 0);

    public static IH5Object ObjectAt(NativeFile file, long address) =>
        (IH5Object)Call(Activator.CreateInstance(Reference, "", (ulong)address, file)!, "Dereference")!;

    /// <summary>The links of a large group of the new kind, which lie in a fractal heap.</summary>
    public static IEnumerable<Hdf5Link> LinksInHeap(IH5Object group, bool ordered)
    {
        object info = ((IEnumerable)Get(Get(group, "Header"), "HeaderMessages"))
            .Cast<object>()
            .Select(message => Get(message, "Data"))
            .First(data => data.GetType().Name == "LinkInfoMessage");
        foreach (object link in (IEnumerable)Call(group, "EnumerateLinkMessagesFromLinkInfoMessage", info)!)
        {
            object to = Get(link, "LinkInfo");
            byte[] Text(object owner, string name) => Encoding.UTF8.GetBytes((string)Get(owner, name));
            (byte kind, byte[] value) = to.GetType().Name switch
            {
                "HardLinkInfo" => (Hdf5Link.Hard, BitConverter.GetBytes((ulong)Get(to, "HeaderAddress"))),
                "SoftLinkInfo" => (Hdf5Link.Soft, Text(to, "Value")),
                _ => (Hdf5Link.External, [0, .. Text(to, "FilePath"), 0, .. Text(to, "FullObjectPath"), 0]),
            };
            yield return Hdf5Link.Of(Text(link, "LinkName"), kind, value, ordered ? (long)(ulong)Get(link, "CreationOrder") : null);
        }
    }

    /// <summary>Writes a file whose objects start after some bytes that are left alone, but for a new superblock. Returns their addresses.</summary>
    public static Dictionary<H5Object, ulong> Write(H5File file, Stream stream, long after)
    {
        using var writer = (H5NativeWriter)
            Activator.CreateInstance(typeof(H5NativeWriter), Any, null, [file, stream, new H5WriteOptions(), true], null)!;
        object context = Get(writer, "Context");
        Call(Get(context, "FreeSpaceManager"), "Allocate", after);
        Call(writer, "Write");
        return (Dictionary<H5Object, ulong>)Get(context, "ObjectToAddressMap");
    }

    private static Type Named(string name) => typeof(H5File).Assembly.GetType(name, throwOnError: true)!;

    private static object Get(object owner, string property) => owner.GetType().GetProperty(property, Any)!.GetValue(owner)!;

    private static object? Call(object owner, string method, params object[] arguments) =>
        owner.GetType().GetMethod(method, Any, Type.GetTypeArray(arguments))!.Invoke(owner, Any, null, arguments, null);
}
