using LanguageExt;

namespace Gf.Typed.Embedding;

/// <summary>The search for mu where each count of the electrons is a sum over the zone.</summary>
internal static class Filling
{
    private const int MostSteps = 8;

    /// <summary>The secant method from a good guess, if it ends where the count rises clearly; and else the search that also works in a gap.</summary>
    public static Fin<double> Mu(Func<double, double> electronsAt, double electrons, double guess, double beta)
    {
        (double mu, double excess) = (guess, electronsAt(guess) - electrons);
        double step = (excess > 0 ? -1 : 1) / beta;
        for (int i = 0; i < MostSteps; i++)
        {
            double from = mu,
                next = electronsAt(mu += step) - electrons,
                slope = (next - excess) / step;
            if (!(slope > 1e-3 * electrons))
                break;
            if (Math.Min(Math.Abs(next), Math.Abs(excess)) < 1e-9)
                return Math.Abs(next) < Math.Abs(excess) ? mu : from;
            (excess, step) = (next, -next / slope);
        }
        return ChemicalPotential.Find(electronsAt, electrons, guess).Map(root => root.Mu);
    }
}
