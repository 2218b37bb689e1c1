using System.Diagnostics;

namespace Gf.Typed.Tests;

/// <summary>A test against the HDF5 library itself. It runs if GFT_PYTHON names an interpreter that has h5py.</summary>
public sealed class H5pyFactAttribute : FactAttribute
{
    private static readonly string? Python = Environment.GetEnvironmentVariable("GFT_PYTHON");

    public H5pyFactAttribute() => Skip = string.IsNullOrEmpty(Python) ? "GFT_PYTHON does not name an interpreter with h5py." : null;

    /// <summary>Asserts that a script ends without an error.</summary>
    public static void Run(string script)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(Python!, ["-c", "import h5py, numpy\n" + script]) { RedirectStandardError = true }
        )!;
        string error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, error);
    }
}
