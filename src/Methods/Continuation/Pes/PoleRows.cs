using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>
/// Least squares for real poles that the parts of a matrix share. The residues enter linearly and are projected out, so only the positions are
/// iterated (Golub and Pereyra, SIAM J. Numer. Anal. 10, 413).
/// </summary>
/// <param name="Columns">For some energies, the whitened effect of a unit pole on each part, a column for each energy.</param>
/// <param name="Targets">The whitened data of each part.</param>
/// <param name="Problem">The problem.</param>
internal sealed record PoleRows(Func<double[], Dense<double>[]> Columns, double[][] Targets, Problem Problem)
{
    /// <summary>The best residues of any sign.</summary>
    public Fit At(double[] positions) => Linearised(positions, slopes: false).Fit;

    /// <summary>Levenberg-Marquardt steps that keep the weight of every pole positive.</summary>
    [MethodImpl(Simd.Hot)]
    public Fit Refined(Fit start, int steps)
    {
        Fit fit = start;
        double damping = 1e-12,
            reach = Problem.Data.Kernel.Kernel.Reach;
        for (int step = 0; step < steps && fit.IsPositive; step++)
        {
            LeastSquares<double> linear = Linearised(fit.Positions, slopes: true).Step!;
            Dense<double> lengths = linear.R.Adjoint();
            Fit? next = null;
            for (; damping < 10 && !(next is { IsPositive: true } && next.Chi2 < fit.Chi2); damping *= 8)
            {
                double[] move = linear
                    .WithRidge([.. fit.Positions.Select((_, p) => damping * Vectors.Norm<double>(lengths.Row(p)) + 1e-140)])
                    .Solve()
                    .Data;
                next = At([
                    .. fit.Positions.Select((e, p) => Math.Clamp(e + Math.Clamp(move[p], -Scale(e), Scale(e)), -reach, reach)).Order(),
                ]);
            }
            if (!(next is { IsPositive: true } && next.Chi2 < fit.Chi2))
                break;
            bool settled = fit.Chi2 - next.Chi2 < 1e-3 + 1e-4 * next.Chi2;
            (fit, damping) = (next, Math.Max(1e-16, damping / 200));
            if (settled)
                break;
        }
        return fit;
    }

    /// <summary>The data resolve about the same share of this at every energy.</summary>
    public double Scale(double energy) => double.Hypot(Math.PI / Problem.Beta, energy);

    [MethodImpl(Simd.Hot)]
    private (Fit Fit, LeastSquares<double>? Step) Linearised(double[] positions, bool slopes)
    {
        int m = positions.Length;
        double[] steps = [.. positions.Select(e => 1e-5 * Scale(e))];
        Dense<double>[] columns = Columns(
            slopes ? [.. positions, .. positions.Select((e, p) => e + steps[p]), .. positions.Select((e, p) => e - steps[p])] : positions
        );
        var residues = new Dense<double>(Targets.Length, m);
        LeastSquares<double>? step = slopes ? new(m, 1) : null;
        double chi2 = 0;
        foreach ((int mu, Dense<double> all) in columns.Index())
        {
            for (int i = 0; slopes && i < all.Rows; i++)
                for (int p = 0; p < m; p++)
                    all[i, m + p] = (all[i, m + p] - all[i, 2 * m + p]) / (2 * steps[p]);
            var qr = new LeastSquares<double>(slopes ? 2 * m : m, 1);
            qr.Add(all.Part(0, 0, all.Rows, slopes ? 2 * m : m), new(Targets[mu], all.Rows, 1));
            Dense<double> weights = qr.Z.RowRange(0, m).Copy();
            Triangular.SolveUpper(qr.R.Part(0, 0, m, m), weights);
            weights.Data.CopyTo(residues.Row(mu));
            chi2 += qr.ResidualOf(m);
            if (step is null)
                continue;
            Dense<double> jacobian = qr.R.Part(m, m, m, m).Copy();
            for (int i = 0; i < m; i++)
                System.Numerics.Tensors.TensorPrimitives.Multiply(jacobian.Row(i), weights.Data, jacobian.Row(i));
            step.Add(jacobian, qr.Z.RowRange(m, m));
        }
        return (
            new(positions, residues, residues.RowRange(0, Problem.Size).CombineRows([.. Enumerable.Repeat(1.0, Problem.Size)]), chi2),
            step
        );
    }

    /// <summary>Rising positions, a row of residues for each part, the trace of each residue, and chi^2.</summary>
    public sealed record Fit(double[] Positions, Dense<double> Residues, double[] Weights, double Chi2)
    {
        /// <summary>By how much chi^2 would rise with one pole fewer.</summary>
        public double Need { get; init; } = double.PositiveInfinity;

        public bool IsPositive { get; } = double.IsFinite(Chi2) && Weights.All(weight => weight > 0 && double.IsFinite(weight));
    }
}
