using Gf.Typed.Mpi;

namespace Gf.Typed.Tests.Sharing;

public sealed class LaunchTests
{
    private static readonly Seat First = new("a", "ff", 8, 8, "1", "gw x.h5");

    [Theory]
    [InlineData("", null, null)]
    [InlineData("SLURM_NTASKS=64 SLURM_PROCID=0", null, null)]
    [InlineData("SLURM_STEP_NUM_TASKS=1 PMIX_RANK=0", null, null)]
    [InlineData("OMPI_COMM_WORLD_SIZE=4 GFT_MPI=off", null, null)]
    [InlineData("OMPI_COMM_WORLD_SIZE=4 SLURM_STEP_NUM_TASKS=2 PMIX_RANK=3", 4, "libmpi.so.40")]
    [InlineData("PMI_SIZE=3 PMI_RANK=0 SLURM_STEP_NUM_TASKS=1", 3, "libmpich.so.12")]
    [InlineData("SLURM_STEP_NUM_TASKS=8 SLURM_PROCID=5 PMIX_RANK=5", 8, "libmpi.so.40")]
    [InlineData("PMIX_RANK=1 GFT_MPI_LIBRARY=mine.so", null, "mine.so")]
    public void TheVariablesTellWhetherAndHowToStart(string variables, int? size, string? library)
    {
        Dictionary<string, string> set = variables.Split(' ').Select(one => one.Split('=')).ToDictionary(pair => pair[0], pair => pair[^1]);
        Launch? launch = Launch.Of(set.GetValueOrDefault);
        Assert.Equal((size, library), (launch?.Size, launch?.Libraries[0]));
    }

    [Fact]
    public void RanksDivideTheCoresThatTheyHaveInCommon()
    {
        Seat[] seats = [First, First, First, First with { Host = "b" }, First with { Allowed = "f00", Cores = 4 }];
        Assert.Equal([2, 2, 2, 8, 4], seats.Select(seat => seat.Threads(seats)));
        Assert.Null(Seat.Mismatch(seats));
    }

    [Fact]
    public void RanksThatWouldNotStayInStepAreRefused()
    {
        Assert.Contains("256 bits", Seat.Mismatch([First, First with { Lanes = 4 }]), StringComparison.Ordinal);
        Assert.Contains("another build", Seat.Mismatch([First, First with { Build = "2" }]), StringComparison.Ordinal);
        Assert.Contains("GFT_MPI=off", Seat.Mismatch([First, First with { Arguments = "gw y.h5" }]), StringComparison.Ordinal);
    }
}
