using Candidate = (double Deviation, double Tolerance, System.FormattableString Detail);

namespace Gf.Typed;

/// <summary>
/// Whether a function can have a positive semidefinite spectrum. On the imaginary axis these are necessary conditions.
/// Without a given tolerance they allow six times the local noise of the data.
/// </summary>
public static class Causality
{
    internal const double Sigmas = 6;

    private const string Name = "causality";
    internal const double Rounding = 1e-7;

    /// <summary>Conditions that join several points also see errors that are smooth, which the noise estimate does not.</summary>
    private const double SmoothErrors = 1e-3;

    private const int JointPoints = 8;

    extension(Gf<Matsubara<Fermion>> g)
    {
        /// <summary>-Im G(iw) is positive semidefinite for w > 0, and so is Pick's matrix of the lowest frequencies.</summary>
        public Check CheckCausality(double? tolerance = null)
        {
            double[] scatter = Scatter.Of(g);
            return Check.Worst(
                Name,
                tolerance,
                Positive(g, scatter, i => -Math.Sign(g.Mesh[i]) * g[i].ImaginaryPart(), "-Im G").Append(Pick(g, scatter))
            );
        }
    }

    extension(Gf<Matsubara<Boson>> g)
    {
        /// <summary>Re G(iw) is semidefinite: negative for a Green's function, positive for a susceptibility.</summary>
        public Check CheckCausality(double? tolerance = null)
        {
            int sign = OverallSign(g);
            return Check.Worst(Name, tolerance, Positive(g, Scatter.Of(g), i => sign * g[i], sign < 0 ? "-Re G" : "Re G"));
        }
    }

    extension<TStatistic>(Gf<ThinnedMatsubara<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>For fermions, -Im G(iw) is positive semidefinite for w > 0. For bosons, Re G(iw) is semidefinite.</summary>
        public Check CheckCausality(double? tolerance = null)
        {
            double[] scatter = Scatter.Of(g);
            if (TStatistic.Value == Statistic.Fermion)
                return Check.Worst(Name, tolerance, Positive(g, scatter, i => -Math.Sign(g.Mesh[i]) * g[i].ImaginaryPart(), "-Im G"));
            int sign = OverallSign(g);
            return Check.Worst(Name, tolerance, Positive(g, scatter, i => sign * g[i], sign < 0 ? "-Re G" : "Re G"));
        }
    }

    extension<TStatistic>(Gf<ImaginaryTime<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>
        /// -G(tau) is positive semidefinite, and so is the matrix -G(tau_i + tau_j). For bosons the opposite sign, that
        /// of a susceptibility, passes too.
        /// </summary>
        public Check CheckCausality(double? tolerance = null)
        {
            int sign = TStatistic.Value == Statistic.Fermion ? -1 : OverallSign(g);
            double[] scatter = Scatter.Of(g);
            return Check.Worst(
                Name,
                tolerance,
                Positive(g, scatter, i => sign * g[i], sign < 0 ? "-G" : "G").Concat(Hankel(g, sign, scatter))
            );
        }
    }

    extension(Gf<RealFrequency> g)
    {
        /// <summary>-Im G(w) is positive semidefinite, as for fermions.</summary>
        public Check CheckCausality(double? tolerance = null) =>
            Check.Worst(Name, tolerance, Positive(g, new double[g.Mesh.Size], i => -g[i].ImaginaryPart(), "-Im G"));
    }

    extension(Spectrum spectrum)
    {
        /// <summary>A(w) is positive semidefinite.</summary>
        public Check CheckCausality(double? tolerance = null) =>
            Check.Worst(Name, tolerance, Positive(spectrum.Values, new double[spectrum.Mesh.Size], i => spectrum.Values[i], "A"));
    }

    private static int OverallSign<TMesh>(Gf<TMesh> g)
        where TMesh : IMesh => g.Trace().Data.Sum(value => value.Real) > 0 ? 1 : -1;

    private static IEnumerable<Candidate> Positive<TMesh>(Gf<TMesh> g, double[] scatter, Func<int, Matrix> part, string what)
        where TMesh : IAxis
    {
        g.SquareSize("Causality");
        double rounding = Rounding * g.MaxNorm();
        return Enumerable
            .Range(0, g.Mesh.Size)
            .Select<int, Candidate>(i =>
                (-part(i).LowestEigenvalue(), Sigmas * scatter[i] + rounding, $"lowest eigenvalue of {what} at {g.Mesh[i]:G6}")
            );
    }

    /// <summary>P_ij = (G_j^H - G_i) / (z_i - conj z_j), scaled so that its diagonal is -Im G.</summary>
    private static Candidate Pick(Gf<Matsubara<Fermion>> g, double[] scatter)
    {
        int size = g.Rows,
            zero = -g.Mesh.FirstIndex,
            count = Math.Min(JointPoints, g.Mesh.Count);
        Matrix pick = Matrix.Create(
            count * size,
            count * size,
            (r, c) =>
            {
                (int i, int j) = (zero + r / size, zero + c / size);
                return (Complex.Conjugate(g[j, c % size, r % size]) - g[i, r % size, c % size])
                    * Math.Sqrt(g.Mesh[i] * g.Mesh[j])
                    / new Complex(0, g.Mesh[i] + g.Mesh[j]);
            }
        );
        double largest = Enumerable.Range(zero, count).Max(i => g[i].ImaginaryPart().MaxNorm());
        return (
            -pick.LowestEigenvalue(),
            2 * Sigmas * scatter[zero] + SmoothErrors * largest,
            $"lowest eigenvalue of Pick's matrix of {count} frequencies"
        );
    }

    /// <summary>Three by three blocks on five evenly spaced times, from each end and at every scale.</summary>
    private static IEnumerable<Candidate> Hankel<TStatistic>(Gf<ImaginaryTime<TStatistic>> g, int sign, double[] scatter)
        where TStatistic : struct, IStatistic
    {
        int size = g.Rows,
            last = g.Mesh.Size - 1;
        double allowed = 3 * Sigmas * scatter.Max() + SmoothErrors * g.MaxNorm();
        for (int step = last / 4; step > 0 && g.Mesh.Grid.IsUniform; step /= 2)
        {
            foreach (int first in new[] { 0, last - 4 * step })
            {
                Matrix hankel = Matrix.Create(
                    3 * size,
                    3 * size,
                    (r, c) => sign * g[first + (r / size + c / size) * step, r % size, c % size]
                );
                yield return (
                    -hankel.LowestEigenvalue(),
                    allowed,
                    $"lowest eigenvalue of the matrix of G(tau_i + tau_j) from {g.Mesh[first]:G6} to {g.Mesh[first + 4 * step]:G6}"
                );
            }
        }
    }
}
