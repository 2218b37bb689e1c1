namespace Gf.Typed.Gw;

/// <summary>
/// The GW self-energy of one spin between the orbitals of its <see cref="Propagator"/>, less the potential that made those: the Hartree-Fock matrix minus
/// the levels, and poles at e_i - Omega and e_a + Omega. Each call computes what it needs anew.
/// </summary>
public sealed class GwSelfEnergy : IChannel<double>
{
    private readonly Propagator g0;
    private readonly Lazy<Dense<double>> fock;

    internal GwSelfEnergy(Propagator g0, Screening screening, int spin) =>
        (this.g0, Spin, Terms, fock, Screening) = (g0, spin, new(g0, screening, spin), new(() => g0.Fock(spin)), screening);

    /// <summary>0 for up or for both, and 1 for down.</summary>
    public int Spin { get; }

    /// <summary>Its limit at high frequency, for all orbitals: Sigma_x - v_xc after a mean field.</summary>
    public Matrix Static => StaticOf(..);

    /// <summary>Sigma_x alone.</summary>
    public Matrix Exchange => new(g0.InOrbitals(Spin, g0.Field.Exchanges[Spin]).Scaled(-1).Widened());

    ImmutableArray<double> IChannel<double>.Levels => Terms.Levels;

    Dense<double> IChannel<double>.Fock => Fock;

    internal Couplings Terms { get; }

    internal Dense<double> Fock => fock.Value;

    private Screening Screening { get; }

    /// <summary>The quasiparticles of some orbitals, from the diagonal.</summary>
    public ImmutableArray<Quasiparticle> Quasiparticles(Range orbitals, QuasiparticleEquation? equation = null) =>
        States(orbitals, (p, sum) => (equation ?? new()).Solve(Terms.Levels[p], Fock[p, p], sum));

    /// <summary>The couplings R of an orbital: a row for each active orbital n, and a column for each pole of W.</summary>
    public Matrix TransitionDensities(int orbital) =>
        Terms.Map(g0.Correlated(orbital..(orbital + 1)), Terms.Active, (_, r) =>
            new Matrix(r.ColumnRange(0, Screening.Energies.Length).Widened())
        )[0];

    /// <summary>The block of some orbitals as a sum of poles, with its derivative and moments. Each pole holds a matrix, so keep the block small.</summary>
    public Poles AsPoles(Range orbitals)
    {
        orbitals = g0.Correlated(orbitals);
        return new(
            StaticOf(orbitals),
            Terms
                .Map(Terms.Active, orbitals, (n, r) =>
                {
                    double[] positions = new double[Terms.Width];
                    Terms.Positions(n, positions);
                    return Screening
                        .Energies.Select((_, m) => ((Complex)positions[m], Matrix.Create(r.Rows, r.Rows, (p, q) => r[p, m] * r[q, m])))
                        .ToArray();
                })
                .SelectMany(poles => poles)
        );
    }

    /// <summary>Its block of some orbitals at each frequency plus <paramref name="mu"/> and, on the real axis, i <paramref name="eta"/>.</summary>
    /// <param name="mesh">The frequencies.</param>
    /// <param name="orbitals">The block.</param>
    /// <param name="mu">The energy from which the frequencies count, such as the Fermi level.</param>
    /// <param name="eta">The distance from the real axis.</param>
    /// <param name="diagonal">Whether to leave out the other elements, which cost most.</param>
    public SelfEnergy<TMesh> On<TMesh>(TMesh mesh, Range orbitals, double mu, double eta = 0, bool diagonal = false)
        where TMesh : IFrequencyMesh
    {
        Complex[] points = mesh.Shifted(mu, eta);
        Matrix constant = StaticOf(orbitals = g0.Correlated(orbitals));
        if (!diagonal)
            return SelfEnergy.Of(constant, new Gf<TMesh>(mesh, constant.Rows, constant.Rows, Correlation.At(Terms, orbitals, points)));
        Complex[][] values = Terms.Diagonals(orbitals, (_, sum) => Array.ConvertAll(points, sum.At));
        return SelfEnergy.Of(constant, mesh.Tabulate(i => Matrix.Diagonal([.. values.Select(own => own[i])]))).Diagonal();
    }

    /// <summary>G within some orbitals, by Dyson's equation or to first order, G0 + G0 Sigma G0. The other arguments are those of <see cref="On"/>.</summary>
    public Gf<TMesh> Green<TMesh>(TMesh mesh, Range orbitals, double mu, double eta = 0, bool diagonal = false, bool linear = false)
        where TMesh : IFrequencyMesh
    {
        Gf<TMesh> bare = g0.On(mesh, orbitals, mu, eta, Spin);
        SelfEnergy<TMesh> sigma = On(mesh, orbitals, mu, eta, diagonal);
        return linear ? bare + bare * sigma.Total() * bare : bare.Dressed(sigma);
    }

    /// <summary>The density matrix of G0 + G0 Sigma G0 between all orbitals, in closed form. Its trace is the number of electrons of this spin.</summary>
    public Matrix LinearDensity() => new(Correlation.LinearDensity(Terms, Fock).Widened());

    /// <summary>The Galitskii-Migdal correlation energy of this spin, Tr(G0 Sigma_c) / 2.</summary>
    public double CorrelationEnergy() => Correlation.Energy(Terms);

    TResult[] IChannel<double>.Diagonals<TResult>(Range orbitals, Func<int, PoleSum, TResult> use) => Terms.Diagonals(orbitals, use);

    Dense<double> IChannel<double>.ByRows(Func<int, double> energy, double eta) => Correlation.ByRows(Terms, energy, eta);

    Dense<double> IChannel<double>.Flowed(double flow) => Correlation.Flowed(Terms, flow);

    /// <summary>With a rule that gives the roots of an orbital, the chosen one first.</summary>
    internal ImmutableArray<Quasiparticle> States(Range orbitals, Func<int, PoleSum, List<Root>> solve)
    {
        // Made here, where it has all the threads.
        _ = Fock;
        return [.. Terms.Diagonals(g0.Correlated(orbitals), (p, sum) =>
            {
                List<Root> roots = solve(p, sum);
                return new Quasiparticle(
                    Spin,
                    p,
                    p < Terms.Occupied,
                    g0.StartingLevels[Spin][p],
                    roots[0].Energy,
                    roots[0].Weight,
                    [.. roots.Skip(1)]
                );
            })];
    }

    private Matrix StaticOf(Range orbitals)
    {
        (int first, int count) = orbitals.GetOffsetAndLength(g0.OrbitalCount);
        return Matrix.Create(count, count, (p, q) => Fock[first + p, first + q] - (p == q ? Terms.Levels[first + p] : 0));
    }
}
