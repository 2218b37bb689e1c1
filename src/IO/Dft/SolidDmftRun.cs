using Gf.Typed.Embedding;

namespace Gf.Typed.IO;

/// <summary>What solid_dmft keeps apart from its iterations, which are the groups of <c>DMFT_results</c>.</summary>
internal static class SolidDmftRun
{
    public const string LastIteration = Results + "last_iter/",
        Structure = "/DMFT_input/block_structure";

    private const string Results = "/DMFT_results/";

    /// <summary>Rotations that differ by less are the same, stored twice.</summary>
    private const double Rounding = 1e-8;

    public static bool Holds(string path) => path.StartsWith(Results, StringComparison.Ordinal);

    /// <summary>The field of an iteration. With <c>h_field_it</c> it acts only in so many first ones.</summary>
    public static double? Field(Hdf5Node root, Hdf5Node iteration)
    {
        if (root.At("/DMFT_input/general_params") is not { IsGroup: true } parameters || parameters.Find("h_field") is not { } field)
            return null;
        double last = parameters.Find("h_field_it")?.Number() ?? 0;
        double? number = Cells.Number(iteration.Name.Split('_')[^1]) ?? root.At(Results + "iteration_count")?.Number();
        return last > 0 && number > last ? 0 : field.Number();
    }

    /// <summary>
    /// For each correlated shell, the U for which U X U^H is in the local frame of <c>dft_input</c> if X is in that of the run. It is empty
    /// if the frames are the same, which they are unless the run had <c>set_rot</c>.
    /// </summary>
    public static ImmutableArray<Matrix> Turns(Hdf5Node root)
    {
        if (root.At("/DMFT_input/rot_mat") is not { } list)
            return [];
        Matrix[] own = [.. DftShells.Items(list, 1).Select(node => DftShells.Square(node, node.ValueShape.FirstOrDefault(1)))];
        if (root.Find("dft_input") is not { } input)
            return root.At("/DMFT_input/general_params/set_rot") is { Content: Hdf5Content.Text } choice && choice.Text() is "hloc" or "den"
                ? throw list.Problem("the run has local frames of its own, and the archive lacks those of dft_input to compare them with")
                : [];
        Matrix[] original = [.. DftShells.Items(input["rot_mat"], own.Length).Zip(own, (node, like) => DftShells.Square(node, like.Rows))];
        if (own.Zip(original, (after, before) => (after - before).MaxNorm()).Max() < Rounding)
            return [];
        return input["use_rotations"].Number() == 0 ? [.. own] : [.. original.Zip(own, (before, after) => before.Adjoint() * after)];
    }

    /// <summary>The basis of a solver, seen from the local frame of <c>dft_input</c>.</summary>
    public static SolverBasis Turned(SolverBasis basis, Matrix turn) =>
        new(basis.Spins, basis.Blocks.Map(block => block with { Transformation = block.Transformation * turn.Adjoint() }));
}
