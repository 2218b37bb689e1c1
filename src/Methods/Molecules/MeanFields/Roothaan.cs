using System.Numerics;
using System.Runtime.InteropServices;

namespace Gf.Typed.Molecules;

/// <summary>For each spin, orthonormal vectors of which some are occupied, and the Fock matrix that those make; all in the orthonormal basis.</summary>
internal sealed record Determinant<T>(double Energy, Dense<T>[] Vectors, Dense<T>[] Focks)
    where T : unmanaged, INumberBase<T>;

/// <summary>The map F -> orbitals -> F for real orbitals or complex spinors. Its residual is F P - P F, where P projects on the occupied ones.</summary>
/// <param name="x">An orthonormal basis as columns.</param>
/// <param name="filled">For each spin, the vectors that are occupied, by rising energy.</param>
/// <param name="field">From the occupied orbitals of each spin, the energy and the Fock matrices.</param>
internal sealed class Roothaan<T>(Dense<T> x, Range[] filled, Func<Dense<T>[], (double Energy, Dense<T>[] Focks)> field)
    where T : unmanaged, INumberBase<T>
{
    private readonly Dense<T> adjoint = x.Adjoint();
    private readonly int n = x.Columns;

    /// <summary>The iteration, and the lowest determinant on its way.</summary>
    /// <param name="start">For each spin or for both, the C of a first density matrix C C^H.</param>
    /// <param name="iteration">The options.</param>
    public (Iterated<Determinant<T>> Run, Determinant<T> Lowest) Iterate(Dense<T>[] start, FixedPoint iteration)
    {
        Dense<T>[] first = field(start).Focks;
        Determinant<T>? lowest = null;
        Iterated<Determinant<T>> run = iteration.Run<Determinant<T>>(
            Flat([.. filled.Select((_, spin) => InOrthonormal(first[spin % first.Length]))]),
            numbers =>
            {
                T[] focks = [.. MemoryMarshal.Cast<double, T>(numbers)];
                Determinant<T> state = Of([
                    .. Threads.Map(
                        [.. Enumerable.Range(0, filled.Length)],
                        spin => HermitianEigen.Of(new Dense<T>(focks, spin * n * n, n, n, n)).Vectors
                    ),
                ]);
                lowest = lowest?.Energy <= state.Energy ? lowest : state;
                return new(state, Flat(state.Focks), Residual(state));
            }
        );
        return (run, lowest!);
    }

    public Determinant<T> Of(Dense<T>[] vectors)
    {
        (double energy, Dense<T>[] focks) = field([.. vectors.Select((v, spin) => Product.Of(x, Occupied(v, spin)))]);
        return new(energy, vectors, [.. focks.Select(InOrthonormal)]);
    }

    public double[] Residual(Determinant<T> state) =>
        Flat([
            .. state
                .Vectors.Select(Occupied)
                .Select((c, spin) => Product.Of(Product.Of(state.Focks[spin], c), c.Adjoint()))
                .Select(half => half.Add(-1, half.Adjoint())),
        ]);

    /// <summary>Levels and orbitals that make F diagonal among the occupied ones and among the others, which leaves the density as it is.</summary>
    public (double[] Levels, Dense<T> Orbitals)[] Canonical(Determinant<T> state) =>
        [
            .. filled.Select(
                (range, spin) =>
                {
                    (int start, int count) = range.GetOffsetAndLength(n);
                    (double[] levels, Dense<T> orbitals) = (new double[n], new(x.Rows, n));
                    foreach ((int first, int size) in new[] { (0, start), (start, count), (start + count, n - start - count) })
                    {
                        Dense<T> space = state.Vectors[spin].ColumnRange(first, size);
                        (double[] values, Dense<T> turn) = Within(space, state.Focks[spin]);
                        values.CopyTo(levels, first);
                        Product.Accumulate(1, x, Product.Of(space, turn), orbitals.ColumnRange(first, size));
                    }
                    return (levels, orbitals);
                }
            ),
        ];

    /// <summary>The eigenproblem of F in the space of some columns.</summary>
    public static (double[] Values, Dense<T> Vectors) Within(Dense<T> space, Dense<T> fock) =>
        HermitianEigen.Of(Product.Of(space.Adjoint(), Product.Of(fock, space)).Mirrored());

    public static double[] Flat(Dense<T>[] matrices)
    {
        List<double> flat = [];
        foreach (Dense<T> matrix in matrices)
            flat.AddRange(Vectors.Doubles<T>(matrix.Data.AsSpan()));
        return [.. flat];
    }

    private Dense<T> InOrthonormal(Dense<T> fock)
    {
        var lower = new Dense<T>(n, n);
        Product.Accumulate(1, adjoint, Product.Of(fock, x), lower, ProductForm.LowerOnly);
        return lower.Mirrored();
    }

    private Dense<T> Occupied(Dense<T> vectors, int spin) =>
        vectors.ColumnRange(filled[spin].Start.Value, filled[spin].GetOffsetAndLength(n).Length);
}
