using Gf.Typed.Molecules;
using Gf.Typed.Numerics;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>Fitted integrals as PySCF keeps them in HDF5: <c>j3c</c> has a row for each Q, and in it the lower triangle of B^Q.</summary>
public static class PyscfIntegrals
{
    private const string Name = "j3c";

    /// <summary>Fitting errs by less in the probe; another basis or order of atoms by more.</summary>
    private const double Foreign = 0.03;

    /// <summary>The integrals of a file for a basis, which they are checked to suit. If they exceed the budget they stay in the file, which must then not change.</summary>
    public static Fin<DensityFitting> Read(string file, MolecularBasis basis, FittingOptions? options = null)
    {
        return Archive
            .Reading(file, Name, node =>
            {
                (int[][] shapes, OpenedFile opened) = ([.. Parts(node).Select(part => part.Shape)], new(file));
                if (shapes.Length == 0 || shapes.Any(shape => shape is not [> 0, > 0] || shape[0] != shapes[0][0]))
                    throw node.Problem("this is no table of an auxiliary index by pairs of functions. Those of crystals are not read here");
                if (shapes.Sum(shape => (long)shape[1]) is var pairs && pairs != Packing.Count(basis.Size))
                    throw node.Problem(
                        $"there are {pairs} columns, but the {basis.Size} functions of the basis make {Packing.Count(basis.Size)} pairs"
                    );
                void Rows(int first, Dense<double> block) => opened.Read(Name, again => Fill(again, first, block));
                return DensityFitting
                    .OfRows(basis, shapes[0][0], Rows, options ?? new())
                    .Map(fitting =>
                        fitting.ProbeError() is var error && error < Foreign
                            ? fitting
                            : throw node.Problem(
                                Invariant(
                                    $"these are not the integrals of {fitting.Kernel} for {basis}: a known potential is off by {error:P0}. Check the geometry, the order of the atoms and the contractions"
                                )
                            )
                    );
            })
            .Bind(read => read);
    }

    /// <summary>Adds the integrals to a file, block by block. PySCF takes it as <c>with_df._cderi</c>.</summary>
    /// <param name="file">The file, which may exist.</param>
    /// <param name="fitting">The integrals.</param>
    /// <param name="replace">Whether to replace a <c>j3c</c> that is there. By default that is refused.</param>
    public static Fin<Unit> Write(string file, DensityFitting fitting, bool replace = false) => FileProblem.Writing(file, () =>
        {
            Hdf5Tree tree = new Hdf5Tree().Table(
                Name,
                fitting.AuxiliaryCount,
                Packing.Count(fitting.Basis.Size),
                fitting.Tensor.Blocks().Select(block => block.Rows)
            );
            ArchiveUpdate.Write(file, tree, [$"/{Name}"], taken => replace ? null : taken.Path);
            return Unit.Default;
        });

    /// <summary>PySCF writes one table, or a group of strips of its columns that are numbered from 0.</summary>
    private static Hdf5Node[] Parts(Hdf5Node node) => node.IsGroup ? [.. node.Links.Select((_, i) => node[Invariant($"{i}")])] : [node];

    private static Unit Fill(Hdf5Node node, int first, Dense<double> block)
    {
        int column = 0;
        foreach (Hdf5Node part in Parts(node))
        {
            part.ReadRows(first, block.ColumnRange(column, part.Shape[1]));
            column += part.Shape[1];
        }
        for (int row = 0; row < block.Rows; row++)
            if (Vectors.IndexOfNonFinite<double>(block.Row(row)) >= 0)
                throw node.Problem($"row {first + row} holds NaN or infinity");
        return Unit.Default;
    }
}
