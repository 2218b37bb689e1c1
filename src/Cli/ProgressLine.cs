using System.Diagnostics;

namespace Gf.Typed.Cli;

/// <summary>Progress on standard error: a bar on a terminal, and else a line at ever longer intervals. A quick job shows nothing.</summary>
internal sealed class ProgressLine(ParseResult call, string name) : IDisposable
{
    private const int BarLength = 30;

    private readonly TextWriter writer = call.InvocationConfiguration.Error;
    private readonly bool onTerminal = call.InvocationConfiguration.Error == Console.Error && !Console.IsErrorRedirected;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock turn = new();
    private double next = 1;
    private int drawn;

    /// <summary>From any thread.</summary>
    public void Show(double share, string state)
    {
        lock (turn)
        {
            double now = clock.Elapsed.TotalSeconds;
            if (now < next)
                return;
            next = now + (onTerminal ? 0.1 : Math.Min(2 * now, 60));
            share = Math.Clamp(share, 0, 1) + 0;
            string text = $"{100 * share:F0} %, {state}, {now:F0} s";
            if (onTerminal)
            {
                text = $"{name} [{new string('#', (int)(share * BarLength)),-BarLength}] {text}".PadRight(drawn);
                drawn = text.Length;
                writer.Write($"\r{text}");
            }
            else
                writer.WriteLine($"{name}: {text}");
        }
    }

    /// <summary>Removes the bar.</summary>
    public void Dispose()
    {
        if (drawn > 0)
            writer.Write($"\r{new string(' ', drawn)}\r");
    }
}
