using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>
/// The files of one run of Wannier90, each read and checked against the size of the model. Those that are not there are null.
/// </summary>
internal sealed partial class WannierSeed
{
    private readonly Match name;
    private readonly WannierCompanions wanted;
    private readonly Dictionary<WannierCompanions, string> found = [];

    public WannierSeed(string file, WannierCompanions wanted)
    {
        if (GfFile.IsArchive(file))
            throw new FileProblem("this is an HDF5 file, and an _hr.dat file is text.");
        (File, name, this.wanted) = (file, ModelName().Match(file), wanted);
        Model = new(TextLines.Read(file));
        int orbitals = Model.Hoppings.Size;

        Images = Companion(WannierCompanions.NearestImages, lines =>
        {
            var images = new WsvecFile(lines, Model.Hoppings);
            return images.Applied(Model.Hoppings).WhyNotHermitian() is null
                ? images
                : throw new FileProblem("the two directions of a bond have different images, so the file is damaged.");
        });
        Input = Companion(WannierCompanions.Input, lines =>
        {
            var input = new WinFile(lines);
            return (input.Orbitals ?? orbitals) == orbitals
                ? input
                : throw new FileProblem($"num_wann is {input.Orbitals}, and the model has {orbitals} orbitals.");
        });
        Centres = Companion(WannierCompanions.Centres, lines => CentresFile.Read(lines, orbitals));
        Full = Model.Cell is not null ? Model : Companion(WannierCompanions.TightBinding, FullBeside);
    }

    /// <summary>The model file.</summary>
    public string File { get; }

    public HoppingFile Model { get; }

    public WsvecFile? Images { get; }

    public WinFile? Input { get; }

    public Cartesian[]? Centres { get; }

    /// <summary>The <c>_tb.dat</c> file, which may be the model file itself.</summary>
    public HoppingFile? Full { get; }

    public IEnumerable<string> Files => found.Values.Prepend(File);

    /// <summary>Whether a file was looked for and is not there.</summary>
    public bool Misses(WannierCompanions kind) => name.Success && wanted.HasFlag(kind) && !found.ContainsKey(kind);

    /// <summary>The name of a file without its folder, for messages.</summary>
    public string NameOf(WannierCompanions kind) =>
        Path.GetFileName(
            kind == WannierCompanions.TightBinding && Model.Cell is not null ? File : found.GetValueOrDefault(kind) ?? PathOf(kind)
        );

    private HoppingFile FullBeside(string[] lines)
    {
        var full = new HoppingFile(lines);
        if (full.Cell is null)
            throw new FileProblem("a _tb.dat file has three lattice vectors after its first line.");
        return full.Hoppings.Size == Model.Hoppings.Size && full.Hoppings.Cells.ToHashSet().SetEquals(Model.Hoppings.Cells)
            ? full
            : throw new FileProblem(
                $"there are {full.Hoppings.Cells.Count} cells of {full.Hoppings.Size} orbitals, "
                    + $"which are not the {Model.Hoppings.Cells.Count} cells of {Model.Hoppings.Size} orbitals of the model."
            );
    }

    private string PathOf(WannierCompanions kind)
    {
        string ending = kind switch
        {
            WannierCompanions.NearestImages => "_wsvec.dat",
            WannierCompanions.Input => ".win",
            WannierCompanions.Centres => "_centres.xyz",
            _ => "_tb.dat",
        };
        return name.Groups["seed"].Value + ending + name.Groups["spin"].Value;
    }

    private T? Companion<T>(WannierCompanions kind, Func<string[], T> read)
        where T : class
    {
        if (
            !name.Success
            || !wanted.HasFlag(kind)
            || Array.Find([PathOf(kind), PathOf(kind) + ".gz"], System.IO.File.Exists) is not { } file
        )
            return null;
        found[kind] = file;
        try
        {
            return Untyped.Checked(() => read(TextLines.Read(file)));
        }
        catch (FileProblem problem)
        {
            throw new FileProblem(
                $"{Path.GetFileName(file)} beside it: {problem.Message} Replace or remove that file, "
                    + "or leave it out of the companions (lattice.companions in a model file)."
            );
        }
    }

    /// <summary>Wien2k's interface puts the spin after the extension of every file, as in <c>case_hr.datup</c>.</summary>
    [GeneratedRegex(@"^(?<seed>.*)_(hr|tb)\.dat(?<spin>up|dn)?(\.gz)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ModelName();
}
