namespace Gf.Typed;

/// <summary>
/// The limit at high frequency of a function on thinned frequencies, whose few last points are too far apart for a tail fit.
/// </summary>
internal static class ThinnedTails
{
    /// <summary>The terms of the Hermitian part c + m2 / w^2 + m4 / w^4 + m6 / w^6 that are tried.</summary>
    private const int MostTerms = 4;

    /// <summary>The fit takes the frequencies from this share of the highest one upwards.</summary>
    private const double Start = 0.25;

    /// <summary>A further term is kept if it lowers the squared residual by this factor, which noise alone does not.</summary>
    private const double Gain = 0.1;

    extension<TStatistic>(Gf<ThinnedMatsubara<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>The constant c of the Hermitian part, by least squares on the highest frequencies.</summary>
        public Matrix FittedConstant()
        {
            double highest = g.Mesh[g.Mesh.Size - 1];
            int[] high = [.. Enumerable.Range(0, g.Mesh.Size).Where(i => g.Mesh[i] > Start * highest)];
            if (high.Length == 0)
                return Matrix.Zero(g.Rows, g.Columns);

            var values = new Dense<Complex>([.. high.SelectMany(i => g[i].HermitianPart().Data)], high.Length, g.Area);
            LeastSquares<double> WithTerms(int terms)
            {
                var powers = new Dense<double>(high.Length, terms);
                for (int row = 0; row < high.Length; row++)
                    for (int term = 0; term < terms; term++)
                        powers[row, term] = Math.Pow(highest / g.Mesh[high[row]], 2 * term);
                var equations = new LeastSquares<double>(terms, 2 * g.Area);
                equations.Add(powers, values.Split());
                return equations;
            }

            LeastSquares<double> best = WithTerms(1);
            for (int terms = 2; terms <= MostTerms && terms < high.Length; terms++)
                if (WithTerms(terms) is var longer && longer.Residual < (terms == 2 ? 1 : Gain) * best.Residual)
                    best = longer;
            return new Matrix([.. best.Solve().Joined().Row(0)], g.Rows, g.Columns);
        }

        /// <summary>The constant if it makes up most of the last value, and else null.</summary>
        public Matrix? ClearConstant()
        {
            if (g.Rows != g.Columns)
                return null;
            Matrix constant = g.FittedConstant();
            bool aboveNoise = constant.MaxNorm() > 0.02 * g.MaxNorm();
            return aboveNoise && constant.MaxNorm() > 0.5 * g[g.Mesh.Size - 1].MaxNorm() ? constant : null;
        }
    }
}
