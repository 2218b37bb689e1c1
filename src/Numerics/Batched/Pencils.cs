namespace Gf.Typed.Numerics;

/// <summary>
/// The matrices z_w S_k + C_w - H_k - X_kw for all pairs of two indices. S is the identity unless given, and X is zero.
/// Every array holds square matrices one after another, X by k and then w.
/// </summary>
internal sealed unsafe record Pencils(int Size, Complex[] Z, Complex[] C, Complex[] H, Complex[]? S, Complex[]? X)
{
    // A piece of work gathers each H_k into lanes once, and uses it for a block of w whose sums stay in the cache.
    private const int Block = 32;
    private const int MostPieces = 128;
    private const int ShortestPart = 2048;

    private int Area => Size * Size;

    private int Count => H.Length / Area;

    /// <summary>Every matrix, by k and then w.</summary>
    public Complex[] All()
    {
        var all = new Complex[checked(Count * Z.Length * Area)];
        Threads.For(Count, 4.0 * Z.Length * Area, k =>
        {
            for (int w = 0; w < Z.Length; w++)
                Fill(k, w, all.AsSpan((k * Z.Length + w) * Area, Area));
        });
        return all;
    }

    /// <summary>
    /// The mean over k of the inverses, for each w; not finite where one is singular. The sum is cut into parts that
    /// depend on the sizes alone, so the number of ranks and threads does not change it.
    /// </summary>
    public Complex[] MeanInverse()
    {
        int blocks = (Z.Length + Block - 1) / Block,
            parts = Math.Clamp(Count / ShortestPart, 1, Math.Max(1, MostPieces / blocks)),
            length = (Count + parts - 1) / parts;
        var sums = new Dense<Complex>(parts, Z.Length * Area);
        Ranks.Fill(
            parts * blocks,
            2.0 * length * Block * Area * Size,
            piece => sums.Part(piece / blocks, piece % blocks * Block * Area, 1, Math.Min(Block, Z.Length - piece % blocks * Block) * Area),
            piece =>
            {
                (int part, int block) = Math.DivRem(piece, blocks);
                Range ks = (part * length)..Math.Min(Count, (part + 1) * length),
                    ws = (block * Block)..Math.Min(Z.Length, (block + 1) * Block);
                if (Size <= SmallMatrices.LargestBatched)
                    fixed (Complex* target = &sums[part, ws.Start.Value * Area])
                        Simd.Run(new Batched(this, ks, ws, target));
                for (int w = ws.Start.Value; w < ws.End.Value; w++)
                {
                    // The lanes square their pivots. Where that left the range of a double, the careful routine decides.
                    Span<Complex> sum = sums.Row(part).Slice(w * Area, Area);
                    if (Vectors.NormSquared<Complex>(sum) is not (> 1e-200 and < 1e200))
                        OneByOne(ks, w, sum);
                }
            }
        );
        return sums.CombineRows([.. Enumerable.Repeat<Complex>(1.0 / Count, parts)]);
    }

    private void Fill(int k, int w, Span<Complex> matrix)
    {
        C.AsSpan(w * Area, Area).CopyTo(matrix);
        Vectors.AddScaled<Complex>(-1, H.AsSpan(k * Area, Area), matrix);
        if (X is not null)
            Vectors.AddScaled<Complex>(-1, X.AsSpan((k * Z.Length + w) * Area, Area), matrix);
        if (S is not null)
            Vectors.AddScaled(Z[w], S.AsSpan(k * Area, Area), matrix);
        for (int i = 0; S is null && i < Area; i += Size + 1)
            matrix[i] += Z[w];
    }

    private void OneByOne(Range ks, int w, Span<Complex> sum)
    {
        sum.Clear();
        var matrix = new Dense<Complex>(Size, Size);
        for (int k = ks.Start.Value; k < ks.End.Value; k++)
        {
            Fill(k, w, matrix.Data);
            if (Lu<Complex>.Of(matrix) is { } factors)
                Vectors.AddScaled<Complex>(1, factors.Inverse().Data, sum);
            else
                sum[0] = Complex.NaN;
        }
    }

    /// <summary>One k a lane.</summary>
    private readonly struct Batched(Pencils of, Range ks, Range ws, Complex* target) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int n = of.Size,
                area = n * n,
                firstW = ws.Start.Value,
                width = ws.End.Value - firstW,
                end = ks.End.Value;
            using Scratch scratch = new(2 * (width + 5) * area * TLanes.Count);
            ComplexLanes<TLanes>* a = (ComplexLanes<TLanes>*)scratch.Start,
                h = a + area,
                s = h + area,
                x = s + area,
                masks = x + area,
                sums = masks + area;
            new Span<ComplexLanes<TLanes>>(sums, width * area).Clear();
            double* shares = stackalloc double[TLanes.Count];
            fixed (
                Complex* allH = of.H,
                    allS = of.S,
                    allX = of.X,
                    allC = of.C
            )
            {
                for (int k = ks.Start.Value; k < end; k += TLanes.Count)
                {
                    int used = Math.Min(TLanes.Count, end - k);
                    for (int lane = 0; lane < TLanes.Count; lane++)
                        shares[lane] = lane < used ? 1 : 0;
                    ComplexLanes<TLanes>.Gather(allH + (nint)k * area, area, area, used, h);
                    if (allS != null)
                        ComplexLanes<TLanes>.Gather(allS + (nint)k * area, area, area, used, s);
                    for (int w = firstW; w < firstW + width; w++)
                    {
                        if (allX != null)
                            ComplexLanes<TLanes>.Gather(allX + ((nint)k * of.Z.Length + w) * area, area, of.Z.Length * area, used, x);
                        Assemble(a, n, of.Z[w], allC + w * area, h, allS == null ? null : s, allX == null ? null : x);
                        LaneInverse.InPlace(a, n, (TLanes*)masks);
                        Add(a, area, shares, sums + (w - firstW) * area);
                    }
                }
            }
            for (int i = 0; i < width * area; i++)
                target[i] = new(sums[i].Re.Sum(), sums[i].Im.Sum());
        }

        [MethodImpl(Simd.Hot)]
        private static void Assemble<TLanes>(
            ComplexLanes<TLanes>* a,
            int n,
            Complex z,
            Complex* c,
            ComplexLanes<TLanes>* h,
            ComplexLanes<TLanes>* s,
            ComplexLanes<TLanes>* x
        )
            where TLanes : unmanaged, ILanes<TLanes>
        {
            var factor = ComplexLanes<TLanes>.All(z);
            for (int i = 0; i < n * n; i++)
                a[i] = ComplexLanes<TLanes>.All(c[i]) - h[i];
            for (int i = 0; x != null && i < n * n; i++)
                a[i] -= x[i];
            for (int i = 0; s != null && i < n * n; i++)
                a[i] = ComplexLanes<TLanes>.MultiplyAdd(factor, s[i], a[i]);
            for (int i = 0; s == null && i < n * n; i += n + 1)
                a[i] += factor;
        }

        [MethodImpl(Simd.Hot)]
        private static void Add<TLanes>(ComplexLanes<TLanes>* a, int area, double* shares, ComplexLanes<TLanes>* sum)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes share = TLanes.Load(shares);
            for (int i = 0; i < 2 * area; i++)
                ((TLanes*)sum)[i] = TLanes.MultiplyAdd(share, ((TLanes*)a)[i], ((TLanes*)sum)[i]);
        }
    }
}
