using Gf.Typed.Continuation;
using Gf.Typed.Mpi;
using LanguageExt;

namespace Gf.Typed.Tests.Sharing;

public sealed class PackingLaws
{
    [Law(5)]
    public void FunctionsOnEveryKindOfMeshTravel(Seed seed)
    {
        Random random = seed.Random();
        (double beta, int n) = (random.Next(2, 30), random.Next(1, 4));
        void Travels<TMesh>(TMesh mesh)
            where TMesh : IMesh
        {
            Gf<TMesh> g = mesh.Tabulate(_ => random.Gaussian(n, n));
            Assert.Equal(2 * g, Sent(g) + g);
        }
        (var ir, var zone) = (new Ir<Fermion>(beta, 3, 1e-6), new BrillouinZone(random.Lattice(2), 3));
        Travels(new Matsubara<Boson>(beta, 5));
        Travels(new ImaginaryTime<Fermion>(beta, 11));
        Travels(RealFrequency.Of([-1, 0.2, 3]));
        Travels(new RealTime(0, 3, 7));
        Travels(new Legendre<Fermion>(beta, 8));
        Travels(new Chebyshev<Boson>(beta, 8));
        Travels(new Dlr<Fermion>(beta, 3, 1e-6).Frequencies);
        Travels(new KPath(BravaisLattice.Square, "G X M", 9));
        Travels(zone.RealSpace);
        Travels(zone.By(ir.Times));

        Gf<SparseMatsubara<Fermion>> sparse = ir.Frequencies.Sample(z => 1 / (z - 0.3));
        Assert.Equal(sparse.ToImaginaryTime(), Sent(sparse).ToImaginaryTime());
        Blocks<SelfEnergy<SparseMatsubara<Fermion>>> blocks = Blocks.Of(
            ("up", SelfEnergy.Of(1, sparse)),
            ("down", SelfEnergy.Of(2, sparse))
        );
        Assert.Equal(blocks["down"], Sent(blocks)["down"]);
    }

    [Fact]
    public void DataKeepsItsTypesItsBitsAndItsCycles()
    {
        var data = (
            double.NegativeZero,
            (int?)null,
            (Cause?)Cause.NoSolution,
            "",
            "Γ",
            (object)new Point(1, 2),
            1..^2,
            3.5m,
            DayOfWeek.Friday
        );
        Assert.Equal(data, Sent(data));
        Assert.True(double.IsNegative(Sent(data).NegativeZero));
        Assert.Equal(
            new[,]
            {
                { 1, 2, 3 },
                { 4, 5, 6 },
            },
            Sent(
                new[,]
                {
                    { 1, 2, 3 },
                    { 4, 5, 6 },
                }
            )
        );
        Assert.Equal([null, 2.0], Sent(new List<double?> { null, 2 }));
        Assert.Equal(7, Sent(new SortedDictionary<string, int> { ["b"] = 7, ["a"] = 1 })["b"]);
        Assert.False(Sent(new Lazy<bool>(() => false)).Value);
        Sent<Fin<int>>(new Failure(Cause.Unwritable, "no room")).Fails(Cause.Unwritable, "no room");

        LinkedList<int> ring = Sent(new LinkedList<int>(Enumerable.Range(0, 200_000)));
        Assert.Equal(Enumerable.Range(0, 200_000), ring);
        Assert.Same(ring.First, ring.First!.Next!.Previous);
    }

    [Fact]
    public void WhatIsNoDataIsRefusedByName()
    {
        static void Refused(object value, string words) =>
            Assert.Contains(words, Assert.Throws<NotSupportedException>(() => Packer.Packed(value)).Message, StringComparison.Ordinal);
        Refused(
            new Matsubara<Fermion>(10, 64).Sample(z => 1 / z).Continue(new PolePade()).ThrowIfFail(),
            "Approximation in it holds a function"
        );
        Refused(new[] { new Dictionary<string, int>() }, "a hash table");
        Refused(ImmutableDictionary<string, int>.Empty, "a hash table");
        Refused((1, (nint)2), "a handle");
    }

    private static T Sent<T>(T value)
    {
        Parcel parcel = Packer.Packed(value);
        T copy = Unpacker.Unpacked<T>(parcel);
        Assert.Equal(0, parcel.Length);
        return copy;
    }

    private readonly record struct Point(int X, double Y);
}
