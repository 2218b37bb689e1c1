namespace Gf.Typed.IO;

/// <summary>
/// Which axis a table is on. Even steps from zero, around zero or in the ratio 1 : 3 : 5 each suit two or three axes,
/// so the shape of the data decides. Where that is not clear there is no guess, and the user is asked.
/// </summary>
internal sealed class AxisGuess(FirstColumn column, List<NumberRow> rows)
{
    private readonly double[] x = column.Points;
    private readonly double[] second = [.. rows.Select(row => row.Values[1])];
    private readonly double[]? third = rows[0].Values.Length > 2 ? [.. rows.Select(row => row.Values[2])] : null;

    /// <summary>Whether the third column is small and positive, as error bars are.</summary>
    private bool HasErrorBars => third is not null && third[0] > 0 && third.Min() >= 0 && third.Max() < second.Max(Math.Abs) / 2;

    private bool IsReal => third is null || HasErrorBars || third.Max(Math.Abs) < 0.01 * second.Max(Math.Abs);

    /// <summary>G(0) + G(beta) = -1.</summary>
    private bool HasUnitJump => Math.Abs(second[0] + second[^1] + 1) < 0.1;

    public Axis? Given(AxisHints hints) =>
        x[0] < 0 ? AroundZero(hints)
        : hints.Beta is { } beta && column.EndsAt(beta) ? Axis.ImaginaryTime
        : x[0] > 0 ? AboveZero()
        : FromZero(hints);

    /// <summary>A Matsubara function has an odd imaginary part; a retarded one has a negative one.</summary>
    private Axis? AroundZero(AxisHints hints)
    {
        if (third is null)
            return hints.Statistic == Statistic.Boson ? null : Axis.RealFrequency;
        if (Math.Abs(x[0] + x[^1]) > 0.1 * (x[1] - x[0]))
        {
            // A Matsubara mesh that has lost rows at one end must be reported as that.
            double againstFrequency = third.Select((value, i) => -value * Math.Sign(x[i])).Sum();
            return againstFrequency > 0.9 * third.Sum(Math.Abs) && third.Max() > -0.1 * third.Min() ? Axis.Matsubara : Axis.RealFrequency;
        }

        double notEven = second.Select((value, i) => Math.Abs(value - second[^(i + 1)])).Sum();
        double notOdd = third.Select((value, i) => Math.Abs(value + third[^(i + 1)])).Sum();
        (double real, double imaginary) = (second.Sum(Math.Abs), third.Sum(Math.Abs));
        bool mirrored = notEven + notOdd < 1e-3 * real || (notOdd < 0.5 * imaginary && notEven < 0.2 * (real + imaginary));
        return mirrored ? Axis.Matsubara : Axis.RealFrequency;
    }

    /// <summary>Odd multiples are fermionic frequencies, or the centres of time bins.</summary>
    private Axis? AboveZero()
    {
        if (second.Sum() < 0 && (third is null || (HasErrorBars && (HasUnitJump || third.Min() == third.Max()))))
            return Axis.ImaginaryTime;
        bool oddMultiples = Math.Abs(x[1] / x[0] - 3) < 0.3 || (column.IsUniform && Math.Abs(2 * x[0] / (x[1] - x[0]) % 2 - 1) < 0.01);
        return third is not null && oddMultiples ? Axis.Matsubara : null;
    }

    /// <summary>G(tau) falls exponentially and mostly rises again. A bosonic function is real at 0, and its real part falls as 1 / w^2.</summary>
    private Axis? FromZero(AxisHints hints)
    {
        if (hints.Beta is { } beta && Math.Abs(x[1] * beta / (2 * Math.PI) - 1) < 1e-3)
            return Axis.Matsubara;
        (double quarter, double middle, double end) = (
            Math.Abs(second[x.Length / 4]),
            Math.Abs(second[x.Length / 2]),
            Math.Abs(second[^1])
        );
        bool realAtZero = third is null || Math.Abs(third[0]) <= 1e-6 * Math.Abs(second[0]);
        if (
            realAtZero
            && x.Length > 8
            && column.IsUniform
            && quarter > 2.5 * middle
            && end > 0.2 * middle
            && end < 0.35 * middle
            && !(IsReal && HasUnitJump)
        )
            return Axis.Matsubara;

        bool fermionic = second.Sum() < 0 && hints.Statistic != Statistic.Boson && (third is null || HasUnitJump);
        return IsReal && (HasErrorBars || fermionic || end > 0.9 * middle) ? Axis.ImaginaryTime : null;
    }
}
