namespace Gf.Typed.Laws;

/// <summary>Numbers as a person would write them in a formula.</summary>
internal static class Text
{
    /// <summary>A scalar without brackets, and rounding as zero.</summary>
    public static string Of(Matrix matrix)
    {
        double Clean(double x) => Math.Abs(x) < 1e-14 * matrix.MaxNorm() ? 0 : x + 0.0;
        string text = Matrix
            .Create(matrix.Rows, matrix.Columns, (a, b) => new(Clean(matrix[a, b].Real), Clean(matrix[a, b].Imaginary)))
            .ToString();
        return matrix.Elements.Length == 1 ? text[2..^2] : text;
    }

    public static string Less(string variable, double x) =>
        x == 0 ? variable : Invariant($"({variable} {(x < 0 ? '+' : '-')} {Math.Abs(x):G6})");

    public static string Of(Complex z) => Of(Matrix.Diagonal(z));
}
