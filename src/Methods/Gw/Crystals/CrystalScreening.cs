using LanguageExt;

namespace Gf.Typed.Gw;

/// <summary>The poles of W at one momentum: W = 1 + sum of c c^H 2 Omega / (z^2 - Omega^2).</summary>
/// <param name="Energies">Omega.</param>
/// <param name="Conjugates">The conjugate of each c, as a column.</param>
internal sealed record Mode(double[] Energies, Dense<Complex> Conjugates);

/// <summary>
/// W of a crystal, one momentum transfer at a time, by the treatments of molecules. A Hermitian P is given to them as the real matrix of twice the
/// order, in which u and i u are two transitions; where it is real, Re u and Im u are. As is usual, the anti-resonant half of P is taken to equal the resonant one.
/// </summary>
internal sealed class CrystalScreening(CrystalPropagator g0)
{
    private readonly CrystalMeanField field = g0.Field;

    /// <summary>The transfers that are computed; and then zero again for each direction of the head, which is one more auxiliary function.</summary>
    private (int Transfer, Cartesian? Direction, double Share)[] Problems()
    {
        Cartesian first = field.Zone.Lattice.ReciprocalUnits[0];
        IEnumerable<(int, Cartesian?, double)> heads = g0.FiniteSize switch
        {
            FiniteSize.None => [],
            FiniteSize.FirstDirection => [(0, 1 / first.Length * first, 1)],
            _ => SphereRule
                .Of(5)
                .Where(node => node.X + 0.1 * node.Y + 0.01 * node.Z > 0)
                .Select(node => (0, (Cartesian?)new Cartesian(node.X, node.Y, node.Z), 2 * node.Weight)),
        };
        return
        [
            .. Enumerable
                .Range(0, field.KPoints.Length)
                .Where(q => !g0.TimeReversal || q <= field.Opposite(q))
                .Select(q => (q, (Cartesian?)null, 1.0)),
            .. heads,
        ];
    }

    public Fin<Screening[]> All(Func<int, FrequencyTreatment> treatment) =>
        Failure
            .FirstOf(
                Threads.Map(
                    [.. Problems().Index()],
                    one => Of(one.Item.Transfer, one.Item.Direction).Bind(transitions => transitions.Screened(treatment(one.Index)))
                )
            )
            .Map(all => all.ToArray());

    /// <summary>For each transfer; and for each direction of the head, which is the last row, scaled by the root of its share.</summary>
    public (Mode[] Body, Mode[] Heads) Modes(Screening[] w)
    {
        var body = new Mode[field.KPoints.Length];
        List<Mode> heads = [];
        foreach ((int i, (int q, Cartesian? direction, double share)) in Problems().Index())
        {
            // Modes that couple to nothing come of transitions that were counted as two.
            Dense<double> rows = w[i].Modes.Transposed();
            int[] bright = [.. Enumerable.Range(0, w[i].Energies.Length).Where(m => Vectors.NormSquared<double>(rows.Row(m)) > 1e-16)];
            Dense<Complex> c = IsReal(q)
                ? rows.Picked(bright).Widened().Scaled(Math.Sqrt(share))
                : rows.Picked(bright).Joined().Scaled(Math.Sqrt(share / 2));
            var mode = new Mode([.. bright.Select(m => w[i].Energies[m])], c.Adjoint());
            if (direction is not null)
                heads.Add(mode);
            else
                body[q] = mode;
            if (g0.TimeReversal && !IsReal(q))
                body[field.Opposite(q)] = mode with { Conjugates = c.Transposed() };
        }
        return (body, [.. heads]);
    }

    private bool IsReal(int transfer) => g0.TimeReversal && transfer == field.Opposite(transfer);

    /// <summary>u = sqrt(2 D (f_i - f_a) / N_k) L_ia for each spin. Its head is sqrt(4 pi / V) q . grad_ia / D in place of L_ia, by k.p theory and times i.</summary>
    private Fin<Transitions> Of(int transfer, Cartesian? direction)
    {
        (int First, int Second)[] pairs = field.PairsOf(transfer);
        Dense<Complex>[] integrals = field.Integrals(pairs);
        int auxiliary = integrals[0].Columns / field.Size,
            size = auxiliary + (direction is null ? 0 : 1),
            width = IsReal(transfer) ? size : 2 * size;
        bool metal = field.IsMetal;
        List<double> gaps = [];
        List<(int, Dense<double>)> blocks = [];
        var u = new Complex[size];
        foreach (
            (ImmutableArray<BlochOrbitals> spin, int k, int next) in from spin in field.Spins
                                                                     from pair in pairs
                                                                     select (spin, pair.First, pair.Second)
        )
        {
            (BlochOrbitals from, BlochOrbitals to) = (spin[k], spin[next]);
            int[] holes = [.. Enumerable.Range(g0.First, g0.End - g0.First).Where(i => from.Occupations[i] > CrystalMeanField.Whole)],
                particles = [.. Enumerable.Range(g0.First, g0.End - g0.First).Where(a => to.Occupations[a] < 1 - CrystalMeanField.Whole)];
            Dense<Complex> left = from.Coefficients.View.Transposed().Picked(holes).Transposed(),
                right = to.Coefficients.View.Transposed().Picked(particles).Transposed(),
                b = CrystalMeanField.Between(left, integrals[k], right);
            Matrix? slope = direction is { } q
                ? from.Coefficients.Adjoint()
                    * (q.X * field.Gradient[k][0] + q.Y * field.Gradient[k][1] + q.Z * field.Gradient[k][2])
                    * to.Coefficients
                : null;
            (Dense<double> rows, int first) = (new(2 * holes.Length * particles.Length, width), gaps.Count);
            foreach (
                (int row, int i, int column, int a) in from hole in holes.Index()
                                                       from particle in particles.Index()
                                                       select (hole.Index, hole.Item, particle.Index, particle.Item)
            )
            {
                (double gap, double weight) = (to.Energies[a] - from.Energies[i], from.Occupations[i] - to.Occupations[a]);
                if (gap < Transitions.LeastGap && !metal)
                    return new Failure(
                        Cause.UnsuitableData,
                        Invariant(
                            $"The occupations are those of an insulator, but the gap between the k-points {k} and {next} is {gap * Molecules.MeanField.HartreeInEv:0.###} eV."
                        )
                    );
                if (gap < Transitions.LeastGap || weight < CrystalMeanField.Whole)
                    continue;
                for (int p = 0; p < auxiliary; p++)
                    u[p] = b[row, p * particles.Length + column];
                if (slope is not null)
                    u[^1] = Math.Sqrt(4 * Math.PI / field.Zone.Lattice.Volume) * slope[i, a] / gap;
                Vectors.Scale<Complex>(u, Math.Sqrt(4 * gap * weight / (field.Spins.Length * pairs.Length)));
                AsTwoRows(u, rows.RowRange(gaps.Count - first, 2));
                gaps.AddRange(gap, gap);
            }
            blocks.Add((first, rows.RowRange(0, gaps.Count - first)));
        }

        var all = new Dense<double>(gaps.Count, width);
        foreach ((int first, Dense<double> rows) in blocks)
            rows.CopyTo(all.RowRange(first, rows.Rows));
        return new Transitions([.. gaps], width, _ => [(0, all)]);
    }

    [System.Runtime.CompilerServices.MethodImpl(Simd.Hot)]
    private static void AsTwoRows(Complex[] u, Dense<double> rows)
    {
        for (int p = 0; p < u.Length; p++)
        {
            if (rows.Columns == u.Length)
                (rows[0, p], rows[1, p]) = (u[p].Real, u[p].Imaginary);
            else
                (rows[0, 2 * p], rows[0, 2 * p + 1], rows[1, 2 * p], rows[1, 2 * p + 1]) = (
                    u[p].Real,
                    u[p].Imaginary,
                    -u[p].Imaginary,
                    u[p].Real
                );
        }
    }
}
