using System.Runtime.InteropServices;
using Gf.Typed.Molecules;
using LanguageExt;
using Microsoft.Win32.SafeHandles;

namespace Gf.Typed.IO;

/// <summary>A folder for integrals that exceed the memory. Its files vanish with the values that use them, or with the process.</summary>
/// <param name="Folder">It must exist.</param>
public sealed record ScratchFolder(string Folder) : IScratchSpace
{
    /// <inheritdoc/>
    public Fin<IScratchArray> Reserve(long count) =>
        FileProblem.Catch<IScratchArray>(
            Folder,
            Cause.Unwritable,
            () =>
            {
                if (!Directory.Exists(Folder))
                    throw new FileProblem("this scratch folder does not exist.");
                string file = Path.Combine(Folder, $"gft-{Path.GetRandomFileName()}");
                SafeFileHandle handle = File.OpenHandle(
                    file,
                    FileMode.CreateNew,
                    FileAccess.ReadWrite,
                    FileShare.None,
                    FileOptions.DeleteOnClose,
                    8 * count
                );

                // An open file needs no name there, and a process that is killed then leaves none.
                if (!OperatingSystem.IsWindows())
                    File.Delete(file);
                return new OpenFile(handle);
            }
        );

    private sealed class OpenFile(SafeFileHandle handle) : IScratchArray
    {
        private const int Piece = 1 << 24;

        public void Write(long position, ReadOnlySpan<double> numbers)
        {
            for (int at = 0; at < numbers.Length; at += Math.Min(Piece, numbers.Length - at))
                RandomAccess.Write(
                    handle,
                    MemoryMarshal.AsBytes(numbers.Slice(at, Math.Min(Piece, numbers.Length - at))),
                    8 * (position + at)
                );
        }

        public void Read(long position, Span<double> numbers)
        {
            for (int at = 0, got; at < numbers.Length; at += got)
            {
                got =
                    RandomAccess.Read(
                        handle,
                        MemoryMarshal.AsBytes(numbers.Slice(at, Math.Min(Piece, numbers.Length - at))),
                        8 * (position + at)
                    ) / 8;
                if (got == 0)
                    throw new EndOfStreamException("The scratch file ends before these numbers.");
            }
        }
    }
}
