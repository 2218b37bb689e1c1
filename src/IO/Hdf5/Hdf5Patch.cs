using Microsoft.Win32.SafeHandles;

namespace Gf.Typed.IO;

/// <summary>A block of an object header of version 2 with one byte changed, and with the checksum that then belongs to it.</summary>
internal sealed record Hdf5Patch(long Address, byte[] Block)
{
    /// <param name="file">The file.</param>
    /// <param name="message">A message that was read from the file.</param>
    /// <param name="index">The place of the byte in the data of the message.</param>
    /// <param name="value">The new byte.</param>
    public static Hdf5Patch Of(Hdf5Bytes file, Hdf5Message message, int index, byte value)
    {
        byte[] block = file.Read(message.Block.Address, message.Block.Length);
        block[message.Address - message.Block.Address + index] = value;
        return new(message.Block.Address, Hdf5Header.WithChecksum(block));
    }

    /// <summary>Writes the block into the file, or into a copy of it.</summary>
    public void Apply(SafeFileHandle file) => RandomAccess.Write(file, Block, Address);
}
