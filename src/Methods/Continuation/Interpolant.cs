using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>A function through or near <see cref="FrequencyData"/>, and the steps that make an approximation of it.</summary>
/// <param name="Values">The function with its constant, a row for each point.</param>
/// <param name="Order">Its number of poles, approximants or conditions.</param>
internal sealed record Interpolant(Func<Complex[], Dense<Complex>> Values, int Order)
{
    private const int Replicas = 8;

    /// <summary>Replicas get this much more noise. With their own they would keep the order of the fit, whose limit is most of the error.</summary>
    private const double Louder = 10;

    /// <summary>The function, if it is a sum of poles.</summary>
    public Poles? Poles { get; private init; }

    /// <summary>Whether it is causal by construction. Such a function is only held to decay within the range of the data.</summary>
    public bool IsCausal { get; init; }

    /// <summary>A constant with an imaginary part would be a spectrum without end, so the residues are fitted again without that.</summary>
    public static Interpolant Through(FrequencyData data, IEnumerable<Complex> positions)
    {
        var columns = new PoleColumns(data.Z, data.Values.Copy(), data.Errors, -1);
        Matrix constant = data.HasConstant
            ? (columns with { Degree = 0 }).With([.. positions]).Sum().Constant.HermitianPart()
            : Matrix.Zero(data.Size, data.Size);
        for (int i = 0; i < data.Z.Length; i++)
            Vectors.AddScaled<Complex>(-1, constant.Data, columns.Values.Row(i));
        var poles = new Poles(constant, columns.With([.. positions]).Sum().Terms);
        return new(poles.Table, poles.Positions.Length) { Poles = poles };
    }

    /// <summary>Fits the data, tests the result, and leaves the resampling until a band is asked for.</summary>
    /// <param name="name">The name of the method.</param>
    /// <param name="problem">The problem.</param>
    /// <param name="fit">The method.</param>
    /// <param name="seed">The seed of the resampling.</param>
    /// <param name="eta">Where to test causality; by default as near to the axis as it holds.</param>
    public static Fin<Approximation> Approximate(
        string name,
        Problem problem,
        Func<FrequencyData, Interpolant> fit,
        int seed,
        double? eta = null
    )
    {
        if (!problem.CanBeInterpolated)
            return new Failure(Cause.UnsuitableData, $"{name} needs a boson's value at the zero frequency; maxent, pes and som do not.");
        FrequencyData data = problem.Frequencies,
            tested = data.Thinned();
        if (data.Z.Length < 3)
            return new Failure(Cause.UnsuitableData, $"the mesh is too coarse to give {name} three Matsubara frequencies.");
        Interpolant result = fit(data);
        (Matrix limit, Matrix weight) = result.Limits(problem);
        Matrix constant = data.HasConstant ? result.Poles?.Constant ?? limit : 0 * limit;
        double[] heights = eta is { } given ? [given] : CausalityProbe.Heights(problem);
        int level = result.IsCausal ? 0 : Array.FindIndex(heights, height => CausalityProbe.Holds(result.Values, problem, height));
        var evidence = new Evidence(name, problem)
        {
            Order = result.Order,
            Misfit = tested.Misfit(result.Values(tested.Z), tested.Bars),
            Causal = level >= 0,
        };
        if (!evidence.Causal)
            evidence = evidence.With($"the result of {name} is not causal; maxent and auto always are");
        if (evidence.Misfit > 2 * problem.Survey.TolerableMisfit)
            evidence = evidence.With($"{name} misses the input by more than its noise; maxent suits these data better");

        Lazy<ImmutableArray<Interpolant>> replicas = new(() =>
            Threads.Map([.. Enumerable.Range(0, Replicas)], r => fit(data.Resampled(new(seed * Replicas + r), Louder)))
        );
        Dense<Complex> Less(Dense<Complex> values, Func<int, ReadOnlyMemory<Complex>> other)
        {
            for (int i = 0; i < values.Rows; i++)
                Vectors.AddScaled(-1, other(i).Span, values.Row(i));
            return values;
        }
        return new Approximation(
            evidence,
            data.AtZero is { } atZero ? atZero + weight : constant,
            weight,
            problem.Survey.Bulk.Widened(0.25),
            z => Less(result.Values(z), _ => constant.Data),
            z =>
            {
                Dense<Complex> centre = result.Values(z);
                return Approximation.MeanSquare(
                    [
                        .. replicas.Value.Select(replica =>
                            Less(replica.Values(z), i => centre.Data.AsMemory(i * centre.Columns, centre.Columns))
                        ),
                    ],
                    problem.Size
                );
            }
        )
        {
            Eta = result.IsCausal ? 0 : heights[Math.Max(0, level)],
            Poles = result.Poles is { } poles ? new(0 * constant, poles.Terms) : null,
        };
    }

    /// <summary>The constant and the weight, by Cauchy's integral on a circle around the spectrum.</summary>
    private (Matrix Constant, Matrix Weight) Limits(Problem problem)
    {
        const int Points = 16;
        EnergyRange support = problem.Survey.Support;
        double radius = (IsCausal ? 3 : 300) * (Math.Max(support.Max, -support.Min) + support.Width);
        Complex[] z = [.. Enumerable.Range(0, Points).Select(j => Complex.FromPolarCoordinates(radius, Math.PI * (j + 0.5) / Points))];
        Dense<Complex> values = Values(z);
        Matrix Mean(Func<Complex, Complex> factor) =>
            new Matrix(values.CombineRows([.. z.Select(point => factor(point) / Points)]), problem.Size, problem.Size).HermitianPart();
        return (Mean(_ => 1), Mean(point => point));
    }
}
