using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>One step of Schur's algorithm. Undoing it maps every contraction to one that meets the condition, however its numbers are rounded.</summary>
/// <param name="Node">The point of the condition; null for a step that only renames the free contraction.</param>
/// <param name="P">The direction of u.</param>
/// <param name="Q">The direction of v.</param>
/// <param name="Stretch">sqrt((|u| + |v|) / (|u| - |v|)).</param>
internal sealed record SchurStep(Complex? Node, Complex[] P, Complex[] Q, double Stretch)
{
    /// <summary>For a node near infinity the stretch is huge. It is then applied on both sides of the Blaschke factor, where most of it cancels.</summary>
    public bool IsFar { get; init; }

    /// <summary>Undoes the step on columns [top; bottom], which stand for S = -top bottom^-1.</summary>
    [MethodImpl(Simd.Hot)]
    public void Undo(Complex z, Span<Complex> top, Span<Complex> bottom)
    {
        int n = P.Length,
            columns = top.Length / n;
        Complex blaschke = Node is { } node ? (z - node) / (z + node) : 1,
            lift = IsFar ? z / (z + Node!.Value) : 0;
        for (int j = 0; j < columns; j++)
        {
            Complex a = 0,
                b = 0;
            for (int k = 0; k < n; k++)
                (a, b) = (a + P[k] * top[k * columns + j], b + Q[k] * bottom[k * columns + j]);
            (Complex sum, Complex difference) = IsFar
                ? (
                    (b - a + lift * (a - b + (a + b) / (Stretch * Stretch))) / 2,
                    (lift * (a + b + (a - b) * (Stretch * Stretch)) - a - b) / 2
                )
                : ((blaschke * a + b) * (0.5 / Stretch), (blaschke * a - b) * (0.5 * Stretch));
            for (int k = 0; k < n; k++)
            {
                (Complex p, Complex q) = (Complex.Conjugate(P[k]), Complex.Conjugate(Q[k]));
                top[k * columns + j] = (n == 1 ? 0 : top[k * columns + j] - p * a) + p * (sum + difference);
                bottom[k * columns + j] = (n == 1 ? 0 : bottom[k * columns + j] - q * b) + q * (sum - difference);
            }
        }
    }
}
