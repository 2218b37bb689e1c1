namespace Gf.Typed;

/// <summary>A density matrix from a sum over frequencies, with what the sum may have missed.</summary>
/// <param name="Density">The density matrix.</param>
/// <param name="Error">An estimate of the largest error of an element.</param>
public sealed record Occupation(Matrix Density, double Error)
{
    /// <summary>The particle number: the trace of the density matrix.</summary>
    public double Particles => Density.Trace().Real;
}

/// <summary>Occupations with an error estimate. Moments that are not given are fitted.</summary>
public static class FrequencySums
{
    extension<TStatistic>(Gf<Matsubara<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>
        /// <c>Density()</c>, and as its error the largest change when the upper quarter or half of the frequencies is left out, with
        /// half the error of the fitted weight.
        /// </summary>
        /// <param name="known">Leading moments, if known.</param>
        public Occupation Occupation(Tail? known = null)
        {
            Matrix density = g.Density(known);
            double Change(double share)
            {
                var fewer = new Matsubara<TStatistic>(g.Mesh.Beta, (int)Math.Ceiling(share * g.Mesh.Count), g.Mesh.PositiveOnly);
                return (fewer.Tabulate(i => g.AtIndex(fewer.FirstIndex + i)).Density(known) - density).MaxNorm();
            }
            double weight = known is null ? g.FitTail(Tail.Decaying(g.Rows, g.Columns)).Error(1) / 2 : 0;
            return new(density, Math.Max(Change(0.5), Change(0.75)) + weight + 1e-14 * density.MaxNorm());
        }
    }

    extension(Gf<PadeFrequencies> g)
    {
        /// <summary>n = m_1 / 2 + (1 / beta) sum_p R_p (G + G^H), of which only the weight m_1 needs a moment.</summary>
        /// <param name="known">Leading moments, if known.</param>
        public Matrix Density(Tail? known = null)
        {
            g.SquareSize("A density matrix");
            Matrix sum = Combined(g, [.. g.Mesh.Residues.Select(residue => (Complex)(2 * residue / g.Mesh.Beta))]);
            return 0.5 * (known?.Moment(1) ?? Weight(g, g.Mesh.Size)) + sum.HermitianPart();
        }

        /// <summary>
        /// <c>Density()</c>, and as its error the weight that lies beyond the reach of the frequencies. With the weight given
        /// and a positive spectrum that is a bound, and a generous one.
        /// </summary>
        /// <param name="known">Leading moments, if known.</param>
        public Occupation Occupation(Tail? known = null)
        {
            Matrix density = g.Density(known),
                seen = Weight(g, g.Mesh.Size),
                unseen = seen - (known?.Moment(1) ?? Weight(g, g.Mesh.Size - 1));
            return new(density, unseen.MaxNorm() / 2 + 1e-15 * g.Mesh.Size * seen.MaxNorm());
        }
    }

    /// <summary>
    /// -y Im G(iy) at the lowest frequencies, extrapolated as a polynomial in 1 / y^2 to infinity. That is the integral of
    /// A(e) (1 - prod_p e^2 / (e^2 + y_p^2)), and half the product bounds the error of the Fermi function.
    /// </summary>
    private static Matrix Weight(Gf<PadeFrequencies> g, int count)
    {
        double[] y = [.. g.Mesh.Points()];
        var factors = new Complex[y.Length];
        for (int p = 0; p < count; p++)
        {
            double logarithm = 0;
            for (int q = 0; q < count; q++)
                logarithm += q == p ? 0 : Math.Log(y[p] * y[p] / Math.Abs((y[p] - y[q]) * (y[p] + y[q])));
            factors[p] = ((count - p) % 2 == 0 ? y[p] : -y[p]) * Math.Exp(logarithm);
        }
        return Combined(g, factors).ImaginaryPart();
    }

    private static Matrix Combined(IGf g, Complex[] factors) => new(g.Table.CombineRows(factors), g.Rows, g.Columns);
}
