namespace Gf.Typed.Continuation;

/// <summary>Exact data hold more digits than a projection uses. If the rational function that fits them has real poles, those are fitted to all digits.</summary>
internal static class ExactPoles
{
    /// <summary>Null if no few real poles reach the rounding of the data.</summary>
    public static (PoleRows Rows, PoleRows.Fit Fit)? Of(Problem problem)
    {
        if (!problem.CanBeInterpolated)
            return null;
        FrequencyData data = problem.Frequencies.Thinned();
        if (data.Rational is not { } rational)
            return null;
        double[] weights = [.. data.Errors.SelectMany(error => (double[])[1 / error, 1 / error])],
            constant = [.. weights.Select((weight, i) => i % 2 == 0 ? weight : 0)];
        double[] Whitened(Complex[] values)
        {
            double[] row = Vectors.Doubles(values.AsSpan()).ToArray();
            System.Numerics.Tensors.TensorPrimitives.Multiply(row, weights, row);
            if (data.HasConstant)
                Vectors.AddScaled<double>(-Vectors.Dot<double>(row, constant) / Vectors.NormSquared<double>(constant), constant, row);
            return row;
        }
        Dense<double>[] Columns(double[] energies)
        {
            var columns = new Dense<double>(energies.Length, weights.Length);
            foreach ((int p, double energy) in energies.Index())
                Whitened(Array.ConvertAll(data.Z, z => 1 / (z - energy))).CopyTo(columns.Row(p));
            return [.. problem.Parts.Select(_ => columns.Adjoint())];
        }

        var rows = new PoleRows(Columns, [.. problem.Basis.Select(e => Whitened(data.Values.Times(e.Transpose().Data)))], problem);
        bool IsReal(Complex pole) => Math.Abs(pole.Imaginary) < 0.02 * rows.Scale(pole.Real);
        double stray = rational.Terms.Where(pole => !IsReal(pole.Position)).Sum(pole => pole.Residue.MaxNorm());
        if (!(stray < 1e-3 * rational.Moment(1).MaxNorm()))
            return null;
        double[] start = [.. rational.Positions.Where(IsReal).Select(pole => pole.Real)];
        double expected = weights.Length * problem.Parts.Length;
        PoleRows.Fit fit = PoleSearch.Run(rows, start, price: expected, enough: 10 * expected, most: start.Length + 2 * problem.Size);
        return fit.IsPositive && fit.Chi2 < 100 * expected ? (rows, fit) : null;
    }
}
