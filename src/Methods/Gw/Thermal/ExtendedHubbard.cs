using Gf.Typed.Lattices;

namespace Gf.Typed.Gw;

/// <summary>
/// Electrons of both spins alike on a k-mesh, with H = h + (1/2) sum of V_ab(R) :n_a(0) n_b(R): over their total densities. On one site and orbital
/// that is U n_up n_down.
/// </summary>
public sealed record ExtendedHubbard : IElectrons
{
    /// <summary>Creates the model.</summary>
    /// <param name="hamiltonian">h(k).</param>
    /// <param name="interaction">V(q) on the transfers of that mesh. A <see cref="TightBinding"/> with the V(R) as its terms gives it.</param>
    /// <param name="electrons">In a cell, of both spins.</param>
    public ExtendedHubbard(Gf<BrillouinZone> hamiltonian, Gf<BrillouinZone> interaction, double electrons)
    {
        Agreement.OfMeshes(hamiltonian.Mesh.Transfers, interaction.Mesh);
        Agreement.OfShapes((hamiltonian.SquareSize("A Hamiltonian"), hamiltonian.Columns), (interaction.Rows, interaction.Columns));
        if (
            new[] { hamiltonian, interaction }.Any(m => (m - m.Adjoint()).MaxNorm() > 1e-10 * m.MaxNorm())
            || interaction.ToRealSpace().Data.Any(v => Math.Abs(v.Imaginary) > 1e-10 * interaction.MaxNorm())
        )
            throw new ArgumentException("h(k) and V(q) must be Hermitian, and V(R) real.");
        (Hamiltonian, Interaction, Start) = (hamiltonian, interaction, hamiltonian);
        Electrons =
            electrons > 0 && electrons < 2 * hamiltonian.Rows
                ? electrons
                : throw new ArgumentOutOfRangeException(
                    nameof(electrons),
                    $"A cell holds more than 0 and fewer than {2 * hamiltonian.Rows} electrons."
                );
    }

    /// <summary>h(k).</summary>
    public Gf<BrillouinZone> Hamiltonian { get; }

    /// <summary>V(q).</summary>
    public Gf<BrillouinZone> Interaction { get; }

    /// <summary>In a cell, of both spins.</summary>
    public double Electrons { get; }

    /// <summary>The Hamiltonian of the first Green's function; by default h.</summary>
    public Gf<BrillouinZone> Start
    {
        get;
        init
        {
            Agreement.Of(Hamiltonian, value);
            field = value;
        }
    }

    int IElectrons.Spins => 1;

    ImmutableArray<Matrix> IElectrons.Core => [.. Each(Hamiltonian)];

    ImmutableArray<Matrix> IElectrons.Start => [.. Each(Start)];

    double IElectrons.Constant => 0;

    double IElectrons.Strength => Interaction.MaxNorm() * Interaction.Rows;

    string IElectrons.Subject => "the extended Hubbard model";

    Matrix[] IElectrons.HartreeFock(Matrix[] densities)
    {
        Gf<BrillouinZone> d = Hamiltonian.Mesh.Tabulate(k => densities[k]);
        Matrix local = d.Local(),
            potentials = Interaction[0] * Matrix.Create(d.Rows, 1, (a, _) => 2 * local[a, a].Real);
        Gf<PeriodicLattice> inSpace = d.ToRealSpace();
        return Each(Matrix.Diagonal(potentials.Data) - Elementwise(inSpace.Mesh, inSpace, Interaction.ToRealSpace()).ToMomentum());
    }

    Gf<SparseTime<Fermion>>[] IElectrons.Correlation(Gf<SparseTime<Fermion>>[] g)
    {
        const double Any = FittedCorrelation.Any;
        Gf<Product<PeriodicLattice, SparseTime<Fermion>>> inSpace = Hamiltonian.Mesh.Stack(k => g[k]).ToRealSpace();
        Product<PeriodicLattice, SparseTime<Boson>> bosons = Interaction.Mesh.RealSpace.By(g[0].Mesh.Basis.WithStatistic<Boson>().Times);
        Gf<Product<BrillouinZone, SparseMatsubara<Boson>>> p = (2 * Elementwise(bosons, inSpace, inSpace.Reversed().Transpose()))
                .ToMomentum()
                .ToMatsubara(Any),
            v = Interaction.Mesh.Stack(q => p.Mesh.Second.Tabulate(_ => Interaction[q])),
            w = (1 - v * p).Inverse() * v * p * v;
        Gf<Product<BrillouinZone, SparseTime<Fermion>>> sigma = (
            -Elementwise(inSpace.Mesh, inSpace, w.ToImaginaryTime(Any).ToRealSpace())
        ).ToMomentum();
        return [.. g.Select((_, k) => sigma.AtFirst(k))];
    }

    private static Matrix[] Each(Gf<BrillouinZone> m) => [.. Enumerable.Range(0, m.Mesh.Size).Select(k => m[k].HermitianPart())];

    /// <summary>A density interaction keeps the orbital at each vertex, so its products are by element.</summary>
    private static Gf<TMesh> Elementwise<TMesh>(TMesh mesh, IGf a, IGf b)
        where TMesh : IMesh
    {
        var values = new Complex[a.Values.Length];
        System.Numerics.Tensors.TensorPrimitives.Multiply(a.Values, b.Values, values);
        return new(mesh, a.Rows, a.Columns, values);
    }
}
