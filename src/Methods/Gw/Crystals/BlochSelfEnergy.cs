using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Gw;

/// <summary>
/// The self-energy of one spin at one k: Sigma_pq = (1 / N_k) sum over k', n, m of conj(R_p) R_q [f_n / (z - e_n + Omega) + (1 - f_n) / (z - e_n - Omega)],
/// with R_p = c_m^H B_np. It holds the integrals between this k and all others, which are as many as those of one transfer.
/// </summary>
internal sealed class BlochSelfEnergy : IChannel<Complex>, IDisposable
{
    /// <summary>Orbitals are taken together until a product has so many rows. With fewer, packing the modes costs more than multiplying.</summary>
    private const int ProductRows = 96;

    private readonly Loan memory = new();
    private readonly CrystalPropagator g0;
    private readonly ImmutableArray<BlochOrbitals> orbitals;
    private readonly int k,
        size;
    private readonly Mode[] modes,
        heads;

    /// <summary>For each k', B[p, n, P] with a row for each (p, n).</summary>
    private readonly Dense<Complex>[] integrals;

    /// <summary>The poles come in runs over m: for each k', from a band there and a side of the gap.</summary>
    private readonly (int Band, int Side, double Share)[][] runs;

    public BlochSelfEnergy(CrystalPropagator g0, int spin, int k, Matrix hartree, Mode[] body, Mode[] heads)
    {
        CrystalMeanField field = g0.Field;
        (this.g0, this.k, this.heads, orbitals, size) = (g0, k, heads, field.Spins[spin], field.Size);
        Matrix c = orbitals[k].Coefficients;
        modes = [.. orbitals.Select((_, other) => body[field.Transfer(other, k)])];
        integrals = new Dense<Complex>[orbitals.Length];
        field.Integrals([.. orbitals.Select((_, other) => (other, k))], (other, l, loan) =>
        {
            Dense<Complex> b = CrystalMeanField.Between(orbitals[other].Coefficients.View, l, c.View, loan).InRowsOf(size),
                byOrbital = memory.Take(size, b.Rows);
            b.TransposeTo(byOrbital);
            integrals[other] = byOrbital.InRowsOf(l.Columns / size);
        });
        runs =
        [
            .. orbitals.Select(own =>
                (
                    from n in Enumerable.Range(g0.First, g0.End - g0.First)
                    from side in (int[])[-1, 1]
                    let share = side < 0 ? own.Occupations[n] : 1 - own.Occupations[n]
                    where share > CrystalMeanField.Whole
                    select (n, side, share / orbitals.Length)
                ).ToArray()
            ),
        ];

        var exchange = new Dense<Complex>(size, size);
        foreach ((int other, Dense<Complex> b) in integrals.Index())
        {
            foreach ((int n, double f) in orbitals[other].Occupations.Index().Where(one => one.Item > 0))
            {
                Dense<Complex> ofBand = b.InRowsOf(size * b.Columns).ColumnRange(n * b.Columns, b.Columns);
                Product.Accumulate(f / orbitals.Length, ofBand, ofBand, exchange, ProductForm.TransposeRight);
            }
        }
        for (int p = 0; g0.FiniteSize != FiniteSize.None && p < size; p++)
            exchange[p, p] += 2 / Math.PI * g0.Radius * orbitals[k].Occupations[p];
        Fock = (c.Adjoint() * (field.Core[k] + hartree) * c - new Matrix(exchange).Transpose()).HermitianPart().View;
    }

    public ImmutableArray<double> Levels => orbitals[k].Energies;

    public Dense<Complex> Fock { get; }

    public TResult[] Diagonals<TResult>(Range bands, Func<int, PoleSum, TResult> use)
    {
        (int first, int count) = bands.GetOffsetAndLength(size);
        int body = runs.Select((own, other) => own.Length * modes[other].Energies.Length).Sum(),
            poles = Simd.Padded(body + heads.Sum(head => head.Energies.Length)),
            together = Math.Max(1, Math.Min(count, ProductRows / size));
        using Pooled all = new(1 + together, poles);
        Span<double> positions = all.View.Row(together);
        positions[body..].Fill(1e30);
        Memory<double> Row(int row) => all.View.Data.AsMemory(all.View.Offset + row * poles, poles);
        var results = new TResult[count];
        for (int done = 0; done < count; done += together)
        {
            Dense<double> weights = all.View.RowRange(0, Math.Min(together, count - done));
            Body(first + done, positions, weights);
            for (int row = 0; row < weights.Rows; row++)
            {
                (int p, int at) = (first + done + row, body);
                foreach (Mode head in heads)
                    at = AddHead(p, head, positions, weights.Row(row), at);
                weights.Row(row)[at..].Clear();
                results[done + row] = use(p, new(Row(together), Row(row)));
            }
        }
        return results;
    }

    [MethodImpl(Simd.Hot)]
    public Dense<Complex> ByRows(Func<int, double> energy, double eta)
    {
        int count = g0.End - g0.First;
        var transposed = new Dense<Complex>(count, count);
        for (int other = 0; other < runs.Length; other++)
        {
            double[] omega = modes[other].Energies;
            using var loan = new Loan();
            Dense<Complex> r = loan.Times(integrals[other].RowRange(g0.First * size, count * size), modes[other].Conjugates),
                divided = loan.Take(r.Rows, r.Columns).Cleared();
            for (int p = 0; p < count; p++)
            {
                foreach ((int n, int side, double share) in runs[other])
                {
                    Span<Complex> from = r.Row(p * size + n),
                        to = divided.Row(p * size + n);
                    double distance = energy(g0.First + p) - orbitals[other].Energies[n];
                    for (int m = 0; m < from.Length; m++)
                        if (distance - side * omega[m] is var d and not 0)
                            to[m] += from[m] * (share * d / (d * d + eta * eta));
                }
            }
            if (omega.Length > 0)
                Product.Accumulate(
                    1,
                    divided.InRowsOf(size * omega.Length),
                    r.InRowsOf(size * omega.Length),
                    transposed,
                    ProductForm.TransposeRight
                );
        }
        return new Matrix(transposed).Transpose().HermitianPart().View;
    }

    public Dense<Complex> Flowed(double flow) => throw new UnreachableException();

    public void Dispose() => memory.Dispose();

    /// <summary>The poles that all orbitals share, and a row of weights for each orbital from the first on.</summary>
    [MethodImpl(Simd.Hot)]
    private void Body(int first, Span<double> positions, Dense<double> weights)
    {
        for (int other = 0, at = 0; other < runs.Length; other++)
        {
            using var loan = new Loan();
            Dense<Complex> r = loan.Times(integrals[other].RowRange(first * size, weights.Rows * size), modes[other].Conjugates);
            double[] omega = modes[other].Energies;
            foreach ((int n, int side, double share) in runs[other])
            {
                double level = orbitals[other].Energies[n];
                for (int m = 0; m < omega.Length; m++)
                    positions[at + m] = level + side * omega[m];
                for (int p = 0; p < weights.Rows; p++)
                {
                    Span<Complex> row = r.Row(p * size + n);
                    Span<double> own = weights.Row(p)[at..];
                    for (int m = 0; m < row.Length; m++)
                        own[m] = share * (row[m].Real * row[m].Real + row[m].Imaginary * row[m].Imaginary);
                }
                at += omega.Length;
            }
        }
    }

    /// <summary>(2 q0 / pi)(W_00 - 1) and the wings sqrt(V / 4 pi^3) q0^2 2 Re(L_pp . W_P0), which couple the orbital to itself.</summary>
    private int AddHead(int p, Mode head, Span<double> positions, Span<double> weights, int at)
    {
        Dense<Complex> c = head.Conjugates;
        Complex[] density = c.RowRange(0, c.Rows - 1).CombineRows(integrals[k].Row(p * size + p));
        double ofHead = 2 / Math.PI * g0.Radius,
            ofWings = g0.FiniteSize == FiniteSize.Averaged
                ? 0
                : 2 * Math.Sqrt(g0.Field.Zone.Lattice.Volume / (4 * Math.Pow(Math.PI, 3))) * g0.Radius * g0.Radius;
        foreach ((int m, double omega) in head.Energies.Index())
        {
            Complex zero = c[c.Rows - 1, m];
            positions[at] = Levels[p] + (orbitals[k].Occupations[p] >= 0.5 ? -omega : omega);
            weights[at++] = ofHead * zero.Magnitude * zero.Magnitude - ofWings * (Complex.Conjugate(density[m]) * zero).Imaginary;
        }
        return at;
    }
}
