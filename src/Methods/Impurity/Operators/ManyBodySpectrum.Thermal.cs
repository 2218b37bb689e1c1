namespace Gf.Typed.Impurity;

public sealed partial class ManyBodySpectrum
{
    /// <summary>States and transitions of less weight are left out.</summary>
    private const double LeastWeight = 1e-22;

    /// <summary>-ln Tr exp(-beta H) / beta.</summary>
    public double FreeEnergy(double beta) =>
        GroundEnergy
        - Math.Log(Sectors.Sum(sector => sector.Energies.Sum(e => Math.Exp(-Require.Positive(beta) * (e - GroundEnergy))))) / beta;

    /// <summary>The thermal average of an operator.</summary>
    public Complex Average(FermionOperator a, double beta)
    {
        (double[][] weights, Dense<Complex>[] matrices) = (Weights(beta), Within(a));
        return weights.SelectMany((sector, s) => sector.Select((weight, n) => weight * matrices[s][n, n])).Aggregate(Complex.Add);
    }

    /// <summary>The Green's function of some flavours as its Lehmann sum, with poles that coincide joined.</summary>
    public Poles Green(double beta, params IReadOnlyList<Flavour> flavours)
    {
        int n = Require.Between(flavours.Count, 1, MostFlavours, nameof(flavours));
        double apart = 1e-12 * Sectors.Max(sector => Math.Max(-sector.Energies[0], sector.Energies[^1]));
        List<(double Energy, Complex[] Residue)> all = [],
            joined = [];
        Transitions(beta, flavours, (energy, residue) => all.Add((energy, [.. residue])));
        foreach ((double energy, Complex[] residue) in all.OrderBy(pole => pole.Energy))
            if (joined.Count > 0 && energy - joined[^1].Energy <= apart)
                Vectors.AddScaled<Complex>(1, residue, joined[^1].Residue);
            else
                joined.Add((energy, residue));
        return new(Matrix.Zero(n, n), joined.Select(pole => ((Complex)pole.Energy, new Matrix(pole.Residue, n, n))));
    }

    /// <summary>&lt;A(tau) B(0)&gt;, with nothing subtracted.</summary>
    public Gf<ImaginaryTime<Boson>> Correlation(FermionOperator a, FermionOperator b, ImaginaryTime<Boson> mesh)
    {
        ((Monomial, Complex)[] adjoint, (Monomial, Complex)[] second) = (a.Adjoint().In(Flavours), b.In(Flavours));
        (double free, double[][] weights) = (FreeEnergy(mesh.Beta), Weights(mesh.Beta));
        Dense<double> Decay(int sector, Func<double, double> length)
        {
            var decay = new Dense<double>(mesh.Size, Sectors[sector].Size);
            for (int t = 0; t < decay.Rows; t++)
                for (int n = 0; n < decay.Columns; n++)
                    decay[t, n] = Math.Exp(-length(mesh[t]) * (Sectors[sector].Energies[n] - free));
            return decay;
        }

        var sums = new Complex[mesh.Size];
        for (int s = 0; s < Sectors.Length; s++)
            foreach (
                var (target, left, right) in From(s, adjoint)
                    .Join(From(s, second), x => x.Target, y => y.Target, (x, y) => (x.Target, x.Elements, y.Elements))
            )
            {
                if (weights[s][0] + weights[target][0] < LeastWeight)
                    continue;
                for (int i = 0; i < right.Data.Length; i++)
                    right.Data[i] *= Complex.Conjugate(left.Data[i]);
                Dense<Complex> inner = Product.Of(Decay(target, tau => tau).Widened(), right),
                    outer = Decay(s, tau => mesh.Beta - tau).Widened();
                for (int t = 0; t < sums.Length; t++)
                    sums[t] += Vectors.Dot<Complex>(inner.Row(t), outer.Row(t));
            }
        return new(mesh, 1, 1, sums);
    }

    /// <summary>exp(-beta E) / Z of each eigenstate.</summary>
    internal double[][] Weights(double beta)
    {
        double free = FreeEnergy(beta);
        return [.. Sectors.Select(sector => sector.Energies.Select(e => Math.Exp(-beta * (e - free))).ToArray())];
    }

    /// <summary>Passes on each pole of the Green's function, with its residue in a buffer that is used again.</summary>
    internal void Transitions(double beta, IReadOnlyList<Flavour> flavours, Action<double, Complex[]> pole)
    {
        double[][] weights = Weights(beta);
        (Monomial, Complex)[][] creators = [.. flavours.Select(flavour => FermionOperator.CDagger(flavour).In(Flavours))];
        var residue = new Complex[flavours.Count * flavours.Count];
        for (int s = 0; s < Sectors.Length; s++)
            foreach (
                var paths in creators
                    .SelectMany((terms, a) => From(s, terms).Select(to => (A: a, to.Target, to.Elements)))
                    .GroupBy(path => path.Target)
            )
            {
                (var all, int target) = (paths.ToArray(), paths.Key);
                for (int m = 0; m < Sectors[target].Size; m++)
                    for (int n = 0; n < Sectors[s].Size; n++)
                    {
                        double weight = weights[s][n] + weights[target][m];
                        if (weight < LeastWeight)
                            continue;
                        Array.Clear(residue);
                        foreach (var left in all)
                            foreach (var right in all)
                                residue[left.A * flavours.Count + right.A] = weight * Complex.Conjugate(left.Elements[m, n]) * right.Elements[m, n];
                        if (Vectors.NormSquared<Complex>(residue) > LeastWeight * LeastWeight)
                            pole(Sectors[target].Energies[m] - Sectors[s].Energies[n], residue);
                    }
            }
    }
}
