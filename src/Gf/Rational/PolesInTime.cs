namespace Gf.Typed;

/// <summary>
/// A sum of poles in time and in thermal equilibrium. Positions count from the chemical potential. A constant is a delta
/// function in time, and is refused; so are complex positions wherever there is a temperature.
/// </summary>
public static class PolesInTime
{
    extension(Poles g)
    {
        /// <summary>-i theta(t) sum R exp(-i p t), with theta(0) = 1.</summary>
        public Matrix Retarded(double t) => Decaying(g).Sum(p => Require.Finite(t) < 0 ? 0 : -Complex.ImaginaryOne * Phase(p, t));

        /// <summary>i sum R f(p) exp(-i p t), for fermions.</summary>
        public Matrix Lesser(double t, double beta) => Thermal(g, e => Complex.ImaginaryOne * Fermi.Function(e, beta) * Phase(e, t));

        /// <summary>-i sum R (1 - f(p)) exp(-i p t), for fermions.</summary>
        public Matrix Greater(double t, double beta) => Thermal(g, e => -Complex.ImaginaryOne * Fermi.Function(-e, beta) * Phase(e, t));

        /// <summary>G(tau) on a mesh of either statistics.</summary>
        public Gf<ImaginaryTime<TStatistic>> ToImaginaryTime<TStatistic>(ImaginaryTime<TStatistic> mesh)
            where TStatistic : struct, IStatistic => mesh.Sample(tau => AtTime(g, tau, mesh));

        /// <summary>The density matrix of fermions.</summary>
        public Matrix Density(double beta) => Thermal(g, e => Fermi.Function(e, beta));

        /// <summary>
        /// The mu at which these poles hold <paramref name="occupation"/> fermions. Electrons and holes are balanced in
        /// logarithms, so it is exact in a gap at any temperature.
        /// </summary>
        public ChemicalPotential ChemicalPotential(double beta, double occupation)
        {
            double[] weights = [.. Decaying(g).Residues.Select(residue => residue.Trace().Real)];
            return weights.All(weight => weight > 0)
                ? Levels.Fill([.. g.Positions.Select(Energy)], weights, beta, occupation)
                : throw new ArgumentException("A chemical potential needs poles of positive weight.");
        }
    }

    private static Matrix AtTime(Poles g, double tau, IThermalMesh mesh) =>
        Thermal(
            g,
            e =>
                Math.Exp(e > 0 ? -e * tau : e * (mesh.Beta - tau))
                * (
                    mesh.Statistic == Statistic.Fermion
                        ? -Fermi.Function(-Math.Abs(e), mesh.Beta)
                        : Math.Sign(e) * Bose.Function(-Math.Abs(e), mesh.Beta)
                )
        );

    private static Complex Phase(Complex position, double t) => Complex.Exp(new Complex(0, -Require.Finite(t)) * position);

    private static Matrix Thermal(Poles g, Func<double, Complex> factor) => Decaying(g).Sum(position => factor(Energy(position)));

    private static double Energy(Complex position) =>
        position.Imaginary == 0
            ? position.Real
            : throw new ArgumentException(
                Invariant($"A temperature needs real poles, but that at {position.Real:G6} has the imaginary part {position.Imaginary:G3}.")
            );

    private static Poles Decaying(Poles g) =>
        g.Constant.MaxNorm() == 0 ? g : throw new ArgumentException($"The constant {g.Constant} has no form in time. Take it off first.");
}
