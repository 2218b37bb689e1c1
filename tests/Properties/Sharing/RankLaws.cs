using System.Collections.Concurrent;
using Gf.Typed.IO;
using Gf.Typed.Mpi;

namespace Gf.Typed.Tests.Sharing;

public sealed class RankLaws
{
    [Law]
    public void EveryRankGetsAllResultsInOrderAndEachPieceIsDoneOnce(Seed seed)
    {
        Random random = seed.Random();
        int count = random.Next(1, 6);
        int[] items = [.. Enumerable.Range(0, count + random.Next(12))];
        ConcurrentBag<(int Item, int Rank)> done = [];
        double[] Piece(int item) => [.. Enumerable.Range(0, item * item * 97).Select(i => Math.Sin(i + item))];
        ImmutableArray<double[]>[] found = LocalRanks.Run(count, rank => Ranks.Map(items, item =>
            {
                done.Add((item, rank));
                return Piece(item);
            }));
        Assert.All(found, results => Assert.Equal(items.Select(Piece), results));
        Assert.Equal(items.Select(item => (item, item % count)), done.Order());
    }

    [Law]
    public void NestedMapsGiveTheSameOnAnyNumberOfRanks(Seed seed)
    {
        Random random = seed.Random();
        (int count, int[] widths) = (random.Next(2, 8), [random.Next(5), random.Next(5), random.Next(1, 5)]);
        string Nested(string path) =>
            path.Length == widths.Length
                ? Ranks.Once(() => path)
                : string.Join(' ', Ranks.Map([.. Enumerable.Range(0, widths[path.Length])], i => Nested(path + i)));
        Assert.All(LocalRanks.Run(count, _ => Nested("") + Nested("")), found => Assert.Equal(Nested("") + Nested(""), found));
    }

    [Fact]
    public void SpareRanksHelpWithinAPieceAndThreadsNeverShare()
    {
        int[] two = [0, 1];
        Assert.All(LocalRanks.Run(5, _ => Ranks.Map(two, _ => Ranks.Count)), counts => Assert.Equal([3, 2], counts.ToArray()));
        Assert.All(LocalRanks.Run(2, _ => Threads.Map(two, _ => Ranks.Count)), counts => Assert.Equal([1, 1], counts.ToArray()));
    }

    [Fact]
    public void AResultLongerThanARoundArrivesWhole()
    {
        static long[] Piece(int length) => [.. Enumerable.Range(0, length).Select(i => 0x0101010101L * i)];
        int[] lengths = [3_000_001, 0, 1_200_007];
        Assert.All(LocalRanks.Run(3, _ => Ranks.Map(lengths, Piece)), found =>
            Assert.All(lengths.Zip(found), one => Assert.True(Piece(one.Item1).SequenceEqual(one.Item2)))
        );
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void AnExceptionOfTheCalculationIsThrownOnAllRanksWhichCanGoOn(int count)
    {
        int[] items = [0, 1, 2, 3];
        string Program(int _) =>
            Assert
                .Throws<NotFiniteNumberException>(() =>
                    Ranks.Map(items, i => i is 1 or 2 ? throw new NotFiniteNumberException($"piece {i}") : i)
                )
                .Message + Ranks.Map(items, i => i * i).Sum();
        Assert.Matches("^piece [12]14$", Assert.Single(LocalRanks.Run(count, Program).Distinct()));
    }

    [Fact]
    public void AFaultOfTheMachineEndsTheJob()
    {
        var ranks = LocalRanks.Try(2, _ => Ranks.Map<int, int>([0, 1], i => i == 1 ? throw new IOException("the disk is gone") : i));
        Assert.Equal([typeof(OperationCanceledException), typeof(IOException)], ranks.Select(rank => rank.Thrown?.GetType()));
    }

    [Fact]
    public void RanksThatPartWaysAreToldSo() =>
        Assert.All(LocalRanks.Try(3, rank => Ranks.Map(new int[rank == 2 ? 2 : 5], i => i)), rank =>
            Assert.Contains("must make the same calls", Assert.IsType<OutOfStepException>(rank.Thrown).Message, StringComparison.Ordinal)
        );

    [Fact]
    public void OneRankWritesAndAllLearnHowItWent()
    {
        using var folder = new TemporaryFolder();
        (bool, bool, int) Program(int rank) =>
            (
                Archive.Write(folder["a.h5"], "/rank", 10 + rank).IsSucc,
                Archive.Write(folder["a.h5"], "/rank", 0).IsSucc,
                Archive.Read<int>(folder["a.h5"], "/rank").ThrowIfFail()
            );
        Assert.All(LocalRanks.Run(3, Program), found => Assert.Equal((true, false, 10), found));
    }

    [Fact]
    public void AnIterationThatOneRankCancelsEndsOnAll()
    {
        var mesh = new Matsubara<Fermion>(10, 8);
        string Program(int rank)
        {
            using var source = new CancellationTokenSource();
            int steps = 0;
            return new FixedPoint { History = 1, Cancellation = source.Token }
                .Solve(mesh.Sample(z => 1 / z), g =>
                {
                    if (++steps == 3 && rank == 1)
                        source.Cancel();
                    return 0.9 * g;
                })
                .Match(_ => "", error => error.Message);
        }
        Assert.All(LocalRanks.Run(3, Program), message => Assert.Contains("cancelled after 3", message, StringComparison.Ordinal));
    }
}
