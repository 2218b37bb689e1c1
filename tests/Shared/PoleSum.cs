namespace Gf.Typed.Tests;

/// <summary>G(z) = sum of residue / (z - energy), with everything about it in closed form.</summary>
public sealed record PoleSum(double Beta, ImmutableArray<(double Energy, Matrix Residue)> Poles)
{
    public int Orbitals => Poles[0].Residue.Rows;

    public static PoleSum Scalar(double beta, params (double Energy, double Weight)[] poles) =>
        new(beta, [.. poles.Select(pole => (pole.Energy, Matrix.Diagonal(pole.Weight)))]);

    public Matrix At(Complex z) => Sum(energy => 1 / (z - energy));

    public Matrix Moment(int k) => Sum(energy => Math.Pow(energy, k - 1));

    public Matrix Density<T>()
        where T : struct, IStatistic => Sum(energy => 1 / (Math.Exp(Beta * energy) - T.Sign));

    public Gf<Matsubara<T>> OnFrequencies<T>(int count, bool positiveOnly = false)
        where T : struct, IStatistic => new Matsubara<T>(Beta, count, positiveOnly).Sample(At);

    public Gf<ImaginaryTime<T>> OnTimes<T>(int count)
        where T : struct, IStatistic => new ImaginaryTime<T>(Beta, count).Sample(AtTime<T>);

    public Matrix AtTime<T>(double tau)
        where T : struct, IStatistic => Sum(energy => -1 / (Math.Exp(tau * energy) - T.Sign * Math.Exp((tau - Beta) * energy)));

    public override string ToString() => $"beta {Beta}: {string.Join("; ", Poles)}";

    private Matrix Sum(Func<double, Complex> factor) => Poles.Select(pole => factor(pole.Energy) * pole.Residue).Aggregate((a, b) => a + b);
}
