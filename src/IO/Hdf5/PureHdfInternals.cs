using System.Reflection;
using PureHDF;

namespace Gf.Typed.IO;

/// <summary>All that is taken from PureHDF by reflection. Its version is pinned, and tests reach every member here.</summary>
internal static class PureHdfInternals
{
    private const BindingFlags Any =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DoNotWrapExceptions;

    private static readonly Func<ReadOnlySpan<byte>, uint, uint> Lookup3 = Named("PureHDF.ChecksumUtils")
        .GetMethod("JenkinsLookup3")!
        .CreateDelegate<Func<ReadOnlySpan<byte>, uint, uint>>();

    public static uint Checksum(ReadOnlySpan<byte> bytes) => Lookup3(bytes, 0);

    /// <summary>
    /// Writes a file whose objects start after some bytes that are left alone, but for a new superblock. Returns their addresses.
    /// </summary>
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
