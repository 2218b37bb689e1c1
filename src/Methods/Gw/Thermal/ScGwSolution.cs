namespace Gf.Typed.Gw;

/// <summary>
/// The solution of <see cref="ScGw"/>. Its lists have an entry for each spin and, within that, each k-point. Matrices are in the orbitals of the start, or in those of the model.
/// </summary>
public sealed class ScGwSolution
{
    /// <summary>The positions on each side of zero among which the poles of a continuation are chosen.</summary>
    private const int Candidates = 400;

    private readonly IElectrons system;

    internal ScGwSolution(
        IElectrons system,
        double mu,
        ImmutableArray<Gf<SparseTime<Fermion>>> green,
        ImmutableArray<SelfEnergy<SparseMatsubara<Fermion>>> sigma,
        ImmutableArray<double> residuals
    )
    {
        (this.system, Mu, Green, SelfEnergies, Residuals) = (system, mu, green, sigma, residuals);
        Densities = [.. green.Select(g => Coefficients(g).Density().HermitianPart())];
    }

    /// <summary>The chemical potential, from which the frequencies count. In a wide gap it is any that keeps the electrons.</summary>
    public double Mu { get; }

    /// <summary>G.</summary>
    public ImmutableArray<Gf<SparseTime<Fermion>>> Green { get; }

    /// <summary>J - K as the static part, and the correlation.</summary>
    public ImmutableArray<SelfEnergy<SparseMatsubara<Fermion>>> SelfEnergies { get; }

    /// <summary>The density matrices of G.</summary>
    public ImmutableArray<Matrix> Densities { get; }

    /// <summary>That of each iteration.</summary>
    public ImmutableArray<double> Residuals { get; }

    /// <summary>Those of G in a cell, of both spins.</summary>
    public double Electrons => 2 * Densities.Average(d => d.Trace().Real);

    /// <summary>The Galitskii-Migdal energy of a cell, Tr[h D] + Tr[Sigma G] / 2. That of a molecule has the repulsion of the nuclei, and that of a crystal lacks it.</summary>
    public double Energy
    {
        get
        {
            ImmutableArray<Matrix> core = system.Core;
            Matrix Product(int c) => Coefficients(SelfEnergies[c].Dynamic * Green[c].ToMatsubara(FittedCorrelation.Any)).Density();
            return system.Constant
                + Densities.Select((d, c) => ((2 * core[c] + SelfEnergies[c].Static) * d + Product(c)).Trace().Real).Average();
        }
    }

    /// <summary>
    /// The main peaks of G, by default of five orbitals on each side of the chemical potential. The orbitals are those of h + Sigma there. The self-energy of each diagonal
    /// element of G is continued by positive poles, which is reliable next to the gap and rough far from it; no other roots are reported.
    /// </summary>
    public ImmutableArray<Quasiparticle> Quasiparticles(Range? orbitals = null)
    {
        (ImmutableArray<Matrix> core, ImmutableArray<Matrix> start) = (system.Core, system.Start);
        int count = core.Length / system.Spins;
        IEnumerable<Quasiparticle> States(int c)
        {
            Gf<SparseMatsubara<Fermion>> g = Green[c].ToMatsubara(FittedCorrelation.Any);
            Matrix fock = core[c] + SelfEnergies[c].Static - Mu;
            (ImmutableArray<double> levels, Matrix turn) = (fock + Coefficients(SelfEnergies[c].Dynamic).AtIndex(0))
                .HermitianPart()
                .Eigen();
            (int first, int end) = Propagator.Bounds(
                orbitals ?? Frontier.Of(levels.Count(level => level < 0), 0, levels.Length),
                levels.Length
            );
            (g, fock) = (g.InBasis(turn), turn.Adjoint() * fock * turn);
            ImmutableArray<double> before = start[c].Eigen().Values;
            return Ranks.Map([.. Enumerable.Range(first, end - first)], p =>
            {
                Root root = Continued(g.Element(p, p), fock[p, p].Real).Roots(fock[p, p].Real, 0, 1)[0];
                return new Quasiparticle(c / count, p, levels[p] < 0, before[p], root.Energy + Mu, root.Weight, [])
                {
                    K = system is MolecularElectrons ? null : c % count,
                };
            });
        }
        return [.. Enumerable.Range(0, core.Length).SelectMany(States)];
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"scGW of {system.Subject} on {Green[0].Mesh.Basis}");

    internal ScGwSolution With(ImmutableArray<double> residuals) => new(system, Mu, Green, SelfEnergies, residuals);

    private Gf<Ir<Fermion>> Coefficients(IGf<IImaginaryMesh<Fermion>> f) => f.Coefficients(Green[0].Mesh.Basis);

    /// <summary>z - level - 1 / G as a sum of poles, by non-negative least squares on the error that it leaves in G.</summary>
    private static PoleSum Continued(Gf<SparseMatsubara<Fermion>> g, double level)
    {
        Complex[] points = g.Mesh.Shifted(0, 0);
        double[] used = [.. points.Select(z => z.Imaginary).Where(w => w > 0)];
        double end = Math.Asinh(((Ir<Fermion>)g.Mesh.Basis).OmegaMax / used.Min());
        double[] positions =
            [.. Enumerable.Range(-Candidates, 2 * Candidates).Select(j => used.Min() * Math.Sinh(end * (j + 0.5) / Candidates))],
            target = new double[2 * used.Length];
        var atoms = new Dense<double>(target.Length, positions.Length);
        foreach ((int row, (int i, Complex z)) in points.Index().Where(point => point.Item.Imaginary > 0).Index())
        {
            double scale = g.Data[i].Magnitude;
            Complex value = scale * (z - level - 1 / g.Data[i]);
            (target[2 * row], target[2 * row + 1]) = (value.Real, value.Imaginary);
            for (int j = 0; j < positions.Length; j++)
                (atoms[2 * row, j], atoms[2 * row + 1, j]) = ((scale / (z - positions[j])).Real, (scale / (z - positions[j])).Imaginary);
        }
        return new(positions, NonNegativeLeastSquares.Solve(atoms, target).Weights);
    }
}
