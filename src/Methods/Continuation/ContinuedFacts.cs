namespace Gf.Typed.Continuation;

/// <summary>What is known of a <see cref="Continued"/> without evaluating it. Every rank has this.</summary>
/// <param name="Evidence">For each orbital.</param>
/// <param name="Constant">The limit at high frequency.</param>
/// <param name="Weight">The limit of z F, as in <see cref="Approximation"/>.</param>
/// <param name="Window">The default frequencies.</param>
/// <param name="Statistic">That of the spectrum.</param>
/// <param name="LeastEta">The least broadening that all blocks allow.</param>
/// <param name="BlockPoles">F of each block, if it is a sum of poles.</param>
internal sealed record ContinuedFacts(
    ImmutableArray<Evidence> Evidence,
    Matrix Constant,
    Matrix Weight,
    RealFrequency Window,
    Statistic Statistic,
    double LeastEta,
    ImmutableArray<(int[] Orbitals, Poles? Poles)> BlockPoles
)
{
    private const int DefaultPoints = 2001;

    public static ContinuedFacts Of(ImmutableArray<(int[] Orbitals, Approximation Result)> blocks, Matrix constant, Statistic statistic)
    {
        int n = constant.Rows;
        Matrix Whole(Func<Approximation, Matrix> of) =>
            new(Approximation.Joined(blocks, n, 1, result => new Dense<Complex>(of(result).Data, 1, of(result).Data.Length)).Data, n, n);
        Matrix weight = Whole(result => result.Weight);
        (double min, double max) = (blocks.Min(block => block.Result.Window.Min), blocks.Max(block => block.Result.Window.Max));
        return new(
            [
                .. Enumerable
                    .Range(0, n)
                    .Select(a => blocks.First(block => block.Orbitals.Contains(a)).Result.Evidence with { Weight = weight[a, a].Real }),
            ],
            constant + Whole(result => result.Constant),
            weight,
            min < max ? Around(min, max) : new(-1, 1, DefaultPoints),
            statistic,
            blocks.Max(block => block.Result.Eta),
            [.. blocks.Select(block => (block.Orbitals, block.Result.Poles))]
        );
    }

    public Poles? Poles()
    {
        if (BlockPoles.Any(block => block.Poles is null))
            return null;
        Matrix Placed(int[] orbitals, Matrix m) =>
            Matrix.Create(Constant.Rows, Constant.Rows, (a, b) =>
                orbitals.Contains(a) && orbitals.Contains(b) ? m[orbitals.IndexOf(a), orbitals.IndexOf(b)] : 0
            );
        var f = new Poles(
            0 * Constant,
            from block in BlockPoles
            from pole in block.Poles!.Terms
            select (pole.Position, Placed(block.Orbitals, pole.Residue))
        );
        return Statistic == Statistic.Fermion
            ? new(Constant, f.Terms)
            : new(Constant + f.Moment(1) - Weight, f.Terms.Select(pole => (pole.Position, pole.Position * pole.Residue)));
    }

    private static RealFrequency Around(double min, double max)
    {
        int digits = (int)Math.Ceiling(-Math.Log10((max - min) / 5));
        double Outward(double x, Func<double, double> round) =>
            digits > 0 ? round(x * Math.Pow(10, digits)) / Math.Pow(10, digits) : round(x / Math.Pow(10, -digits)) * Math.Pow(10, -digits);
        return new(Outward(min, Math.Floor), Outward(max, Math.Ceiling), DefaultPoints);
    }
}
