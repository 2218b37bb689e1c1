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
        Matrix[] hartree = crystal.Hartree(k => InBasis(k) + InBasis(k + (Spins - 1) * count)),
            sums = [.. orbitals.Select((c, channel) => c.Adjoint() * hartree[channel % count] * c)];
        for (int transfer = 0; transfer < count; transfer++)
            foreach ((int first, int second, Dense<Complex> b) in Pairs(transfer))
                sums[second] -=
                    new Matrix(Product.Of(b.InRowsOf(crystal.Size).Adjoint(), Product.Of(densities[first].View, b).InRowsOf(crystal.Size)))
                    / count;
        return [.. sums.Select(sum => sum.HermitianPart())];
    }

    /// <summary>W_(-q)(tau) is the transpose of W_q(-tau), with or without time reversal.</summary>
    public Gf<SparseTime<Fermion>>[] Correlation(Gf<SparseTime<Fermion>>[] g)
    {
        Gf<SparseTime<Fermion>>[] sums = [.. g.Select(one => 0 * one)];
        void Add((int First, int Second, Dense<Complex> B)[] pairs, Gf<SparseTime<Boson>> w)
        {
            foreach ((int first, int second, Dense<Complex> b) in pairs)
                sums[second] += FittedCorrelation.SelfEnergy(b, g[first], w) / count;
        }
        foreach (int transfer in Enumerable.Range(0, count).Where(q => q <= crystal.Opposite(q)))
        {
            (int, int, Dense<Complex>)[] pairs = Pairs(transfer);
            Gf<SparseTime<Boson>> w = FittedCorrelation.Screened(pairs, g, 2.0 / orbitals.Length);
            Add(pairs, w);
            if (transfer != crystal.Opposite(transfer))
                Add(Pairs(crystal.Opposite(transfer)), w.Reversed().Transpose());
        }
        return sums;
    }

    private (int First, int Second, Dense<Complex> B)[] Pairs(int transfer)
    {
        (int First, int Second)[] pairs = crystal.PairsOf(transfer);
        Dense<Complex>[] integrals = crystal.Integrals(pairs);
        return
        [
            .. from spin in Enumerable.Range(0, Spins)
            from pair in pairs
            let first = spin * count + pair.First
            let second = spin * count + pair.Second
            select (first, second, CrystalMeanField.Between(orbitals[first].View, integrals[pair.First], orbitals[second].View)),
        ];
    }
}
