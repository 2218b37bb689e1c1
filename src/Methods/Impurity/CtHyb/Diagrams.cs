namespace Gf.Typed.Impurity;

/// <summary>
/// What all chains share about Z = sum Tr[T exp(-beta H_local) prod c c+] det Delta. A diagram is its vertices and the sector at tau = 0,
/// which fixes the sectors at all other times.
/// </summary>
internal sealed class Diagrams
{
    public Diagrams(ImpurityProblem problem, CtHyb options, ManyBodySpectrum atom)
    {
        (Problem, Options, Atom, Flavours) = (problem, options, atom, problem.Flavours.Length);
        Tick = problem.Beta / Vertex.Period;
        Families = FlavourGroups.OfBath(problem);
        Groups = options.TwoParticle is null ? FlavourGroups.OfGreen(problem) : FlavourGroups.OfBlocks(problem);
        MostWorms = options.TwoParticle is null ? 1 : 2;
        UsesSegments = atom.Sectors.All(sector => sector.Size == 1);
        UsesNorm = FlavourGroups.OfGreen(problem).Members.Length < Flavours || atom.HasLooseSectors;
        IsComplex =
            !atom.IsReal
            || problem.HybridizationInTime.Values.Any(delta =>
                (delta - delta.Conjugate()).MaxNorm() > ImpurityProblem.Negligible * delta.MaxNorm()
            )
            || options.Correlations.Any(pair => pair.A.Terms.Concat(pair.B.Terms).Any(term => term.Coefficient.Imaginary != 0));
        Lowest = [.. atom.Sectors.Select(sector => sector.Energies[0] - atom.GroundEnergy)];
        (Next, Filling) = (new int[2 * Flavours * Lowest.Length], new double[Flavours * Lowest.Length]);
        Array.Fill(Next, -1);
        for (int state = 0; state < 1 << Flavours; state++)
            for (int a = 0, s = atom.SectorOf(state); a < Flavours; a++)
            {
                Next[2 * Flavours * s + Vertex.CodeOf(a, (state >> a & 1) == 0)] = atom.SectorOf(state ^ (1 << a));
                Filling[Flavours * s + a] += (double)(state >> a & 1) / atom.Sectors[s].Size;
            }
        Permutations = GlobalMoves.Of(problem, options.GlobalMoves);
    }

    public ImpurityProblem Problem { get; }

    public CtHyb Options { get; }

    public ManyBodySpectrum Atom { get; }

    public int Flavours { get; }

    /// <summary>The imaginary time of one tick.</summary>
    public double Tick { get; }

    /// <summary>The two ends of a line are of one family.</summary>
    public FlavourGroups Families { get; }

    /// <summary>Each group has a determinant, and the two ends of a worm are of one group.</summary>
    public FlavourGroups Groups { get; }

    public int MostWorms { get; }

    /// <summary>Whether every sector is a single Fock state, whose bits are its number.</summary>
    public bool UsesSegments { get; }

    /// <summary>
    /// Whether the weight has the norm of the product at tau = 0 besides its trace. Where flavours mix, diagrams with little or no trace make up
    /// the off-diagonal part of the density matrix.
    /// </summary>
    public bool UsesNorm { get; }

    public bool IsComplex { get; }

    /// <summary>The lowest energy of each sector, above the ground state.</summary>
    public double[] Lowest { get; }

    /// <summary>By sector and code of a vertex, the sector after it, or -1.</summary>
    public int[] Next { get; }

    /// <summary>By sector and flavour, the mean occupation of its states.</summary>
    public double[] Filling { get; }

    /// <summary>Exchanges of the codes of vertices, each its own inverse.</summary>
    public int[][] Permutations { get; }
}
