using System.Diagnostics;

namespace Gf.Typed.Mpi;

/// <summary>Makes the processes that <c>mpirun</c> or <c>srun</c> has started into the <see cref="Ranks"/> of one calculation.</summary>
public sealed class MpiJob
{
    /// <summary>How long a rank that has failed waits to see whether all have, as they do on wrong input.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private static bool started;

    private readonly MpiLibrary mpi;
    private readonly MpiCommunicator world;
    private readonly Func<Exception, (string Message, int Status)> explain;
    private readonly TextWriter output = Console.Out,
        error = Console.Error;

    private MpiJob(MpiLibrary mpi, Func<Exception, (string, int)> explain) =>
        (this.mpi, world, this.explain) = (mpi, new(mpi, mpi.World), explain);

    /// <summary>
    /// Runs the whole of a program. Without a launcher that is all, and MPI need not be installed. Under one, the library shares its work, only rank 0
    /// prints and writes, and an exception on any rank ends the job. MPI starts once in a process, so call this once.
    /// </summary>
    /// <param name="program">It returns the exit status.</param>
    /// <param name="explain">The message and the exit status for an exception; by default its full text and 1.</param>
    /// <returns>The exit status of this process.</returns>
    public static int Run(Func<int> program, Func<Exception, (string Message, int Status)>? explain = null)
    {
        explain ??= failure => (failure.ToString(), 1);

        // Open MPI gives a rank a terminal for its output, into which .NET would put escape codes ahead of the result.
        if (Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_SIZE") is not null)
            Environment.SetEnvironmentVariable("TERM", "dumb");
        Launch? launch = Launch.Of(Environment.GetEnvironmentVariable);
        try
        {
            if (launch is null)
                return program();
            return Interlocked.Exchange(ref started, true)
                ? throw new InvalidOperationException("MPI starts once in a process. Put the whole program inside one MpiJob.Run.")
                : new MpiJob(MpiLibrary.Started(launch.Libraries), explain).Shared(launch, program);
        }
        catch (Exception failure)
        {
            (string message, int status) = explain(failure);
            Console.Error.WriteLine(message);
            return status;
        }
    }

    /// <summary>The same for a program whose exit status is 0 unless it throws.</summary>
    public static int Run(Action program) =>
        Run(() =>
        {
            program();
            return 0;
        });

    private int Shared(Launch launch, Func<int> program)
    {
        if (world.Rank > 0)
        {
            Console.SetOut(TextWriter.Null);
            Console.SetError(TextWriter.Null);
        }
        int status;
        try
        {
            status = Joined(launch, program);
        }
        catch (OutOfStepException parted)
        {
            // The rank that has the cause tells it, and ends this one.
            Thread.Sleep(parted.IsEcho || world.Rank > 0 ? 2 * Patience : TimeSpan.Zero);
            Abort(parted);
            throw;
        }
        catch (Exception failure)
        {
            Note[]? notes = world.Meet(new(Note.Failed, 0), Patience);
            if (notes is null || notes.Any(note => note.Step != Note.Failed))
                Abort(failure);
            (string message, status) = explain(failure);
            Console.Error.WriteLine(message);
        }

        // A launcher kills all ranks when one ends with an error, and must not do so before the first has said all.
        output.Flush();
        mpi.Finish();
        return world.Rank == 0 ? status : 0;
    }

    private int Joined(Launch launch, Func<int> program)
    {
        if (launch.Size is { } size && size != world.Size)
            throw new InvalidOperationException(
                $"The launcher started {size} processes, but {mpi.Version} sees {world.Size}. Start them with its own mpirun or with srun --mpi=pmix, "
                    + "or name the launcher's MPI in GFT_MPI_LIBRARY. With GFT_MPI=off each process works by itself."
            );
        var ranks = new MpiRanks(world, Abort);
        IReadOnlyList<Seat> seats = ranks.Map<Seat>(world.Size, _ => [Seat.Own]);
        if (Seat.Mismatch(seats) is { } mismatch)
            throw new InvalidOperationException(mismatch);

        (int threads, TimeSpan before, long start) = (seats[world.Rank].Threads(seats), ranks.Busy, Stopwatch.GetTimestamp());
        int status;
        using (Ranks.Use(ranks))
            status = Threads.AtMost(threads, program);
        ranks.Meet(new(Note.Finished, 0));
        Console.Error.WriteLine(
            Invariant($"mpi: {world.Size} ranks of {mpi.Version}. Rank 0 had {threads} core{(threads == 1 ? "" : "s")}, ")
                + Invariant(
                    $"spent {100 * ((ranks.Busy - before) / Stopwatch.GetElapsedTime(start)):F0} % of its time on its share of the work, "
                )
                + Invariant($"and received {ranks.Received / 1e6:0.000} MB.")
        );
        return status;
    }

    private void Abort(Exception fault)
    {
        (string message, int status) = explain(fault);
        error.WriteLine($"rank {world.Rank} on {Environment.MachineName}: {message}");
        output.Flush();
        mpi.Abort(Math.Max(status, 1));
    }
}
