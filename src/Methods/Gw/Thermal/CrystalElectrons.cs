namespace Gf.Typed.Gw;

/// <summary>A crystal in the orbitals of its mean field. The integrals of one transfer are read at a time.</summary>
internal sealed class CrystalElectrons(CrystalMeanField crystal) : IElectrons
{
    private readonly int count = crystal.KPoints.Length;
    private readonly Matrix[] orbitals = [.. crystal.Spins.SelectMany(spin => spin).Select(own => own.Coefficients)];

    public int Spins => crystal.Spins.Length;

    public ImmutableArray<Matrix> Core =>
        [.. orbitals.Select((c, channel) => (c.Adjoint() * crystal.Core[channel % count] * c).HermitianPart())];

    public ImmutableArray<Matrix> Start =>
        [.. crystal.Spins.SelectMany(spin => spin).Select(own => Matrix.Diagonal([.. own.Energies.Select(level => (Complex)level)]))];

    public double Electrons => crystal.Electrons;

    public double Constant => 0;

    public double Strength => 1;

    public string Subject => $"the {crystal}";

    public Matrix[] HartreeFock(Matrix[] densities)
    {
        Matrix InBasis(int channel) => orbitals[channel] * densities[channel] * orbitals[channel].Adjoint();
        ImmutableArray<Matrix> hartree = crystal.Hartree(crystal.Charges(k => InBasis(k) + InBasis(k + (Spins - 1) * count)));
        Matrix[] sums = [.. orbitals.Select((c, channel) => c.Adjoint() * hartree[channel % count] * c)];
        (int, Matrix)[] Exchange(int transfer) =>
            Array.ConvertAll(Pairs(transfer), pair =>
                (
                    pair.Second,
                    new Matrix(
                        Product.Of(
                            pair.B.InRowsOf(crystal.Size).Adjoint(),
                            Product.Of(densities[pair.First].View, pair.B).InRowsOf(crystal.Size)
                        )
                    )
                )
            );
        foreach ((int channel, Matrix term) in Ranks.InRounds(Enumerable.Range(0, count), Exchange).SelectMany(terms => terms))
            sums[channel] -= term / count;
        return [.. sums.Select(sum => sum.HermitianPart())];
    }

    /// <summary>W_(-q)(tau) is the transpose of W_q(-tau), with or without time reversal.</summary>
    public Gf<SparseTime<Fermion>>[] Correlation(Gf<SparseTime<Fermion>>[] g)
    {
        (int, Complex[])[] Terms((int First, int Second, Dense<Complex> B)[] pairs, Gf<SparseTime<Boson>> w) =>
            Array.ConvertAll(pairs, pair => (pair.Second, FittedCorrelation.SelfEnergy(pair.B, g[pair.First], w).Data));
        (int, Complex[])[] Of(int transfer)
        {
            (int, int, Dense<Complex>)[] pairs = Pairs(transfer);
            Gf<SparseTime<Boson>> w = FittedCorrelation.Screened(pairs, g, 2.0 / orbitals.Length);
            int opposite = crystal.Opposite(transfer);
            return [.. Terms(pairs, w), .. transfer == opposite ? [] : Terms(Pairs(opposite), w.Reversed().Transpose())];
        }
        Gf<SparseTime<Fermion>>[] sums = [.. g.Select(one => 0 * one)];
        foreach (
            (int channel, Complex[] term) in Ranks
                .InRounds(Enumerable.Range(0, count).Where(q => q <= crystal.Opposite(q)), Of)
                .SelectMany(terms => terms)
        )
            sums[channel] += g[0].Mesh.WithValues(term, crystal.Size) / count;
        return sums;
    }

    private (int First, int Second, Dense<Complex> B)[] Pairs(int transfer)
    {
        (int First, int Second)[] pairs = crystal.PairsOf(transfer);
        var all = new (int, int, Dense<Complex>)[Spins * count];
        crystal.Integrals(pairs, (i, l, loan) =>
        {
            for (int start = 0; start < all.Length; start += count)
            {
                (int first, int second) = (start + pairs[i].First, start + pairs[i].Second);
                all[start + i] = (first, second, CrystalMeanField.Between(orbitals[first].View, l, orbitals[second].View, loan).Copy());
            }
        });
        return all;
    }
}
