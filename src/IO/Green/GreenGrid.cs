using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>The IR and Chebyshev grid files of the Green code, new and legacy.</summary>
public static class GreenGrid
{
    /// <summary>
    /// The basis of the file, with the file's times and frequencies as its sampling points, in rising order. The functions
    /// are computed here and checked against the file's table, so the basis works at every other point too.
    /// </summary>
    /// <param name="file">The grid.</param>
    /// <param name="beta">The inverse temperature, which a grid leaves open.</param>
    public static Fin<Basis<TStatistic>> Read<TStatistic>(string file, double beta)
        where TStatistic : struct, IStatistic
    {
        Require.Positive(beta);
        return Archive.Reading(file, "/", root => Untyped.Checked(() => Of<TStatistic>(root, beta)));
    }

    private static Basis<TStatistic> Of<TStatistic>(Hdf5Node root, double beta)
        where TStatistic : struct, IStatistic
    {
        // Legacy grids give bosons another kernel, so the fermions say what the file is.
        Hdf5Node fermions = root.Find("fermi") ?? throw new FileProblem("this is no grid of Green: it has no group 'fermi'."),
            own = TStatistic.Value == Statistic.Fermion ? fermions : root["bose"];
        double[] end = Member(fermions, "u1l_pos", "ux1l").Numbers();
        int count =
            own["uxl"].Shape is [_, > 0 and var columns] && end.Length > 0
                ? columns
                : throw own.Problem("the tables are empty, or of the wrong shape");
        Basis<TStatistic> basis = end.All(u => Math.Abs(u - 1) < 1e-10)
            ? new Chebyshev<TStatistic>(beta, count)
            : IrOf<TStatistic>(beta, StatedCutoff(fermions) ?? CutoffOf(end[0]), count);
        RequireSameFunctions(fermions, basis.Functions);
        return new StoredBasis(
            count,
            null,
            [.. Fractions(own).OrderBy(t => Fraction.Time(t, 1))],
            [.. Member(own, "ngrid", "wsample").Numbers().Order()]
        ).WithPoints(basis);
    }

    private static Hdf5Node Member(Hdf5Node group, string name, string legacy) => group.Find(legacy) ?? group[name];

    private static double[] Fractions(Hdf5Node group) =>
        Array.ConvertAll(Member(group, "xgrid", "xsample").Numbers(), x => x <= 0 ? (1 + x) / 2 : -((1 - x) / 2));

    private static double? StatedCutoff(Hdf5Node group) =>
        group.Find("metadata")?.Find("lambda") is not { } stated ? null
        : stated.Content == Hdf5Content.Text ? Cells.Number(stated.Text())
        : stated.Number();

    /// <summary>From u_0 at the end of the interval, which grows roughly as the 0.4th power of the cutoff.</summary>
    private static double CutoffOf(double end)
    {
        double Miss(double logarithm) => Math.Log(new Ir<Fermion>(2, Math.Exp(logarithm) / 2, 0.1).U(2)[0] / end);
        (double x, double miss, double slope) = (Math.Log(1e4), Miss(Math.Log(1e4)), 0.4);
        for (int step = 0; step < 20 && Math.Abs(miss) > 1e-10; step++)
        {
            double next = Math.Clamp(x - miss / slope, 0, Math.Log(Cutoffs.Largest)),
                nextMiss = next == x ? 0 : Miss(next);
            (slope, x, miss) = ((nextMiss - miss) / (next - x), next, nextMiss);
        }
        return Cells.Number(Invariant($"{Math.Exp(x):e6}"))!.Value;
    }

    /// <summary>With an epsilon between the last singular value that is wanted and the next.</summary>
    private static Ir<TStatistic> IrOf<TStatistic>(double beta, double cutoff, int count)
        where TStatistic : struct, IStatistic
    {
        ImmutableArray<double> s = new Ir<TStatistic>(beta, cutoff / beta, 1e-18).SingularValues;
        return count < s.Length
            ? new(beta, cutoff / beta, Cells.Number(Invariant($"{Math.Sqrt(s[count - 1] * s[count]) / s[0]:e1}"))!.Value)
            : throw new FileProblem($"the grid has {count} functions, of which only {s.Length} have a singular value above 1e-18.");
    }

    /// <summary>The file's IR functions are normalised on an interval of length 2.</summary>
    private static void RequireSameFunctions(Hdf5Node group, Expansion functions)
    {
        (double[] table, Numerics.Dense<double> ours) = (group["uxl"].Numbers(), functions.AtTimes(Fractions(group)));
        if (group["uxl"].Shape is not [var rows, var columns] || rows != ours.Rows)
            throw group.Problem("the table 'uxl' does not have a row for each time");
        for (int i = 0; i < rows; i++)
            for (int l = 0; l < Math.Min(10, Math.Min(columns, ours.Columns)); l++)
                if (!(Math.Abs(table[i * columns + l] - functions.Unit(2) * ours[i, l]) <= 1e-5 * (1 + Math.Abs(ours[i, l]))))
                    throw group.Problem("the table 'uxl' holds neither Chebyshev polynomials nor the IR functions of its cut-off");
    }
}
