using Gf.Typed.Gw;
using Gf.Typed.Molecules;

namespace Gf.Typed.Cli;

/// <summary>Shares the memory of the process among the two fittings and GW, before any of them starts.</summary>
internal sealed class MemoryPlan
{
    /// <summary>What the runtime takes outside its heap, and what the collector needs within it beside a tenth of the rest.</summary>
    private const long Runtime = 75_000_000,
        Slack = 65_000_000;

    private readonly long usable,
        ofInteraction,
        ofGw;
    private readonly IScratchSpace? scratch;

    /// <param name="limit">In bytes, for one rank; by default most of its share of the machine's.</param>
    /// <param name="folder">For integrals on disk.</param>
    /// <param name="basis">The orbital basis.</param>
    /// <param name="jk">The auxiliary one of the mean field.</param>
    /// <param name="gw">The method, which is null for scGW, its auxiliary basis and its need; null without GW.</param>
    public MemoryPlan(
        long? limit,
        string? folder,
        MolecularBasis basis,
        MolecularBasis jk,
        (GwMethod? Method, MolecularBasis Auxiliary, long Bytes)? gw
    )
    {
        long total = limit ?? Available() / 10 * 9,
            ofField = DensityFitting.MemoryNeeded(basis, jk);
        (ofInteraction, ofGw) = gw is var (_, auxiliary, bytes) ? (DensityFitting.MemoryNeeded(basis, auxiliary), bytes) : (0, 0);
        usable = (total - Runtime - Slack) / 10 * 9;
        scratch =
            folder is null ? null
            : Directory.Exists(folder) ? new ScratchFolder(folder)
            : throw new Refusal($"--scratch: the folder {folder} does not exist.");
        if (Math.Max(ofField, ofInteraction + ofGw) is var least && least > usable)
        {
            string remedy =
                ofField > usable ? "take a smaller --basis"
                : gw?.Method is null ? "take another --method"
                : gw?.Method.Frequency is ExactFrequency ? "take --frequency imaginary"
                : "freeze orbitals with --frozen and --frozen-empty";
            throw new Refusal(
                $"this job needs {(least / 0.9 + Runtime + Slack) * 1.005e-9:G3} GB of memory, and {(limit is null ? "the machine can spare" : "--memory allows")} {total / 1e9:G3} GB. {(limit is null ? "To go on," : "Raise it, or")} {remedy}."
            );
        }

        // Left alone, the collector lets garbage grow as large as what is alive.
        if (total < GC.GetGCMemoryInfo().TotalAvailableMemoryBytes && limit is not null)
        {
            AppContext.SetData("GCHeapHardLimit", (ulong)(total - Runtime));
            GC.RefreshMemoryLimit();
        }
        OfField = new() { MemoryBudget = Math.Max(ofField, usable - ofInteraction - ofGw), Scratch = scratch };
    }

    public FittingOptions OfField { get; }

    /// <summary>The interaction gets what the field and the least GW leave, and GW what then remains.</summary>
    public Propagator Start(MeanField field, MolecularBasis auxiliary, Range active)
    {
        long free = usable - field.Fitting.Bytes;
        bool fits = ofInteraction + 4L * auxiliary.Size * field.Basis.Size * (field.Basis.Size + 1) <= free - ofGw;
        long share = fits ? free - ofGw : ofInteraction + (free - ofGw - ofInteraction) / 3;
        DensityFitting interaction = Refusal.Unless(
            DensityFitting.Of(field.Basis, auxiliary, new() { MemoryBudget = share, Scratch = scratch })
        );
        return new(field, interaction) { Active = active, MemoryBudget = free - (fits ? interaction.Bytes + ofInteraction : share) };
    }

    /// <summary>Ranks divide the memory of their machine, and all plan for the least share, since they must cut their work alike.</summary>
    private static long Available() =>
        Ranks
            .Map([.. Enumerable.Range(0, Ranks.Count)], _ =>
                (Environment.MachineName, Bytes: GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
            )
            .GroupBy(rank => rank.MachineName)
            .Min(machine => machine.Min(rank => rank.Bytes) / machine.Count());
}
