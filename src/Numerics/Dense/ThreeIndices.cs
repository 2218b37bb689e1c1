using System.Numerics;

namespace Gf.Typed.Numerics;

/// <summary>Reorders an array x[a, b, c] that is held as a whole matrix, so that the next contraction is one matrix product.</summary>
internal static class ThreeIndices
{
    /// <summary>x[b, a, c], with a row for each b.</summary>
    [MethodImpl(Simd.Hot)]
    public static Dense<T> FirstTwoSwapped<T>(this Dense<T> x, int a, int b, T[]? room = null)
        where T : unmanaged, INumberBase<T>
    {
        int c = x.Rows * x.Columns / Math.Max(1, a * b);
        T[] swapped = room ?? LargeArray.Uninitialised<T>(x.Rows * x.Columns);
        for (int i = 0; i < a; i++)
            for (int j = 0; j < b; j++)
                x.Data.AsSpan((i * b + j) * c, c).CopyTo(swapped.AsSpan((j * a + i) * c));
        return new(swapped, b, a * c);
    }

    /// <summary>The same numbers in rows of another length.</summary>
    public static Dense<T> InRowsOf<T>(this Dense<T> x, int columns)
        where T : unmanaged, INumberBase<T> => new(x.Data, x.Rows * x.Columns / Math.Max(1, columns), columns);
}
