using System.Runtime.CompilerServices;

namespace Gf.Typed.Molecules;

/// <summary>Runs over the pairs of shells of a basis, on threads.</summary>
internal static class PairIntegrals
{
    public static Dense<double> Overlap(MolecularBasis basis) => Moment(basis, PairForm.Product);

    public static Dense<double> Kinetic(MolecularBasis basis) => Moment(basis, PairForm.Dot).Scaled(0.5);

    public static Dense<double> Core(MolecularBasis basis) => Kinetic(basis).Add(1, Nuclear(basis, PairForm.Product));

    public static Dense<double> Moment(MolecularBasis basis, PairForm form, int? axis = null)
    {
        double[] packed = new double[Packing.Count(basis.Size)];
        ForPairs(
            basis,
            ..,
            form,
            1,
            (charges, places) =>
            {
                for (int row = 0; row < charges.Coefficients.Rows; row++)
                    if (places[row] >= 0)
                        packed[places[row]] = charges.Moment(row, axis);
            }
        );
        return Packing.Unpacked(packed, basis.Size, Packing.ParityOf(form));
    }

    public static Dense<double> Nuclear(MolecularBasis basis, PairForm form)
    {
        var packed = new Dense<double>(1, Packing.Count(basis.Size));
        var nuclei = HarmonicSources.OfPoints(basis.Molecule.Atoms.Select(atom => (atom.Place, -(double)atom.Element.Number)));
        AddThreeCentre(basis, .., form, nuclei, CoulombKernel.Full, packed);
        return Packing.Unpacked(packed.Data, basis.Size, Packing.ParityOf(form));
    }

    public static Dense<double> Metric(MolecularBasis basis, CoulombKernel kernel)
    {
        var metric = new Dense<double>(basis.Size, basis.Size);
        var sources = HarmonicSources.Of(basis.Gaussians);
        Threads.For(
            basis.Gaussians.Length,
            100.0 * basis.Size,
            s =>
            {
                GaussianShell shell = basis.Gaussians[s];
                int[] places = [.. Enumerable.Range(shell.First, shell.Size).Select(row => row * basis.Size)];
                HermiteCoulomb.Add(HermiteCharges.Of(shell), sources, kernel.Terms, metric.Data, places, 1);
            }
        );
        return metric.Mirrored();
    }

    /// <summary>Adds (P|ab) in a row for each source, and in a column for each packed pair whose first function is in a range of shells.</summary>
    public static void AddThreeCentre(
        MolecularBasis basis,
        Range shells,
        PairForm form,
        HarmonicSources sources,
        CoulombKernel kernel,
        Dense<double> target
    )
    {
        (double, double)[] terms = kernel.Terms;
        ForPairs(
            basis,
            shells,
            form,
            sources.Size,
            (charges, places) => HermiteCoulomb.Add(charges, sources, terms, target.Data.AsSpan(target.Offset), places, target.Stride)
        );
    }

    /// <summary>With the charges of each pair of shells goes the packed place of each, counted from the first shell; -1 above the diagonal.</summary>
    private static void ForPairs(MolecularBasis basis, Range shells, PairForm form, int work, Action<HermiteCharges, int[]> use)
    {
        GaussianShell[] all = basis.Gaussians;
        (int start, int count) = shells.GetOffsetAndLength(all.Length);
        int origin = Packing.Count(all[start].First);

        // The longest rows go first, so that the threads end together.
        Threads.For(count, 100.0 * (work + 20) * (start + count), i => Row(all, start + count - 1 - i, origin, form, use));
    }

    [MethodImpl(Simd.Hot)]
    private static void Row(GaussianShell[] all, int index, int origin, PairForm form, Action<HermiteCharges, int[]> use)
    {
        GaussianShell a = all[index];
        int[] places = new int[a.Size * (2 * SolidHarmonics.MostDegree + 1)];
        foreach (GaussianShell b in all.AsSpan(0, index + 1))
        {
            for (int i = a.First, row = 0; i < a.First + a.Size; i++)
                for (int j = b.First; j < b.First + b.Size; j++)
                    places[row++] = j <= i ? Packing.Count(i) + j - origin : -1;
            use(HermiteCharges.Of(a, b, form), places);
        }
    }
}
