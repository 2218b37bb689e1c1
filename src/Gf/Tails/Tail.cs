namespace Gf.Typed;

/// <summary>
/// The expansion G(z) = Constant + sum_k Moment(k) / z^k at high frequency, from k = 1. A tail is never stored in a
/// function, so it cannot go stale: it is fitted when needed, or passed in when known.
/// </summary>
public sealed class Tail
{
    // Both start with the constant.
    private readonly ImmutableArray<Matrix> terms;
    private readonly ImmutableArray<double> errors;

    internal Tail(ImmutableArray<Matrix> terms, ImmutableArray<double> errors) => (this.terms, this.errors) = (terms, errors);

    /// <summary>The limit at infinite frequency: zero for a Green's function.</summary>
    public Matrix Constant => terms[0];

    /// <summary>The highest k that is known or that the data resolve.</summary>
    public int Order => terms.Length - 1;

    /// <summary>The known moments of a decaying function, from k = 1: the identity and h for (z - h)^-1.</summary>
    public static Tail Of(params Matrix[] moments)
    {
        Require.Between(moments.Length, 1, int.MaxValue);
        foreach (Matrix moment in moments)
            Agreement.OfShapes((moments[0].Rows, moments[0].Columns), (moment.Rows, moment.Columns));
        return new([0 * moments[0], .. moments], [.. new double[moments.Length + 1]]);
    }

    /// <summary>The known moments of a decaying scalar function, from k = 1: 1, 3, 9 for 1 / (z - 3).</summary>
    public static Tail Of(params double[] moments) => Of([.. moments.Select(moment => Matrix.Diagonal(moment))]);

    /// <summary>The coefficient of 1 / z^k, where k = 0 is the constant. Above <see cref="Order"/> it is zero, with an infinite error.</summary>
    public Matrix Moment(int k) => Require.Between(k, 0, int.MaxValue) <= Order ? terms[k] : 0 * terms[0];

    /// <summary>The estimated error of the elements of <c>Moment(k)</c>; zero for a known moment.</summary>
    public double Error(int k) => Require.Between(k, 0, int.MaxValue) <= Order ? errors[k] : double.PositiveInfinity;

    /// <summary>The sum of the expansion.</summary>
    public Matrix At(Complex z) => terms.Reverse().Aggregate((sum, term) => sum / z + term);

    /// <summary>The constant and the first three moments.</summary>
    public override string ToString() =>
        string.Join(" + ", terms.Take(4).Select((term, k) => k == 0 ? $"{term}" : $"{term}/z^{k}")) + (Order > 3 ? " + ..." : "");

    /// <summary>The tail of a function of which nothing is known but that it decays.</summary>
    internal static Tail Decaying(int rows, int columns) => new([Matrix.Zero(rows, columns)], [0]);
}
