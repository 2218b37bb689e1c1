using Gf.Typed.Mpi;

namespace Gf.Typed.Tests;

/// <summary>What the ranks of <see cref="JobTests"/> run: a user's program with one peculiarity.</summary>
internal static class RankProgram
{
    private static bool IsSecond =>
        (Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_RANK") ?? Environment.GetEnvironmentVariable("PMI_RANK")) == "1";

    private static int Main(string[] arguments) =>
        MpiJob.Run(() =>
        {
            int[] pieces = [0, 1];
            Console.WriteLine(
                arguments[0] switch
                {
                    "large" => Large(),
                    "nested" => string.Join(' ', Ranks.Map(pieces, i => (Ranks.Count, Ranks.Map([1, 2, 3], j => j << i).Sum()))),
                    "fault-in-piece" => Ranks.Map(pieces, _ => IsSecond ? throw new IOException("the disk is gone") : Forever())[0],
                    "fault-outside" => IsSecond ? throw new IOException("the disk is gone") : Forever(),
                    "fault-while-others-wait" => IsSecond ? throw new IOException("the disk is gone") : Ranks.Map(pieces, i => $"{i}")[0],
                    "parted" => IsSecond ? "" : Ranks.Map(pieces, i => $"{i}")[0],
                    _ => Ranks.Map(pieces, i => new Func<string>(() => $"{i}"))[0](),
                }
            );
        });

    private static string Forever()
    {
        Thread.Sleep(Timeout.Infinite);
        return "";
    }

    /// <summary>One array of more than 2^31 bytes, from the second rank to the first.</summary>
    private static string Large()
    {
        static long[] Numbers(int count)
        {
            long[] numbers = GC.AllocateUninitializedArray<long>(count);
            for (int i = 0; i < count; i++)
                numbers[i] = (long)i * i;
            return numbers;
        }
        long[] found = Ranks.Map([1, (1 << 28) + 12345], Numbers)[1];
        int right = 0;
        while (right < found.Length && found[right] == (long)right * right)
            right++;
        return $"{8L * right} bytes are right";
    }
}
