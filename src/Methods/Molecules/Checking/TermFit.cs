namespace Gf.Typed.Molecules;

/// <summary>The mixture of some terms that comes closest to a potential, by least squares.</summary>
internal sealed class TermFit
{
    /// <summary>In hartree: the cost of a share of 1. It keeps terms that nearly cancel from imitating a disturbance.</summary>
    private const double Ridge = 1e-3;

    /// <summary>Only so that an extra term which vanishes by symmetry has a share.</summary>
    private const double RidgeOfExtras = 1e-7;

    /// <param name="target">The potential.</param>
    /// <param name="terms">Terms of functionals, whose shares are of order 1.</param>
    /// <param name="extras">Terms whose shares are wanted.</param>
    public TermFit(ProbedTerm target, ProbedTerm[] terms, ProbedTerm[] extras)
    {
        ProbedTerm[] all = [.. terms, .. extras];
        int count = target.Elements.Length;
        var problem = new LeastSquares<double>(all.Length, 1);
        var byTerm = new Dense<double>([.. all.SelectMany(term => term.Elements)], all.Length, count);
        problem.Add(byTerm.Transposed(), new([.. target.Elements], count, 1));
        Dense<double> shares = problem.WithRidge([.. terms.Select(_ => Ridge), .. extras.Select(_ => RidgeOfExtras)]).Solve();

        double[] rest = [.. target.Elements];
        foreach ((int index, ProbedTerm term) in all.Index())
            Vectors.AddScaled<double>(-shares[index, 0], term.Elements, rest);
        Misfit = Vectors.LargestModulus<double>(rest);
        Residual = Vectors.Norm<double>(rest);
        Energy = terms.Select((term, index) => shares[index, 0] * term.Energy).Sum();
        ExtraShares = [.. extras.Select((_, index) => shares[terms.Length + index, 0])];
    }

    /// <summary>The largest element that is left.</summary>
    public double Misfit { get; }

    /// <summary>The norm of all that is left.</summary>
    public double Residual { get; }

    /// <summary>The energy of the mixture, which took no part in the fit.</summary>
    public double Energy { get; }

    public double[] ExtraShares { get; }
}
