namespace Gf.Typed.Mpi;

/// <summary>The ranks have come to different exchanges.</summary>
internal sealed class OutOfStepException(Note[] notes, int rank, int other)
    : Exception(
        $"Rank {other} {(notes[other].Step == Note.Finished ? "has finished" : "is at another step")}, while rank {rank} {(notes[rank].Step == Note.Finished ? "has finished" : "waits for it")}. "
            + "All ranks must make the same calls on the same input: a decision by the clock or by chance belongs in Ranks.Once."
    )
{
    /// <summary>Whether the cause is the exception of another rank, which will tell it.</summary>
    public bool IsEcho { get; } = notes.Any(note => note.Step == Note.Failed);
}
