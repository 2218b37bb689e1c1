namespace Gf.Typed.Impurity;

/// <summary>A solution from all eigenstates. Its errors are zero, and its functions good to about twelve digits.</summary>
public sealed class ExactSolution : ImpuritySolution
{
    internal ExactSolution(ImpurityProblem problem, ExactDiagonalisation solver, ManyBodySpectrum atom, ManyBodySpectrum whole)
        : base(problem, atom) => (Solver, Spectrum) = (solver, whole);

    /// <inheritdoc/>
    public override ExactDiagonalisation Solver { get; }

    /// <summary>The eigenstates of impurity and bath. The sites of a block that couple to it are its further orbitals.</summary>
    public ManyBodySpectrum Spectrum { get; }

    /// <summary>G as a sum of poles, which also gives it on the real axis.</summary>
    public Blocks<Poles> Poles => field ??= ByName(name => Spectrum.Green(Problem.Beta, FlavoursOf(name)));

    /// <summary>The mean number of lines that the hybridisation expansion would have: -beta / 2 times the energy of the coupling.</summary>
    public override Estimate<double> Order
    {
        get
        {
            Blocks<Matrix> coupling = Problem
                .Bath!.Map(ExactDiagonalisation.Coupled)
                .Zip(Problem.Levels, (h, own) => Matrix.Create(h.Rows, h.Rows, (i, j) => i < own.Rows == j < own.Rows ? 0 : h[i, j]));
            return field ??= new(-Problem.Beta / 2 * Spectrum.Average(FermionOperator.OneBody(coupling), Problem.Beta).Real + 0, 0, 0);
        }
    }

    /// <inheritdoc/>
    public override Estimate<Blocks<Gf<ImaginaryTime<Fermion>>>> GreenInTime => field ??= Exact(g => g.ToImaginaryTime(Solver.Times));

    /// <inheritdoc/>
    public override Estimate<Blocks<Gf<Legendre<Fermion>>>> GreenInLegendre => field ??= Exact(g => g.ToLegendre(Solver.LegendreCount));

    /// <inheritdoc/>
    public override ImmutableArray<Estimate<Gf<ImaginaryTime<Boson>>>> Correlations =>
        field.IsDefault
            ? field = [
                .. from pair in Solver.Correlations
                let values = Spectrum.Correlation(pair.A, pair.B, new(Problem.Beta, Solver.CorrelationTimes))
                select new Estimate<Gf<ImaginaryTime<Boson>>>(values, 0 * values, 0),
            ]
            : field;

    private protected override Blocks<Batches> GreenBatches =>
        field ??= Compact.Map(g => Batches.Exact(g.On(new Matsubara<Fermion>(Problem.Beta, Problem.Mesh.Count, positiveOnly: true)).Data));

    private protected override Batches DensityBatches => field ??= Batches.Exact(WithoutBath());

    /// <summary>The Lehmann sum may have a million terms, so it is taken at a few times only.</summary>
    private Blocks<Gf<Dlr<Fermion>>> Compact =>
        field ??= ByName(name =>
        {
            double beta = Problem.Beta,
                width = Spectrum.Sectors.Max(sector => sector.Energies[^1]) - Spectrum.GroundEnergy;
            var basis = new Dlr<Fermion>(beta, Math.Max(width, 10 / beta), 1e-14);
            double[] times = [.. basis.Times.Points()];
            var sums = new Dense<Complex>(times.Length, Size(name) * Size(name));
            Spectrum.Transitions(beta, FlavoursOf(name), (energy, residue) =>
            {
                double factor = -1 / (1 + Math.Exp(-beta * Math.Abs(energy)));
                for (int t = 0; t < times.Length; t++)
                    Vectors.AddScaled<Complex>(
                        factor * Math.Exp(energy * (energy < 0 ? beta - times[t] : -times[t])),
                        residue,
                        sums.Row(t)
                    );
            });
            return new Gf<SparseTime<Fermion>>(basis.Times, Size(name), Size(name), sums.Data).To(basis).OrThrow();
        });

    private Flavour[] FlavoursOf(string block) => [.. Problem.Flavours.Where(flavour => flavour.Block == block)];

    private Estimate<Blocks<Gf<TMesh>>> Exact<TMesh>(Func<Gf<Dlr<Fermion>>, Gf<TMesh>> transform)
        where TMesh : IMesh
    {
        Blocks<Gf<TMesh>> values = Compact.Map(transform);
        return new(values, 0 * values, 0);
    }

    /// <summary>The partial trace. The flavours of the impurity come first, so it needs no signs.</summary>
    private Complex[] WithoutBath()
    {
        (int flavours, double[][] weights) = (Problem.Flavours.Length, Spectrum.Weights(Problem.Beta));
        Dense<Complex>[] local = [.. Atom.Sectors.Select(sector => new Dense<Complex>(sector.Size, sector.Size))];
        int Local(int state) => state & ((1 << flavours) - 1);
        foreach ((int s, Sector sector) in Spectrum.Sectors.Index())
            foreach (
                var rows in Enumerable
                    .Range(0, sector.Size)
                    .GroupBy(row => (Bath: sector.States[row] >> flavours, Sector: Atom.SectorOf(Local(sector.States[row]))))
            )
                foreach (int j in rows)
                {
                    Complex[] weighted = [.. weights[s].Select((weight, n) => weight * Complex.Conjugate(sector.Vectors[j, n]))];
                    foreach (int i in rows)
                        local[rows.Key.Sector][Atom.RowOf(Local(sector.States[i])), Atom.RowOf(Local(sector.States[j]))] += Vectors.Dot<Complex>(
                            sector.Vectors.View.Row(i),
                            weighted
                        );
                }
        return [.. local.SelectMany(matrix => matrix.Data)];
    }
}
