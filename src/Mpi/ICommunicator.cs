namespace Gf.Typed.Mpi;

/// <summary>The little that is needed of MPI. Every rank must make each call.</summary>
internal interface ICommunicator
{
    int Rank { get; }

    int Size { get; }

    /// <summary>The note of every rank; or null if they have not all come in time, after which only the end of the job may follow.</summary>
    Note[]? Meet(Note own, TimeSpan patience);

    /// <summary>Each rank has put its bytes in their place in the buffer, one rank after another, and gets those of the others.</summary>
    void Gather(Span<byte> buffer, int[] counts);

    /// <summary>The ranks that name the same group, in their order.</summary>
    ICommunicator Split(int group);
}

/// <summary>What a rank says before each exchange.</summary>
/// <param name="Step">Tells exchanges apart, so that ranks which have parted ways do not take each other's bytes.</param>
/// <param name="Length">The bytes that it will send.</param>
internal readonly record struct Note(long Step, long Length)
{
    /// <summary>The steps of a rank that has come to its end, and of one that an exception has ended.</summary>
    public const long Finished = -1,
        Failed = -2;
}
