using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>All causal functions that meet the chosen conditions: G = (N_1 E - N_2)(D_1 E - D_2)^-1 for any contraction E(z).</summary>
internal sealed class PickFamily
{
    private readonly List<SchurStep> steps;
    private readonly double scale;

    /// <summary>E = 0 becomes the function of the largest entropy ln det A, as seen from <paramref name="centre"/>.</summary>
    public PickFamily(int size, IEnumerable<SchurStep> steps, double scale, Complex centre)
    {
        (Size, this.steps, this.scale, Centre) = (size, [.. steps], scale, centre);

        // That is the case once D_1 vanishes there, which takes a rotation for each of its rows.
        List<Complex[]> done = [];
        for (int a = 0; a < size; a++)
        {
            Complex[] row = Coefficients(centre).Denominator[(2 * size * a)..(2 * size * (a + 1))],
                u = row[..size],
                v = row[size..];
            foreach (Complex[] q in done)
                Vectors.AddScaled<Complex>(-Vectors.Dot<Complex>(v, [.. q.Select(Complex.Conjugate)]), q, v);
            (double lengthU, double lengthV) = (Vectors.Norm<Complex>(u), Vectors.Norm<Complex>(v));
            if (!(lengthU < (1 - 1e-10) * lengthV))
                break;
            done.Add([.. v.Select(x => x / lengthV)]);
            if (lengthU > 0)
                this.steps.Add(new(null, [.. u.Select(x => x / lengthU)], done[^1], Math.Sqrt((lengthV + lengthU) / (lengthV - lengthU))));
        }
    }

    public int Size { get; }

    public Complex Centre { get; }

    /// <summary>[N_1, N_2] and [D_1, D_2].</summary>
    public (Complex[] Numerator, Complex[] Denominator) Coefficients(Complex z)
    {
        Complex[] top = new Complex[2 * Size * Size],
            bottom = new Complex[2 * Size * Size];
        for (int a = 0; a < Size; a++)
            top[a * 2 * Size + a] = bottom[a * 2 * Size + Size + a] = 1;
        Undo(z, top, bottom);
        return (top, bottom);
    }

    /// <summary>G at points, for the contraction with these coefficients of the powers of (z - centre) / (z - centre*), a row for each.</summary>
    public Dense<Complex> Values(Complex[] z, Dense<Complex> hardy)
    {
        var values = new Dense<Complex>(z.Length, Size * Size);
        Threads.ForRanges(
            z.Length,
            64,
            40.0 * steps.Count * Size * Size,
            (start, count) =>
            {
                Complex[] bottom = new Complex[Size * Size],
                    inverse = new Complex[Size * Size];
                for (int i = start; i < start + count; i++)
                {
                    Complex[] top = hardy.CombineRows(Powers(z[i], hardy.Rows));
                    Tiny.Identity(Size, bottom);
                    Vectors.Scale<Complex>(bottom, -1);
                    Undo(z[i], top, bottom);
                    Tiny.Identity(Size, inverse);
                    if (!Tiny.Solve(Size, bottom, inverse))
                        throw new ArithmeticException(
                            Invariant($"The function has a pole at {z[i].Real}. Step off the real axis by a small eta.")
                        );
                    Tiny.Multiply(Size, top, inverse, values.Row(i));
                }
            }
        );
        return values;
    }

    /// <summary>The basis of the Hardy space.</summary>
    public Complex[] Powers(Complex z, int count)
    {
        Complex ratio = (z - Centre) / (z - Complex.Conjugate(Centre));
        var powers = new Complex[count];
        for (int k = 0; k < count; k++)
            powers[k] = k == 0 ? 1 : powers[k - 1] * ratio;
        return powers;
    }

    /// <summary>Undoes all steps, and turns [top; bottom] into numerator and denominator of G.</summary>
    [MethodImpl(Simd.Hot)]
    private void Undo(Complex z, Complex[] top, Complex[] bottom)
    {
        for (int k = steps.Count - 1; k >= 0; k--)
            steps[k].Undo(z, top, bottom);
        for (int i = 0; i < top.Length; i++)
            (top[i], bottom[i]) = (new Complex(0, scale) * (top[i] - bottom[i]), top[i] + bottom[i]);
    }
}
