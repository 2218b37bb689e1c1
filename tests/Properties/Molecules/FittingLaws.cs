using Gf.Typed.IO;
using Gf.Typed.Molecules;
using Gf.Typed.Numerics;

namespace Gf.Typed.Tests.Molecules;

public sealed class FittingLaws : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Law(4)]
    public void TheThreeStoragesAndAFileAgree(Seed seed)
    {
        Random random = seed.Random();
        Molecule molecule = random.Distorted();
        CoulombKernel kernel = random.Next(2) == 0 ? CoulombKernel.Full : CoulombKernel.ShortRange(0.1 + random.NextDouble());
        FittingOptions options = new() { Kernel = kernel };
        DensityFitting memory = molecule.Fitted("def2-svp", options: options).ThrowIfFail();
        options = options with
        {
            MemoryBudget = DensityFitting.MemoryNeeded(memory.Basis, molecule.InBasis(BasisSets.UniversalFitting).ThrowIfFail()),
        };
        string file = folder[$"{Guid.NewGuid()}.h5"];
        DensityFitting recomputed = molecule.Fitted("def2-svp", options: options).ThrowIfFail();
        PyscfIntegrals.Write(file, recomputed).ThrowIfFail();
        DensityFitting[] others =
        [
            recomputed,
            molecule.Fitted("def2-svp", options: options with { Scratch = new ScratchFolder(folder.Root) }).ThrowIfFail(),
            PyscfIntegrals.Read(file, memory.Basis, options).ThrowIfFail(),
        ];
        Assert.Equal(
            [Storage.Memory, Storage.Recomputed, Storage.Disk, Storage.Disk],
            [memory.Storage, .. others.Select(other => other.Storage)]
        );

        int n = memory.Basis.Size;
        Matrix density = random.Gaussian(n, n),
            left = random.Gaussian(n, 3),
            right = Matrix.Create(n, 2, (_, _) => random.Gaussian().Real);
        static Matrix[] All(DensityFitting fitting) =>
            [.. fitting.Blocks().ToArray().SelectMany(block => Enumerable.Range(0, block.Count).Select(q => block[q]))];
        foreach (DensityFitting other in others)
        {
            Assert.True(other.Blocks().Count() > 2);
            Assert.All(All(memory).Zip(All(other)), pair => Near.Equal(pair.Item1, pair.Item2, 1e-10));
            Near.Equal(memory.Coulomb(density), other.Coulomb(density), 1e-9);
            Near.Equal(memory.Exchange(density), other.Exchange(density), 1e-9);
            Near.Equal(memory.FourIndex(left, right, right, right), other.FourIndex(left, right, right, right), 1e-8);
            if (kernel == CoulombKernel.Full && new SelfConsistentField { Functional = Functional.HartreeFock } is var scf)
                Near.Equal(scf.Solve(memory).ThrowIfFail().Energy, scf.Solve(other).ThrowIfFail().Energy, 1e-10);
        }
    }

    [Law(5)]
    public void EveryContractionIsThatOfItsFormula(Seed seed)
    {
        Random random = seed.Random();
        Molecule molecule = random.Distorted();
        MolecularBasis basis = molecule.InBasis("sto-3g").ThrowIfFail(),
            auxiliary = molecule.InBasis("def2-svp-ri").ThrowIfFail();
        DensityFitting fitting = DensityFitting.Of(basis, auxiliary).ThrowIfFail();
        int n = basis.Size;
        ImmutableArray<Matrix> three = basis.ThreeCentre(auxiliary);
        Matrix one = Matrix.Identity(n),
            raw = Matrix.Create(auxiliary.Size, n * n, (p, ab) => three[p][ab / n, ab % n]),
            four = fitting.FourIndex(one, one, one, one),
            d = random.Gaussian(n, 2) * random.Gaussian(2, n);
        Near.Equal(raw.Transpose() * auxiliary.CoulombMetric().Inverse() * raw, four, 1e-10);
        Matrix Sum(Func<int, int, int, int, Complex> term) =>
            Matrix.Create(n, n, (a, b) => Enumerable.Range(0, n * n).Aggregate(Complex.Zero, (sum, k) => sum + term(a, b, k / n, k % n)));
        Near.Equal(Sum((a, b, c, e) => four[a * n + b, c * n + e] * d[e, c]), fitting.Coulomb(d), 1e-10);
        Near.Equal(Sum((a, b, c, e) => four[a * n + c, e * n + b] * d[c, e]), fitting.Exchange(d), 1e-10);
        Assert.Equal(0 * d, fitting.Exchange(0 * d));

        Matrix left = random.Gaussian(n, 1 + random.Next(n)),
            right = random.Gaussian(n, 1 + random.Next(n));
        foreach (
            (Matrix l, Matrix r) in new[]
            {
                (left, right),
                (new(left.View.RealPart().Widened()), new Matrix(right.View.RealPart().Widened())),
            }
        )
            Assert.All(fitting.Transform(one, one).Zip(fitting.Transform(l, r)), pair =>
                Near.Equal(l.Adjoint() * pair.Item1 * r, pair.Item2, 1e-12)
            );
    }

    /// <summary>The metric of the long range is singular, and its fit still adds up with the short one to the whole.</summary>
    [Law(4)]
    public void TheTwoRangesAddUp(Seed seed)
    {
        Random random = seed.Random();
        MeanField field = random.Distorted().Field(Functional.HartreeFock);
        double omega = 0.1 + 0.5 * random.NextDouble();
        DensityFitting[] parts =
        [
            .. new[] { CoulombKernel.LongRange(omega), CoulombKernel.ShortRange(omega) }.Select(kernel =>
                field.Basis.Molecule.Fitted("def2-svp", options: new() { Kernel = kernel }).ThrowIfFail()
            ),
        ];
        Assert.True(parts[0].Dropped > 0);
        Near.Equal(field.CoulombEnergy, parts.Sum(part => (field.Density * part.Coulomb(field.Density)).Trace().Real / 2), 1e-4);
        Assert.Contains(
            "erfc(",
            Assert.Throws<ArgumentException>(() => new SelfConsistentField().Solve(parts[1])).Message,
            StringComparison.Ordinal
        );
    }

    [Law(6)]
    public void ADoubledFunctionIsDroppedAndChangesNothing(Seed seed)
    {
        Random random = seed.Random();
        Molecule water = Specimens.Water();
        MolecularBasis Doubled(string name)
        {
            BasisSet set = BasisSets.Named(name).ThrowIfFail();
            (Element, Shell Shell)[] shells =
            [
                .. from element in new Element[] { new("O"), new("H") }
                from shell in set.ShellsOf(element).ThrowIfFail()
                select (element, shell),
            ];
            return new BasisSet(name, [.. shells, shells[random.Next(3)]]).On(water).ThrowIfFail();
        }
        MeanField plain = water.Field(Functional.HartreeFock);
        DensityFitting fitting = DensityFitting.Of(Doubled("def2-svp"), Doubled(BasisSets.UniversalFitting)).ThrowIfFail();
        MeanField doubled = new SelfConsistentField { Functional = Functional.HartreeFock }
            .Solve(fitting)
            .ThrowIfFail();
        Assert.Equal(
            (0, 1, plain.Fitting.AuxiliaryCount, 25, 24),
            (plain.Fitting.Dropped, fitting.Dropped, fitting.AuxiliaryCount, fitting.Basis.Size, doubled.Spins[0].Count)
        );
        Near.Equal(plain.Energy, doubled.Energy, 1e-9);
        Assert.Contains("1 dropped", fitting.ToString(), StringComparison.Ordinal);
    }

    [Law(3)]
    public void SpinorContractionsAgreeWithTheirMatricesInEveryStorage(Seed seed)
    {
        Random random = seed.Random();
        Molecule molecule = random.Distorted();
        FittingOptions options = new() { Storage = (Storage)random.Next(3), Scratch = new ScratchFolder(folder.Root) };
        (MolecularBasis basis, MolecularBasis auxiliary) = (
            molecule.InBasis("sto-3g").ThrowIfFail(),
            molecule.InBasis("def2-svp-ri").ThrowIfFail()
        );
        DiracFitting fitting = DiracFitting.Of(basis, auxiliary, options, speedOfLight: 10).ThrowIfFail();
        Matrix one = Matrix.Identity(fitting.Size),
            d = random.Gaussian(fitting.Size, 3) * random.Gaussian(3, fitting.Size);
        ImmutableArray<Matrix> all = DiracFitting.Of(basis, auxiliary, speedOfLight: 10).ThrowIfFail().Transform(one, one);
        Assert.All(all, b => Near.Equal(b, b.Adjoint(), 1e-12));
        Near.Equal(all.Aggregate(0 * d, (sum, b) => sum + (b * d).Trace() * b), fitting.Coulomb(d), 1e-9);
        Near.Equal(all.Aggregate(0 * d, (sum, b) => sum + b * d * b), fitting.Exchange(d), 1e-9);
    }

    [Fact]
    public void WhatCannotBeDoneIsRefusedByName()
    {
        Molecule water = Specimens.Water();
        water
            .Fitted("def2-svp", options: new() { MemoryBudget = 1_000_000 })
            .Fails(Cause.UnsuitableData, "budget of 0.001 GB is too small", "24 functions");
        water
            .Fitted("def2-svp", options: new() { Storage = Storage.Disk, Scratch = new ScratchFolder(folder["none"]) })
            .Fails(Cause.Unwritable, "does not exist");
        Assert.Throws<ArgumentException>(() => water.Fitted("def2-svp", options: new() { Storage = Storage.Disk }));
        DensityFitting fitting = water.Fitted("def2-svp").ThrowIfFail();
        Assert.Throws<ArgumentException>(() => fitting.Coulomb(Matrix.Identity(3)));
        MolecularBasis swapped = new Molecule(water.Atoms.Reverse()).InBasis("def2-svp").ThrowIfFail();
        Assert.Throws<ArgumentException>(() => DensityFitting.Of(fitting.Basis, swapped));

        string file = folder["j3c.h5"];
        PyscfIntegrals.Write(file, fitting).ThrowIfFail();
        PyscfIntegrals.Write(file, fitting).Fails(Cause.Unwritable, "already holds /j3c");
        PyscfIntegrals.Read(file, swapped).Fails(Cause.Unreadable, "not the integrals", "order of the atoms");
        PyscfIntegrals.Read(file, fitting.Basis, new() { Kernel = CoulombKernel.ShortRange(0.3) }).Fails(Cause.Unreadable, "erfc(0.3 r)/r");
        PyscfIntegrals.Read(file, water.InBasis("sto-3g").ThrowIfFail()).Fails(Cause.Unreadable, "300 columns", "28 pairs");
        DensityFitting open = PyscfIntegrals.Read(file, fitting.Basis, new() { Storage = Storage.Disk }).ThrowIfFail();
        PyscfIntegrals.Write(file, water.Fitted("def2-svp", "def2-svp-ri").ThrowIfFail(), replace: true).ThrowIfFail();
        Assert.Contains(
            "has changed",
            Assert.Throws<IOException>(() => open.Coulomb(Matrix.Identity(24))).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("def2-svp")]
    [InlineData("def2-tzvpp")]
    [InlineData("cc-pvdz")]
    public void TheProbeOfAFilePassesEveryPublishedFit(string basis)
    {
        foreach (Element element in BasisSets.Named(basis + "-ri").ThrowIfFail().Elements)
            Near.Zero(Specimens.Diatomic(element.Symbol, "H", 1.5).Fitted(basis, basis + "-ri").ThrowIfFail().ProbeError(), 0.02);
    }
}
