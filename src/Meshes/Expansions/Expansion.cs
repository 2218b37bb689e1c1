namespace Gf.Typed;

/// <summary>
/// Real functions f_l(t) on [0, 1]: a basis without its temperature and statistics. Times are <see cref="Fraction"/>s. A
/// frequency is the integer k in w = pi k / beta, which is odd for fermions and even for bosons.
/// </summary>
internal abstract class Expansion
{
    public abstract int Size { get; }

    /// <summary>beta omegaMax; zero for polynomials.</summary>
    public virtual double Cutoff => 0;

    /// <summary>The degree, for polynomials.</summary>
    public int Degree => Cutoff == 0 ? Size : 0;

    /// <summary>The largest error, relative to the function, that its truncation accounts for.</summary>
    public abstract double Accuracy { get; }

    /// <summary>The weights under which the functions are orthogonal on these times, or null if there are none.</summary>
    public abstract double[]? OrthogonalWeights(FineTimes times);

    /// <summary>A combination of the functions that is smaller than this at the sampling points is left out of a solution.</summary>
    public virtual double Ridge => 0;

    /// <summary>The size to expect of a coefficient, relative to the function.</summary>
    public virtual double Typical(int l) => 1;

    /// <summary>An estimate of the relative error that the functions which are left out cause.</summary>
    /// <param name="sizes">The modulus of each coefficient, in units of the largest value in time.</param>
    public abstract double Truncation(double[] sizes);

    /// <summary>G(tau) = Unit sum_l G_l f_l(tau / beta).</summary>
    public virtual double Unit(double beta) => 1;

    /// <summary>A row for each time.</summary>
    public Dense<double> AtTimes(ReadOnlySpan<double> fractions)
    {
        var rows = new Dense<double>(fractions.Length, Size);
        for (int i = 0; i < fractions.Length; i++)
            AtTime(fractions[i], rows.Row(i));
        return rows;
    }

    /// <summary>A row for each frequency: the integrals of exp(i pi k t) f_l(t).</summary>
    public abstract Dense<Complex> AtFrequencies(ReadOnlySpan<double> ks);

    /// <summary>Times whose values fix the coefficients, rising and symmetric about the middle.</summary>
    public abstract double[] SamplingTimes();

    /// <summary>
    /// Frequencies whose values fix the coefficients, rising: as many as functions, taken in pairs of both signs. The
    /// rows of +k and -k span the same as the real and the imaginary part of one.
    /// </summary>
    public virtual double[] SamplingFrequencies(int parity)
    {
        double[] candidates = Frequencies(
            parity,
            Math.Max(2 * Cutoff, Math.Max(4 * Size, (double)Degree * Degree)),
            1.0 / Math.Max(50, Degree)
        );
        Dense<Complex> rows = AtFrequencies(candidates);
        for (int i = 0; i < rows.Rows; i++)
            Vectors.Scale<Complex>(rows.Row(i), 1 / Vectors.Norm<Complex>(rows.Row(i)));
        return
        [
            .. RowPairs
                .Pivots(rows.SplitRows(), tolerance: 0, first: 0)
                .SelectMany<int, double>(i => candidates[i] == 0 ? [0] : [candidates[i], -candidates[i]])
                .Take(Size)
                .Order(),
        ];
    }

    /// <summary>All low frequencies of one parity, and then a geometric series up to the highest.</summary>
    public static double[] Frequencies(int parity, double highest, double growth)
    {
        List<double> ks = [parity];
        while (ks[^1] < highest)
            ks.Add(ks[^1] + 2 * Math.Max(1, Math.Floor(growth * ks[^1] / 2)));
        return [.. ks];
    }

    /// <summary>Frequencies that are not negative with their negatives, all rising.</summary>
    public static double[] BothSigns(double[] ks) => [.. ks.Concat(ks.Where(k => k > 0).Select(k => -k)).Order()];

    protected abstract void AtTime(double fraction, Span<double> row);
}
