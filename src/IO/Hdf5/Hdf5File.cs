namespace Gf.Typed.IO;

/// <summary>What all objects of an open HDF5 file share.</summary>
/// <param name="bytes">The file.</param>
/// <param name="folder">The folder of the file, where the files that it names are looked for first.</param>
/// <param name="allowance">The limit on unpacking, which the files that it names share with it.</param>
internal sealed class Hdf5File(Hdf5Bytes bytes, string folder, UnpackingAllowance allowance)
{
    public Hdf5Bytes Bytes => bytes;

    public UnpackingAllowance Allowance => allowance;

    public Hdf5GlobalHeap GlobalHeap { get; } = new(bytes);

    /// <summary>The addresses of the groups that a walk has entered.</summary>
    public HashSet<long> Walked { get; } = [];

    /// <summary>How often a walk has come back to such a group.</summary>
    public int Repeats { get; set; }

    /// <summary>
    /// The path of a file in which a dataset keeps its values: beside this file, or in the working folder. Where the HDF5 library
    /// would read a missing file as fill values, this refuses. Pipes and devices have no length, and so count as missing.
    /// </summary>
    public string Neighbour(string name) =>
        Array.Find([Path.Combine(folder, name), name, Path.Combine(folder, Path.GetFileName(name))], HasContent)
        ?? throw new NotSupportedException($"the values lie in the file '{name}', which is missing or empty");

    private static bool HasContent(string path) =>
        File.Exists(path)
        && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true, Length: > 0 };
}
