using Gf.Typed.Lattices;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>
/// The models of Wannier90: an <c>_hr.dat</c> or <c>_tb.dat</c> file, with the <c>_wsvec.dat</c>, <c>.win</c>, <c>_centres.xyz</c> and
/// <c>_tb.dat</c> files of the same seed name that lie beside it.
/// </summary>
public static class Wannier90
{
    /// <summary>The model of <see cref="ReadModel"/>, without the account of its files and the warnings.</summary>
    /// <param name="file">The <c>_hr.dat</c> or <c>_tb.dat</c> file.</param>
    /// <param name="lattice">
    /// The lattice, in place of that in the files; without either it is simple cubic. H(k) does not depend on it, but velocities,
    /// the lengths of a path and Wigner-Seitz cells do.
    /// </param>
    public static Fin<TightBinding> Read(string file, BravaisLattice? lattice = null) =>
        ReadModel(file, new() { Lattice = lattice }).Map(read => read.Model);

    /// <summary>
    /// The model whose bands are those of Wannier90, with its cell and the centres of its orbitals, and where each came from. A file beside
    /// the model that is damaged or has another size is a failure. One that seems to be of another run gives a warning.
    /// </summary>
    /// <param name="file">The <c>_hr.dat</c> or <c>_tb.dat</c> file.</param>
    /// <param name="options">
    /// The cell or the positions if the files lack them, and which files to use; by default all that are there.
    /// </param>
    public static Fin<WannierModel> ReadModel(string file, WannierOptions? options = null)
    {
        options ??= new();
        return FileProblem.Catch(file, Cause.Unreadable, () =>
            Untyped.Checked(() => new WannierAssembly(new(file, options.Companions), options).Assemble())
        );
    }
}
