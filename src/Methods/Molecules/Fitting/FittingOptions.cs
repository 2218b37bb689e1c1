namespace Gf.Typed.Molecules;

/// <summary>Where fitted integrals are kept.</summary>
public enum Storage
{
    /// <summary>All in memory.</summary>
    Memory,

    /// <summary>In a file, which is read in blocks.</summary>
    Disk,

    /// <summary>Nowhere: every use computes them again, in blocks.</summary>
    Recomputed,
}

/// <summary>The kernel of a density fitting, and what it may use.</summary>
public sealed record FittingOptions
{
    /// <summary>Of the metric and the three-centre integrals alike.</summary>
    public CoulombKernel Kernel { get; init; } = CoulombKernel.Full;

    /// <summary>In bytes, for the integrals, their blocks and the matrices of a mean field together. By default 4 GB.</summary>
    public long MemoryBudget
    {
        get;
        init => field = (long)Require.Positive(value, nameof(MemoryBudget));
    } = 4_000_000_000;

    /// <summary>Takes the integrals if they exceed the budget. Without it they are then recomputed.</summary>
    public IScratchSpace? Scratch { get; init; }

    /// <summary>By default the first one that the budget and the scratch space allow.</summary>
    public Storage? Storage { get; init; }
}
