using MathNet.Numerics.Distributions;

namespace Gf.Typed.Laws;

/// <summary>Reproducible noise, independent between elements and between real and imaginary parts.</summary>
/// <param name="Level">The standard deviation of each part, relative to the largest value of the function.</param>
/// <param name="Seed">Which draw.</param>
/// <param name="Correlation">That of neighbouring points, from 0 to below 1.</param>
public sealed record GaussianNoise(double Level, int Seed = 1, double Correlation = 0)
{
    /// <summary>The exact error bar for this function, in its units.</summary>
    public double Sigma<TMesh>(Gf<TMesh> exact)
        where TMesh : IMesh => Level * exact.MaxNorm();

    /// <summary>The function with the noise added.</summary>
    public Gf<TMesh> AddTo<TMesh>(Gf<TMesh> exact)
        where TMesh : IMesh
    {
        var normal = new Normal(0, 1, new Random(Seed));
        Matrix Draw() => Matrix.Create(exact.Rows, exact.Columns, (_, _) => new(normal.Sample(), normal.Sample()));
        Matrix last = Draw();
        return exact
            + Sigma(exact) * exact.Mesh.Tabulate(_ => last = Correlation * last + Math.Sqrt(1 - Correlation * Correlation) * Draw());
    }

    /// <summary>The level, and what else is needed to repeat it.</summary>
    public override string ToString() =>
        Level == 0
            ? "no noise"
            : Invariant($"relative noise {Level:G3} of seed {Seed}")
                + (Correlation == 0 ? "" : Invariant($" and correlation {Correlation:G3}"));
}
