namespace Gf.Typed.Numerics;

/// <summary>Packs a factor of the matrix product into panels of depth x tile numbers, in the order in which the tiles read them.</summary>
internal static unsafe class ProductPanels
{
    /// <summary>From a matrix whose rows run along the depth. Rows past the end repeat the last one; their products are dropped.</summary>
    [MethodImpl(Simd.Hot)]
    public static void FromRows(double* source, nint stride, int rows, int depth, int tile, double* packed)
    {
        for (int i = 0; i < (rows + tile - 1) / tile * tile;)
        {
            double* r0 = source + Math.Min(i, rows - 1) * stride,
                r1 = source + Math.Min(i + 1, rows - 1) * stride;
            double* r2 = source + Math.Min(i + 2, rows - 1) * stride,
                r3 = source + Math.Min(i + 3, rows - 1) * stride;
            double* target = packed + i / tile * tile * depth + i % tile;
            if (tile % 4 == 0)
                for (int p = 0; p < depth; p++, target += tile)
                    (target[0], target[1], target[2], target[3]) = (r0[p], r1[p], r2[p], r3[p]);
            else
                for (int p = 0; p < depth; p++, target += tile)
                    (target[0], target[1]) = (r0[p], r1[p]);
            i += tile % 4 == 0 ? 4 : 2;
        }
    }

    /// <summary>The same from the conjugates of complex rows, each number followed by i times itself. All sizes count doubles.</summary>
    [MethodImpl(Simd.Hot)]
    public static void FromConjugateRows(double* source, nint stride, int width, int depth, int tile, double* packed)
    {
        for (int j = 0; j < (width + tile - 1) / tile * tile; j += 2)
        {
            double* row = source + Math.Min(j, width - 2) / 2 * stride,
                target = packed + j / tile * tile * depth + j % tile;
            for (int p = 0; p < depth; p += 2, target += 2 * tile)
                (target[0], target[1], target[tile], target[tile + 1]) = (row[p], -row[p + 1], row[p + 1], row[p]);
        }
    }

    /// <summary>From a matrix whose columns run along the depth. A complex row is followed by i times itself.</summary>
    [MethodImpl(Simd.Hot)]
    public static void FromColumns<TLanes>(double* source, nint stride, int depth, int width, int tile, bool complex, double* packed)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        for (int p = 0; p < depth; p += complex ? 2 : 1, source += stride)
        {
            for (int j = 0; j < width; j += tile)
            {
                double* target = packed + j * depth + p * tile;
                if (j + tile <= width)
                    for (int s = 0; s < tile; s += TLanes.Count)
                        TLanes.Load(source + j + s).Store(target + s);
                else
                    for (int s = 0; s < tile; s++)
                        target[s] = j + s < width ? source[j + s] : 0;
                if (complex)
                    for (int s = 0; s < tile; s += TLanes.Count)
                        Interleaved.TimesI(TLanes.Load(target + s)).Store(target + tile + s);
            }
        }
    }
}
