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
    private readonly bool metal = g0.Field.IsMetal;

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
            .FirstOf(Ranks.Map([.. Problems().Index()], one => Screened(one.Item.Transfer, one.Item.Direction, treatment(one.Index))))
            .Map(all => all.ToArray());

    /// <summary>For each transfer; and for each direction of the head, which is the last row, scaled by the root of its share.</summary>
    public (Mode[] Body, Mode[] Heads) Modes(Screening[] w, Loan loan)
    {
        var body = new Mode[field.KPoints.Length];
        List<Mode> heads = [];
        foreach ((int i, (int q, Cartesian? direction, double share)) in Problems().Index())
        {
            Mode mode = ModeOf(w[i], IsReal(q), share, -1, loan);
            if (direction is not null)
                heads.Add(mode);
            else
                body[q] = mode;
            if (g0.TimeReversal && !IsReal(q))
                body[field.Opposite(q)] = ModeOf(w[i], real: false, share, 1, loan);
        }
        return (body, [.. heads]);
    }

    /// <summary>With a sign for the imaginary parts. Modes that couple to nothing come of transitions that were counted as two, and are left out.</summary>
    [System.Runtime.CompilerServices.MethodImpl(Simd.Hot)]
    private static Mode ModeOf(Screening w, bool real, double share, int sign, Loan loan)
    {
        double[] norms = new double[w.Modes.Columns];
        for (int p = 0; p < w.Modes.Rows; p++)
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(w.Modes.Row(p), w.Modes.Row(p), norms, norms);
        int[] bright = [.. Enumerable.Range(0, w.Energies.Length).Where(m => norms[m] > 1e-16)];
        (Dense<Complex> c, double scale) = (loan.Take(w.Modes.Rows / (real ? 1 : 2), bright.Length), Math.Sqrt(real ? share : share / 2));
        for (int p = 0; p < c.Rows; p++)
            for (int m = 0; m < bright.Length; m++)
                c[p, m] = real
                    ? scale * w.Modes[p, bright[m]]
                    : new Complex(scale * w.Modes[2 * p, bright[m]], sign * scale * w.Modes[2 * p + 1, bright[m]]);
        return new([.. bright.Select(m => w.Energies[m])], c);
    }

    private bool IsReal(int transfer) => g0.TimeReversal && transfer == field.Opposite(transfer);

    /// <summary>u = sqrt(2 D (f_i - f_a) / N_k) L_ia for each spin. Its head is sqrt(4 pi / V) q . grad_ia / D in place of L_ia, by k.p theory and times i.</summary>
    private Fin<Screening> Screened(int transfer, Cartesian? direction, FrequencyTreatment treatment)
    {
        (int First, int Second)[] pairs = field.PairsOf(transfer);
        List<double> gaps = [];
        List<Dense<Complex>> blocks = [];
        Failure? closed = null;
        using var memory = new Loan();
        field.Integrals(pairs, (i, integrals, loan) =>
        {
            foreach (ImmutableArray<BlochOrbitals> spin in field.Spins)
            {
                (int[] holes, int[] particles) = (Active(spin[pairs[i].First], f => f), Active(spin[pairs[i].Second], f => 1 - f));
                closed ??= Closed(spin, pairs[i], holes, particles);
                Dense<Complex> b = CrystalMeanField.Between(
                        Columns(spin[pairs[i].First], holes),
                        integrals,
                        Columns(spin[pairs[i].Second], particles),
                        loan
                    ),
                    u = memory.Take(holes.Length * particles.Length, integrals.Columns / field.Size + (direction is null ? 0 : 1));
                blocks.Add(u.RowRange(0, Fill(u, b, spin, pairs[i], holes, particles, direction, gaps)));
            }
        });
        if (closed is not null)
            return closed;

        Dense<double> all = memory.Aligned(gaps.Count, (IsReal(transfer) ? 1 : 2) * blocks[0].Columns);
        int at = 0;
        foreach (Dense<Complex> u in blocks)
            for (int t = 0; t < u.Rows; t++, at += 2)
                AsTwoRows(u.Row(t), all.RowRange(at, 2));
        return new Transitions([.. gaps], all.Columns, _ => [(0, all)]).Screened(treatment);
    }

    /// <summary>The correlated bands that have some share of an occupation.</summary>
    private int[] Active(BlochOrbitals own, Func<double, double> share) =>
        [.. Enumerable.Range(g0.First, g0.End - g0.First).Where(n => share(own.Occupations[n]) > CrystalMeanField.Whole)];

    private static Dense<Complex> Columns(BlochOrbitals own, int[] bands) => own.Coefficients.View.Transposed().Picked(bands).Transposed();

    private Failure? Closed(ImmutableArray<BlochOrbitals> spin, (int First, int Second) pair, int[] holes, int[] particles) =>
        !metal
        && particles.Min(a => (double?)spin[pair.Second].Energies[a]) - holes.Max(i => (double?)spin[pair.First].Energies[i])
            is { } gap
                and < Transitions.LeastGap
            ? new(
                Cause.UnsuitableData,
                Invariant(
                    $"The occupations are those of an insulator, but the gap between the k-points {pair.First} and {pair.Second} is {gap * Molecules.MeanField.HartreeInEv:0.###} eV."
                )
            )
            : null;

    /// <summary>Puts the u of the transitions of one pair into rows, adds each gap twice, and returns their number.</summary>
    [System.Runtime.CompilerServices.MethodImpl(Simd.Hot)]
    private int Fill(
        Dense<Complex> rows,
        Dense<Complex> b,
        ImmutableArray<BlochOrbitals> spin,
        (int First, int Second) pair,
        int[] holes,
        int[] particles,
        Cartesian? direction,
        List<double> gaps
    )
    {
        (BlochOrbitals from, BlochOrbitals to, Matrix[] gradient, int count) = (
            spin[pair.First],
            spin[pair.Second],
            field.Gradient[pair.First],
            0
        );
        Matrix? slope = direction is { } q
            ? from.Coefficients.Adjoint() * (q.X * gradient[0] + q.Y * gradient[1] + q.Z * gradient[2]) * to.Coefficients
            : null;
        for (int row = 0; row < holes.Length; row++)
            for (int column = 0; column < particles.Length; column++)
            {
                (int i, int a) = (holes[row], particles[column]);
                (double gap, double weight) = (to.Energies[a] - from.Energies[i], from.Occupations[i] - to.Occupations[a]);
                if (gap < Transitions.LeastGap || weight < CrystalMeanField.Whole)
                    continue;
                Span<Complex> u = rows.Row(count++);
                for (int p = 0; p < b.Columns / particles.Length; p++)
                    u[p] = b[row, p * particles.Length + column];
                if (slope is not null)
                    u[^1] = Math.Sqrt(4 * Math.PI / field.Zone.Lattice.Volume) * slope[i, a] / gap;
                Vectors.Scale<Complex>(u, Math.Sqrt(4 * gap * weight / (field.Spins.Length * field.KPoints.Length)));
                gaps.AddRange(gap, gap);
            }
        return count;
    }

    [System.Runtime.CompilerServices.MethodImpl(Simd.Hot)]
    private static void AsTwoRows(ReadOnlySpan<Complex> u, Dense<double> rows)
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
