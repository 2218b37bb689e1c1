namespace Gf.Typed.Numerics;

/// <summary>
/// The eigenvalues of a large real symmetric matrix, and the components of some vectors along its eigenvectors. Those are never formed:
/// the reflections and rotations act on the given vectors, which saves most of the work and half the memory.
/// </summary>
internal static unsafe class ProjectedEigen
{
    /// <summary>A pass over a triangle is cut into so many parts if it has at least <see cref="Large"/> rows.</summary>
    private const int Parts = 4,
        Large = 512;

    /// <summary>The eigenvalues in rising order, and for each a row of components.</summary>
    /// <param name="lower">The matrix by its lower triangle, which is overwritten.</param>
    /// <param name="vectors">Columns.</param>
    public static (double[] Values, Dense<double> Components) Of(Dense<double> lower, Dense<double> vectors)
    {
        (double[] values, double[] couplings) = Tridiagonalise(lower);
        using var loan = new Loan();
        var strips = new ColumnStrips(vectors, loan);
        strips.Reflect(lower);
        strips.Follow(new TridiagonalQr(values, couplings));
        int[] order = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(values, order);
        return (values, strips.Rows(order));
    }

    /// <summary>
    /// From the last row up. Each leaves, left of the diagonal, the unit vector u of its reflection 1 - 2 u u^T. The update A -= v w^T + w v^T
    /// of one step waits for the product A u of the next, so that the matrix is read once a step.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private static (double[] Diagonal, double[] Couplings) Tridiagonalise(Dense<double> a)
    {
        int n = a.Rows;
        double[] diagonal = new double[n],
            couplings = new double[n];
        using var pooled = new Pooled(3 + Parts, Simd.Padded(n));
        Dense<double> work = pooled.View.Cleared();
        for (int i = n - 1; i >= 0; i--)
        {
            Span<double> v = work.Row(0)[..(i + 1)],
                w = work.Row(1)[..(i + 1)],
                row = a.Row(i)[..(i + 1)],
                u = row[..i];
            Vectors.AddScaled<double>(-v[i], w, row);
            Vectors.AddScaled<double>(-w[i], v, row);
            diagonal[i] = row[i];
            if (i == 0)
                break;
            if (Vectors.Norm<double>(u) is var norm and > 1e-150)
            {
                couplings[i - 1] = -Math.CopySign(norm, u[^1]);
                u[^1] -= couplings[i - 1];
                Vectors.Scale(u, 1 / Vectors.Norm<double>(u));
            }
            else
                u.Clear();

            u.CopyTo(work.Row(2));
            int rows = i,
                parts = rows < Large ? 1 : Parts;
            int Bound(int part) => part == parts ? rows : (int)(rows * Math.Sqrt((double)part / parts)) & ~7;
            work.Part(3, 0, parts, rows).Cleared();
            Threads.For(parts, (double)rows * rows, part =>
                Simd.Run(new Pass(a, work, 3 + parts - 1 - part, Bound(parts - 1 - part), Bound(parts - part)))
            );

            u.CopyTo(v);
            w = w[..i];
            w.Clear();
            for (int part = 0; part < parts; part++)
                Vectors.AddScaled<double>(2, work.Row(3 + part)[..i], w);
            Vectors.AddScaled<double>(-Vectors.Dot<double>(u, w), u, w);
        }
        return (diagonal, couplings);
    }

    /// <summary>Updates some rows by the rows v and w of the work, and adds their share of A u, for its third row u, to another.</summary>
    private readonly struct Pass(Dense<double> a, Dense<double> work, int into, int from, int to) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            fixed (
                double* matrix = &a[0, 0],
                    v = &work[0, 0]
            )
            {
                double* w = v + work.Stride,
                    u = w + work.Stride,
                    p = v + into * work.Stride;
                for (int r = from; r < to; r += 4)
                {
                    int done = r + 4 <= to ? r / TLanes.Count * TLanes.Count : 0;
                    if (done > 0)
                        Four<TLanes>(matrix + (nint)r * a.Stride, a.Stride, r, done, v, w, u, p);
                    for (int i = r; i < Math.Min(r + 4, to); i++)
                    {
                        double* row = matrix + (nint)i * a.Stride;
                        double sum = 0;
                        for (int j = done; j < i; j++)
                        {
                            double x = row[j] -= v[i] * w[j] + w[i] * v[j];
                            sum += x * u[j];
                            p[j] += x * u[i];
                        }
                        p[i] += sum + (row[i] -= 2 * v[i] * w[i]) * u[i];
                    }
                }
            }
        }

        [MethodImpl(Simd.Hot)]
        private static void Four<TLanes>(double* row, nint stride, int r, int count, double* v, double* w, double* u, double* p)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes s0 = default,
                s1 = default,
                s2 = default,
                s3 = default;
            TLanes v0 = TLanes.All(-v[r]),
                v1 = TLanes.All(-v[r + 1]),
                v2 = TLanes.All(-v[r + 2]),
                v3 = TLanes.All(-v[r + 3]);
            TLanes w0 = TLanes.All(-w[r]),
                w1 = TLanes.All(-w[r + 1]),
                w2 = TLanes.All(-w[r + 2]),
                w3 = TLanes.All(-w[r + 3]);
            TLanes u0 = TLanes.All(u[r]),
                u1 = TLanes.All(u[r + 1]),
                u2 = TLanes.All(u[r + 2]),
                u3 = TLanes.All(u[r + 3]);
            double* r1 = row + stride,
                r2 = r1 + stride,
                r3 = r2 + stride;
            for (nint j = 0; j < count; j += TLanes.Count)
            {
                TLanes vj = TLanes.Load(v + j),
                    wj = TLanes.Load(w + j),
                    uj = TLanes.Load(u + j);
                TLanes a0 = TLanes.MultiplyAdd(v0, wj, TLanes.MultiplyAdd(w0, vj, TLanes.Load(row + j))),
                    a1 = TLanes.MultiplyAdd(v1, wj, TLanes.MultiplyAdd(w1, vj, TLanes.Load(r1 + j))),
                    a2 = TLanes.MultiplyAdd(v2, wj, TLanes.MultiplyAdd(w2, vj, TLanes.Load(r2 + j))),
                    a3 = TLanes.MultiplyAdd(v3, wj, TLanes.MultiplyAdd(w3, vj, TLanes.Load(r3 + j)));
                a0.Store(row + j);
                a1.Store(r1 + j);
                a2.Store(r2 + j);
                a3.Store(r3 + j);
                s0 = TLanes.MultiplyAdd(a0, uj, s0);
                s1 = TLanes.MultiplyAdd(a1, uj, s1);
                s2 = TLanes.MultiplyAdd(a2, uj, s2);
                s3 = TLanes.MultiplyAdd(a3, uj, s3);
                TLanes
                    .MultiplyAdd(
                        a3,
                        u3,
                        TLanes.MultiplyAdd(a2, u2, TLanes.MultiplyAdd(a1, u1, TLanes.MultiplyAdd(a0, u0, TLanes.Load(p + j))))
                    )
                    .Store(p + j);
            }
            p[r] += s0.Sum();
            p[r + 1] += s1.Sum();
            p[r + 2] += s2.Sum();
            p[r + 3] += s3.Sum();
        }
    }
}
