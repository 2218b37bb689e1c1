namespace Gf.Typed.IO;

/// <summary>An array as columns of a table: one index runs over the rows, and every value of the others gives a cell.</summary>
/// <param name="Name">What a header would call each of the cells; empty if nothing is known of them.</param>
/// <param name="Array">The array.</param>
/// <param name="Along">The index that runs over the rows.</param>
internal sealed record NpyColumns(string Name, NpyArray Array, int Along)
{
    public int Points => Array.Shape[Along];

    public int[] OtherLengths => [.. Array.Shape.Where((_, index) => index != Along)];

    /// <summary>The indices of the items of one row, with the last index running fastest.</summary>
    public IEnumerable<int[]> ItemsAt(int point) =>
        OtherLengths switch
        {
            [] => [WithPoint([], point)],
            [var count] => Enumerable.Range(0, count).Select(i => WithPoint([i], point)),
            var matrix => Enumerable.Range(0, matrix[0] * matrix[1]).Select(k => WithPoint([k / matrix[1], k % matrix[1]], point)),
        };

    private int[] WithPoint(int[] others, int point) => [.. others[..Along], point, .. others[Along..]];
}
