using System.Runtime.CompilerServices;
using LanguageExt;

namespace Gf.Typed.Disorder;

/// <summary>The solution at every frequency of a mesh. Runs of a fixed length go to the ranks and threads, so their number changes nothing.</summary>
internal sealed class Sweep<TMesh>
    where TMesh : IFrequencyMesh
{
    /// <summary>The causal root is told from the others by imaginary parts of the size of eta, which must stand out from rounding.</summary>
    private const double LeastEta = 1e-12;

    private readonly Theory theory;
    private readonly TMesh mesh;
    private readonly Gf<TMesh>[]? dynamic;
    private readonly Complex[] levels;
    private readonly Complex[] delta,
        sigma,
        average;
    private readonly Complex[][] components;

    private Sweep(Theory theory, TMesh mesh, IReadOnlyList<SelfEnergy<TMesh>>? selfEnergies, double mu, double eta)
    {
        (this.theory, this.mesh, Mu, Points) = (theory, mesh, mu, mesh.Shifted(mu, eta));
        Matrix[] statics =
        [
            .. Alloy.Species.Select((kind, a) => selfEnergies is null ? kind.Energy : kind.Energy + selfEnergies[a].Static),
        ];
        (levels, dynamic) = ([.. statics.SelectMany(level => level.Data)], selfEnergies?.Select(each => each.Dynamic).ToArray());
        MeanEnergy = statics.Select((level, a) => Alloy.Species[a].Concentration * level).Aggregate((a, b) => a + b);
        (delta, sigma, average) = (new Complex[checked(mesh.Size * theory.Size * theory.Size)], Table(), Table());
        components = [.. statics.Select(_ => Table())];
    }

    public Alloy Alloy => theory.Alloy;

    /// <summary>z + mu + i eta.</summary>
    public Complex[] Points { get; }

    public double Mu { get; }

    public Matrix MeanEnergy { get; }

    public double Residual { get; private set; }

    public long Evaluations { get; private set; }

    public Gf<TMesh> Average => Function(average);

    public Gf<TMesh> Sigma => Function(sigma);

    public ImmutableArray<Gf<TMesh>> Components => [.. components.Select(Function)];

    public Gf<TMesh> Delta => new(mesh, theory.Size, theory.Size, delta);

    public static Fin<Sweep<TMesh>> Of(Theory theory, TMesh mesh, IReadOnlyList<SelfEnergy<TMesh>>? selfEnergies, double mu, double eta)
    {
        var sweep = new Sweep<TMesh>(theory, mesh, selfEnergies, mu, eta);
        int length = theory.Cost > 1e5 ? 32 : 256;
        int Count(int run) => Math.Min(length, mesh.Size - run * length);
        Dense<Complex>[] tables =
        [
            .. sweep
                .components.Concat([sweep.delta, sweep.sigma, sweep.average])
                .Select(all => new Dense<Complex>(all, mesh.Size, all.Length / mesh.Size)),
        ];
        (Failure? Failure, double Residual, int Evaluations)[] runs = Ranks.Fill(
            (mesh.Size + length - 1) / length,
            theory.Cost * length,
            run => Array.ConvertAll(tables, table => table.RowRange(run * length, Count(run))),
            run => sweep.Run(run * length, Count(run))
        );
        (sweep.Residual, sweep.Evaluations) = (runs.Max(run => run.Residual), runs.Sum(run => (long)run.Evaluations));
        return Array.Find(runs, run => run.Failure is not null).Failure is { } failure ? failure : sweep;
    }

    /// <summary>Copies square matrices; below the real axis their adjoints, since the equations are solved above it.</summary>
    [MethodImpl(Simd.Inline)]
    private static void Copy(ReadOnlySpan<Complex> source, Span<Complex> target, int n, bool below)
    {
        for (int a = 0; a < n; a++)
            for (int b = 0; b < n; b++)
                target[a * n + b] = below ? Complex.Conjugate(source[b * n + a]) : source[a * n + b];
    }

    [MethodImpl(Simd.Hot)]
    private (Failure?, double, int) Run(int start, int count)
    {
        (Medium medium, int n, double[] concentrations) = (theory.NewMedium(), Alloy.Orbitals, Alloy.Concentrations);
        var newton = new CausalNewton(medium, theory.Scale);
        double residual = 0;
        levels.CopyTo(medium.Energies, 0);
        for (int i = start; i < start + count; i++)
        {
            bool below = Points[i].Imaginary < 0;
            Complex z = new(Points[i].Real, Math.Max(Math.Abs(Points[i].Imaginary), LeastEta * theory.Scale));
            (double gain, int worst) = dynamic is null ? (0, 0) : LoadEnergies(i, below, medium.Energies);
            if (gain > 0.9 * z.Imaginary)
                return (Acausal(i, worst, gain), 0, 0);
            if (!newton.Solve(z, z.Imaginary - gain))
                return (new(Cause.NoSolution, Invariant($"No causal solution was found at {Place(i)}. Try a larger eta.")), 0, 0);

            residual = Math.Max(residual, newton.Residual);
            Copy(newton.Delta, delta.AsSpan(i * newton.Delta.Length), medium.Size, below);
            Copy(medium.Sigma, sigma.AsSpan(i * n * n), n, below);
            for (int a = 0; a < components.Length; a++)
            {
                Copy(medium.Components.AsSpan(a * n * n), components[a].AsSpan(i * n * n), n, below);
                for (int element = i * n * n; element < (i + 1) * n * n; element++)
                    average[element] += concentrations[a] * components[a][element];
            }
        }
        return (null, residual, newton.Evaluations);
    }

    /// <summary>Returns the largest eigenvalue of an imaginary part if it is positive, and whose it is.</summary>
    private (double Gain, int Species) LoadEnergies(int position, bool below, Complex[] energies)
    {
        (int n, (double Gain, int Species) worst) = (Alloy.Orbitals, (0, 0));
        foreach ((int a, Gf<TMesh> part) in dynamic!.Index())
        {
            Complex[] total = [.. part.Point(position)];
            Vectors.AddScaled<Complex>(1, levels.AsSpan(a * n * n, n * n), total);
            Span<Complex> energy = energies.AsSpan(a * n * n, n * n);
            Copy(total, energy, n, below);
            double gain = n == 1 ? energy[0].Imaginary : -(-new Matrix([.. energy], n, n).ImaginaryPart()).LowestEigenvalue();
            worst = gain > worst.Gain ? (gain, a) : worst;
        }
        return worst;
    }

    private Failure Acausal(int position, int species, double gain) =>
        new(
            Cause.UnsuitableData,
            Invariant(
                $"The self-energy of species {species} is not causal at {Place(position)}: its imaginary part has the wrong sign, by {gain:G3}."
            )
        );

    private string Place(int position) => Invariant($"the frequency {mesh[position]:G6} (position {position} of {mesh})");

    private Complex[] Table() => new Complex[checked(mesh.Size * Alloy.Orbitals * Alloy.Orbitals)];

    private Gf<TMesh> Function(Complex[] values) => new(mesh, Alloy.Orbitals, Alloy.Orbitals, values);
}
