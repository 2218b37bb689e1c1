using LanguageExt;
using LanguageExt.Common;

namespace Gf.Typed.Cli;

/// <summary>Runs iterations with progress and checkpoints. One that does not converge gives its last state, and leaves a failure here.</summary>
internal sealed class Iterations(ParseResult call, string name, string? checkpoint)
{
    /// <summary>Read before any work, so that a wrong file costs no time.</summary>
    private readonly Checkpoint? resumed = File.Exists(checkpoint) ? Refusal.Unless(CheckpointFile.Read(checkpoint)) : null;

    public string? Failure { get; private set; }

    public T Kept<T>(FixedPoint options, string flag, Func<FixedPoint, Fin<T>> solve) =>
        Run(
            name,
            flag,
            checkpoint is null
                ? options
                : options with
                {
                    Resume = resumed,
                    Checkpoints = new Told<Checkpoint>(state => Save(checkpoint, state)),
                },
            solve
        );

    /// <summary>A run with fewer iterations allowed must not cut a longer checkpoint.</summary>
    private void Save(string file, Checkpoint state)
    {
        if (state.Iterations > (resumed?.Iterations ?? 0))
            Refusal.Unless(CheckpointFile.Write(file, state));
    }

    public T Run<T>(string what, string flag, FixedPoint options, Func<FixedPoint, Fin<T>> solve)
    {
        using var line = new ProgressLine(call, what);
        Fin<T> result = solve(
            options with
            {
                Progress = new Told<(int Iteration, double Residual)>(step =>
                    line.Show(
                        Math.Log(step.Residual) / Math.Log(options.Tolerance),
                        $"iteration {step.Iteration}, residual {step.Residual:0.0e0}"
                    )
                ),
            }
        );
        if (result.IsSucc || (Error)result is not Unconverged<T> stopped)
            return Refusal.Unless(result);
        Failure = $"{stopped.Message} The last state is reported; see {flag}.";
        return stopped.Last.State;
    }
}
