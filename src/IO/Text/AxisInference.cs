namespace Gf.Typed.IO;

/// <summary>The mesh of a table, with every point of the first column checked against it.</summary>
internal static class AxisInference
{
    /// <summary>The mesh, and its points if it is not uniform.</summary>
    public static (MeshInfo Mesh, double[]? Points) Of(List<NumberRow> rows, AxisHints hints, bool declared)
    {
        var column = new FirstColumn(rows);
        double[] x = column.Points;
        if (x.Length < 2 && !declared)
            throw rows[0].Problem("one row is not enough to tell the mesh. The file may be truncated");
        Axis axis =
            hints.Axis
            ?? new AxisGuess(column, rows).Given(hints)
            ?? hints.LikelyAxis
            ?? throw new FileProblem(
                "the first column suits several axes. Name it with --axis matsubara, imaginary-time or real-frequency."
            );

        var mesh = new MeshInfo(AxisHints.KindOf(axis), x.Length);
        if (axis == Axis.Matsubara)
            return (OnMatsubara(mesh, column, hints), null);

        // Our own files hold every digit, so only rounding may be evened out.
        bool uniform = x.Length > 1 && (declared ? Grid.Of(x).IsUniform : column.IsUniform);
        if (axis != Axis.ImaginaryTime)
            return (mesh with { Uniform = uniform, Min = x[0], Max = x[^1] }, uniform ? null : x);
        return InImaginaryTime(mesh, column, uniform, hints, declared);
    }

    private static (MeshInfo Mesh, double[]? Points) InImaginaryTime(
        MeshInfo mesh,
        FirstColumn column,
        bool uniform,
        AxisHints hints,
        bool declared
    )
    {
        double[] x = column.Points;
        (NumberRow first, NumberRow last) = (column.Row(0), column.Row(x.Length - 1));
        if (x[0] < 0)
            throw first.Problem($"the imaginary time {first.Cells[0]} is negative");
        double step = (x[^1] - x[0]) / (x.Length - 1);
        bool centres = uniform && Math.Abs(x[0] - step / 2) < step / 10;
        double beta =
            hints.Beta
            ?? (
                x[0] == 0 ? x[^1]
                : centres ? column.Tidied(x[^1] * x.Length / (x.Length - 0.5))
                : throw first.Problem("the times do not start at 0, so beta is unknown. Give it with --beta")
            );
        bool closed = declared ? x[^1] == beta : column.EndsAt(beta);
        if (!closed && !declared && (x[^1] > beta || beta - x[^1] > 2 * step))
            throw last.Problem(
                Invariant($"the times end at {x[^1]}, but beta is {beta}") + (x[^1] < beta ? ". The file looks truncated" : "")
            );

        mesh = mesh with
        {
            Beta = beta,
            Statistic = hints.Statistic ?? hints.LikelyStatistic ?? Statistic.Fermion,
            Uniform = uniform && closed && x[0] == 0,
        };
        return (
            mesh,
            mesh.Uniform == true ? null
            : centres && !declared && column.EndsAt(beta * (1 - 0.5 / x.Length)) ? [.. x.Select((_, i) => beta * (i + 0.5) / x.Length)]
            : closed ? [.. x[..^1], beta]
            : x
        );
    }

    private static MeshInfo OnMatsubara(MeshInfo mesh, FirstColumn column, AxisHints hints)
    {
        double[] x = column.Points;
        bool positiveOnly = x[0] >= 0,
            hasZero = x.Contains(0);
        Statistic statistic = hints.Statistic ?? (hasZero ? Statistic.Boson : Statistic.Fermion);
        int shift = statistic == Statistic.Fermion ? 1 : 0,
            first = -x.Count(w => w < 0);
        double Multiple(int i) => 2.0 * (first + i) + shift;

        // A column of the integers n needs beta from elsewhere.
        if (
            hints is { Axis: Axis.Matsubara, Beta: { } given }
            && x.Length > 2
            && x.Select((n, i) => n == first + i).All(equal => equal)
            && Math.Abs(given - 2 * Math.PI) > 1e-4
        )
            return mesh with { Beta = given, Statistic = hints.Statistic ?? Statistic.Fermion, PositiveOnly = positiveOnly };

        double beta =
            hints.Beta
            ?? (
                x[^1] > 0
                    ? column.Tidied(Math.PI * Multiple(x.Length - 1) / x[^1])
                    : throw column.Row(x.Length - 1).Problem("there is no positive frequency")
            );
        if (column.Misplaced(i => Multiple(i) * Math.PI / beta) >= 0)
        {
            // Name the first row that breaks the pattern of those before it.
            int anchor = Array.FindIndex(x, w => w > 0);
            double unit = hints.Beta is null && anchor >= 0 && Multiple(anchor) > 0 ? x[anchor] / Multiple(anchor) : Math.PI / beta;
            int bad = Enumerable
                .Range(0, x.Length)
                .FirstOrDefault(i => Math.Abs(x[i] / unit - Multiple(i)) > 0.5, column.Misplaced(i => Multiple(i) * Math.PI / beta));
            throw column
                .Row(bad)
                .Problem(
                    Invariant(
                        $"the {statistic.ToString().ToLowerInvariant()}ic Matsubara frequency here should be {Multiple(bad) * unit:G8} (beta {Math.PI / unit:G8}), not {column.Row(bad).Cells[0]}. "
                    ) + "A row may be missing, or the axis, beta or statistics may be different"
                );
        }
        return positiveOnly || Multiple(0) == -Multiple(x.Length - 1)
            ? mesh with
            {
                Beta = beta,
                Statistic = statistic,
                PositiveOnly = positiveOnly,
            }
            : throw column
                .Row(x.Length - 1)
                .Problem(Invariant($"the frequencies run from {x[0]:G6} to {x[^1]:G6}, which is not symmetric. The file may be truncated"));
    }
}
