using Gf.Typed.Lattices;

namespace Gf.Typed.IO;

/// <summary>
/// Makes one model of the files of a run and of what the caller gives. The caller comes first, then the <c>_tb.dat</c> file, which
/// Wannier90 writes together with the hoppings, and then the files that can be older or edited.
/// </summary>
internal sealed class WannierAssembly(WannierSeed seed, WannierOptions options)
{
    /// <summary>
    /// The share of a lattice vector by which two cells may differ without a warning, as one typed with four digits does.
    /// </summary>
    private const double CellTolerance = 1e-3;

    /// <summary>
    /// How far in angstrom a given position may be from the centre without a warning. People give the atom, which is near it.
    /// </summary>
    private const double PositionTolerance = 0.3;

    /// <summary>The hoppings in <c>_hr.dat</c> have six decimals.</summary>
    private const double HoppingTolerance = 1e-5;

    private readonly List<string> sources = [];
    private readonly List<string> warnings = [];

    private string FullName => seed.NameOf(WannierCompanions.TightBinding);

    /// <summary>The cell of the files.</summary>
    private BravaisLattice? StoredCell => seed.Full?.Cell ?? seed.Input?.Cell;

    private string CellFile => seed.Full is null ? seed.NameOf(WannierCompanions.Input) : FullName;

    public WannierModel Assemble()
    {
        CellMatrices hoppings = Hoppings();
        BravaisLattice? cell = Cell();
        BravaisLattice lattice = cell ?? BravaisLattice.SimpleCubic;
        Cartesian[]? positions = Positions(cell);
        var model = new TightBinding(hoppings.HermitianOn(lattice), positions?.Select(position => new Orbital("", position)));
        if (options.PositionMatrix)
            model = model with { Dipoles = Dipoles(lattice) };
        if (positions is not null && OrbitalPlaces.Misplaced(model) is { } orbital)
            warnings.Add(
                $"with these positions the hoppings of orbital {orbital} (counted from 0) would be far shorter if it were in another cell. "
                    + "Check the unit of the positions, and that each is in the cell to which its hoppings refer"
            );

        string name = Path.GetFileName(seed.File);
        string orbitals = hoppings.Size == 1 ? "1 orbital" : $"{hoppings.Size} orbitals";
        return new(model, $"{name}: {orbitals}; {string.Join("; ", sources)}.")
        {
            Files = [.. seed.Files],
            Warnings = [.. warnings.Select(warning => $"{name}: {warning}.")],
            HasCell = cell is not null,
            HasPositions = positions is not null,
            Spinors = seed.Input?.Spinors,
        };
    }

    private CellMatrices Hoppings()
    {
        if (
            seed.Full is { } full
            && full != seed.Model
            && full.Hoppings.Distance(seed.Model.Hoppings) is > HoppingTolerance and var distance
        )
            warnings.Add(
                Invariant($"the hoppings in {FullName} differ from these by up to {distance:G2} eV, ")
                    + "so one file is edited or of another run. Its cell and centres are used all the same"
            );

        string name = seed.NameOf(WannierCompanions.NearestImages);
        if (seed.Images is not { } images)
        {
            sources.Add("no _wsvec.dat");
            if (seed.Misses(WannierCompanions.NearestImages) && seed.Input is { UsesNearestImages: not false })
                warnings.Add(
                    $"{name} is missing, and {seed.NameOf(WannierCompanions.Input)} does not turn use_ws_distance off. "
                        + "Between the k-points of the original mesh the bands can differ from those of Wannier90"
                );
            return seed.Model.Hoppings;
        }

        sources.Add(images.MovesAnything ? $"nearest images from {name}" : $"no hopping is moved by {name}");

        // Wannier90 writes the images after the hoppings, and in between at most the position operator.
        if (images.Written - seed.Model.Written is { } later && (later < TimeSpan.Zero || later > TimeSpan.FromHours(1)))
            warnings.Add(
                Invariant($"{name} was written on {images.Written:s}, and the model on {seed.Model.Written:s}. ")
                    + "It is used, but may be of another run"
            );
        if (images.MovesAnything && seed.Input?.UsesNearestImages == false)
            warnings.Add(
                $"{seed.NameOf(WannierCompanions.Input)} turns use_ws_distance off, and {name} was written with it on. Its images are used"
            );
        if (!images.MovesAnything && seed.Input?.UsesNearestImages == true && images.IsTurnedOff)
            warnings.Add(
                $"{seed.NameOf(WannierCompanions.Input)} turns use_ws_distance on, and {name} was written with it off. No hopping is moved"
            );
        return images.Applied(seed.Model.Hoppings);
    }

    private BravaisLattice? Cell()
    {
        if (seed.Full?.Cell is { } written && seed.Input?.Cell is { } typed && !Agree(typed, written))
            warnings.Add(
                $"{seed.NameOf(WannierCompanions.Input)} has another cell than {FullName}, so it is of another run. Its cell is not used"
            );
        if (options.Lattice is not { } given)
        {
            sources.Add(StoredCell is null ? "no cell, so a cube of 1 angstrom" : $"cell from {CellFile}");
            return StoredCell;
        }
        sources.Add("cell as given");
        if (StoredCell is { } stored && !Agree(given, stored))
            warnings.Add($"the cell that is given, {Rounded(given)}, is used in place of that in {CellFile}, {Rounded(stored)}");
        return given;
    }

    private Cartesian[]? Positions(BravaisLattice? cell)
    {
        (Cartesian[] Centres, string File)? stored = Centres(cell);
        if (options.Positions is not { } given)
        {
            sources.Add(stored is null ? "no positions, so all orbitals at the origin" : $"positions from {stored.Value.File}");
            return stored?.Centres;
        }

        if (given.Count != seed.Model.Hoppings.Size)
            throw new FileProblem($"there are {seed.Model.Hoppings.Size} orbitals, and {given.Count} positions are given.");
        if (cell is null && !options.PositionsAreFractions)
            throw new FileProblem("positions in angstrom need the cell, which is neither given nor in a .win or _tb.dat file beside it.");
        BravaisLattice lattice = cell ?? BravaisLattice.SimpleCubic;
        if (
            options.PositionsAreFractions
            && given.Any(place => Enumerable.Range(0, 3).Skip(lattice.Dimension).Any(axis => place[axis] != 0))
        )
            throw new FileProblem($"a position has more fractions than the {lattice.Dimension} vectors of the cell. Give it in angstrom.");
        Cartesian[] positions =
        [
            .. given.Select(place => options.PositionsAreFractions ? OrbitalPlaces.FromFractions(place, lattice) : place),
        ];
        sources.Add("positions as given");
        if (stored is var (centres, file) && LargestMove(positions, centres) is > PositionTolerance and var move)
            warnings.Add(
                Invariant(
                    $"the positions that are given are used in place of the centres in {file}, which differ by up to {move:G3} angstrom"
                )
            );
        return positions;
    }

    /// <summary>The centres of the files, carried into the cell that is used, with the name of their file.</summary>
    private (Cartesian[] Centres, string File)? Centres(BravaisLattice? cell)
    {
        (Cartesian[] Centres, string File)? stored = seed.Full?.Centres is { } own ? (own, FullName) : ListedCentres(StoredCell ?? cell);
        bool translated = seed.Input is { TranslatesCentres: true };
        if (
            seed.Full?.Centres is { } diagonal
            && seed.Centres is { } listed
            && !translated
            && LargestMove(diagonal, listed) > PositionTolerance
        )
            warnings.Add(
                $"{seed.NameOf(WannierCompanions.Centres)} has other centres than {FullName}, so it is of another run and is not used"
            );
        if (stored is not var (centres, file) || StoredCell is not { } from || Agree(cell!, from))
            return stored;
        return ([.. centres.Select(centre => OrbitalPlaces.FromFractions(OrbitalPlaces.Fractions(centre, from), cell!))], file);
    }

    /// <summary>The centres of <c>_centres.xyz</c>, unless they cannot be trusted to be in the cells to which the hoppings refer.</summary>
    private (Cartesian[] Centres, string File)? ListedCentres(BravaisLattice? cell)
    {
        if (seed.Centres is not { } listed)
            return null;
        string name = seed.NameOf(WannierCompanions.Centres);
        (Cartesian[], string)? NotUsed(string reason)
        {
            if (options.Positions is null)
                warnings.Add($"{name} is not used, since {reason}");
            return null;
        }

        if (cell is null)
            return NotUsed("centres in angstrom mean nothing without the cell. Give the cell, or put the .win file beside the model");
        if (seed.Input is { TranslatesCentres: true } && listed.Length > 1)
            return NotUsed(
                "translate_home_cell has moved its centres away from their hoppings. Run Wannier90 with write_tb, or give the positions"
            );
        if (seed.Images is { } images && cell.Dimension == 3 && !images.Suit(listed, cell))
            return NotUsed(
                $"its centres in this cell do not give the images in {seed.NameOf(WannierCompanions.NearestImages)}. One is of another run"
            );
        return (listed, name);
    }

    /// <summary>The position operator without the centres.</summary>
    private ImmutableArray<LatticeFunction> Dipoles(BravaisLattice lattice)
    {
        if (seed.Full is not { Cell: { } stored } full)
            throw new FileProblem("the matrix of the position operator is in a _tb.dat file, and none is read beside this model.");
        if (!Agree(lattice, stored) || options.Positions is not null)
            throw new FileProblem(
                $"the matrix of the position operator goes with the cell and the centres of {FullName}, and others are given."
            );
        sources.Add($"the whole position operator from {FullName}");

        LatticeFunction WithoutCentres(CellMatrices component)
        {
            LatticeFunction whole = (seed.Images?.Applied(component) ?? component).HermitianOn(lattice);
            Matrix home = whole[default];
            return new(lattice, [.. whole.Terms, (default, Matrix.Create(home.Rows, home.Rows, (a, b) => a == b ? -home[a, a] : 0))]);
        }
        return [.. full.Positions.Select(WithoutCentres)];
    }

    /// <summary>A lattice of fewer dimensions is compared with the first vectors of the cell.</summary>
    private static bool Agree(BravaisLattice lattice, BravaisLattice cell) =>
        lattice.Units.Zip(cell.Units, (own, theirs) => (own - theirs).Length / theirs.Length).Max() <= CellTolerance;

    /// <summary>Only the differences of positions matter, so the mean move is taken off.</summary>
    private static double LargestMove(Cartesian[] these, Cartesian[] those)
    {
        Cartesian[] moves = [.. these.Zip(those, (a, b) => a - b)];
        Cartesian mean = 1.0 / moves.Length * moves.Aggregate((a, b) => a + b);
        return moves.Max(move => (move - mean).Length);
    }

    private static string Rounded(BravaisLattice lattice) =>
        string.Join(" ", lattice.Units.Select(unit => Invariant($"({unit.X:G5}, {unit.Y:G5}, {unit.Z:G5})")));
}
