namespace Gf.Typed.IO;

/// <summary>An archive that a value goes on reading from. It holds no handle, and notices if the file is replaced.</summary>
internal sealed class OpenedFile
{
    private readonly string name,
        path;
    private readonly (long, DateTime) stamp;

    public OpenedFile(string file)
    {
        (name, path) = (file, Path.GetFullPath(file));
        stamp = Stamp();
    }

    /// <exception cref="IOException">The file has changed, or is damaged there.</exception>
    public T Read<T>(string place, Func<Hdf5Node, T> read) =>
        Archive.Reading(Unchanged(), place, read).IfFail(failure => throw new IOException(failure.Message[(path.Length + 2)..]));

    /// <summary>For data whose addresses are known, without the cost of finding them again.</summary>
    public T ReadBytes<T>(Func<Hdf5Bytes, T> read)
    {
        using Microsoft.Win32.SafeHandles.SafeFileHandle handle = File.OpenHandle(Unchanged());
        return read(new(handle));
    }

    private string Unchanged() =>
        File.Exists(path) && Stamp() == stamp ? path : throw new IOException($"{name} has changed since its integrals were opened.");

    private (long, DateTime) Stamp() => (new FileInfo(path).Length, File.GetLastWriteTimeUtc(path));
}
