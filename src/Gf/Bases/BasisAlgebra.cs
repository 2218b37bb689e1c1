namespace Gf.Typed;

/// <summary>Operations on coefficients.</summary>
public static class BasisAlgebra
{
    extension<TBasis>(Gf<TBasis> g)
        where TBasis : IBasis
    {
        /// <summary>
        /// The convolution, the integral over (0, beta) of G(tau - s) H(s): the matrix product at every frequency. Its
        /// spectrum lies inside the same cut-off.
        /// </summary>
        public Gf<TBasis> Convolve(Gf<TBasis> other)
        {
            Agreement.OfMeshes(g.Mesh, other.Mesh);
            Agreement.OfFactors((g.Rows, g.Columns), (other.Rows, other.Columns));
            Sampler frequencies = g.Mesh.Points.InFrequency(g.Mesh.Parity);
            Complex[] Values(IGf factor) => frequencies.Values(factor.Table).Data;
            var product = new Dense<Complex>(
                SmallMatrices.Multiply(Values(g), Values(other), g.Rows, g.Columns, other.Columns),
                frequencies.Rows.Rows,
                g.Rows * other.Columns
            );
            return new(
                g.Mesh,
                g.Rows,
                other.Columns,
                frequencies.Coefficients(product).Scaled(g.Mesh.Beta * g.Mesh.Points.Functions.Unit(g.Mesh.Beta)).Data
            );
        }

        /// <summary>
        /// The least change of the coefficients after which G(iw) tends to weight / iw: G(0+) + G(beta-) = -weight for
        /// fermions, G(0+) - G(beta-) = -weight for bosons. In the IR each change counts in units of s_l.
        /// </summary>
        /// <param name="weight">By default the identity.</param>
        public Gf<TBasis> WithJump(Matrix? weight = null)
        {
            weight ??= Matrix.Identity(g.SquareSize("The default jump"));
            Agreement.OfShapes((g.Rows, g.Columns), (weight.Rows, weight.Columns));
            Expansion functions = g.Mesh.Points.Functions;
            Dense<double> ends = functions.AtTimes([0, -0.0]);
            double sign = g.Mesh.Statistic == Statistic.Fermion ? -1 : 1;
            Complex[] jumps =
                [.. Enumerable.Range(0, functions.Size).Select(l => functions.Unit(g.Mesh.Beta) * (sign * ends[1, l] - ends[0, l]))],
                shares = [.. jumps.Select((jump, l) => jump * Math.Pow(functions.Typical(l), 2))];
            Complex norm = Vectors.Dot<Complex>(jumps, shares);
            if (norm == 0)
                throw new ArgumentException($"No function of {g.Mesh} has a jump.");
            Matrix missing = (weight - new Matrix(((IGf)g).Table.CombineRows(jumps), g.Rows, g.Columns)) / norm;
            return g.Mesh.Tabulate(l => g[l] + shares[l] * missing);
        }
    }
}
