using LanguageExt;

namespace Gf.Typed.Molecules;

/// <summary>What a memory budget allows.</summary>
/// <param name="Storage">Of the tensors.</param>
/// <param name="Work">The doubles in each of the two working buffers: one for a block of integrals, one for what is made of it.</param>
internal sealed record FittingPlan(Storage Storage, int Work)
{
    /// <summary>Larger buffers gain nothing unless integrals are recomputed.</summary>
    private const int Ample = 1 << 22;

    /// <param name="basis">The orbital basis.</param>
    /// <param name="rows">The auxiliary functions.</param>
    /// <param name="tensors">How many tensors share the budget.</param>
    /// <param name="options">The budget.</param>
    /// <param name="hasFile">Whether the integrals can be on disk.</param>
    public static Fin<FittingPlan> Of(MolecularBasis basis, int rows, int tensors, FittingOptions options, bool hasFile)
    {
        if (options.Storage == Storage.Disk && !hasFile)
            throw new ArgumentException("Integrals on disk need a scratch space.", nameof(options));
        (double reserved, double least) = Needs(basis, rows, tensors);
        double stored = tensors * basis.Size * (basis.Size + 1.0) / 2 * rows,
            free = options.MemoryBudget / 8.0 - reserved;
        Storage storage =
            options.Storage
            ?? (
                stored + 2 * least <= free ? Storage.Memory
                : hasFile ? Storage.Disk
                : Storage.Recomputed
            );
        free -= storage == Storage.Memory ? stored : 0;
        return free >= 2 * least && least < Array.MaxLength
            ? new FittingPlan(storage, (int)Math.Max(least, Math.Min(free / 2, storage == Storage.Recomputed ? 1 << 30 : Ample)))
            : new Failure(
                Cause.UnsuitableData,
                Invariant(
                    $"A memory budget of {options.MemoryBudget / 1e9:G3} GB is too small for {basis.Size} functions and {rows} auxiliary ones, which need {(options.MemoryBudget + 8 * (2 * least - free)) * 1.005e-9:G3} GB{(storage == Storage.Memory ? " in memory" : "")}."
                )
            );
    }

    /// <summary>The doubles that are set aside, and the least of a working buffer.</summary>
    public static (double Reserved, double Least) Needs(MolecularBasis basis, int rows, int tensors)
    {
        double n = basis.Size,
            shell = 2 * basis.Shells.Max(one => one.Shell.AngularMomentum) + 1;

        // A mean field holds some 64 matrices in DIIS and its sums, and 15 numbers for each of 20000 grid points of an atom.
        return (
            64 * n * n * (tensors > 1 ? 32 : 1) + 4.0 * rows * rows + 3e5 * basis.Molecule.Atoms.Length,
            Math.Max((2 * SolidHarmonics.MostDegree + 1) * n * (n + 1) / 2, shell * n * rows)
        );
    }
}
