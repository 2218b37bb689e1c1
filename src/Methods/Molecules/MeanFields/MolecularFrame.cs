namespace Gf.Typed.Molecules;

/// <summary>Three axes that turn with a molecule and do not depend on the order of its atoms, so that neither changes a sum over a grid.</summary>
internal static class MolecularFrame
{
    /// <summary>
    /// Each axis points to the atom that stands out most from the axes before it. Atoms that tie are images under a symmetry, so it does not matter
    /// which is taken; nor do the signs, since the angular rules have every mirror plane.
    /// </summary>
    public static double[][] Of(Molecule molecule)
    {
        ImmutableArray<Atom> atoms = molecule.Atoms;
        double charge = atoms.Sum(atom => atom.Element.Number);
        double[] centre = [.. Enumerable.Range(0, 3).Select(axis => atoms.Sum(atom => atom.Element.Number * atom.Place[axis]) / charge)];

        // The factors are arbitrary, and part atoms that are not alike.
        double[] merits =
        [
            .. atoms.Select(atom =>
                1 + 0.0137 * atom.Element.Number + 0.0071 * atoms.Sum(other => other.Element.Number / (1 + atom.DistanceTo(other)))
            ),
        ];
        List<double[]> axes = [];
        while (axes.Count < 3)
        {
            double[][] offsets = [.. atoms.Select(atom => Diis.Difference(atom.Place, centre))];
            double[] best = offsets
                .Select(
                    (offset, a) =>
                        (
                            Across: Rest(offset, axes),
                            Merit: merits[a] * (1 + 0.0093 * axes.Sum(axis => Math.Tanh(Vectors.Dot<double>(axis, offset))))
                        )
                )
                .MaxBy(one => one.Merit * Vectors.Norm<double>(one.Across))
                .Across;
            if (Vectors.Norm<double>(best) < 1e-4)
                best = Enumerable
                    .Range(0, 3)
                    .Select(axis => Rest(Dense<double>.Identity(3).Row(axis).ToArray(), axes))
                    .MaxBy(rest => Vectors.Norm<double>(rest))!;
            Vectors.Scale<double>(best, 1 / Vectors.Norm<double>(best));
            axes.Add(best);
        }
        return [.. axes];
    }

    private static double[] Rest(double[] vector, List<double[]> axes)
    {
        double[] rest = [.. vector];
        foreach (double[] axis in axes)
            Vectors.AddScaled<double>(-Vectors.Dot<double>(axis, rest), axis, rest);
        return rest;
    }
}
