using System.Text.Json.Nodes;
using Gf.Typed.Lattices;
using MathNet.Numerics;

namespace Gf.Typed.Tests;

/// <summary>Tight binding against TRIQS and closed forms.</summary>
public sealed class LatticeValueTests
{
    public static TheoryData<string> Cases =>
        [.. ReferenceCase.Names("triqs.json", "square"), .. ReferenceCase.Names("triqs.json", "two-orbital")];

    [Theory]
    [MemberData(nameof(Cases))]
    public void ModelsAndSuperlatticesAreThoseOfTriqs(string name)
    {
        JsonNode reference = ReferenceCase.Named("triqs.json", name),
            input = reference["input"]!,
            expected = reference["expected"]!,
            given = input["lattice"] ?? input;
        var lattice = new BravaisLattice(given["units"].Each(Vector));
        var model = new TightBinding(
            Function(lattice, given["hoppings"]),
            given["orbital_names"]
                .Each(label => (string)label!)
                .Zip(given["orbital_positions"].Each(Vector), (label, place) => new Orbital(label, place))
        );
        if (input["super_lattice_units"] is { } units)
        {
            var cell = new Supercell(lattice, units.Each(CellOf), input["cluster_sites"]?.Each(CellOf));
            bool remove = (bool)input["remove_internal_hoppings"]!;
            model = cell.Fold(model, remove);
            Assert.Equal(expected["cluster_sites"].Each(CellOf), cell.Sites.ToArray());
            Assert.Equal(new BravaisLattice(expected["units"].Each(Vector)), model.Lattice);
            Assert.Equal(expected["orbital_positions"].Each(Vector), model.Orbitals.Select(orbital => orbital.Position));
            Assert.Equal(expected["orbital_names"].Each(label => (string)label!), model.Orbitals.Select(orbital => orbital.Name));
            Assert.All(expected["pack"].Each(row => row.Each(index => (int)index)), (row, site) =>
                Assert.Equal(row, row.Select((_, orbital) => cell.Pack(site, orbital)))
            );
            Assert.All(expected["unpack"].Each(CellOf), (pair, index) => Assert.Equal((pair.A, pair.B), cell.Unpack(index)));
            Assert.Equal(
                expected["points"].Each(point => (CellOf(point["R"]!), (int)point["site"]!)),
                input["points"].Each(point => cell.ToSuper(CellOf(point)))
            );
            Assert.Equal(Function(cell.Lattice, expected["hoppings"]), model.Hoppings);
            Assert.Equal(Function(cell.Lattice, expected["folded_function"]), cell.Fold(Function(lattice, input["function"]), remove));
        }
        foreach ((int i, KPoint k) in input["k"].Each(k => new KPoint(k[0].Real(), k[1].Real())).Index())
        {
            Near.Equal(expected["h_k"]![i].Rows(), model.At(k), 1e-13);
            Assert.Equal(expected["energies"]![i].Each(ReferenceCase.Real), model.Energies(k), (a, b) => Math.Abs(a - b) < 1e-13);
        }
    }

    [Fact]
    public void CartesianPointsOfTheTriangularLatticeHaveTheirEnergies()
    {
        BravaisLattice lattice = BravaisLattice.Triangular;
        var h = TightBinding.Neighbours(lattice, 1).On(new BrillouinZone(lattice, 6, 6));
        Near.Equal(-6, h.At(lattice.Fractional(default)).Scalar, 1e-14);
        Near.Equal(2, h.At(lattice.Fractional(new(0, 2 * Math.PI / Math.Sqrt(3)))).Scalar, 1e-14);
        Near.Equal(3, h.At(lattice.Fractional(new(4 * Math.PI / 3))).Scalar, 1e-14);
    }

    /// <summary>The distance of each named point from the zone centre, in units of pi.</summary>
    [Fact]
    public void NamedPointsLieWhereTheyShould()
    {
        var hexagonal = new BravaisLattice(new(1), new(-0.5, Math.Sqrt(0.75)), new(0, 0, 2));
        (BravaisLattice Lattice, string Names, double[] Squares)[] all =
        [
            (BravaisLattice.Triangular, "M K", [4 / 3.0, 16 / 9.0]),
            (hexagonal, "M K A L H", [4 / 3.0, 16 / 9.0, 0.25, 4 / 3.0 + 0.25, 16 / 9.0 + 0.25]),
            (new(new(1), new(0, 2)), "X Y S", [1, 0.25, 1.25]),
            (BravaisLattice.SimpleCubic, "X M R", [1, 2, 3]),
            (BravaisLattice.Fcc, "X W K L U", [4, 5, 4.5, 3, 4.5]),
            (BravaisLattice.Bcc, "H N P", [4, 2, 3]),
        ];
        foreach ((BravaisLattice lattice, string names, double[] squares) in all)
        {
            var path = new KPath(lattice, names, 50);
            Assert.All(path.Corners, (corner, i) =>
                Near.Equal(Math.PI * Math.Sqrt(squares[i]), lattice.WaveVector(path.K(corner.Position)).Length, 1e-13)
            );
        }
        var square = new KPath(BravaisLattice.Square, "G X M G", 100);
        Near.Equal(Math.PI * (2 + Math.Sqrt(2)), square[99], 1e-14);
    }

    [Fact]
    public void AShiftedMeshHasUnshiftedTransfers()
    {
        BrillouinZone zone = new BrillouinZone(BravaisLattice.Chain, 4).Shifted(0.5);
        Assert.Equal([0.125, 0.375, 0.625, 0.875], Enumerable.Range(0, 4).Select(i => zone.K(i).A));
        Assert.Equal([0, 0.25, 0.5, 0.75], Enumerable.Range(0, 4).Select(i => zone.Transfers.K(i).A));
    }

    [Fact]
    public void TheChainHasItsClosedForm()
    {
        var mesh = new Matsubara<Fermion>(10, 50);
        var h = TightBinding.Neighbours(BravaisLattice.Chain, 1).On(new BrillouinZone(BravaisLattice.Chain, 300));
        Near.Equal(mesh.Sample(z => 1 / (Complex.Sqrt(z + 0.3 - 2) * Complex.Sqrt(z + 0.3 + 2))), h.LocalGreen(mesh, mu: 0.3), 1e-13);
    }

    /// <summary>Each further dimension convolves the density with that of the chain.</summary>
    [Fact]
    public void TheDensitiesOfStatesOfTheCubicLatticesHaveTheirClosedForms()
    {
        static double Square(double e) =>
            Math.Abs(e) >= 4
                ? 0
                : Integrate.OnClosedInterval(
                    x => 1 / Math.Sqrt(Math.Pow(Math.Cos(x), 2) + Math.Pow(e / 4 * Math.Sin(x), 2)),
                    0,
                    Math.PI / 2
                ) / (2 * Math.PI * Math.PI);
        static double Ours(BravaisLattice lattice, int count, double e) =>
            TightBinding
                .Neighbours(lattice, 1)
                .On(new BrillouinZone(lattice, count))
                .DensityOfStates(new(e - 0.01, e + 0.01, 3))
                .Diagonal()[1];
        Near.Equal(1 / (Math.PI * Math.Sqrt(3)), Ours(BravaisLattice.Chain, 10_000, 1), 1e-5);
        Near.Equal(Square(1.3), Ours(BravaisLattice.Square, 300, 1.3), 1e-4);
        Near.Equal(
            Enumerable.Range(0, 4000).Average(i => Square(3.1 + 2 * Math.Cos(Math.PI * (i + 0.5) / 4000))),
            Ours(BravaisLattice.SimpleCubic, 60, 3.1),
            2e-4
        );
    }

    [Fact]
    public void AFlatBandKeepsItsWeightAndCrossingBandsTheirSlopes()
    {
        var flat = TightBinding.FromBonds(BravaisLattice.Square, (0, Matrix.Diagonal(0.3)));
        Near.Equal(1, flat.On(new BrillouinZone(flat.Lattice, 3)).DensityOfStates().Weight().Scalar, 1e-13);
        TightBinding folded = new Supercell(BravaisLattice.Chain, [2]).Fold(TightBinding.Neighbours(BravaisLattice.Chain, 1));
        Assert.Equal([-2.0, 2], folded.GroupVelocities(0.5).Select(v => v.X), (a, b) => Math.Abs(a - b) < 1e-13);
    }

    private static Cartesian Vector(JsonNode x) => new(x[0].Real(), x[1].Real(), x[2].Real());

    private static Cell CellOf(JsonNode r) => new((int)r[0]!, (int)r[1]!);

    private static LatticeFunction Function(BravaisLattice lattice, JsonNode? terms) =>
        new(lattice, terms.Each(term => (CellOf(term["R"]!), term["t"].Rows())));
}
