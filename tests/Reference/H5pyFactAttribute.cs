using System.Diagnostics;

namespace Gf.Typed.Tests;

/// <summary>A test against the HDF5 library itself. It runs if GFT_PYTHON names an interpreter that has h5py.</summary>
public sealed class H5pyFactAttribute : FactAttribute
{
    private static readonly string? Python = Environment.GetEnvironmentVariable("GFT_PYTHON");

    public H5pyFactAttribute() => Skip = string.IsNullOrEmpty(Python) ? "GFT_PYTHON does not name an interpreter with h5py." : null;

    public static bool Runs(string script)
    {
        using Process process = Process.Start(Python!, ["-c", "import h5py, numpy\n" + script]);
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
