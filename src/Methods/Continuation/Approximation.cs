namespace Gf.Typed.Continuation;

/// <summary>
/// What a method makes of a block of orbitals: a function F that decays and should be causal. For fermions G = F + Constant, and
/// for bosons G = z F - Weight + Constant.
/// </summary>
/// <param name="Evidence">What the user is told.</param>
/// <param name="Constant">The limit at high frequency.</param>
/// <param name="Weight">The limit of z F.</param>
/// <param name="Window">A range that shows the whole spectrum.</param>
/// <param name="Values">F at points with Im z >= 0, a row for each.</param>
/// <param name="Variances">The squared standard error of each element of its spectrum there.</param>
internal sealed record Approximation(
    Evidence Evidence,
    Matrix Constant,
    Matrix Weight,
    (double Min, double Max) Window,
    Func<Complex[], Dense<Complex>> Values,
    Func<Complex[], Dense<double>> Variances
)
{
    /// <summary>The least distance from the real axis at which the result is meant to be looked at.</summary>
    public double Eta { get; init; }

    /// <summary>F, if it is a sum of poles.</summary>
    public Poles? Poles { get; init; }

    public int Size => Constant.Rows;

    public static Approximation Zero(int n, Evidence evidence, Matrix? constant = null) =>
        new(
            evidence,
            constant ?? Matrix.Zero(n, n),
            Matrix.Zero(n, n),
            (double.PositiveInfinity, double.NegativeInfinity),
            z => new(z.Length, n * n),
            z => new(z.Length, n * n)
        )
        {
            Poles = new(Matrix.Zero(n, n), []),
        };

    /// <summary>The sum of functions whose errors are independent. Each has a map from its elements to those of the sum.</summary>
    public static Approximation Sum(Evidence evidence, IReadOnlyList<(Approximation Part, Dense<Complex> Map)> terms)
    {
        int area = terms[0].Map.Columns,
            n = (int)Math.Round(Math.Sqrt(area));
        Matrix Mapped(Matrix m, Dense<Complex> map) => new(map.CombineRows(m.Data), n, n);
        Matrix Total(Func<Approximation, Matrix> of) => terms.Select(term => Mapped(of(term.Part), term.Map)).Aggregate((a, b) => a + b);
        Dense<T> Summed<T>(int rows, Func<Approximation, Dense<T>> of, Func<Dense<Complex>, Dense<T>> factors)
            where T : unmanaged, System.Numerics.INumberBase<T>
        {
            var sum = new Dense<T>(rows, area);
            foreach ((Approximation part, Dense<Complex> map) in terms)
                Product.Accumulate(1, of(part), factors(map), sum);
            return sum;
        }
        return new(
            evidence,
            Total(part => part.Constant),
            Total(part => part.Weight),
            (terms.Min(term => term.Part.Window.Min), terms.Max(term => term.Part.Window.Max)),
            z => Summed(z.Length, part => part.Values(z), map => map),
            z =>
                Summed<double>(
                    z.Length,
                    part => part.Variances(z),
                    map => new([.. map.Data.Select(x => x.Real * x.Real + x.Imaginary * x.Imaginary)], map.Rows, area)
                )
        )
        {
            Eta = terms.Max(term => term.Part.Eta),
            Poles = terms.All(term => term.Part.Poles is not null)
                ? new(
                    Matrix.Zero(n, n),
                    from term in terms
                    from pole in term.Part.Poles!.Terms
                    select (pole.Position, Mapped(pole.Residue, term.Map))
                )
                : null,
        };
    }

    /// <summary>The mean of results for the same orbitals. Its band holds theirs, and their spread.</summary>
    public static Approximation Mixture(IReadOnlyList<(Approximation Part, double Share)> terms)
    {
        if (terms is [var (only, _)])
            return only;
        int n = terms[0].Part.Size;
        Approximation mean = Sum(
            Evidence.OfAll([.. terms.Select(term => term.Part.Evidence)]),
            [.. terms.Select(term => (term.Part, Dense<Complex>.Identity(n * n).Scaled(term.Share)))]
        );
        Dense<double> Variances(Complex[] z)
        {
            Dense<Complex> centre = mean.Values(z);
            var sum = new Dense<double>(z.Length, n * n);
            foreach ((Approximation part, double share) in terms)
            {
                Dense<Complex> apart = part.Values(z);
                Vectors.AddScaled<Complex>(-1, centre.Data, apart.Data);
                Vectors.AddScaled<double>(share, MeanSquare([apart], n).Data, sum.Data);
                Vectors.AddScaled<double>(share, part.Variances(z).Data, sum.Data);
            }
            return sum;
        }
        return mean with { Variances = Variances };
    }

    /// <summary>The tables of some blocks as one of the whole matrix.</summary>
    public static Dense<T> Joined<T>(
        ImmutableArray<(int[] Orbitals, Approximation Result)> blocks,
        int size,
        int rows,
        Func<Approximation, Dense<T>> of
    )
        where T : unmanaged, System.Numerics.INumberBase<T>
    {
        var whole = new Dense<T>(rows, size * size);
        foreach ((int b, Dense<T> table) in Threads.Map(blocks, block => of(block.Result)).Index())
        {
            int[] orbitals = blocks[b].Orbitals;
            for (int i = 0; i < rows; i++)
                for (int ab = 0; ab < table.Columns; ab++)
                    whole[i, orbitals[ab / orbitals.Length] * size + orbitals[ab % orbitals.Length]] = table[i, ab];
        }
        return whole;
    }

    /// <summary>With a band that is wider by a factor.</summary>
    public Approximation Widened(double factor) => this with { Variances = z => Variances(z).Scaled(factor * factor) };

    /// <summary>The mean square of the spectra of some changes of F.</summary>
    public static Dense<double> MeanSquare(IReadOnlyList<Dense<Complex>> changes, int n)
    {
        var variances = new Dense<double>(changes[0].Rows, n * n);
        foreach (Dense<Complex> change in changes)
        {
            for (int i = 0; i < change.Rows; i++)
            {
                for (int ab = 0; ab < n * n; ab++)
                {
                    Complex jump = change[i, ab] - Complex.Conjugate(change[i, ab % n * n + ab / n]);
                    variances[i, ab] += (jump.Real * jump.Real + jump.Imaginary * jump.Imaginary) / (4 * Math.PI * Math.PI * changes.Count);
                }
            }
        }
        return variances;
    }
}
