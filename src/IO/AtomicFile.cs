namespace Gf.Typed.IO;

/// <summary>Writes beside the target and renames, so that a failure or a kill leaves the old file or the new one.</summary>
internal static class AtomicFile
{
    public static void Write(string file, Action<FileStream> write, bool overwrite = true)
    {
        if (string.IsNullOrWhiteSpace(file))
            throw new FileProblem("the file name is empty.");
        var named = new FileInfo(file);
        var target = new FileInfo(named.LinkTarget is null ? named.FullName : named.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        if (Directory.Exists(target.FullName))
            throw new FileProblem("this is a folder, not a file.");
        if (!Directory.Exists(target.DirectoryName))
            throw new FileProblem($"the folder {target.DirectoryName} does not exist.");
        if (target is { Exists: true, IsReadOnly: true })
            throw new FileProblem("the file is read-only.");

        string temporary = Path.Combine(target.DirectoryName, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                if (target.Exists && !OperatingSystem.IsWindows())
                    File.SetUnixFileMode(stream.SafeFileHandle, target.UnixFileMode);
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            File.Move(temporary, target.FullName, overwrite);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
