using System.Text.Json;
using Gf.Typed.Molecules;
using Gf.Typed.Numerics;
using LanguageExt;
using MathNet.Numerics;

namespace Gf.Typed.IO;

/// <summary>The <c>chkfile</c> of a restricted or unrestricted mean field of PySCF, with all electrons and spherical functions.</summary>
public static class PyscfCheckpoint
{
    /// <summary>Occupations are rounded to so many digits, since slight smearing leaves traces across a wide gap.</summary>
    private const int WholeDigits = 6;

    /// <summary>Whether a file is HDF5, as a checkpoint is and a geometry is not.</summary>
    internal static bool IsOne(string file) => FileProblem.Catch(file, Cause.Unreadable, () => GfFile.IsArchive(file)).IfFail(false);

    /// <summary>
    /// The mean field, on the molecule and the basis of the file. Its charge and spin are those of the occupations. It is a failure if
    /// <see cref="MeanField.Check"/> refutes the field, as it does an unconverged one; that method also tells of lesser doubts.
    /// </summary>
    /// <param name="file">The checkpoint.</param>
    /// <param name="auxiliary">The set, built in or a file, with which Coulomb and exchange are fitted from here on.</param>
    /// <param name="options">Of that fitting.</param>
    public static Fin<MeanField> Read(string file, string auxiliary = BasisSets.UniversalFitting, FittingOptions? options = null) =>
        ReadUnchecked(file, auxiliary, options)
            .Bind<MeanField>(field =>
                field.Check() is { Verdict: FieldVerdict.Refuted } check ? new Failure(Cause.UnsuitableData, $"{file}: {check}.") : field
            );

    /// <summary>The mean field as <see cref="Read"/> gives it, but whatever equations its orbitals solve.</summary>
    /// <param name="file">The checkpoint.</param>
    /// <param name="auxiliary">The set, built in or a file, with which Coulomb and exchange are fitted from here on.</param>
    /// <param name="options">Of that fitting.</param>
    public static Fin<MeanField> ReadUnchecked(
        string file,
        string auxiliary = BasisSets.UniversalFitting,
        FittingOptions? options = null
    ) =>
        from stored in Archive.Reading(file, "/", Content)
        from functions in stored.Basis.Molecule.InBasis(auxiliary)
        from fitting in DensityFitting.Of(stored.Basis, functions, options)
        select new MeanField(fitting.RequireOf(stored.Basis), null, stored.Energy, stored.Spins, []);

    private static (MolecularBasis Basis, double Energy, ImmutableArray<Orbitals> Spins) Content(Hdf5Node root)
    {
        if (root.Find("mol") is not { } mol || root.Find("scf") is not { } scf)
            throw new FileProblem("this is no checkpoint of a mean field of PySCF, which holds 'mol' and 'scf'.");
        (Atom[] atoms, (int Atom, Shell Shell)[] shells) = AtomsAndShells(mol);
        double[][] energies = Channels(Member(scf, "mo_energy"), 1),
            occupations = [.. Channels(Member(scf, "mo_occ"), 1).Select(set => Array.ConvertAll(set, n => Math.Round(n, WholeDigits)))],
            coefficients = Channels(Member(scf, "mo_coeff"), 2);
        int size = shells.Sum(one => one.Shell.Size),
            spins = energies.Length;
        if (
            spins is not (1 or 2)
            || occupations.Length != spins
            || coefficients.Length != spins
            || energies
                .Where((levels, s) => occupations[s].Length != levels.Length || coefficients[s].Length != (long)size * levels.Length)
                .Any()
        )
            throw scf.Problem(
                $"the orbitals are not one or two sets over the {size} functions of the basis. Generalised and relativistic fields are not read"
            );
        if (occupations.Any(set => set.Any(n => n != 0 && n != 2 / spins)))
            throw scf.Problem("orbitals are partly filled, as by ROHF or smearing. Run an unrestricted field with whole occupations");

        // Ours are by atom and then by l, and spin up is the majority.
        int[] starts = [.. shells.Select((_, s) => shells[..s].Sum(one => one.Shell.Size))],
            sorted = [.. Enumerable.Range(0, shells.Length).OrderBy(s => (shells[s].Atom, shells[s].Shell.AngularMomentum))],
            rows = [.. sorted.SelectMany(s => Enumerable.Range(starts[s], shells[s].Shell.Size))];
        ImmutableArray<Orbitals> orbitals =
        [
            .. energies
                .Select(
                    (levels, s) =>
                    {
                        int[] order = [.. Enumerable.Range(0, levels.Length).OrderBy(p => (occupations[s][p] == 0, levels[p]))];
                        Dense<double> columns = new Dense<double>(coefficients[s], size, levels.Length)
                            .Picked(rows)
                            .Transposed()
                            .Picked(order)
                            .Transposed();
                        return new Orbitals([.. order.Select(p => levels[p])], columns, occupations[s].Count(n => n > 0));
                    }
                )
                .OrderByDescending(spin => spin.Occupied),
        ];
        (int up, int down) = (orbitals[0].Occupied, orbitals[^1].Occupied);
        Molecule molecule = Untyped.Checked(() => new Molecule(atoms, atoms.Sum(atom => atom.Element.Number) - up - down, up - down));
        var basis = new MolecularBasis(
            molecule,
            [.. atoms.Select((_, a) => sorted.Where(s => shells[s].Atom == a).Select(s => shells[s].Shell).ToImmutableArray())]
        );
        Dense<double> overlap = PairIntegrals.Overlap(basis);
        foreach (Dense<double> c in orbitals.Select(spin => spin.Columns))
            if (
                !(
                    Vectors.LargestModulus<double>(
                        Product.Of(c, Product.Of(overlap, c), ProductForm.TransposeLeft).Add(-1, Dense<double>.Identity(c.Columns)).Data
                    ) < 1e-5
                )
            )
                throw scf.Problem("the orbitals are not orthonormal in the basis of 'mol', so the two do not belong together");
        return (basis, Channels(scf["e_tot"], 0) is [[var energy]] ? energy : throw scf.Problem("'e_tot' is not one number"), orbitals);
    }

    /// <summary>PySCF renames what is a list of arrays, as the two spins are in a run with symmetry.</summary>
    private static Hdf5Node Member(Hdf5Node scf, string name) => scf.Find($"{name}__from_list__") ?? scf[name];

    /// <summary>An array with or without a first axis of spins, or a list of arrays.</summary>
    private static double[][] Channels(Hdf5Node node, int rank) =>
        node.IsGroup
            ? [.. node.Children.OrderBy(child => child.Name, StringComparer.Ordinal).SelectMany(child => ChannelsOfArray(child, rank))]
            : ChannelsOfArray(node, rank);

    private static double[][] ChannelsOfArray(Hdf5Node node, int rank)
    {
        if (node.IsGroup)
            throw node.Problem("an array is expected here");
        double[] numbers =
            node.Content == Hdf5Content.Complex
                ? throw node.Problem("the orbitals are complex, and only real ones are read")
                : node.Numbers();
        return numbers.Length == 0 || Vectors.IndexOfNonFinite<double>(numbers) >= 0
                ? throw node.Problem("finite numbers are expected here")
            : node.Shape.Length > rank ? [.. numbers.Chunk(numbers.Length / node.Shape[0])]
            : [numbers];
    }

    /// <summary>From the tables of libcint, whose entries point into <c>_env</c>. The coefficients there include the norm of each primitive.</summary>
    private static (Atom[] Atoms, (int Atom, Shell Shell)[] Shells) AtomsAndShells(Hdf5Node node)
    {
        try
        {
            using var document = JsonDocument.Parse(node.Text());
            JsonElement mol = document.RootElement;
            T[] List<T>(string name) => mol.TryGetProperty(name, out JsonElement list) ? list.Deserialize<T[]>() ?? [] : [];
            bool Has(string name) =>
                mol.TryGetProperty(name, out JsonElement value) && value.GetRawText() is not ("false" or "null" or "0" or "[]" or "{}");
            (int[][] nuclei, int[][] sets, double[] env) = (List<int[]>("_atm"), List<int[]>("_bas"), List<double>("_env"));
            string? lacking =
                Has("a") ? "a crystal"
                : Has("_ecpbas") || Has("_pseudo") ? "core potentials"
                : Has("cart") && sets.Any(set => set[1] > 1) ? "Cartesian functions"
                : nuclei.Any(nucleus => nucleus[0] == 0) ? "ghost atoms"
                : nuclei.Any(nucleus => nucleus[2] > 1) ? "nuclei that are not points"
                : null;
            if (lacking is not null)
                throw node.Problem($"this field has {lacking}, which cannot be used here");
            return (
                [.. nuclei.Select(n => Atom.InBohr(new Element(n[0]).Symbol, env[n[1]], env[n[1] + 1], env[n[1] + 2]))],
                [
                    .. from set in sets
                    from contraction in Enumerable.Range(0, set[3])
                    let power = set[1] + 1.5
                    select (
                        Require.Between(set[0], 0, nuclei.Length - 1),
                        new Shell(
                            set[1],
                            env[set[5]..(set[5] + set[2])]
                                .Select(
                                    (a, i) =>
                                        (
                                            a,
                                            Weight: env[set[6] + contraction * set[2] + i]
                                                * Math.Sqrt(SpecialFunctions.Gamma(power) / (2 * Math.Pow(2 * a, power)))
                                        )
                                )
                                .Where(primitive => primitive.Weight != 0)
                        )
                    ),
                ]
            );
        }
        catch (Exception bad) when (bad is JsonException or InvalidOperationException or IndexOutOfRangeException or ArgumentException)
        {
            throw node.Problem($"this is no molecule as PySCF writes one ({bad.Message.TrimEnd('.')})");
        }
    }
}
