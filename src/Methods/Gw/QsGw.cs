using Gf.Typed.Molecules;

namespace Gf.Typed.Gw;

/// <summary>How the correlation becomes a static, Hermitian potential V.</summary>
public enum StaticMode
{
    /// <summary>V_pq is the mean of Re Sigma_pq at e_p and at e_q.</summary>
    A,

    /// <summary>V_pp is Re Sigma_pp at e_p, and the other elements are taken at the middle of the gap.</summary>
    B,

    /// <summary>By the similarity renormalisation group (Marie and Loos), which damps every term whose pole is close.</summary>
    Regularised,
}

/// <summary>Quasiparticle self-consistent GW: orbitals and levels are those of the Hartree-Fock matrix plus a static correlation, and forget the start.</summary>
public sealed record QsGw : SelfConsistentGw
{
    /// <summary>By default B.</summary>
    public StaticMode Mode { get; init; } = StaticMode.B;

    /// <summary>s of the regularised mode, in 1 / hartree^2: poles closer than 1 / sqrt(2 s) fade. It takes the place of eta.</summary>
    public double Flow
    {
        get;
        init => field = Require.Positive(value, nameof(Flow));
    } = 500;

    private protected override string Name => "qsGW";

    /// <summary>
    /// For each spin two matrices between the first orbitals: the eigenvectors of one are the orbitals, and the expectation values of the other their levels.
    /// In mode B they differ, since its orbitals are those of Sigma in the gap alone; taken from one matrix, close levels would turn into each other for ever.
    /// </summary>
    private protected override double[] StateOf(Propagator start) =>
        Roothaan<double>.Flat([.. start.Levels.Select(levels => Diagonal([.. levels])).SelectMany(h => (Dense<double>[])[h, h])]);

    private protected override Propagator Rebuilt(Propagator start, double[] state)
    {
        int n = start.Count;
        ImmutableArray<Orbitals> spins = Threads.Map(
            [.. start.Field.Spins.Index()],
            spin =>
            {
                Dense<double> both = new(state, 2 * spin.Index * n * n, 2 * n, n, n),
                    turn = HermitianEigen.Of(both.RowRange(0, n)).Vectors;
                double[] levels = new double[n];
                Columns.Dots(turn, Product.Of(both.RowRange(n, n), turn), levels);
                int[] order = [.. Enumerable.Range(0, n).OrderBy(p => levels[p])];
                return new Orbitals([.. levels.Order()], Product.Of(spin.Item.Columns, turn.Transposed().Picked(order), ProductForm.TransposeRight), spin.Item.Occupied);
            }
        );
        return start with { Field = start.Field.With(spins), Levels = [.. spins.Select(spin => spin.Energies)] };
    }

    private protected override (double[] Next, double[] Error) Updated(Propagator start, Propagator g, ImmutableArray<GwSelfEnergy> sigma)
    {
        Dense<double> overlap = PairIntegrals.Overlap(g.Field.Basis);
        List<Dense<double>> next = [],
            errors = [];
        foreach (GwSelfEnergy one in sigma)
        {
            (Dense<double> h, Dense<double> ofLevels) = Hamiltonians(g, one);
            Dense<double> change = new(g.Count, g.Count),
                back = Product.Of(g.Field.Spins[one.Spin].Columns, Product.Of(overlap, start.Field.Spins[one.Spin].Columns), ProductForm.TransposeLeft);
            double[] importance = Importance(g, one.Spin);
            for (int p = 0; p < g.Count; p++)
                for (int q = 0; q < g.Count; q++)
                    change[p, q] = (p == q ? ofLevels[p, p] - g.Levels[one.Spin][p] : h[p, q]) * Math.Sqrt(importance[p] * importance[q]);
            Dense<double> AtStart(Dense<double> m) => Product.Of(back, Product.Of(m, back), ProductForm.TransposeLeft | ProductForm.LowerOnly);
            next.AddRange(AtStart(h), AtStart(ofLevels));
            errors.Add(AtStart(change));
        }
        return (Roothaan<double>.Flat([.. next]), Roothaan<double>.Flat([.. errors]));
    }

    private static Dense<double> Diagonal(double[] levels)
    {
        var diagonal = new Dense<double>(levels.Length, levels.Length);
        foreach ((int p, double level) in levels.Index())
            diagonal[p, p] = level;
        return diagonal;
    }

    /// <summary>A level is the root of its own equation, which is the same at the end and steadier on the way.</summary>
    private (Dense<double> OfOrbitals, Dense<double> OfLevels) Hamiltonians(Propagator g, GwSelfEnergy sigma)
    {
        ImmutableArray<double> levels = g.Levels[sigma.Spin];
        int filled = sigma.Terms.Occupied;
        double middle = filled > 0 && filled < g.Count ? (levels[filled - 1] + levels[filled]) / 2 : g.FermiLevel;
        Dense<double> h = sigma.Fock.Copy();
        h.Part(g.First, g.First, g.End - g.First, g.End - g.First)
            .Add(1, Mode == StaticMode.Regularised ? Correlation.Flowed(sigma.Terms, Flow) : Correlation.ByRows(sigma.Terms, p => Mode == StaticMode.A ? levels[p] : middle, Equation.Eta));
        Dense<double> ofLevels = Mode == StaticMode.B ? Diagonal([.. levels.Select((_, p) => h[p, p])]) : h;
        sigma.Terms.Diagonals(
            g.Active,
            (p, sum) => ofLevels[p, p] = (Mode == StaticMode.Regularised ? sum.NearestFlowed(sigma.Fock[p, p], levels[p], Flow) : Followed(sigma, p, sum)).Energy
        );
        return (h, ofLevels);
    }
}
