namespace Gf.Typed.Numerics;

/// <summary>One term of <see cref="ProjectedResolvents"/>. Projectors are kept as their elements that are not zero.</summary>
internal sealed class ProjectedPencil
{
    /// <param name="h">H.</param>
    /// <param name="weight">Its factor in the sum.</param>
    /// <param name="p">P, with a row for each of S.</param>
    /// <param name="outputs">Each Q, and where in a row of the sums Q G Q^H is added.</param>
    public ProjectedPencil(Dense<Complex> h, double weight, Dense<Complex> p, IEnumerable<(int Start, Dense<Complex> Q)> outputs)
    {
        (H, Weight, Inward) = (h, weight, Sparse(p));
        Outward = [.. outputs.Select(output => (output.Start, Sparse(output.Q)))];
    }

    public Dense<Complex> H { get; }

    public double Weight { get; }

    public (int Column, Complex Value)[][] Inward { get; }

    public (int Start, (int Column, Complex Value)[][] Rows)[] Outward { get; }

    private static (int, Complex)[][] Sparse(Dense<Complex> m)
    {
        var rows = new (int, Complex)[m.Rows][];
        List<(int, Complex)> row = [];
        for (int i = 0; i < m.Rows; i++, row.Clear())
        {
            for (int j = 0; j < m.Columns; j++)
                if (m[i, j] != 0)
                    row.Add((j, m[i, j]));
            rows[i] = [.. row];
        }
        return rows;
    }
}

/// <summary>
/// Sums of Q G Q^H with G = (z_w - H - P^H S_w P)^-1 over terms that may differ in size, with one w in each SIMD lane. The first number of a
/// row of the sums is the trace of G.
/// </summary>
/// <param name="Z">The z_w.</param>
/// <param name="Pattern">The elements of S that are not always zero.</param>
/// <param name="S">A row of those for each w.</param>
/// <param name="Length">The numbers in a row of the sums.</param>
internal sealed unsafe record ProjectedResolvents(Complex[] Z, (int Row, int Column)[] Pattern, Dense<Complex> S, int Length)
{
    private const int Block = 64,
        MostPieces = 128,
        ShortestPart = 256;

    /// <summary>A row for each w; not finite where a matrix is singular. The parts depend on the sizes alone.</summary>
    /// <param name="terms">The terms.</param>
    /// <param name="room">An array that may be used for the result.</param>
    public Dense<Complex> Sum(ArraySegment<ProjectedPencil> terms, Complex[]? room = null)
    {
        int blocks = (Z.Length + Block - 1) / Block,
            parts = Math.Clamp(terms.Count / ShortestPart, 1, Math.Max(1, MostPieces / blocks)),
            each = (terms.Count + parts - 1) / parts,
            largest = terms.Max(term => term.H.Rows);
        Dense<Complex> sums =
            room?.Length >= parts * Z.Length * Length ? new(room, parts, Z.Length * Length) : new(parts, Z.Length * Length);
        Dense<Complex> Part(int piece) =>
            sums.Part(piece / blocks, piece % blocks * Block * Length, 1, Math.Min(Block, Z.Length - piece % blocks * Block) * Length);
        Ranks.Fill(parts * blocks, 4.0 * each * Block * Math.Pow(largest, 3), Part, piece =>
        {
            (int part, int first) = (piece / blocks, piece % blocks * Block);
            fixed (Complex* target = &sums[part, first * Length])
                Simd.Run(
                    new Batched(
                        this,
                        terms[(part * each)..Math.Min(terms.Count, (part + 1) * each)],
                        largest,
                        first,
                        Math.Min(Block, Z.Length - first),
                        target
                    )
                );
        });
        return new(parts == 1 ? sums.Data : sums.CombineRows([.. Enumerable.Repeat(Complex.One, parts)]), Z.Length, Length);
    }

    private readonly struct Batched(
        ProjectedResolvents of,
        ArraySegment<ProjectedPencil> terms,
        int largest,
        int first,
        int count,
        Complex* target
    ) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            (int area, int known, int length) = (largest * largest, of.Pattern.Length, of.Length);
            using Scratch scratch = new(2 * TLanes.Count * (2 * area + largest + 1 + known + length));
            ComplexLanes<TLanes>* a = (ComplexLanes<TLanes>*)scratch.Start,
                masks = a + area,
                row = masks + area,
                z = row + largest,
                s = z + 1,
                sums = s + known;
            for (int done = 0; done < count; done += TLanes.Count)
            {
                int used = Math.Min(TLanes.Count, count - done);
                fixed (
                    Complex* points = of.Z,
                        values = of.S.Data
                )
                {
                    ComplexLanes<TLanes>.Gather(points + first + done, 1, 1, used, z);
                    ComplexLanes<TLanes>.Gather(values + (nint)(first + done) * known, known, known, used, s);
                }
                new Span<ComplexLanes<TLanes>>(sums, length).Clear();
                foreach (ProjectedPencil term in terms.AsSpan())
                {
                    Assemble(term, of.Pattern, z, s, a);
                    LaneInverse.InPlace(a, term.H.Rows, (TLanes*)masks);
                    Add(term, a, row, sums);
                }
                ComplexLanes<TLanes>.Scatter(sums, length, used, target + done * length);
            }
        }

        [MethodImpl(Simd.Hot)]
        private static void Assemble<TLanes>(
            ProjectedPencil term,
            (int Row, int Column)[] pattern,
            ComplexLanes<TLanes>* z,
            ComplexLanes<TLanes>* s,
            ComplexLanes<TLanes>* a
        )
            where TLanes : unmanaged, ILanes<TLanes>
        {
            (int n, Complex[] h) = (term.H.Rows, term.H.Data);
            for (int i = 0; i < n * n; i++)
                a[i] = -ComplexLanes<TLanes>.All(h[i]);
            for (int i = 0; i < n * n; i += n + 1)
                a[i] += *z;
            for (int e = 0; e < pattern.Length; e++)
                foreach ((int i, Complex left) in term.Inward[pattern[e].Row])
                {
                    ComplexLanes<TLanes> factor = s[e] * ComplexLanes<TLanes>.All(new(-left.Real, left.Imaginary));
                    foreach ((int j, Complex right) in term.Inward[pattern[e].Column])
                        a[i * n + j] = ComplexLanes<TLanes>.MultiplyAdd(factor, ComplexLanes<TLanes>.All(right), a[i * n + j]);
                }
        }

        [MethodImpl(Simd.Hot)]
        private static void Add<TLanes>(
            ProjectedPencil term,
            ComplexLanes<TLanes>* g,
            ComplexLanes<TLanes>* row,
            ComplexLanes<TLanes>* sums
        )
            where TLanes : unmanaged, ILanes<TLanes>
        {
            (int n, double weight) = (term.H.Rows, term.Weight);
            for (int i = 0; i < n * n; i += n + 1)
                sums[0] += weight * g[i];
            foreach ((int start, (int Column, Complex Value)[][] q) in term.Outward)
                for (int a = 0; a < q.Length; a++)
                {
                    for (int j = 0; j < n; j++)
                        row[j] = default;
                    foreach ((int i, Complex left) in q[a])
                    {
                        var factor = ComplexLanes<TLanes>.All(new(weight * left.Real, weight * left.Imaginary));
                        for (int j = 0; j < n; j++)
                            row[j] = ComplexLanes<TLanes>.MultiplyAdd(factor, g[i * n + j], row[j]);
                    }
                    for (int b = 0; b < q.Length; b++)
                    {
                        ComplexLanes<TLanes> sum = sums[start + a * q.Length + b];
                        foreach ((int j, Complex right) in q[b])
                            sum = ComplexLanes<TLanes>.MultiplyAdd(
                                row[j],
                                ComplexLanes<TLanes>.All(new(right.Real, -right.Imaginary)),
                                sum
                            );
                        sums[start + a * q.Length + b] = sum;
                    }
                }
        }
    }
}
