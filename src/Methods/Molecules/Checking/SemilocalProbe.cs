using System.Runtime.CompilerServices;

namespace Gf.Typed.Molecules;

/// <summary>
/// Integrates all <see cref="SemilocalTerms"/> between the low orbitals of a field. With the derivatives of a term e, an element is the
/// integral of e_rho p q + 2 e_sigma grad rho . grad (p q) + e_tau grad p . grad q / 2.
/// </summary>
internal static class SemilocalProbe
{
    private const int Points = GridPatch.Size;

    /// <summary>The value and the three derivatives of an orbital stand side by side, each at all points of a patch.</summary>
    private const int Parts = 4;

    /// <summary>A lower density of a spin contributes nothing.</summary>
    private const double Empty = 1e-12;

    /// <summary>A fifth of the points of a mean field. The elements are then good to 1e-4 hartree.</summary>
    private static readonly BeckeGrid Coarse = new() { Spheres = 40, Degree = 25 };

    public static ProbedTerm[] Of(FieldProbe probe)
    {
        MolecularBasis basis = probe.Field.Basis;
        GridPatch[] patches = GridPatch.Of(basis, Coarse);

        // A block for each spin and term, one below the other, and a last row for the energies.
        int spins = probe.Orbitals.Length;
        int columns = Math.Max(probe.Orbitals.Max(orbitals => orbitals.Columns), SemilocalTerms.Count);
        var sum = new Dense<double>(spins * SemilocalTerms.Count * probe.Rows[0] + 1, columns);
        OrderedSum.Add(sum, patches.Length, 8.0 * Points * sum.Rows * sum.Columns, (i, partial) => Add(probe, patches[i], partial));
        return
        [
            .. from term in Enumerable.Range(0, SemilocalTerms.Count)
            let potential = probe.Of((spin, row, column) => BlockOf(probe, sum, spin, term)[row, column])
            select potential with
            {
                Energy = sum[sum.Rows - 1, term],
            },
        ];
    }

    private static Dense<double> BlockOf(FieldProbe probe, Dense<double> sum, int spin, int term) =>
        sum.Part((spin * SemilocalTerms.Count + term) * probe.Rows[0], 0, probe.Rows[spin], probe.Orbitals[spin].Columns);

    private static Dense<double> PartOf(Dense<double> values, int part) => values.ColumnRange(part * Points, Points);

    private static void Add(FieldProbe probe, GridPatch patch, Dense<double> sum)
    {
        if (patch.Shells.Length == 0)
            return;
        Dense<double>[] orbitals = OrbitalsOn(probe, patch);
        Dense<double>[] densities = [.. orbitals.Select((values, spin) => DensityOf(values.RowRange(0, probe.Field.Spins[spin].Occupied)))];
        using Pooled factors = new(5 * SemilocalTerms.Count, Points);
        for (int spin = 0; spin < orbitals.Length; spin++)
        {
            if (probe.Rows[spin] == 0)
                continue;
            Factors(densities[spin], densities[^(spin + 1)], patch.Points.Row(3), orbitals.Length, factors.View, sum.Row(sum.Rows - 1));
            for (int term = 0; term < SemilocalTerms.Count; term++)
                AddTerm(orbitals[spin], factors.View.RowRange(5 * term, 5), BlockOf(probe, sum, spin, term));
        }
    }

    /// <summary>For each spin, a row for each low orbital.</summary>
    private static Dense<double>[] OrbitalsOn(FieldProbe probe, GridPatch patch)
    {
        int[] functions = [.. patch.Shells.SelectMany(shell => Enumerable.Range(shell.First, shell.Size))];
        using Pooled values = new(Parts * functions.Length, Points);
        GaussianValues.Fill(patch.Shells, patch.Points, true, values.View);
        var orbitals = new Dense<double>[probe.Orbitals.Length];
        for (int spin = 0; spin < orbitals.Length; spin++)
        {
            Dense<double> coefficients = probe.Orbitals[spin].Picked(functions);
            orbitals[spin] = new(coefficients.Columns, Parts * Points);
            for (int part = 0; part < Parts; part++)
            {
                Dense<double> ofBasis = values.View.RowRange(part * functions.Length, functions.Length);
                Product.Accumulate(1, coefficients, ofBasis, PartOf(orbitals[spin], part), ProductForm.TransposeLeft);
            }
        }
        return orbitals;
    }

    /// <summary>Five rows: the density of one spin, its gradient, and its kinetic energy density.</summary>
    [MethodImpl(Simd.Hot)]
    private static Dense<double> DensityOf(Dense<double> occupied)
    {
        var density = new Dense<double>(5, Points);
        for (int orbital = 0; orbital < occupied.Rows; orbital++)
        {
            for (int i = 0; i < Points; i++)
            {
                double value = occupied[orbital, i];
                density[0, i] += value * value;
                for (int axis = 1; axis < Parts; axis++)
                {
                    double slope = occupied[orbital, axis * Points + i];
                    density[axis, i] += 2 * value * slope;
                    density[4, i] += slope * slope / 2;
                }
            }
        }
        return density;
    }

    /// <summary>
    /// Five weighted rows for each term: e_rho, the vector 2 e_sigma grad rho, and e_tau / 2. The energies are added up too.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private static void Factors(
        Dense<double> own,
        Dense<double> other,
        Span<double> weights,
        int spins,
        Dense<double> factors,
        Span<double> energies
    )
    {
        Span<Dual> terms = stackalloc Dual[SemilocalTerms.Count];
        factors.Cleared();
        for (int i = 0; i < Points; i++)
        {
            if (own[0, i] < Empty)
                continue;
            (double ownSquare, double totalSquare) = (0, 0);
            for (int axis = 1; axis < Parts; axis++)
            {
                ownSquare += own[axis, i] * own[axis, i];
                totalSquare += (own[axis, i] + other[axis, i]) * (own[axis, i] + other[axis, i]);
            }
            SemilocalTerms.At(own[0, i], other[0, i], ownSquare, totalSquare, own[4, i], terms);

            // Correlation is met once for each spin, so each takes its share of the density.
            double share = own[0, i] / (own[0, i] + other[0, i]);
            for (int term = 0; term < terms.Length; term++)
            {
                bool isExchange = SemilocalTerms.IsExchange(term);
                Dual weighted = weights[i] * terms[term];
                energies[term] += weighted.Value * (isExchange ? 1 : share) * 2 / spins;
                factors[5 * term, i] = weighted.Gradient[0];
                for (int axis = 1; axis < Parts; axis++)
                    factors[5 * term + axis, i] = 2 * weighted.Gradient[1] * (own[axis, i] + (isExchange ? 0 : other[axis, i]));
                factors[5 * term + 4, i] = weighted.Gradient[2] / 2;
            }
        }
    }

    /// <summary>Applies the factors to the orbitals of the rows, so that one product with all orbitals gives the block.</summary>
    private static void AddTerm(Dense<double> orbitals, Dense<double> factors, Dense<double> block)
    {
        Dense<double> rows = orbitals.RowRange(0, block.Rows);
        using Pooled applied = new(block.Rows, Parts * Points);
        applied.View.Cleared();
        Columns.AddScaled(PartOf(rows, 0), factors.Row(0), PartOf(applied.View, 0));
        for (int axis = 1; axis < Parts; axis++)
        {
            Columns.AddScaled(PartOf(rows, axis), factors.Row(axis), PartOf(applied.View, 0));
            Columns.AddScaled(PartOf(rows, 0), factors.Row(axis), PartOf(applied.View, axis));
            Columns.AddScaled(PartOf(rows, axis), factors.Row(4), PartOf(applied.View, axis));
        }
        Product.Accumulate(1, applied.View, orbitals, block, ProductForm.TransposeRight);
    }
}
