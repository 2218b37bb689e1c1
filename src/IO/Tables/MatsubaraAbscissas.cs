namespace Gf.Typed.IO;

/// <summary>
/// The ways in which a column can be Matsubara frequencies, or their indices. A multiple is a frequency in units of pi / beta.
/// </summary>
internal static class MatsubaraAbscissas
{
    /// <summary>One gap is a lost row, and this many are a mesh that was thinned on purpose.</summary>
    private const int FewestGaps = 2;

    /// <summary>The largest multiple whose index is an int.</summary>
    private const double LargestMultiple = 2.0 * (int.MaxValue - 1);

    public static IEnumerable<Abscissa> Of(AxisColumn column, MeshHints hints) =>
        hints.Statistics.SelectMany(statistic => Frequencies(column, statistic, hints).Concat(Indices(column, statistic, hints)));

    /// <summary>The mesh of a column that is known to be frequencies of this statistics.</summary>
    /// <param name="column">The column.</param>
    /// <param name="statistic">The statistics.</param>
    /// <param name="beta">The inverse temperature, if it is known.</param>
    /// <param name="thinned">Whether any frequencies may be left out; by default none.</param>
    public static IMesh Mesh(AxisColumn column, Statistic statistic, double? beta, bool thinned = false)
    {
        Abscissa abscissa = OnGrid(column, statistic, beta, thinned ? 0 : int.MaxValue) ?? throw Misplaced(column, statistic, beta);
        return abscissa.Mesh is { } mesh ? mesh() : throw abscissa.Fault!;
    }

    private static IEnumerable<Abscissa> Frequencies(AxisColumn column, Statistic statistic, MeshHints hints)
    {
        int fewestGaps = hints.Role is null ? FewestGaps : 0;
        double? stated = hints.Beta?.Value;
        if (stated is not null && OnGrid(column, statistic, stated, fewestGaps) is { } confirmed)
            return [confirmed with { ConfirmsBeta = true }];

        Abscissa? own = OnGrid(column, statistic, null, fewestGaps);
        if (own is not null && (hints.Beta is null || hints.Beta.Allows(own.Beta!.Value)))
            return [own with { ConfirmsBeta = hints.Beta is not null }];
        if (own is { Statistic: Statistic.Fermion } && own.Points.SequenceEqual(column.Points))
            return
            [
                OfMultiples(column, statistic, own.Points, stated, fewestGaps) with
                {
                    Note = "the frequencies are in units of pi / beta",
                },
            ];
        if (own is null && !IsNearMiss(column, statistic, hints))
            return [];
        FileProblem fault = Misplaced(column, statistic, stated);
        if (hints.Beta is { FromHeader: true })
            fault = new($"{fault.Message} That beta is the header's, and --beta overrides it.");
        return [new(ColumnRole.Frequency, Axis.Matsubara, statistic, column.Points) { Fault = fault }];
    }

    /// <summary>
    /// Fortran counts from 1. For fermions that is the only sense of a first index 1; for bosons the zero frequency may be absent.
    /// </summary>
    private static IEnumerable<Abscissa> Indices(AxisColumn column, Statistic statistic, MeshHints hints)
    {
        double[] n = column.Points;
        bool stated =
            hints.Expects(ColumnRole.Index) || hints.Counts || (hints is { Axis: Axis.Matsubara, Beta: not null } && n.Length > 2);
        int lowest = Array.FindIndex(n, index => index >= 0);
        bool startsLikeIndices = lowest >= 0 && n[lowest] <= 1 && (lowest == n.Length - 1 || n[lowest + 1] == n[lowest] + 1);
        if (!column.IsWhole || 2 * n.Max(Math.Abs) > LargestMultiple)
            yield break;
        if (hints.Role != ColumnRole.Index && !(startsLikeIndices && (stated || n.Length >= AxisColumn.FewestCounts)))
            yield break;

        Abscissa Counting(int first) =>
            OfMultiples(
                column,
                statistic,
                [.. n.Select(index => 2 * (index - first) + Parity(statistic))],
                hints.Beta?.Value,
                hints.Role is null ? FewestGaps : 0
            ) with
            {
                Role = ColumnRole.Index,
                CountsFromOne = first == 1,
            };

        // An even number of frequencies of both signs is fermionic, and an odd one bosonic.
        if (hints.RowsMirror && n[0] >= 0 && n.Length % 2 != Parity(statistic))
        {
            const string Note = "the rows mirror each other, so they are frequencies of both signs";
            yield return Counting((int)n[0] + n.Length / 2) with
            {
                CountsFromOne = false,
                Note = Note,
            };
        }
        if (n[0] != 1 || statistic == Statistic.Boson)
            yield return Counting(0);
        if (n[0] == 1)
            yield return Counting(1);
    }

    private static int Parity(Statistic statistic) => statistic == Statistic.Fermion ? 1 : 0;

    /// <summary>Null unless every point is a Matsubara frequency of this beta, or of the one that the column gives.</summary>
    private static Abscissa? OnGrid(AxisColumn column, Statistic statistic, double? beta, int fewestGaps)
    {
        double[] x = column.Points;
        if (x[^1] <= 0 && beta is null)
            return null;
        Abscissa? With(double[]? multiples)
        {
            if (multiples is null || (beta is null && multiples[^1] <= 0))
                return null;
            double found = beta ?? column.Tidied(Math.PI * multiples[^1] / x[^1]);
            bool fits = double.IsFinite(found) && column.Misplaced(i => multiples[i] * Math.PI / found) < 0;

            // Whole numbers are exact, however few digits they have.
            fits &= !column.IsWhole || x.Length < AxisColumn.FewestCounts || Math.Abs(multiples[^1] * Math.PI / found / x[^1] - 1) < 1e-4;
            return fits ? OfMultiples(column, statistic, multiples, found, fewestGaps) : null;
        }
        return With(Consecutive(x, statistic)) ?? With(WithGaps(x, statistic, beta, anyStart: fewestGaps == 0 && beta is not null));
    }

    private static double[] Consecutive(double[] x, Statistic statistic)
    {
        int first = -x.Count(w => w < 0);
        return [.. x.Select((_, i) => 2.0 * (first + i) + Parity(statistic))];
    }

    /// <summary>
    /// The nearest multiples, with a unit that each frequency refines for the next. Null if they repeat, or if they do not start with
    /// the lowest frequencies: any even grid is some of the frequencies of some beta.
    /// </summary>
    private static double[]? WithGaps(double[] x, Statistic statistic, double? beta, bool anyStart)
    {
        int parity = Parity(statistic),
            lowest = 2 - parity;
        double[] multiples = new double[x.Length];
        int[] outwards = [.. Enumerable.Range(0, x.Length).Where(i => x[i] != 0).OrderBy(i => Math.Abs(x[i]))];
        if (outwards.Length == 0 || (parity == 1 && outwards.Length < x.Length))
            return null;
        double unit = beta is { } known ? Math.PI / known : Math.Abs(x[outwards[0]]) / lowest;
        foreach (int i in outwards)
        {
            multiples[i] = 2 * Math.Round((x[i] / unit - parity) / 2) + parity;

            // A column with few digits is within its rounding of some frequency of any fine grid.
            if (Math.Abs(x[i] / unit - multiples[i]) > 0.1 + 1e-3 * Math.Abs(multiples[i]))
                return null;
            unit = beta is null ? x[i] / multiples[i] : unit;
        }
        double[] positive = Array.FindAll(multiples, multiple => multiple > 0);
        bool startsLow = positive is [var first, var second, ..] && first == lowest && (second == lowest + 2 || parity == 1);
        bool rises = Enumerable.Range(1, x.Length - 1).All(i => multiples[i - 1] < multiples[i]);
        return rises && multiples.Max(Math.Abs) <= LargestMultiple && (startsLow || anyStart) ? multiples : null;
    }

    private static Abscissa OfMultiples(AxisColumn column, Statistic statistic, double[] multiples, double? beta, int fewestGaps)
    {
        int count = multiples.Length;
        int[] gaps =
        [
            .. Enumerable.Range(1, count - 1).Where(i => multiples[i] > multiples[i - 1] + 2 && multiples[i] * multiples[i - 1] >= 0),
        ];
        bool positiveOnly = multiples[0] >= 0,
            lacksZero = statistic == Statistic.Boson && !multiples.Contains(0),
            thinned = gaps.Length > 0 || lacksZero || multiples.Min(Math.Abs) > 1;
        bool symmetric = Enumerable.Range(0, count).All(i => multiples[i] == -multiples[count - 1 - i]);

        FileProblem? fault = null;
        if ((gaps.Length > 0 && gaps.Length < fewestGaps) || (thinned && fewestGaps == int.MaxValue))
            fault = column.Problem(
                gaps.FirstOrDefault(),
                $"a Matsubara frequency before {column.Cell(gaps.FirstOrDefault())} is missing"
                    + (fewestGaps == FewestGaps ? ". If that is meant, name the columns with --columns" : "")
            );
        else if (!positiveOnly && !symmetric)
            fault = column.Problem(
                count - 1,
                $"the frequencies run from {column.Cell(0)} to {column.Cell(count - 1)}, and are not symmetric. The file may be truncated"
            );

        IMesh Typed<TStatistic>()
            where TStatistic : struct, IStatistic =>
            thinned
                ? new ThinnedMatsubara<TStatistic>(beta!.Value, multiples.Select(multiple => (int)Math.Floor(multiple / 2)))
                : new Matsubara<TStatistic>(beta!.Value, positiveOnly ? count : (count + 1) / 2, positiveOnly);
        return new(ColumnRole.Frequency, Axis.Matsubara, statistic, multiples)
        {
            Beta = beta,
            Fault = fault,
            Mesh =
                beta is null || fault is not null ? null
                : statistic == Statistic.Boson ? Typed<Boson>
                : Typed<Fermion>,
            Note =
                lacksZero ? "the zero frequency is absent, and with it any weight at exactly ω = 0"
                : thinned ? "the frequencies are thinned"
                : null,
        };
    }

    /// <summary>Whether a column that is off the grid was meant to be on it: it starts so, or the caller says so.</summary>
    private static bool IsNearMiss(AxisColumn column, Statistic statistic, MeshHints hints)
    {
        double[] x = column.Points,
            positive = Array.FindAll(x, w => w > 0);
        bool suitsZero = x.Contains(0) == (statistic == Statistic.Boson);
        if (hints.Axis == Axis.Matsubara && (suitsZero || hints.Statistic is not null) && !column.IsWhole)
            return true;
        if (positive.Length < 2 || !suitsZero)
            return hints.Axis == Axis.Matsubara && hints.Statistic is not null;
        double ratio = positive[1] / positive[0];
        if (statistic == Statistic.Boson)
            return Math.Abs(ratio - 2) < 0.02 && Math.Abs(positive[^1] / positive[0] / positive.Length - 1) < 0.01;
        bool lacksFirstRows = x[0] > 0 && column.IsUniform && Math.Abs(2 * x[0] / (x[1] - x[0]) % 2 - 1) < 0.01;
        return Math.Abs(ratio - 3) < 0.3 || lacksFirstRows;
    }

    /// <summary>Names the first row that breaks the pattern of those before it.</summary>
    private static FileProblem Misplaced(AxisColumn column, Statistic statistic, double? beta)
    {
        double[] x = column.Points,
            multiples = Consecutive(x, statistic);
        int anchor = Enumerable.Range(0, x.Length).FirstOrDefault(i => x[i] > 0 && multiples[i] > 0, -1);
        if (anchor < 0 && beta is null)
            return column.Problem(x.Length - 1, "there is no positive frequency");
        double unit = beta is { } known ? Math.PI / known : x[anchor] / multiples[anchor];
        int bad = Enumerable
            .Range(0, x.Length)
            .FirstOrDefault(i => Math.Abs(x[i] / unit - multiples[i]) > 0.5, Math.Max(0, column.Misplaced(i => multiples[i] * unit)));
        return column.Problem(
            bad,
            Invariant($"the {ReadingText.Adjective(statistic)} Matsubara frequency here should be {multiples[bad] * unit:G8} ")
                + Invariant($"(beta {Math.PI / unit:G8}), not {column.Cell(bad)}. ")
                + "A row may be missing, or the axis, beta or statistics may be different (--axis, --beta, --statistic)"
        );
    }
}
