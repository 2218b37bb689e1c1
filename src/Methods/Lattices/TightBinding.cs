namespace Gf.Typed.Lattices;

/// <summary>
/// The model H = sum of t(R)_ab c+_a(0) c_b(R) over all cells, with H(k) = sum_R exp(2 pi i k . R) t(R). Models are equal when
/// hoppings, orbitals and dipoles are.
/// </summary>
public sealed record TightBinding
{
    /// <summary>Creates the model from all its hoppings.</summary>
    /// <param name="hoppings">Square matrices with t(-R) = t(R)^H.</param>
    /// <param name="orbitals">One for each row; by default unnamed and at the origin.</param>
    /// <exception cref="ArgumentException">The model is not Hermitian; the message names the cell.</exception>
    public TightBinding(LatticeFunction hoppings, IEnumerable<Orbital>? orbitals = null)
    {
        (Hoppings, Orbitals) = (hoppings, [.. orbitals ?? Enumerable.Repeat(new Orbital(""), hoppings.Rows)]);
        if (hoppings.Rows != hoppings.Columns || hoppings.Rows != Orbitals.Length)
            throw new ArgumentException(
                $"The hoppings are {hoppings.Rows}x{hoppings.Columns} matrices, which does not suit {Orbitals.Length} orbitals."
            );
        foreach (Orbital orbital in Orbitals)
            Require.Finite(orbital.Position.Length, "The position of an orbital");
        if (WhyNotHermitian(hoppings, 1e-12) is { } reason)
            throw new ArgumentException($"{reason} Give both directions of every bond, or use TightBinding.FromBonds.");
    }

    /// <summary>t(R).</summary>
    public LatticeFunction Hoppings { get; }

    /// <summary>The orbitals of a cell.</summary>
    public ImmutableArray<Orbital> Orbitals { get; }

    /// <summary>
    /// The x, y and z of the position operator between the orbitals a in the home cell and b in the cell R, less the positions on its
    /// diagonal. They add transitions within an atom to the velocities. By default there are none, which is Peierls' substitution.
    /// </summary>
    /// <exception cref="ArgumentException">They are not three Hermitian functions like the hoppings in lattice and size.</exception>
    public ImmutableArray<LatticeFunction> Dipoles
    {
        get;
        init =>
            field =
                value.IsEmpty || (value.Length == 3 && value.All(SuitsAsDipole))
                    ? value
                    : throw new ArgumentException($"The dipoles must be x, y and z, each a Hermitian {Hoppings}.", nameof(Dipoles));
    } = [];

    /// <summary>The lattice.</summary>
    public BravaisLattice Lattice => Hoppings.Lattice;

    /// <summary>The model with each bond given once: t(R) brings t(-R) = t(R)^H with it. A term at R = 0 is taken as it is.</summary>
    /// <exception cref="ArgumentException">Both R and -R are given, or the term at R = 0 is not Hermitian.</exception>
    public static TightBinding FromBonds(BravaisLattice lattice, params IEnumerable<(Cell R, Matrix Value)> bonds)
    {
        (Cell R, Matrix Value)[] given = [.. bonds];
        var cells = given.Select(bond => bond.R).Where(cell => cell != default).ToHashSet();
        foreach (Cell cell in cells.Where(cell => cells.Contains(-cell)))
            throw new ArgumentException($"Both R = {cell} and its negative are given, which would count a bond twice.");
        return new(
            new LatticeFunction(
                lattice,
                [.. given, .. given.Where(bond => bond.R != default).Select(bond => (-bond.R, bond.Value.Adjoint()))]
            )
        );
    }

    /// <summary>The model of one orbital with the hopping -t[0] to the nearest neighbours, -t[1] to the next, and so on.</summary>
    public static TightBinding Neighbours(BravaisLattice lattice, params double[] t)
    {
        double reach = Require.Between(t.Length, 1, 100, "The number of hoppings") * lattice.Units.Min(unit => unit.Length) * (1 + 1e-5);
        Cell far = Cell.Of(axis => axis < lattice.Dimension ? (int)(reach * lattice.ReciprocalUnits[axis].Length / (2 * Math.PI)) : 0);
        List<(Cell, Matrix)> terms = [];
        (int shell, double radius) = (-1, 0);
        foreach (Cell cell in Cell.Box(-far, far).OrderBy(cell => lattice.Position(cell).Length).Skip(1))
        {
            if (lattice.Position(cell).Length > radius * (1 + 1e-5))
                (shell, radius) = (shell + 1, lattice.Position(cell).Length);
            if (shell < t.Length)
                terms.Add((cell, Matrix.Diagonal(-t[shell])));
        }
        return new(new LatticeFunction(lattice, terms));
    }

    /// <summary>H(k).</summary>
    public Matrix At(KPoint k) => Hoppings.At(k);

    /// <summary>H(k) on a zone mesh or a path.</summary>
    public Gf<TPoints> On<TPoints>(TPoints points)
        where TPoints : IMomentumMesh => Hoppings.On(points);

    /// <summary>The eigenvalues of H(k), rising.</summary>
    public ImmutableArray<double> Energies(KPoint k) => [.. HermitianEigen.Values(At(k).HermitianPart().View)];

    /// <summary>
    /// The velocity operator i [H, r] along a Cartesian direction: the derivative of H(k), with the positions of the orbitals and any
    /// dipoles.
    /// </summary>
    /// <param name="k">The point.</param>
    /// <param name="direction">Its length is a factor of the result.</param>
    public Matrix Velocity(KPoint k, Cartesian direction)
    {
        Matrix places = Matrix.Diagonal([.. Orbitals.Select(orbital => new Complex(0, orbital.Position.Dot(direction)))]);
        for (int axis = 0; axis < Dipoles.Length; axis++)
            if (direction[axis] != 0)
                places += new Complex(0, direction[axis]) * Dipoles[axis].At(k);
        Matrix h = At(k);
        return Hoppings.Terms.Aggregate(
            h * places - places * h,
            (sum, term) => sum + new Complex(0, Lattice.Position(term.R).Dot(direction)) * k.Phase(term.R) * term.Value
        );
    }

    /// <summary>The Cartesian gradient of each band. Where bands touch, each component is the slope on leaving along its axis.</summary>
    public ImmutableArray<Cartesian> GroupVelocities(KPoint k)
    {
        (ImmutableArray<double> energies, Matrix states) = At(k).HermitianPart().Eigen();
        double touching = 1e-10 * Hoppings.Terms.Sum(term => term.Value.MaxNorm());
        List<double> Slopes(Cartesian direction)
        {
            Dense<Complex> v = (states.Adjoint() * Velocity(k, direction) * states).HermitianPart().View;
            List<double> slopes = [];
            while (slopes.Count is var first && first < energies.Length)
            {
                int count = energies.Skip(first).Count(energy => energy - energies[first] <= touching);
                slopes.AddRange(HermitianEigen.Values(v.Part(first, first, count, count).Copy()));
            }
            return slopes;
        }
        (List<double> x, List<double> y, List<double> z) = (Slopes(new(1)), Slopes(new(0, 1)), Slopes(new(0, 0, 1)));
        return [.. energies.Select((_, band) => new Cartesian(x[band], y[band], z[band]))];
    }

    /// <inheritdoc/>
    public bool Equals(TightBinding? other) =>
        other is not null && Hoppings == other.Hoppings && Orbitals.SequenceEqual(other.Orbitals) && Dipoles.SequenceEqual(other.Dipoles);

    /// <inheritdoc/>
    public override int GetHashCode() => Hoppings.GetHashCode();

    /// <inheritdoc/>
    public override string ToString() => $"tight-binding model: {Hoppings}";

    /// <summary>Null if t(-R) = t(R)^H to a share of the largest element, or to an absolute error.</summary>
    internal static string? WhyNotHermitian(LatticeFunction t, double share, double absolute = 0)
    {
        double allowed = absolute + share * t.Terms.Select(term => term.Value.MaxNorm()).DefaultIfEmpty().Max();
        return t
            .Terms.Select(term => (term.R, Difference: (t[-term.R] - term.Value.Adjoint()).MaxNorm()))
            .Where(term => term.Difference > allowed)
            .Select(term =>
                Invariant($"The model is not Hermitian: at R = {term.R}, t(-R) differs from the adjoint of t(R) by {term.Difference:G3}.")
            )
            .FirstOrDefault();
    }

    private bool SuitsAsDipole(LatticeFunction dipole) =>
        (dipole.Lattice, dipole.Rows, dipole.Columns) == (Lattice, Hoppings.Rows, Hoppings.Rows) && WhyNotHermitian(dipole, 1e-12) is null;
}
