using MathNet.Numerics.Distributions;

namespace Gf.Typed.Continuation;

/// <summary>A MaxEnt spectrum, which is linear between its nodes.</summary>
internal sealed record EntropyFit(EntropyGrid Grid, EntropyPath Path, AlphaSelection Chosen)
{
    private const int Replicas = 32;

    /// <summary>A row for each part, with the weight of each node.</summary>
    public Dense<double> Weights { get; } = Grid.Visible(Chosen.Weights);

    /// <summary>The weight of each node, summed over the orbitals.</summary>
    public double[] Trace => Weights.CombineRows([.. Grid.Problem.Basis.Select(e => e.Trace().Real)]);

    public Approximation ToApproximation(int seed)
    {
        Problem problem = Grid.Problem;
        Lazy<Dense<double>[]> changes = new(() => [.. Resampled(seed)]);
        (Matrix constant, double misfit) = Grid.Compare(Weights);
        var evidence = new Evidence("maxent", problem) { Misfit = misfit, Alpha = Chosen.Centre.Alpha };
        if (misfit > problem.Survey.TolerableMisfit * (problem.Size > 1 ? 1.5 : 1))
            evidence = evidence.With(
                problem.Size > 1
                    ? "no positive semidefinite spectrum on this support fits the whole matrix within its noise"
                    : "another causal spectrum fits much better; the support or the default model may be too narrow, or the preblur too wide"
            );

        Dense<Complex> Values(Complex[] z)
        {
            // Im G is not positive in exact arithmetic. Rounding must not make it so.
            Dense<Complex> values = Transforms([Weights], z)[0];
            for (int i = 0; i < z.Length; i++)
                for (int a = 0; a < values.Columns; a += problem.Size + 1)
                    values[i, a] = new(values[i, a].Real, Math.Min(0, values[i, a].Imaginary));
            return values;
        }
        return new(
            evidence,
            constant,
            HermitianBasis.Sum(problem.Basis, Weights.Times([.. Grid.Nodes.Select(_ => 1.0)])),
            Window(),
            Values,
            z => Approximation.MeanSquare(Transforms(changes.Value, z), problem.Size)
        );
    }

    /// <summary>Changes of the weights when the noise, alpha and the default model are drawn anew, in linear response.</summary>
    private IEnumerable<Dense<double>> Resampled(int seed)
    {
        // The data resolve about equally well all along asinh(beta w / pi). There ln D is varied by Gaussian bumps.
        const double Spacing = 0.4,
            Height = 0.5;
        double[] scale = [.. Grid.Nodes.Select(w => Math.Asinh(Grid.Problem.Beta * w / Math.PI))];
        double step = Math.Min(Spacing, (scale[^1] - scale[0]) / 12);
        int places = 2 + (int)((scale[^1] - scale[0]) / step);
        var bumps = new Dense<double>(
            [
                .. from k in Enumerable.Range(0, places)
                from s in scale
                select Height * Math.Exp(-Math.Min(100, Math.Pow((s - scale[0]) / step - k, 2))),
            ],
            places,
            scale.Length
        );

        var normal = new Normal(0, 1, new Random(seed));
        for (int replica = 0; replica < Replicas; replica++)
        {
            double[] noise = [.. normal.Samples().Take(Path.Design.Target.Length).Select(x => x * Math.Sqrt(Grid.Problem.Survey.Variance))];
            Dense<double> change = Path.Response(
                Chosen.Centre,
                noise,
                Product.Of(new([.. normal.Samples().Take(Path.Parts * places)], Path.Parts, places), bumps)
            );
            double share = normal.Sample();
            Vectors.AddScaled<double>(share, Chosen.Neighbours[replica % 2].Weights.Data, change.Data);
            Vectors.AddScaled<double>(-share, Chosen.Weights.Data, change.Data);
            yield return Grid.Visible(change);
        }
    }

    /// <summary>The range that leaves out a ten-thousandth of the weight on each side, with a margin.</summary>
    private (double Min, double Max) Window()
    {
        Survey survey = Grid.Problem.Survey;
        (double low, double high) = survey.Bulk == survey.Support ? (Grid.Nodes[0], Grid.Nodes[^1]) : survey.Bulk.Widened(1);
        (double min, double max) = EnergyRange.Holding(Grid.Nodes, Trace, leftOut: 1e-4);
        (min, max) = (Math.Clamp(min, low, high), Math.Clamp(max, low, high));
        double margin = Math.Max(0.05 * (max - min), 0.02 * (high - low));
        return (min - margin, max + margin);
    }

    private Dense<Complex>[] Transforms(Dense<double>[] spectra, Complex[] z)
    {
        int parts = spectra[0].Rows;
        var heights = new Dense<Complex>(Grid.Nodes.Length, spectra.Length * parts);
        for (int j = 0; j < heights.Rows; j++)
            for (int k = 0; k < heights.Columns; k++)
                heights[j, k] = spectra[k / parts][k % parts, j] / Grid.Widths[j];
        Dense<Complex> all = HilbertTransform.Apply(Grid.Nodes, heights, z),
            basis = HermitianBasis.Rows(Grid.Problem.Basis);
        return [.. spectra.Select((_, r) => Product.Of(all.Part(0, r * parts, z.Length, parts), basis))];
    }
}
