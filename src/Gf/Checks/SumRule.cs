namespace Gf.Typed;

/// <summary>
/// Whether the spectrum has the weight that it should: the identity, unless another is given. Without a given
/// tolerance the checks allow six standard errors and a thousandth of the weight.
/// </summary>
public static class SumRule
{
    private const string Name = "sum-rule";
    private const double Slack = 1e-3;

    extension<TStatistic>(Gf<Matsubara<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>The function decays, and its first moment is the weight.</summary>
        public Check CheckSumRule(Matrix? weight = null, double? tolerance = null)
        {
            if (g.ClearConstant() is { } constant)
                return Check.Worst(
                    Name,
                    tolerance,
                    [(constant.MaxNorm(), 0, $"the function tends to the constant {constant}, as a self-energy does")]
                );
            Tail tail = g.FitTail(Tail.Decaying(g.Rows, g.Columns));
            return Compare(tail.Moment(1), tail.Error(1), "first moment", weight, tolerance);
        }
    }

    extension<TStatistic>(Gf<ImaginaryTime<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>The jump at tau = 0, which is -G(0) - G(beta) for fermions, is the weight.</summary>
        public Check CheckSumRule(Matrix? weight = null, double? tolerance = null)
        {
            double[] scatter = Scatter.Of(g);
            double Gain(double tau) => Vectors.Norm<double>(g.Mesh.Grid.Interpolation(tau, Interpolation.SmoothPoints).Weights);
            double error = double.Hypot(Gain(0) * scatter[0], Gain(g.Mesh.Beta) * scatter[^1]);
            return Compare(TStatistic.Sign * g.At(g.Mesh.Beta) - g.At(0), error, "jump at tau = 0", weight, tolerance);
        }
    }

    extension(Spectrum spectrum)
    {
        /// <summary>The integral over the mesh is the weight; by default within 2 %, since broadened tails leave any window.</summary>
        public Check CheckSumRule(Matrix? weight = null, double? tolerance = null) =>
            Compare(spectrum.Weight(), 0, "integral of A", weight, tolerance ?? 0.02 * (weight?.MaxNorm() ?? 1));
    }

    extension<TStatistic>(SelfEnergy<Matsubara<TStatistic>> sigma)
        where TStatistic : struct, IStatistic
    {
        /// <summary>The weight of a self-energy depends on the interaction; whatever it is, it is positive semidefinite.</summary>
        public Check CheckSumRule(double? tolerance = null)
        {
            Tail tail = sigma.Dynamic.FitTail();
            return Check.Worst(
                Name,
                tolerance,
                [
                    (
                        -tail.Moment(1).LowestEigenvalue(),
                        Allowed(tail.Error(1), tail.Moment(1)),
                        $"lowest eigenvalue of the first moment {tail.Moment(1)}"
                    ),
                ]
            );
        }
    }

    private static Check Compare(Matrix found, double error, string what, Matrix? weight, double? tolerance)
    {
        weight ??= Matrix.Identity(found.SquareSize("The sum rule"));
        string detail =
            found.Data.Length == 1 ? Invariant($"{what} {found.Scalar.Real:G6}") : Invariant($"{what}, of trace {found.Trace().Real:G6}");
        return Check.Worst(Name, tolerance, [((found - weight).MaxNorm(), Allowed(error, weight), $"{detail}")]);
    }

    /// <summary>Capped, so that data too poor to show their weight do not pass.</summary>
    private static double Allowed(double error, Matrix weight) =>
        Math.Min(Causality.Sigmas * error + Slack * weight.MaxNorm(), Math.Max(weight.MaxNorm(), 1e-2) / 4);
}
