using Gf.Typed.Impurity;
using Gf.Typed.Lattices;
using Gf.Typed.Numerics;
using static Gf.Typed.Impurity.FermionOperator;

namespace Gf.Typed.Tests;

public class OperatorLaws
{
    private static readonly Flavour[] Flavours = [new("up", 1), new("down"), new("up"), new("x", 3)];

    [Fact]
    public void LaddersAnticommute()
    {
        foreach ((Flavour a, Flavour b) in from a in Flavours from b in Flavours select (a, b))
        {
            Assert.Equal(a == b ? 1.0 : Zero, C(a).Anticommutator(CDagger(b)));
            Assert.Equal(Zero, C(a).Anticommutator(C(b)));
        }
        Assert.Equal("1 + -1 c+(up[0]) c(up[0])", (C("up") * CDagger("up")).ToString());
    }

    [Law]
    public void ProductsAreThoseOfJordanWignerMatrices(Seed seed)
    {
        Random random = seed.Random();
        Matrix Ladder(int k) =>
            Matrix.Create(16, 16, (i, j) => (j >> k & 1) == 1 && i == (j ^ (1 << k)) ? 1 - 2 * (int.PopCount(j & ((1 << k) - 1)) & 1) : 0);
        (FermionOperator product, Matrix matrix) = (1.0, Matrix.Identity(16));
        for (int factor = 0; factor < 6; factor++)
        {
            (int a, int b, Complex z) = (random.Next(4), random.Next(4), random.Gaussian());
            (product, matrix) = (product * (C(Flavours[a]) + z * CDagger(Flavours[b])), matrix * (Ladder(a) + z * Ladder(b).Adjoint()));
        }
        Matrix Represented(FermionOperator x) =>
            Matrix.Create(16, 16, (i, j) =>
                x.In([.. Flavours])
                    .Aggregate(Complex.Zero, (sum, one) =>
                        sum + (one.Term.On(j) is var (image, sign) && image == i ? sign * one.Factor : 0)
                    )
            );
        Near.Equal(matrix, Represented(product), 1e-11);
        Near.Equal(matrix.Adjoint(), Represented(product.Adjoint()), 1e-11);
    }

    [Law(5)]
    public void InteractionsKeepTheSpin(Seed seed)
    {
        (double u, double j) = (1 + 4 * seed.Random().NextDouble(), 0.6);
        (SpinOrbitals three, SpinOrbitals five) = (SpinOrbitals.ByOrbital(3), SpinOrbitals.InOneBlock(5));
        Near.Zero(three.Kanamori(u, j).Commutator(three.SPlus).MaxNorm(), 1e-13);
        Near.Zero(five.Slater(u, j, seed.Random().Unitary(5)).Commutator(five.SPlus).MaxNorm(), 1e-12);
        Assert.True(three.DensityDensity(u, j).Commutator(three.SPlus).MaxNorm() > 0.1);
        Near.Zero((three.Slater([u, 5 * j]) - three.Kanamori(u + 0.8 * j, 0.6 * j)).MaxNorm(), 1e-13);
        Near.Zero((three.DensityDensity(u, 0, 0) - three.Hubbard(u)).MaxNorm(), 0);
    }

    [Law(15)]
    public void FreeFermionsHaveTheResolvent(Seed seed)
    {
        Random random = seed.Random();
        (Matrix h, double beta, var z) = (random.Gaussian(4, 4).HermitianPart(), 0.1 + 30 * random.NextDouble(), new Complex(0.3, 0.7));
        ManyBodySpectrum spectrum = ManyBodySpectrum.Of(OneBody(Blocks.Of(("a", h)))).ThrowIfFail();
        Assert.Equal([1, 4, 6, 4, 1], spectrum.Sectors.Select(sector => sector.Size));
        Near.Equal((z - h).Inverse(), spectrum.Green(beta, spectrum.Flavours).At(z), 1e-10);
        Near.Equal(Poles.Resolvent(h).Density(beta)[1, 2], spectrum.Average(CDagger("a", 2) * C("a", 1), beta), 1e-12);
    }

    [Fact]
    public void TheHubbardAtomHasItsClosedForms()
    {
        var orbital = SpinOrbitals.BySpin(1);
        ManyBodySpectrum atom = ManyBodySpectrum.Of(orbital.Hubbard(2) - orbital.Number).ThrowIfFail();
        Near.Equal(Hubbard.Atom(2, 0.5).Shifted(-1).At(Complex.ImaginaryOne), atom.Green(3, orbital.Up).At(Complex.ImaginaryOne), 1e-14);
        Near.Equal(0.5 / (1 + Math.Exp(-3)), atom.Correlation(orbital.SPlus, orbital.SPlus.Adjoint(), new(3, 5))[2].Scalar, 1e-14);
    }

    [Fact]
    public void WhatIsNoHamiltonianIsRefused()
    {
        ManyBodySpectrum.Of(CDagger("a") * C("a", 1)).Fails(Cause.UnsuitableData, "not Hermitian", "c+(a[");
        ManyBodySpectrum.Of(C("a") + CDagger("a")).Fails(Cause.UnsuitableData, "odd number");
        ManyBodySpectrum.Of(SpinOrbitals.BySpin(9).Hubbard(1)).Fails(Cause.UnsuitableData, "18 flavours");
        Assert.Throws<ArgumentException>(() => SpinOrbitals.BySpin(4).Slater(1, 0.1));
        Assert.Throws<ArgumentException>(() => C("", 0));
    }

    [Fact]
    public void SpinsAreRecognisedByName()
    {
        Assert.Equal<Flavour>(
            [new("dn_1"), new("dn_0")],
            SpinOrbitals.Recognise(Blocks.Of(("dn_0", 1), ("up_1", 1), ("dn_1", 1), ("up_0", 1)))!.Down
        );
        Assert.Equal<Flavour>([new("ud", 2), new("ud", 3)], SpinOrbitals.Recognise(Blocks.Of(("ud", 4)))!.Down);
        Assert.Null(SpinOrbitals.Recognise(Blocks.Of(("up", 1), ("down", 2))));
    }

    [Law]
    public void TheUpdatedInverseStaysTheInverse(Seed seed)
    {
        Random random = seed.Random();
        (var inverse, List<List<Complex>> d) = (new BorderedInverse<Complex>(), []);
        Matrix Whole() => Matrix.Of([.. d.Select(row => row.ToArray())]);
        for (int step = 0; step < 90; step++)
        {
            (int n, int i, int j, Complex before) = (
                d.Count,
                random.Next(d.Count),
                random.Next(d.Count),
                d.Count == 0 ? 1 : Whole().Determinant()
            );
            Complex[] row = [.. d.Select(_ => random.Gaussian())],
                column = [.. d.Select(_ => random.Gaussian())];
            row.CopyTo(inverse.NewRow);
            column.CopyTo(inverse.NewColumn);
            Complex ratio;
            switch (n < 2 ? 0 : random.Next(6))
            {
                case 3:
                    inverse.ReplaceRow(j, ratio = inverse.RatioOfRow(j));
                    d[j] = [.. row];
                    break;
                case 4:
                    inverse.ReplaceColumn(i, ratio = inverse.RatioOfColumn(i));
                    d = [.. d.Select((old, k) => old.Select((z, l) => l == i ? column[k] : z).ToList())];
                    break;
                case 5:
                    ratio = inverse[i, j];
                    inverse.Remove(i, j);
                    d[j] = d[^1];
                    d = [.. d.Take(n - 1).Select(old => old.Select((z, l) => l == i ? old[^1] : z).Take(n - 1).ToList())];
                    break;
                default:
                    inverse.Border(ratio = 2 - inverse.Contract());
                    d = [.. d.Select((old, k) => (List<Complex>)[.. old, column[k]]), [.. row, 2]];
                    break;
            }
            Near.Zero((Whole().Determinant() / before / ratio).Magnitude - 1, 1e-7);
        }
        Near.Equal(Whole().Inverse(), Matrix.Create(d.Count, d.Count, (i, j) => inverse[i, j]), 1e-7);
        (Complex phase, double logModulus) = inverse.Invert();
        Near.Equal(1, phase * Math.Exp(logModulus) * Whole().Determinant(), 1e-7);
        Near.Equal(Whole(), Matrix.Create(d.Count, d.Count, (i, j) => inverse[i, j]), 1e-6);
    }

    [Law]
    public void TheNonUniformFftIsTheSum(Seed seed)
    {
        Random random = seed.Random();
        (double[] times, int count, int sign) = (
            [0, .. Enumerable.Range(0, random.Next(9)).Select(_ => random.NextDouble())],
            random.Next(1, 70),
            2 * random.Next(2) - 1
        );
        Matrix rows = random.Gaussian(times.Length, 3),
            sums =
                Matrix.Create(2 * count, times.Length, (n, j) =>
                    Complex.FromPolarCoordinates(1, sign * Math.PI * (2 * (n - count) + 1) * times[j])
                ) * rows;
        Near.Equal(sums, new(UnevenFourier.Directly(times, rows.View, count, sign)), 1e-12);
        Near.Equal(sums, new(UnevenFourier.ByFft(times, rows.View, count, sign)), 1e-9);
    }
}
