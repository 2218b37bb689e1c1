namespace Gf.Typed.IO;

/// <summary>
/// The mesh of a table. The first column decides where it can. Even steps from zero or around zero suit several axes;
/// then the shape of the data decides, and if that is not clear the user is asked.
/// </summary>
internal static class AxisInference
{
    /// <summary>The mesh, and its points if it is not uniform.</summary>
    public static (MeshInfo Mesh, double[]? Points) Of(List<NumberRow> rows, AxisHints hints, bool declared)
    {
        var column = new FirstColumn(rows);
        double[] x = column.Points;
        if (x.Length < 2 && !declared) throw rows[0].Problem("one row is not enough to tell the mesh. The file may be truncated");
        Axis axis = hints.Axis ?? Guess(column, rows, hints) ?? hints.LikelyAxis
            ?? throw new FileProblem("the first column suits several axes. Name it with --axis matsubara, imaginary-time or real-frequency.");

        var mesh = new MeshInfo(AxisHints.KindOf(axis), x.Length);
        if (axis == Axis.Matsubara) return (OnMatsubara(mesh, column, hints), null);

        // Our own files hold every digit, so only rounding may be evened out.
        bool uniform = x.Length > 1 && (declared ? Grid.Of(x).IsUniform : column.IsUniform);
        if (axis != Axis.ImaginaryTime) return (mesh with { Uniform = uniform, Min = x[0], Max = x[^1] }, uniform ? null : x);

        if (x[0] < 0) throw rows[0].Problem($"the imaginary time {rows[0].Cells[0]} is negative");
        double step = (x[^1] - x[0]) / (x.Length - 1);
        bool centres = uniform && Math.Abs(x[0] - step / 2) < step / 10;
        double beta = hints.Beta ?? (x[0] == 0 ? x[^1] : centres ? column.Tidied(x[^1] * x.Length / (x.Length - 0.5))
            : throw rows[0].Problem("the times do not start at 0, so beta is unknown. Give it with --beta"));
        bool closed = declared ? x[^1] == beta : column.EndsAt(beta);
        if (!closed && !declared && (x[^1] > beta || beta - x[^1] > 2 * step))
            throw rows[^1].Problem(Invariant($"the times end at {x[^1]}, but beta is {beta}") + (x[^1] < beta ? ". The file looks truncated" : ""));

        mesh = mesh with { Beta = beta, Statistic = hints.Statistic ?? hints.LikelyStatistic ?? Statistic.Fermion, Uniform = uniform && closed && x[0] == 0 };
        return (mesh, mesh.Uniform == true ? null
            : centres && !declared && column.EndsAt(beta * (1 - 0.5 / x.Length)) ? [.. x.Select((_, i) => beta * (i + 0.5) / x.Length)]
            : closed ? [.. x[..^1], beta] : x);
    }

    private static Axis? Guess(FirstColumn column, List<NumberRow> rows, AxisHints hints)
    {
        double[] x = column.Points;
        if (rows[0].Values.Length < 2) return null;
        double[] second = [.. rows.Select(row => row.Values[1])];
        double[]? third = rows[0].Values.Length > 2 ? [.. rows.Select(row => row.Values[2])] : null;
        if (x[0] < 0) return IsMirrored(column, second, third) ? Axis.Matsubara : third is null && hints.Statistic == Statistic.Boson ? null : Axis.RealFrequency;
        if (hints.Beta is { } beta && column.EndsAt(beta)) return Axis.ImaginaryTime;

        bool errorBars = third is not null && third.Min() >= 0 && third[0] > 0 && third.Max() < second.Max(Math.Abs) / 2;
        bool realAndNegative = (third is null || errorBars) && second.Sum() < 0;
        if (x[0] > 0)
        {
            // 1, 3, 5, ... are fermionic frequencies or the centres of time bins.
            if (Math.Abs(x[1] / x[0] - 3) > 0.3) return realAndNegative ? Axis.ImaginaryTime : third is not null && column.IsUniform && IsOdd(x[0] / (x[1] - x[0]) * 2) ? Axis.Matsubara : null;
            return realAndNegative ? Axis.ImaginaryTime : third is null ? null : Axis.Matsubara;
        }

        // From zero: G(tau) falls and rises again, while a bosonic function of frequency is real at 0 and decays.
        if (hints.Beta is { } b && Math.Abs(x[1] * b / (2 * Math.PI) - 1) < 1e-3) return Axis.Matsubara;
        double start = Math.Abs(second[0]), middle = Math.Abs(second[x.Length / 2]), end = Math.Abs(second[^1]);
        bool real = third is null || errorBars || third.Max(Math.Abs) < 0.01 * second.Max(Math.Abs);
        if (real && (errorBars || end > 0.9 * middle || (realAndNegative && hints.Statistic != Statistic.Boson))) return Axis.ImaginaryTime;
        return third is not null && Math.Abs(third[0]) <= 1e-6 * start && end < 0.4 * middle && end > 0.1 * middle && column.IsUniform ? Axis.Matsubara : null;
    }

    private static bool IsOdd(double x) => Math.Abs(x % 2 - 1) < 0.01;

    /// <summary>G(-iw) = conj G(iw), which no retarded function obeys.</summary>
    private static bool IsMirrored(FirstColumn column, double[] re, double[]? im)
    {
        double[] x = column.Points;
        if (im is null || Math.Abs(x[0] + x[^1]) > 0.1 * (x[1] - x[0])) return x[^1] > 0 && im is not null && OddPart(x, im) > 0.9;
        double Asymmetry(double[] f, int sign) => f.Select((value, i) => Math.Abs(value - sign * f[^(i + 1)])).Sum();
        return im.Any(value => value != 0)
            ? Asymmetry(im, -1) < 0.5 * im.Sum(Math.Abs) && Asymmetry(re, 1) < 0.2 * (re.Sum(Math.Abs) + im.Sum(Math.Abs)) || Asymmetry(re, 1) + Asymmetry(im, -1) < 1e-3 * re.Sum(Math.Abs)
            : Asymmetry(re, 1) < 1e-3 * re.Sum(Math.Abs);
    }

    /// <summary>1 if Im G always has the opposite sign of the frequency, as on a Matsubara mesh that has lost rows at one end.</summary>
    private static double OddPart(double[] x, double[] im) => im.Zip(x, (value, w) => -value * Math.Sign(w)).Sum() / im.Sum(Math.Abs) is var share && im.Max() > 0.1 * -im.Min() ? share : 0;

    private static MeshInfo OnMatsubara(MeshInfo mesh, FirstColumn column, AxisHints hints)
    {
        double[] x = column.Points;
        bool positiveOnly = x[0] >= 0, hasZero = x.Contains(0);
        Statistic statistic = hints.Statistic ?? (hasZero ? Statistic.Boson : Statistic.Fermion);
        int shift = statistic == Statistic.Fermion ? 1 : 0, first = -x.Count(w => w < 0);
        double Multiple(int i) => 2.0 * (first + i) + shift;

        // A column of the integers n needs beta from elsewhere.
        if (hints is { Axis: Axis.Matsubara, Beta: { } given } && x.Length > 2 && x.Select((n, i) => n == first + i).All(equal => equal) && Math.Abs(given - 2 * Math.PI) > 1e-4)
            return mesh with { Beta = given, Statistic = hints.Statistic ?? Statistic.Fermion, PositiveOnly = positiveOnly };

        double beta = hints.Beta ?? (x[^1] > 0 ? column.Tidied(Math.PI * Multiple(x.Length - 1) / x[^1]) : throw column.Row(x.Length - 1).Problem("there is no positive frequency"));
        if (column.Misplaced(i => Multiple(i) * Math.PI / beta) >= 0)
        {
            // Name the first row that breaks the pattern of those before it.
            int anchor = Array.FindIndex(x, w => w > 0);
            double unit = hints.Beta is null && anchor >= 0 && Multiple(anchor) > 0 ? x[anchor] / Multiple(anchor) : Math.PI / beta;
            int bad = Enumerable.Range(0, x.Length).FirstOrDefault(i => Math.Abs(x[i] / unit - Multiple(i)) > 0.5, column.Misplaced(i => Multiple(i) * Math.PI / beta));
            throw column.Row(bad).Problem(
                Invariant($"the {statistic.ToString().ToLowerInvariant()}ic Matsubara frequency here should be {Multiple(bad) * unit:G8} (beta {Math.PI / unit:G8}), not {column.Row(bad).Cells[0]}. ") +
                "A row may be missing, or the axis, beta or statistics may be different");
        }
        return positiveOnly || Multiple(0) == -Multiple(x.Length - 1)
            ? mesh with { Beta = beta, Statistic = statistic, PositiveOnly = positiveOnly }
            : throw column.Row(x.Length - 1).Problem(Invariant($"the frequencies run from {x[0]:G6} to {x[^1]:G6}, which is not symmetric. The file may be truncated"));
    }
}
