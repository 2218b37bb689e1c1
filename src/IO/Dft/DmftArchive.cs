using Gf.Typed.Embedding;
using Gf.Typed.Impurity;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>The result of DMFT in a TRIQS archive, from which <see cref="StoredSelfEnergy"/> reads it back.</summary>
public static class DmftArchive
{
    /// <summary>The usual group of the result.</summary>
    public const string Group = "/dmft_output";

    /// <summary>Writes <c>Sigma_iw</c> and <c>G_iw</c>, with the number of the impurity if there are several, and what goes with them.</summary>
    /// <param name="file">The archive, in which all else stays.</param>
    /// <param name="solution">The result.</param>
    /// <param name="lattice">The lattice that it is of.</param>
    /// <param name="replace">Whether to replace an earlier result. By default that is refused.</param>
    public static Fin<Unit> Write(string file, DmftSolution solution, DmftLattice lattice, bool replace = false) =>
        WriteAt(file, Group, solution, lattice, replace);

    /// <summary>Writes what <see cref="Write"/> does, into another group than <c>/dmft_output</c>.</summary>
    /// <param name="file">The archive, in which all else stays.</param>
    /// <param name="group">The path of the group.</param>
    /// <param name="solution">The result.</param>
    /// <param name="lattice">The lattice that it is of.</param>
    /// <param name="replace">Whether to replace what is at that path. By default that is refused.</param>
    public static Fin<Unit> WriteAt(string file, string group, DmftSolution solution, DmftLattice lattice, bool replace = false)
    {
        ImmutableArray<DmftImpurity> all = solution.Impurities;
        DmftImpurity[] byShell = [.. lattice.Bands?.ImpurityOf.Select(i => all[i]) ?? all];
        var members = new Dictionary<string, object>
        {
            ["version"] = 1,
            ["chemical_potential"] = solution.Mu,
            ["h_field"] = lattice.Field,
            ["electrons"] = solution.Electrons,
            ["dc_imp"] = byShell.Select(impurity => ImpurityArchive.ByName(impurity.DoubleCounting)),

            // As objects they become a list, which dft_tools has here, and not an array.
            ["dc_energ"] = byShell.Select(object (impurity) => impurity.DoubleCountingEnergy),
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
        return Archive.Write(file, group, members, replace);
    }
}
