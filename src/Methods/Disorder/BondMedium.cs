using System.Runtime.CompilerServices;
using Gf.Typed.Lattices;

namespace Gf.Typed.Disorder;

/// <summary>
/// BEB: Delta is a matrix over the species, L = diag(c_a g_a) with g_a = 1 / (z - e_a - Delta_aa), and the new Delta is T phi(Y) with
/// Y = (1 + L Delta)^-1 L T and phi(y) the lattice's bath at 1 / y. Since phi is regular at 0, neither the rank of T nor a
/// concentration of zero is a special case.
/// </summary>
internal sealed class BondMedium(Alloy alloy, ModelLattice lattice, Matrix hopping) : Medium(hopping.Rows, alloy)
{
    private readonly int n = hopping.Rows;
    private readonly GeneralEigen y = new(hopping.Rows);
    private readonly (Complex Value, Complex Slope)[] phi = new (Complex, Complex)[hopping.Rows];

    // (1 + L Delta)^-1, T times the eigenvectors of Y, and room for intermediate results.
    private readonly Complex[] screened = new Complex[hopping.Data.Length],
        hopped = new Complex[hopping.Data.Length],
        first = new Complex[hopping.Data.Length],
        second = new Complex[hopping.Data.Length],
        third = new Complex[hopping.Data.Length],
        differences = new Complex[hopping.Data.Length];

    [MethodImpl(Simd.Hot)]
    public override bool Map(Complex z, ReadOnlySpan<Complex> delta, Span<Complex> image)
    {
        for (int a = 0; a < n; a++)
        {
            Components[a] = 1 / (z - Energies[a] - delta[a * n + a]);
            Complex l = Concentrations[a] * Components[a];
            for (int b = 0; b < n; b++)
                (first[a * n + b], second[a * n + b]) = (l * delta[a * n + b] + (a == b ? 1 : 0), l * hopping.Data[a * n + b].Real);
        }
        Tiny.Identity(n, screened);
        if (!Tiny.Solve(n, first, screened))
            return false;
        Tiny.Multiply(n, screened, second, first);
        if (Vectors.IndexOfNonFinite<Complex>(first) >= 0 || !y.Decompose(first))
            return false;

        for (int p = 0; p < n; p++)
        {
            phi[p] = lattice.Cavity.OfReciprocal(y.Values[p].Imaginary == 0 ? y.Values[p] + new Complex(0, 1e-200) : y.Values[p]);
            for (int b = 0; b < n; b++)
                second[p * n + b] = phi[p].Value * y.Left[p * n + b];
        }
        Tiny.Multiply(n, hopping.Data, y.Right, hopped);
        Tiny.Multiply(n, hopped, second, image);
        return true;
    }

    /// <summary>
    /// A change of Delta_ab changes Y by a matrix of rank one. In the eigenbasis of Y, each element of that is multiplied by a divided
    /// difference of phi (Daleckii and Krein).
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public override void Jacobian(Span<Complex> jacobian)
    {
        for (int p = 0; p < n; p++)
            for (int q = 0; q < n; q++)
                differences[p * n + q] =
                    y.Values[q]
                    * (
                        Scalar.RoughAbs(phi[p].Value - phi[q].Value) < 1e-7 * lattice.Reach
                            ? (phi[p].Slope + phi[q].Slope) / 2
                            : (phi[p].Value - phi[q].Value) / (y.Values[p] - y.Values[q])
                    );
        Tiny.Multiply(n, y.Left, screened, third);
        for (int column = 0; column < n * n; column++)
        {
            (int a, int b) = Math.DivRem(column, n);
            Complex factor = Components[a] * ((a == b ? 1 : 0) - Concentrations[a]);
            for (int p = 0; p < n; p++)
                for (int q = 0; q < n; q++)
                    first[p * n + q] = factor * third[p * n + a] * y.Right[b * n + q] * differences[p * n + q];
            Tiny.Multiply(n, hopped, first, second);
            Tiny.Multiply(n, second, y.Left, first);
            for (int row = 0; row < n * n; row++)
                jacobian[row * n * n + column] = first[row];
        }
    }
}
