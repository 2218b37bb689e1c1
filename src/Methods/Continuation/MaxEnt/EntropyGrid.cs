using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>The nodes of a MaxEnt problem with their effect on the data: all that does not depend on the default model.</summary>
internal sealed class EntropyGrid
{
    /// <summary>The unknowns grow as the square of the orbitals, and the work as their cube.</summary>
    private const int MostOrbitals = 12;

    private readonly MaxEnt options;
    private readonly Dense<double> coordinates;
    private readonly Dense<double>? blur;
    private readonly double? leastChi2;

    private EntropyGrid(Problem problem, MaxEnt options, double[] nodes, Dense<double>? blur, Dense<double> coordinates, CausalFit fit)
    {
        (Problem, this.options, Nodes, this.blur, this.coordinates) = (problem, options, nodes, blur, coordinates);
        (Widths, Unit) = (EnergyGrid.Widths(nodes), fit.Weights.Sum() / Math.Sqrt(problem.Size));
        Dense<double> columns = blur is { } spread ? Product.Of(coordinates, spread) : coordinates;
        Design = new(problem.Parts.Select(part => (part.Chi2.Reduced(columns), part.Chi2.Target)), Unit);
        leastChi2 = problem.Size == 1 ? fit.Chi2 - problem.Chi2.Floor - Design.LeftOut : null;
    }

    public Problem Problem { get; }

    public double[] Nodes { get; }

    public double[] Widths { get; }

    /// <summary>The weight of an orbital. Spectra are in units of it, so that alpha is a pure number.</summary>
    public double Unit { get; }

    public Designs Design { get; }

    public static Fin<EntropyGrid> Of(Problem problem, MaxEnt options)
    {
        if (problem.Size > MostOrbitals)
            return new Failure(
                Cause.UnsuitableData,
                $"MaxEnt takes up to {MostOrbitals} coupled orbitals, and these are {problem.Size}. Continue Diagonal(), or blocks of them."
            );
        Survey survey = problem.Survey;
        (double min, double max) = options.Support ?? survey.Support.Widened(1);
        static double[] Mirrored(double[] nodes) => [.. nodes.Concat(nodes.Select(x => 0 - x)).Distinct().Order()];
        double[] even = options.Symmetric
            ? Mirrored(EnergyGrid.Graded(problem.Beta, 0, Math.Max(-min, max), options.Intervals / 2))
            : EnergyGrid.Graded(problem.Beta, min, max, options.Intervals);
        CausalFit fit = CausalFit.Of(
            problem.Chi2,
            even,
            options.Preblur is null ? survey.Fit.Chi2 + 20 * survey.Variance : double.PositiveInfinity
        );

        double[] nodes = options.Symmetric ? Mirrored(fit.Nodes) : fit.Nodes;
        Dense<double> coordinates = problem.Data.Kernel.Coordinates(nodes);
        Dense<double>? blur = options.Symmetric || options.Preblur is not null ? Blur(nodes, options) : null;
        if (blur is { } spread)
            fit = CausalFit.On(problem.Chi2, nodes, problem.Chi2.Reduced(Product.Of(coordinates, spread)));
        return fit.Weights.Sum() == 0
            ? new Failure(Cause.UnsuitableData, Invariant($"the data have no weight between {min:G4} and {max:G4}."))
            : new EntropyGrid(problem, options, nodes, blur, coordinates, fit);
    }

    /// <summary>The widest preblur, of a series that falls by factors of two, with which a spectrum still fits; null if none does.</summary>
    public double? WidestBlur()
    {
        // A grid that had to be refined this much holds peaks that no blur leaves alone.
        if (Nodes.Length > 2 * options.Intervals)
            return null;
        double Chi2(double? width) =>
            CausalFit
                .On(Problem.Chi2, Nodes, Problem.Chi2.Reduced(Product.Of(coordinates, Blur(Nodes, options with { Preblur = width }))))
                .Chi2;
        double limit = Chi2(null) + 6 * Problem.Survey.Variance;
        return Enumerable
            .Range(3, 6)
            .Select(k => (double?)Math.ScaleB(Problem.Survey.Bulk.Width, -k))
            .FirstOrDefault(width => Chi2(width) < limit);
    }

    /// <summary>The same problem with a preblur.</summary>
    public Fin<EntropyGrid> Blurred(double width) => Of(Problem, options with { Preblur = width });

    /// <summary>The usual default model.</summary>
    public double Plateau(double w) => Problem.Survey.Bulk.Plateau(w) + 0.01 * Problem.Survey.Support.Plateau(w);

    public Fin<EntropyFit> Solve(Func<double, double> shape)
    {
        double[] model = [.. Nodes.Select((w, j) => Widths[j] * (options.Symmetric ? shape(w) + shape(-w) : shape(w)))];
        double norm = model.Sum();
        if (norm == 0)
            return new Failure(
                Cause.UnsuitableData,
                Invariant($"the default model has no weight between {Nodes[0]:G4} and {Nodes[^1]:G4}.")
            );
        var path = new EntropyPath(Design, Problem.Basis, [.. model.Select(weight => weight / norm)]);
        AlphaSelection? chosen =
            options.Rule == AlphaRule.Bryan
                ? AlphaSelection.ByBryan(path, leastChi2)
                : AlphaSelection.AtKink(path, leastChi2, Problem.Survey.Variance);
        return chosen is null
            ? new Failure(Cause.NoSolution, "MaxEnt did not converge at any alpha. Is the default model zero where the data need weight?")
            : new EntropyFit(this, path, chosen);
    }

    /// <summary>The weights of the spectrum, from those that the entropy is taken of.</summary>
    public Dense<double> Visible(Dense<double> hidden) =>
        (blur is { } spread ? Product.Of(hidden, spread.Adjoint()) : hidden.Copy()).Scaled(Unit);

    public (Matrix Constant, double Misfit) Compare(Dense<double> weights) => Problem.Compare(mu => coordinates.Times(weights.Row(mu)));

    /// <summary>Column j: where the weight of node j goes.</summary>
    private static Dense<double> Blur(double[] nodes, MaxEnt options)
    {
        double[] widths = EnergyGrid.Widths(nodes);
        var rows = new Dense<double>(nodes.Length, nodes.Length);
        for (int j = 0; j < nodes.Length; j++)
        {
            double width = options.Preblur ?? 0;
            for (int i = Array.FindIndex(nodes, x => x >= nodes[j] - 9 * width); i < nodes.Length && nodes[i] <= nodes[j] + 9 * width; i++)
            {
                double distance = i == j ? 0 : (nodes[i] - nodes[j]) / width,
                    share = widths[i] * Math.Exp(-distance * distance / 2);
                rows[j, i] += share;
                rows[j, nodes.Length - 1 - i] += options.Symmetric ? share : 0;
            }
            Vectors.Scale(rows.Row(j), 1 / System.Numerics.Tensors.TensorPrimitives.Sum<double>(rows.Row(j)));
        }
        return rows.Adjoint();
    }
}
