using System.Runtime.InteropServices;
using System.Text;

namespace Gf.Typed.Mpi;

/// <summary>
/// The system's MPI, bound at run time. A handle is an address in Open MPI, and a 32-bit number in MPICH and the libraries that follow its binary
/// interface. Both travel in a register, so one signature serves.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    private const int Funneled = 1,
        LongestVersion = 8192;

    private readonly nint module;

    private MpiLibrary(nint module)
    {
        this.module = module;
        (World, Byte, InPlace) = NativeLibrary.TryGetExport(module, "ompi_mpi_comm_world", out nint world)
            ? (world, this["ompi_mpi_byte"], 1)
            : (0x44000000, 0x4c00010d, -1);
    }

    public nint World { get; }

    public nint Byte { get; }

    public nint InPlace { get; }

    /// <summary>As in "Open MPI v4.1.4".</summary>
    public string Version
    {
        get
        {
            byte* text = stackalloc byte[LongestVersion];
            int length;
            Check(((delegate* unmanaged<byte*, int*, int>)this["MPI_Get_library_version"])(text, &length));
            string first = Encoding.UTF8.GetString(text, length).Split(',', '\n', '\0')[0];
            return string.Join(' ', first.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Where(word => word != "Version:"));
        }
    }

    public nint this[string name] => NativeLibrary.GetExport(module, name);

    /// <exception cref="DllNotFoundException">None of the names is a library of MPI.</exception>
    public static MpiLibrary Started(ImmutableArray<string> names)
    {
        foreach (string name in names)
        {
            if (!NativeLibrary.TryLoad(name, out nint module) || !NativeLibrary.TryGetExport(module, "MPI_Init_thread", out nint start))
                continue;
            int provided;
            Check(((delegate* unmanaged<nint, nint, int, int*, int>)start)(0, 0, Funneled, &provided));
            return new(module);
        }
        throw new DllNotFoundException(
            $"A launcher started this program, but no MPI was found as {string.Join(", ", names)}. "
                + "Load its module, or name it in GFT_MPI_LIBRARY. With GFT_MPI=off each process works by itself."
        );
    }

    public static void Check(int code)
    {
        if (code != 0)
            throw new IOException($"A call of MPI failed with the code {code}.");
    }

    public void Finish() => Check(((delegate* unmanaged<int>)this["MPI_Finalize"])());

    /// <summary>Ends all ranks.</summary>
    public void Abort(int status)
    {
        _ = ((delegate* unmanaged<nint, int, int>)this["MPI_Abort"])(World, status);
        Environment.Exit(status);
    }
}
