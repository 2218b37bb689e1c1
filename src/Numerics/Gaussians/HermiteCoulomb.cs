namespace Gf.Typed.Numerics;

/// <summary>
/// Coulomb integrals between <see cref="HermiteCharges"/> and <see cref="HarmonicSources"/>. Two Gaussians of integral 1 repel by
/// 2 sqrt(a / pi) F_0(a R^2), where 1 / a is the sum of their inverse exponents; erf(w r) / r adds 1 / w^2 to that sum. All else
/// is a derivative with respect to R.
/// </summary>
internal static unsafe class HermiteCoulomb
{
    private static readonly int[]?[,] Shifts = new int[Hermite.MostDegree + 1, SolidHarmonics.MostDegree + 1][];

    /// <summary>Adds the integral of charge r and source s to target[places[r] + s stride], unless that place is negative.</summary>
    /// <param name="charges">The functions on one side.</param>
    /// <param name="sources">Those on the other.</param>
    /// <param name="kernel">The sum of Factor erf(w r) / r, as pairs of 1 / w^2 and the factor.</param>
    /// <param name="target">The integrals.</param>
    /// <param name="places">Of each charge.</param>
    /// <param name="stride">From one source to the next.</param>
    [MethodImpl(Simd.Hot)]
    public static void Add(
        HermiteCharges charges,
        HarmonicSources sources,
        (double Spread, double Factor)[] kernel,
        Span<double> target,
        int[] places,
        int stride
    )
    {
        if (charges.Gaussians.Length == 0)
            return;
        foreach (int place in places.AsSpan(0, charges.Coefficients.Rows))
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(place + (sources.Size - 1L) * stride, target.Length);
        fixed (double* start = target)
            foreach ((int l, Dense<double> numbers, int[] first) in sources.Groups)
                Simd.Run(new Group(charges, l, numbers, first, kernel, start, places, stride));
    }

    /// <summary>For each term of each solid harmonic in turn, the index of its power plus every power up to a degree.</summary>
    private static int[] ShiftsOf(int degree, int l)
    {
        if (Shifts[degree, l] is { } known)
            return known;
        List<int> shifts = [];
        foreach (SolidHarmonics.Term[] terms in SolidHarmonics.Of(l))
            foreach (SolidHarmonics.Term term in terms)
                foreach (Hermite.Step power in Hermite.Steps.AsSpan(0, Hermite.Count(degree)))
                    shifts.Add(Hermite.Index(power.T + term.X, power.U + term.Y, power.V + term.Z));
        return Shifts[degree, l] = [.. shifts];
    }

    /// <summary>r = every derivative up to a degree, from the f_n = (d / R dR)^n of a function of R, in place.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Derivatives<TLanes>(int degree, TLanes* distance, TLanes* f, TLanes* r)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        fixed (Hermite.Step* steps = Hermite.Steps)
        {
            for (int n = degree; n >= 0; n--)
            {
                for (int i = Hermite.Count(degree - n) - 1; i > 0; i--)
                {
                    Hermite.Step* step = steps + i;
                    r[i] = TLanes.MultiplyAdd(distance[step->Axis], r[step->Lower], TLanes.All(step->Exponent) * r[step->Lowest]);
                }
                r[0] = f[n];
            }
        }
    }

    /// <summary>The potential of each harmonic and its <paramref name="count"/> derivatives, into rows that are <paramref name="depth"/> apart.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Potentials<TLanes>(SolidHarmonics.Term[][] harmonics, int* shifts, int count, TLanes* r, TLanes* into, int depth)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        foreach (SolidHarmonics.Term[] terms in harmonics)
        {
            for (int k = 0; k < terms.Length; k++, shifts += count)
            {
                TLanes factor = TLanes.All(terms[k].Factor);
                if (k == 0)
                    for (int t = 0; t < count; t++)
                        into[t] = factor * r[shifts[t]];
                else
                    for (int t = 0; t < count; t++)
                        into[t] = TLanes.MultiplyAdd(factor, r[shifts[t]], into[t]);
            }
            into += depth;
        }
    }

    /// <summary>sums = the coefficients times one row of potentials. Up to three rows past the end are filled too.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Contract<TLanes>(double* coefficients, int rows, int depth, TLanes* potentials, TLanes* sums)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        for (int row = 0; row < rows; row += 4)
        {
            double* e0 = coefficients + row * depth,
                e1 = coefficients + Math.Min(row + 1, rows - 1) * depth;
            double* e2 = coefficients + Math.Min(row + 2, rows - 1) * depth,
                e3 = coefficients + Math.Min(row + 3, rows - 1) * depth;
            TLanes s0 = default,
                s1 = default,
                s2 = default,
                s3 = default;
            for (nint k = 0; k < depth; k++)
            {
                TLanes g = potentials[k];
                s0 = TLanes.MultiplyAdd(TLanes.All(e0[k]), g, s0);
                s1 = TLanes.MultiplyAdd(TLanes.All(e1[k]), g, s1);
                s2 = TLanes.MultiplyAdd(TLanes.All(e2[k]), g, s2);
                s3 = TLanes.MultiplyAdd(TLanes.All(e3[k]), g, s3);
            }
            (sums[row], sums[row + 1], sums[row + 2], sums[row + 3]) = (s0, s1, s2, s3);
        }
    }

    /// <summary>The sources of one l.</summary>
    private readonly struct Group(
        HermiteCharges charges,
        int l,
        Dense<double> numbers,
        int[] first,
        (double Spread, double Factor)[] kernel,
        double* target,
        int[] places,
        int stride
    ) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int degree = charges.Degree + l,
                count = Hermite.Count(charges.Degree),
                rows = charges.Coefficients.Rows,
                depth = charges.Coefficients.Columns;
            SolidHarmonics.Term[][] harmonics = SolidHarmonics.Of(l);
            using var scratch = new Scratch(TLanes.Count * (2 * degree + 6 + Hermite.Count(degree) + rows + 3 + (2 * l + 1) * depth));
            var distance = (TLanes*)scratch.Start;
            TLanes* f = distance + 4,
                r = f + 2 * (degree + 1),
                sums = r + Hermite.Count(degree),
                potentials = sums + rows + 3;
            fixed (
                double* sources = numbers.Data,
                    coefficients = charges.Coefficients.Data
            )
            fixed (int* shifts = ShiftsOf(charges.Degree, l))
            {
                for (int at = 0; at < first.Length; at += TLanes.Count)
                {
                    for (int k = 0; k < charges.Gaussians.Length; k++)
                    {
                        Radial(charges.Gaussians[k], sources + at, degree, distance, f);
                        Derivatives(degree, distance, f, r);
                        Potentials(harmonics, shifts, count, r, potentials + k * count, depth);
                    }
                    for (int m = 0; m <= 2 * l; m++)
                    {
                        Contract(coefficients, rows, depth, potentials + m * depth, sums);
                        Scatter((double*)sums, TLanes.Count, at, m);
                    }
                }
            }
        }

        /// <summary>The distance vector, and the radial derivatives of the repulsion. As much memory again after either is used.</summary>
        [MethodImpl(Simd.Hot)]
        private void Radial<TLanes>(in HermiteCharges.Gaussian gaussian, double* sources, int degree, TLanes* distance, TLanes* f)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int next = numbers.Columns;
            TLanes x = distance[0] = TLanes.All(gaussian.X) - TLanes.Load(sources),
                y = distance[1] = TLanes.All(gaussian.Y) - TLanes.Load(sources + next),
                z = distance[2] = TLanes.All(gaussian.Z) - TLanes.Load(sources + 2 * next);
            TLanes* boys = f + degree + 1;
            for (int term = 0; term < kernel.Length; term++)
            {
                TLanes alpha =
                    TLanes.All(1) / (TLanes.Load(sources + 3 * next) + TLanes.All(gaussian.InverseExponent + kernel[term].Spread));
                distance[3] = alpha * (x * x + y * y + z * z);
                Boys.Fill(degree, distance + 3, boys);
                TLanes factor =
                    TLanes.All(kernel[term].Factor) * TLanes.Load(sources + 4 * next) * TLanes.Sqrt(TLanes.All(4 / Math.PI) * alpha);
                for (int n = 0; n <= degree; n++, factor *= -(alpha + alpha))
                    f[n] = term == 0 ? factor * boys[n] : TLanes.MultiplyAdd(factor, boys[n], f[n]);
            }
        }

        [MethodImpl(Simd.Hot)]
        private void Scatter(double* sums, int lanes, int at, int m)
        {
            ReadOnlySpan<int> rows = places.AsSpan(0, charges.Coefficients.Rows);
            for (int lane = 0; lane < Math.Min(lanes, first.Length - at); lane++)
            {
                double* into = target + (nint)(first[at + lane] + m) * stride;
                for (int row = 0; row < rows.Length; row++)
                    if (rows[row] >= 0)
                        into[rows[row]] += sums[row * lanes + lane];
            }
        }
    }
}
