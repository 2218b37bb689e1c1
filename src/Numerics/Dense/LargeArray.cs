namespace Gf.Typed.Numerics;

/// <summary>Room for data that are about to be filled in. Touching new pages costs more than that, so Linux is asked for huge ones.</summary>
internal static class LargeArray
{
    private const int HugePage = 2 << 20,
        AdviseHugePages = 14;

    public static Dense<double> Uninitialised(int rows, int columns) => new(Uninitialised<double>(checked(rows * columns)), rows, columns);

    /// <summary>With every row on a cache line, unless the collector moves the array.</summary>
    public static Dense<double> Aligned(int rows, int columns) =>
        Aligned(Uninitialised<double>(checked(rows * Simd.Padded(columns) + Simd.MostLanes)), rows, columns, Simd.Padded(columns));

    /// <summary>A view that starts at the first cache line of an array.</summary>
    public static unsafe Dense<double> Aligned(double[] array, int rows, int columns, int stride)
    {
        fixed (double* start = array)
            return new(array, (int)(-(nint)start & 63) / sizeof(double), rows, columns, stride);
    }

    public static T[] Uninitialised<T>(int count)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(count);
        long bytes = (long)count * Unsafe.SizeOf<T>();
        if (bytes >= 2 * HugePage && OperatingSystem.IsLinux())
        {
            var pin = GCHandle.Alloc(array, GCHandleType.Pinned);
            nint start = (pin.AddrOfPinnedObject() + HugePage - 1) & -HugePage;

            // A refusal only costs time.
            _ = Advise(start, (nuint)((pin.AddrOfPinnedObject() + bytes - start) & -HugePage), AdviseHugePages);
            pin.Free();
        }
        return array;
    }

    [DllImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Advise(nint address, nuint length, int advice);
}
