using System.Diagnostics;
using static Gf.Typed.Mpi.MpiLibrary;

namespace Gf.Typed.Mpi;

/// <summary>A communicator of the system's MPI.</summary>
internal sealed unsafe class MpiCommunicator : ICommunicator
{
    /// <summary>MPI waits by spinning. After this time a rank sleeps instead, and leaves its core to those that still work.</summary>
    private static readonly TimeSpan Eager = TimeSpan.FromMilliseconds(20);

    private readonly MpiLibrary mpi;
    private readonly nint handle;
    private readonly delegate* unmanaged<nint, int, nint, void*, int, nint, nint, nint*, int> startGather;
    private readonly delegate* unmanaged<nint*, int*, void*, int> test;
    private readonly delegate* unmanaged<nint, int, nint, void*, int*, int*, nint, nint, int> gather;

    /// <summary>It never moves, since MPI may write to it after a wait was given up.</summary>
    private readonly Note[] notes;

    public MpiCommunicator(MpiLibrary mpi, nint handle)
    {
        (this.mpi, this.handle) = (mpi, handle);
        startGather = (delegate* unmanaged<nint, int, nint, void*, int, nint, nint, nint*, int>)mpi["MPI_Iallgather"];
        test = (delegate* unmanaged<nint*, int*, void*, int>)mpi["MPI_Test"];
        gather = (delegate* unmanaged<nint, int, nint, void*, int*, int*, nint, nint, int>)mpi["MPI_Allgatherv"];
        (Rank, Size) = (Asked("MPI_Comm_rank"), Asked("MPI_Comm_size"));
        notes = GC.AllocateArray<Note>(Size, pinned: true);
    }

    public int Rank { get; }

    public int Size { get; }

    public Note[]? Meet(Note own, TimeSpan patience)
    {
        notes[Rank] = own;
        nint request = 0;
        fixed (Note* all = notes)
            Check(startGather(mpi.InPlace, sizeof(Note), mpi.Byte, all, sizeof(Note), mpi.Byte, handle, &request));
        long* status = stackalloc long[8];
        for (long start = Stopwatch.GetTimestamp(); ;)
        {
            int done;
            Check(test(&request, &done, status));
            if (done != 0)
                return [.. notes];
            TimeSpan waited = Stopwatch.GetElapsedTime(start);
            if (patience != Timeout.InfiniteTimeSpan && waited > patience)
                return null;
            Thread.Sleep(waited < Eager ? 0 : 1);
        }
    }

    public void Gather(Span<byte> buffer, int[] counts)
    {
        int[] starts = new int[Size];
        for (int rank = 1; rank < Size; rank++)
            starts[rank] = starts[rank - 1] + counts[rank - 1];
        fixed (byte* bytes = buffer)
        fixed (
            int* each = counts,
                places = starts
        )
            Check(gather(mpi.InPlace, counts[Rank], mpi.Byte, bytes, each, places, mpi.Byte, handle));
    }

    public ICommunicator Split(int group)
    {
        nint part = 0;
        Check(((delegate* unmanaged<nint, int, int, nint*, int>)mpi["MPI_Comm_split"])(handle, group, Rank, &part));
        return new MpiCommunicator(mpi, part);
    }

    private int Asked(string function)
    {
        int answer;
        Check(((delegate* unmanaged<nint, int*, int>)mpi[function])(handle, &answer));
        return answer;
    }
}
