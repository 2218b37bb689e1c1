using LanguageExt;

namespace Gf.Typed.Impurity;

/// <summary>All eigenstates of a Hamiltonian of up to 16 flavours. It is cut into sectors without being told any quantum number.</summary>
public sealed partial class ManyBodySpectrum
{
    internal const int MostFlavours = 16;

    private const int LargestSector = 2500;

    /// <summary>A matrix element below this part of the largest coefficient is rounding, and joins no states.</summary>
    private const double Negligible = 1e-12;

    /// <summary>For each Fock state its sector, its row there, and the name of the states that the Hamiltonian connects it to.</summary>
    private readonly (int Sector, int Row, int Part)[] places;

    private ManyBodySpectrum(ImmutableArray<Flavour> flavours, int[][] sets, Partition parts, (Monomial Term, Complex Factor)[] h)
    {
        (Flavours, places) = (flavours, new (int, int, int)[1 << flavours.Length]);
        IsReal = h.All(one => one.Factor.Imaginary == 0);
        foreach ((int sector, int[] states) in sets.Index())
            foreach ((int row, int state) in states.Index())
                places[state] = (sector, row, parts[state]);
        var sectors = new Sector[sets.Length];
        Threads.For(sets.Length, sets.Average(set => 30 * Math.Pow(set.Length, 3)), s => sectors[s] = Diagonalised(sets[s], h));
        Sectors = [.. sectors];
        Starts = new int[sets.Length + 1];
        for (int s = 0; s < sets.Length; s++)
            Starts[s + 1] = Starts[s] + sets[s].Length * sets[s].Length;
        GroundEnergy = sectors.Min(sector => sector.Energies[0]);
    }

    /// <summary>The flavours, in the order of the bits of a Fock state.</summary>
    public ImmutableArray<Flavour> Flavours { get; }

    /// <summary>The sectors, in the order of their first states.</summary>
    public ImmutableArray<Sector> Sectors { get; }

    /// <summary>The lowest eigenvalue.</summary>
    public double GroundEnergy { get; }

    internal bool IsReal { get; }

    /// <summary>Whether a sector has states that the Hamiltonian does not connect.</summary>
    internal bool HasLooseSectors => places.Any(place => place.Part != Sectors[place.Sector].States[0]);

    /// <summary>Where the matrix of each sector starts when all stand one after another, and where the last ends.</summary>
    internal int[] Starts { get; }

    /// <summary>Diagonalises a Hamiltonian. One that is not Hermitian, or too large, is a failure.</summary>
    /// <param name="hamiltonian">The operator.</param>
    /// <param name="flavours">All flavours in their order; by default those that the operator has.</param>
    public static Fin<ManyBodySpectrum> Of(FermionOperator hamiltonian, IEnumerable<Flavour>? flavours = null) =>
        Of(hamiltonian, flavours is null ? hamiltonian.Flavours : [.. flavours], []);

    /// <summary>With sectors that also hold what the links connect.</summary>
    internal static Fin<ManyBodySpectrum> Of(FermionOperator hamiltonian, ImmutableArray<Flavour> flavours, Monomial[] links)
    {
        if (flavours.Distinct().Count() < flavours.Length)
            throw new ArgumentException($"A flavour is repeated in {string.Join(", ", flavours)}.", nameof(flavours));
        if (hamiltonian.WhyNoHamiltonian() is { } fault)
            return new Failure(Cause.UnsuitableData, $"The Hamiltonian {fault}.");
        if (flavours.Length > MostFlavours)
            return new Failure(
                Cause.UnsuitableData,
                $"There are {flavours.Length} flavours, and at most {MostFlavours} can be diagonalised."
            );

        double least = Negligible * hamiltonian.MaxNorm();
        (Monomial Term, Complex Factor)[] h =
        [
            .. from one in (0.5 * (hamiltonian + hamiltonian.Adjoint())).In(flavours)
            select (one.Term, Math.Abs(one.Factor.Imaginary) > least ? one.Factor : one.Factor.Real),
        ];
        (Monomial, Complex)[] hops = Array.FindAll(h, one => one.Term.Created != one.Term.Annihilated);
        int count = 1 << flavours.Length;
        (Partition parts, Partition sectors) = (new(count), new(count));
        Dictionary<int, Complex> column = [];
        for (int state = 0; state < count; state++)
        {
            foreach ((int image, Complex element) in Applied(hops, state, column))
                if (element.Magnitude > least && parts.Join(state, image))
                    sectors.Join(state, image);
            foreach (Monomial link in links)
                if (link.On(state) is (var image, not 0))
                    sectors.Join(state, image);
        }
        CloseUnderLadders(sectors, flavours.Length);
        int[][] sets = sectors.Sets();
        return sets.Max(set => set.Length) is var largest and > LargestSector
            ? new Failure(
                Cause.UnsuitableData,
                $"The Hamiltonian has a sector of {largest} states, and at most {LargestSector} are diagonalised."
            )
            : new ManyBodySpectrum(flavours, sets, parts, h);
    }

    internal int SectorOf(int state) => places[state].Sector;

    internal int RowOf(int state) => places[state].Row;

    /// <summary>The matrices of an operator between the eigenstates of a sector and those of each sector that it leads to.</summary>
    internal IEnumerable<(int Target, Dense<Complex> Elements)> From(
        int sector,
        (Monomial Term, Complex Factor)[] terms,
        bool onlyBack = false
    )
    {
        Sector source = Sectors[sector];
        SortedDictionary<int, Dense<Complex>> images = [];
        for (int row = 0; row < source.Size; row++)
            foreach ((Monomial term, Complex factor) in terms)
            {
                if (term.On(source.States[row]) is not (var image, not 0 and var sign) || (onlyBack && SectorOf(image) != sector))
                    continue;
                if (!images.TryGetValue(SectorOf(image), out Dense<Complex> half))
                    images[SectorOf(image)] = half = new(Sectors[SectorOf(image)].Size, source.Size);
                Vectors.AddScaled<Complex>(sign * factor, source.Vectors.View.Row(row), half.Row(RowOf(image)));
            }
        return images.Select(one =>
            (one.Key, one.Value.Rows == 1 ? one.Value : Product.Of(Sectors[one.Key].Vectors.View.Adjoint(), one.Value))
        );
    }

    /// <summary>The matrix of an operator in each sector.</summary>
    internal Dense<Complex>[] Within(FermionOperator a)
    {
        (Monomial, Complex)[] terms = a.In(Flavours);
        return
        [
            .. Sectors.Select(
                (sector, s) => From(s, terms, onlyBack: true).ToArray() is [var own] ? own.Elements : new(sector.Size, sector.Size)
            ),
        ];
    }

    /// <summary>The transposed matrices of an operator between the Fock states of each sector, one after another.</summary>
    internal Complex[] Transposed(FermionOperator a)
    {
        (Monomial Term, Complex Factor)[] terms = a.In(Flavours);
        var elements = new Complex[Starts[^1]];
        foreach ((int state, (int sector, int row, _)) in places.Index())
            foreach ((Monomial term, Complex factor) in terms)
                if (term.On(state) is (var image, not 0 and var sign) && SectorOf(image) == sector)
                    elements[Starts[sector] + row * Sectors[sector].Size + RowOf(image)] += sign * factor;
        return elements;
    }

    /// <summary>Whether an operator stays among the states that the Hamiltonian connects.</summary>
    internal bool Keeps(FermionOperator a)
    {
        (Monomial, Complex)[] terms = a.In(Flavours);
        Dictionary<int, Complex> column = [];
        return Enumerable
            .Range(0, places.Length)
            .All(state =>
                Applied(terms, state, column)
                    .All(one => one.Value.Magnitude <= Negligible * a.MaxNorm() || places[one.Key].Part == places[state].Part)
            );
    }

    private static Dictionary<int, Complex> Applied((Monomial Term, Complex Factor)[] terms, int state, Dictionary<int, Complex> column)
    {
        column.Clear();
        foreach ((Monomial term, Complex factor) in terms)
            if (term.On(state) is (var image, not 0 and var sign))
                column[image] = column.GetValueOrDefault(image) + sign * factor;
        return column;
    }

    private Sector Diagonalised(int[] states, (Monomial Term, Complex Factor)[] h)
    {
        var matrix = new Dense<Complex>(states.Length, states.Length);
        for (int column = 0; column < states.Length; column++)
            foreach ((Monomial term, Complex factor) in h)
                if (term.On(states[column]) is (var image, not 0 and var sign) && SectorOf(image) == SectorOf(states[0]))
                    matrix[RowOf(image), column] += sign * factor;
        (double[] energies, Dense<Complex> vectors) =
            states.Length == 1 ? ([matrix[0, 0].Real], Dense<Complex>.Identity(1))
            : IsReal && HermitianEigen.Of(matrix.RealPart()) is var real ? (real.Values, real.Vectors.Widened())
            : HermitianEigen.Of(matrix);
        return new(states, energies, new(vectors));
    }

    /// <summary>Joins sets of Fock states until every creator and annihilator takes each set into a single one.</summary>
    private static void CloseUnderLadders(Partition sets, int flavours)
    {
        int[] images = new int[1 << flavours];
        for (bool changed = true; changed;)
        {
            changed = false;
            for (int ladder = 0; ladder < 2 * flavours; ladder++)
            {
                Array.Fill(images, -1);
                for (int state = 0, bit = 1 << (ladder / 2); state < images.Length; state++)
                {
                    if ((state & bit) != 0 == (ladder % 2 == 1))
                        continue;
                    ref int image = ref images[sets[state]];
                    changed |= image >= 0 && sets.Join(image, state ^ bit);
                    image = state ^ bit;
                }
            }
        }
    }
}
