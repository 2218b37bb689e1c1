namespace Gf.Typed.IO;

/// <summary>Limits what one opening of an archive unpacks, so that a small file cannot fill the memory or take hours.</summary>
internal sealed class UnpackingAllowance
{
    /// <summary>Deflate at level 1, which TRIQS uses, packs nothing but zeros 229 times. The higher levels reach 1030.</summary>
    private const int MostRatio = 250;

    /// <summary>What all datasets together may take beyond that ratio. Filling it takes about a second.</summary>
    private const double MostExcess = 1e9;

    private double excess;

    /// <summary>Counts a dataset that is about to be read, or refuses it.</summary>
    /// <param name="stored">Its bytes in the file.</param>
    /// <param name="unpacked">Its bytes in memory.</param>
    public void Take(double stored, double unpacked)
    {
        double total = excess + Math.Max(0, unpacked - MostRatio * stored);
        if (total > MostExcess)
            throw new NotSupportedException(
                Invariant($"{stored:F0} stored bytes would unpack to {unpacked / 1e9:G3} GB. ")
                    + Invariant($"The limit is {MostRatio} times the stored size, and {MostExcess / 1e9} GB more for all datasets together")
            );
        excess = total;
    }
}
