using Gf.Typed.Embedding;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests.Lattices;

/// <summary>What light sees of a crystal does not depend on how its cell and its orbitals are chosen.</summary>
public class VelocityLaws
{
    [Law(8)]
    public void TheConductivityDoesNotDependOnTheCell(Seed seed)
    {
        Random random = seed.Random();
        TightBinding model = Model(random, withDipoles: random.Next(2) == 0);
        double[] expected = Conductivity(model, 4, 2);

        TightBinding doubled = new Supercell(model.Lattice, [(2, 0), (0, 1)]).Fold(model);
        Assert.Equal(expected, Conductivity(doubled, 2, 2), (a, b) => Math.Abs(a - b) < 1e-9 * expected.Max());

        // The second orbital is counted to another cell.
        Cell[] moves = [default, (random.Next(1, 3), random.Next(-2, 3))];
        LatticeFunction Recounted(LatticeFunction f) =>
            new(
                f.Lattice,
                from term in f.Terms
                from a in Enumerable.Range(0, 2)
                from b in Enumerable.Range(0, 2)
                select (term.R + moves[a] - moves[b], Matrix.Create(2, 2, (i, j) => (i, j) == (a, b) ? term.Value[a, b] : 0))
            );
        IEnumerable<Orbital> moved = model.Orbitals.Select(
            (orbital, a) => new Orbital("", orbital.Position + model.Lattice.Position(moves[a]))
        );
        var recounted = new TightBinding(Recounted(model.Hoppings), moved) { Dipoles = [.. model.Dipoles.Select(Recounted)] };
        Assert.Equal(expected, Conductivity(recounted, 4, 2), (a, b) => Math.Abs(a - b) < 1e-9 * expected.Max());

        // The law has teeth: without the positions it fails.
        Assert.NotEqual(expected, Conductivity(new(recounted.Hoppings), 4, 2), (a, b) => Math.Abs(a - b) < 1e-3 * expected.Max());
    }

    /// <summary>Mixing orbitals of two sites moves part of their positions off the diagonal, where only the dipoles can hold it.</summary>
    [Law(20)]
    public void WithDipolesTheVelocityDoesNotDependOnTheOrbitals(Seed seed)
    {
        Random random = seed.Random();
        TightBinding model = Model(random, withDipoles: false);
        Matrix u = random.Unitary(2);
        Matrix Turned(Matrix m) => u.Adjoint() * m * u;
        LatticeFunction Position(int axis) =>
            new(model.Lattice, (default, Turned(Matrix.Diagonal([.. model.Orbitals.Select(orbital => (Complex)orbital.Position[axis])]))));
        var mixed = new TightBinding(new(model.Lattice, model.Hoppings.Terms.Select(term => (term.R, Turned(term.Value)))))
        {
            Dipoles = [Position(0), Position(1), Position(2)],
        };
        KPoint k = random.K(2);
        Near.Equal(Turned(model.Velocity(k, new(0.6, -0.8))), mixed.Velocity(k, new(0.6, -0.8)), 1e-10);
    }

    [Fact]
    public void AnAtomHasTheVelocityOfItsDipole()
    {
        LatticeFunction OnSite(Matrix m) => new(BravaisLattice.Chain, (0, m));
        LatticeFunction none = OnSite(Matrix.Zero(2, 2));
        var atom = new TightBinding(OnSite(Matrix.Diagonal(1, 3))) { Dipoles = [none, OnSite(Matrix.Of([0, 0.5], [0.5, 0])), none] };
        Assert.Equal(new Complex(0, (1 - 3) * 0.5), atom.Velocity(new(0.3), new(0, 1))[0, 1]);
        Assert.Throws<ArgumentException>(() => atom with { Dipoles = [none, OnSite(Matrix.Of([0, 0.5], [0, 0])), none] });
    }

    private static TightBinding Model(Random random, bool withDipoles)
    {
        BravaisLattice lattice = random.Lattice(2);
        LatticeFunction Hermitian() =>
            TightBinding
                .FromBonds(
                    lattice,
                    (0, random.Gaussian(2, 2).HermitianPart()),
                    (1, 0.3 * random.Gaussian(2, 2)),
                    ((1, 1), 0.3 * random.Gaussian(2, 2))
                )
                .Hoppings;
        Orbital Placed() => new("", random.NextDouble() * lattice.Units[0] + random.NextDouble() * lattice.Units[1]);
        return new(Hermitian(), [Placed(), Placed()]) { Dipoles = withDipoles ? [Hermitian(), Hermitian(), Hermitian()] : [] };
    }

    private static double[] Conductivity(TightBinding model, params int[] counts)
    {
        ProjectedBands bands = ProjectedBands.Of(model, new(model.Lattice, counts), electrons: 1).ThrowIfFail();
        var method = new Transport { Directions = ["xx", "xy"], Frequencies = [0, 1, 2] };
        TransportDistribution gamma = method.Solve(bands.On(new RealFrequency(-3, 3, 61)) with { Eta = 0.3 }).ThrowIfFail();
        return [.. gamma.Conductivity("xx", beta: 10), .. gamma.Conductivity("xy", beta: 10)];
    }
}
