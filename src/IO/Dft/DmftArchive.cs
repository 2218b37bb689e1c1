using Gf.Typed.Embedding;
using Gf.Typed.Impurity;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>The result of DMFT in a TRIQS archive, from which <see cref="StoredSelfEnergy"/> reads it back.</summary>
public static class DmftArchive
{
    /// <summary>The group of the result.</summary>
    internal const string Group = "/dmft_output";

    /// <summary>Writes <c>Sigma_iw</c> and <c>G_iw</c>, with the number of the impurity if there are several, and what goes with them.</summary>
    /// <param name="file">The archive, in which all else stays.</param>
    /// <param name="solution">The result.</param>
    /// <param name="lattice">The lattice that it is of.</param>
    /// <param name="replace">Whether to replace an earlier result. By default that is refused.</param>
    public static Fin<Unit> Write(string file, DmftSolution solution, DmftLattice lattice, bool replace = false)
    {
        ImmutableArray<DmftImpurity> all = solution.Impurities;
        var members = new Dictionary<string, object>
        {
            ["version"] = 1,
            ["chemical_potential"] = solution.Mu,
            ["h_field"] = lattice.Field,
            ["electrons"] = solution.Electrons,
            ["dc_imp"] = (lattice.Bands?.ImpurityOf ?? [.. Enumerable.Range(0, all.Length)]).Select(i =>
                ImpurityArchive.ByName(all[i].DoubleCounting)
            ),
            ["residuals"] = solution.Residuals,
        };
        foreach ((int i, DmftImpurity impurity) in all.Index())
        {
            (string ending, var sigma) = (all.Length == 1 ? "" : Invariant($"_{i}"), impurity.SelfEnergy.Map(one => one.Total()));
            members["Sigma_iw" + ending] = impurity.Errors is { } errors
                ? new Estimate<Blocks<Gf<Matsubara<Fermion>>>>(sigma, errors, 0)
                : sigma;
            members["G_iw" + ending] = impurity.Green;
        }
        return Archive.Write(file, Group, members, replace);
    }
}
