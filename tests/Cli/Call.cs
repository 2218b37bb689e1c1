using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Gf.Typed.Tests;

/// <summary>A finished process.</summary>
internal sealed record Call(int Status, string Output, string Error)
{
    public static string Sample => Places.Repository("examples/data/noisy_g_iw.dat");

    public JsonNode Json => Status == 0 ? JsonNode.Parse(Output)! : throw new InvalidOperationException(Error + Output);

    public static Call Gft(params string[] arguments) => Of("gft", AppContext.BaseDirectory, arguments);

    public static Call Of(string assembly, string folder, params string[] arguments)
    {
        using Process process = Started(new("dotnet", [Assembly(assembly), .. arguments]) { WorkingDirectory = folder });
        return Of(process);
    }

    public static string Assembly(string name) => Path.Combine(AppContext.BaseDirectory, name + ".dll");

    public static Process Started(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.Environment.TryAdd("GFT_CACHE", "off");
        return Process.Start(start)!;
    }

    public static Call Of(Process process)
    {
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, error.Result);
    }

    public static double[] Numbers(JsonNode? list) => [.. list!.AsArray().Select(number => (double)number!)];

    /// <summary>Status 2, nothing on standard output, and a message of a line or two with these words.</summary>
    public void IsRefused(params string[] words)
    {
        Assert.Equal((2, ""), (Status, Output));
        Assert.InRange(Error.Trim().Split('\n').Length, 1, 2);
        Assert.All(words, word => Assert.Contains(word, Error, StringComparison.Ordinal));
    }
}
