using Gf.Typed.Impurity;
using Gf.Typed.Lattices;
using LanguageExt;
using LanguageExt.Common;

namespace Gf.Typed.IO;

/// <summary>What the model files of an impurity and of DMFT have in common.</summary>
internal static class ModelParts
{
    private enum Kind
    {
        Kanamori,
        DensityDensity,
        Slater,
    }

    /// <summary>A failure of what a model names is a fault of the model.</summary>
    public static T OrProblem<T>(this Fin<T> result) => result.IsSucc ? (T)result : throw new FileProblem(((Error)result).Message);

    /// <summary>U, J and the kind, to be put on the orbitals, whose harmonics may be known.</summary>
    public static Func<SpinOrbitals, Matrix?, FermionOperator> Interaction(ModelTable model)
    {
        (double u, double j, double? between) = (
            model.Number("U") ?? throw model.Missing("U", "the repulsion, which may be 0"),
            model.Number("J") ?? 0,
            model.Number("U_prime")
        );
        return model.Choice(
            "interaction",
            ("kanamori", Kind.Kanamori),
            ("density-density", Kind.DensityDensity),
            ("slater", Kind.Slater)
        ) switch
        {
            Kind.Slater when between is not null => throw model.Problem("U_prime", "does not go with Slater's interaction"),
            Kind.Slater => (orbitals, harmonics) => orbitals.Slater(u, j, harmonics),
            Kind.DensityDensity => (orbitals, _) => orbitals.DensityDensity(u, j, between),
            _ => (orbitals, _) => orbitals.Kanamori(u, j, between),
        };
    }

    /// <summary>The key, or else 1025, or more if those would not reach four times past an energy.</summary>
    public static int Frequencies(ModelTable model, double beta, double energy, int least = 1) =>
        model.Whole("frequencies", least, 1 << 16) ?? (int)Math.Clamp(2 * beta * energy / Math.PI, 1025, 1 << 16);

    /// <summary>The lattice that a table names, or null.</summary>
    public static ModelLattice? Lattice(ModelTable table, string key) =>
        table.Text(key) is not { } name
            ? null
            : ModelLattice
                .Named(name, table.Positive("half_bandwidth") ?? 1, table.Whole("coordination", 2, int.MaxValue), table.Positive("scale"))
                .IfFail(failure => throw table.Problem(key, $"is wrong: {failure.Message.TrimEnd('.')}"));

    /// <summary>The table [h], or null if there is none.</summary>
    public static Blocks<Matrix>? Levels(ModelTable model) =>
        model.Table("h") is var h && h.Keys.Any() ? h.Checked(() => Blocks.Of([.. h.Keys.Select(name => (name, h.Square(name)!))])) : null;

    /// <summary>The tables [solver] and [tail_fit].</summary>
    public static CtHyb MonteCarlo(ModelTable model)
    {
        (ModelTable solver, ModelTable tail, var usual) = (model.Table("solver"), model.Table("tail_fit"), new CtHyb());
        return solver.Checked(() =>
            new CtHyb
            {
                Cycles = solver.Long("cycles", 2, 1L << 53),
                Seconds = solver.Positive("seconds"),
                Chains = solver.Whole("chains", 1, 1 << 16) ?? usual.Chains,
                CycleLength = solver.Whole("cycle_length", 1, int.MaxValue),
                WarmUpCycles = solver.Whole("warm_up_cycles", 0, int.MaxValue),
                Seed = solver.Whole("seed", int.MinValue, int.MaxValue) ?? 0,
                DoubleMoves = solver.Flag("double_moves"),
                ImprovedEstimator = solver.Flag("improved_estimator") ?? usual.ImprovedEstimator,
                Times = solver.Whole("times", 2, 1 << 20) ?? usual.Times,
                LegendreCount = solver.Whole("legendre", 1, 500) ?? usual.LegendreCount,
                TailFit = model.Has("tail_fit")
                    ? new() { Order = tail.Whole("order", 1, 12) ?? new TailFit().Order, Window = tail.Range("window") }
                    : null,
            }
        );
    }
}
