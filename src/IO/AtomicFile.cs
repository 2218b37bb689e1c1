namespace Gf.Typed.IO;

/// <summary>Writes beside the target and renames, so that a failure or a kill leaves the old file or the new one.</summary>
internal static class AtomicFile
{
    public static void Write(string file, Action<Stream> write)
    {
        if (string.IsNullOrWhiteSpace(file))
            throw new FileProblem("the file name is empty.");
        var named = new FileInfo(file);
        string target = named.LinkTarget is null ? named.FullName : named.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        if (Directory.Exists(target))
            throw new FileProblem("this is a folder, not a file.");
        if (!Directory.Exists(Path.GetDirectoryName(target)))
            throw new FileProblem($"the folder {Path.GetDirectoryName(target)} does not exist.");

        string temporary = Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite))
                write(stream);
            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
