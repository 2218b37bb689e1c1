using static Gf.Typed.Impurity.TwoParticleForms;

namespace Gf.Typed.Impurity;

/// <summary>The forms of the two-particle function, each by its first and second block. One that was not asked for is null.</summary>
public sealed class TwoParticleResults
{
    private readonly ImpurityProblem problem;
    private readonly TwoParticleOptions options;
    private readonly MonteCarloSamples samples;
    private readonly double autocorrelationTime;

    internal TwoParticleResults(
        ImpurityProblem problem,
        TwoParticleOptions options,
        MonteCarloSamples samples,
        double autocorrelationTime
    ) => (this.problem, this.options, this.samples, this.autocorrelationTime) = (problem, options, samples, autocorrelationTime);

    /// <summary>See <see cref="TwoParticleForms.Times"/>.</summary>
    public Estimate<
        Blocks<Blocks<TwoParticle<Product<ImaginaryTime<Fermion>, Product<ImaginaryTime<Fermion>, ImaginaryTime<Fermion>>>>>>
    >? InTime => field ??= On(Times, TimeMesh, TimeMesh);

    /// <summary>See <see cref="Frequencies"/>.</summary>
    public Estimate<
        Blocks<Blocks<TwoParticle<Product<Matsubara<Fermion>, Product<Matsubara<Fermion>, Matsubara<Fermion>>>>>>
    >? InFrequencies => field ??= On(Frequencies, Fermionic, Fermionic);

    /// <summary>See <see cref="TwoParticleForms.ParticleHole"/>.</summary>
    public Estimate<
        Blocks<Blocks<TwoParticle<Product<Matsubara<Boson>, Product<Matsubara<Fermion>, Matsubara<Fermion>>>>>>
    >? ParticleHole => field ??= On(TwoParticleForms.ParticleHole, Bosonic, Fermionic);

    /// <summary>See <see cref="TwoParticleForms.ParticleParticle"/>.</summary>
    public Estimate<
        Blocks<Blocks<TwoParticle<Product<Matsubara<Boson>, Product<Matsubara<Fermion>, Matsubara<Fermion>>>>>>
    >? ParticleParticle => field ??= On(TwoParticleForms.ParticleParticle, Bosonic, Fermionic);

    /// <summary>See <see cref="TwoParticleForms.ParticleHoleLegendre"/>.</summary>
    public Estimate<
        Blocks<Blocks<TwoParticle<Product<Matsubara<Boson>, Product<Legendre<Fermion>, Legendre<Fermion>>>>>>
    >? ParticleHoleLegendre => field ??= On(TwoParticleForms.ParticleHoleLegendre, Bosonic, Coefficients);

    /// <summary>See <see cref="TwoParticleForms.ParticleParticleLegendre"/>.</summary>
    public Estimate<
        Blocks<Blocks<TwoParticle<Product<Matsubara<Boson>, Product<Legendre<Fermion>, Legendre<Fermion>>>>>>
    >? ParticleParticleLegendre => field ??= On(TwoParticleForms.ParticleParticleLegendre, Bosonic, Coefficients);

    private ImaginaryTime<Fermion> TimeMesh => new(problem.Beta, options.Times);

    private Matsubara<Fermion> Fermionic => new(problem.Beta, options.Fermionic);

    private Matsubara<Boson> Bosonic => new(problem.Beta, options.Bosonic);

    private Legendre<Fermion> Coefficients => new(problem.Beta, options.LegendreCount);

    /// <summary>A bin that happens to have had few hits is not known better than it is for the other elements.</summary>
    private static Complex[] Floored(Complex[] errors, double least, int? bins)
    {
        double[] squares = new double[bins ?? 1];
        for (int i = 0; bins is not null && i < errors.Length; i++)
            squares[i % squares.Length] += errors[i].Real * errors[i].Real * squares.Length / errors.Length;
        return [.. errors.Select((error, i) => (Complex)Math.Max(Math.Max(error.Real, least), Math.Sqrt(squares[i % squares.Length])))];
    }

    private Estimate<Blocks<Blocks<TwoParticle<Product<TOuter, Product<TInner, TInner>>>>>>? On<TOuter, TInner>(
        TwoParticleForms form,
        TOuter outer,
        TInner inner
    )
        where TOuter : IMesh
        where TInner : IMesh
    {
        if ((options.Forms & form) == 0)
            return null;
        Product<TOuter, Product<TInner, TInner>> mesh = outer.By(inner.By(inner));
        Blocks<int> Indices(ImmutableArray<string> names) =>
            Blocks.Of(TwoParticleOptions.Named(names, problem).Select(name => (name, problem.Levels.Names.IndexOf(name))));
        var both = Indices(options.First)
            .Map(first =>
                Indices(options.Second)
                    .Map(second =>
                    {
                        int[] n = Array.ConvertAll(options.BlocksOf(first, second), b => problem.Levels.Values[b].Rows);
                        TwoParticle<Product<TOuter, Product<TInner, TInner>>> Shaped(Complex[] byElement)
                        {
                            var byPoint = new Dense<Complex>(mesh.Size, byElement.Length / mesh.Size);
                            new Dense<Complex>(byElement, byPoint.Columns, byPoint.Rows).TransposeTo(byPoint);
                            return new(new(mesh, n[0] * n[1], n[2] * n[3], byPoint.Data), (n[0], n[1], n[2], n[3]));
                        }
                        (Complex[] values, Complex[] errors) = new Tally(samples.Sums[SumNames.Of(form, first, second)]).OfComplex();
                        return (
                            Value: Shaped(values),
                            Error: Shaped(
                                Floored(errors, Vectors.LargestModulus<Complex>(values) / samples.Cycles, form == Times ? mesh.Size : null)
                            )
                        );
                    })
            );
        return new(both.Map(row => row.Map(one => one.Value)), both.Map(row => row.Map(one => one.Error)), autocorrelationTime);
    }
}
