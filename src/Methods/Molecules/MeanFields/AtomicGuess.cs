namespace Gf.Typed.Molecules;

/// <summary>The first density: that of neutral, spherical Hartree-Fock atoms, each solved in its own functions of the basis.</summary>
internal static class AtomicGuess
{
    /// <summary>The l of the subshells in the order of Madelung's rule.</summary>
    private static readonly int[] Filling = [0, 0, 1, 0, 1, 0, 2, 1, 0, 2, 1, 0, 3, 2, 1, 0, 3, 2, 1];

    private static readonly FixedPoint Rough = new() { Tolerance = 1e-2, MaxIterations = 12 };

    /// <summary>The C of the density matrix C C^T of one spin.</summary>
    public static Dense<double> Of(DensityFitting fitting)
    {
        MolecularBasis basis = fitting.Basis;
        (Element Element, int First, ImmutableArray<Shell> Shells)[] atoms =
        [
            .. basis
                .Shells.GroupBy(one => one.Atom)
                .Select(own => (basis.Molecule.Atoms[own.Key].Element, own.First().First, own.Select(one => one.Shell).ToImmutableArray())),
        ];
        int[] alike =
        [
            .. atoms.Select(atom =>
                Array.FindIndex(atoms, other => other.Element == atom.Element && other.Shells.SequenceEqual(atom.Shells))
            ),
        ];
        int[] kinds = [.. alike.Distinct()];
        MolecularBasis[] alone =
        [
            .. kinds.Select(kind => new MolecularBasis(new([Atom.InBohr(atoms[kind].Element.Symbol, 0, 0, 0)]), [atoms[kind].Shells])),
        ];
        Dense<double> identity = Dense<double>.Identity(basis.Size);
        Dense<double>[] repulsions = fitting.Tensor.Transform([
            .. kinds.Select((kind, k) => identity.ColumnRange(atoms[kind].First, alone[k].Size)).Select(own => (own, (Dense<double>?)own)),
        ]);
        ImmutableArray<Dense<double>> solved = Threads.Map([.. alone.Zip(repulsions)], one => Solve(one.Item1, one.Item2));

        Dense<double>[] factors = [.. alike.Select(kind => solved[Array.IndexOf(kinds, kind)])];
        var all = new Dense<double>(basis.Size, factors.Sum(factor => factor.Columns));
        for (int a = 0, column = 0; a < atoms.Length; column += factors[a++].Columns)
            factors[a].CopyTo(all.Part(atoms[a].First, column, factors[a].Rows, factors[a].Columns));
        return all;
    }

    private static Dense<double> Solve(MolecularBasis atom, Dense<double> repulsion)
    {
        int n = atom.Size;
        var packed = new Dense<double>(repulsion.Rows, Packing.Count(n));
        for (int q = 0; q < packed.Rows; q++)
            for (int i = 0; i < n; i++)
                repulsion.Row(q).Slice(i * n, i + 1).CopyTo(packed.Row(q)[Packing.Count(i)..]);
        var tensor = new FittedTensor(new(packed.Rows, [(0, packed)]), n, 1, null, packed.Data.Length);
        Dense<double> overlap = PairIntegrals.Overlap(atom),
            core = PairIntegrals.Core(atom);
        return Rough
            .Run<Dense<double>>(
                core.Data,
                fock =>
                {
                    Dense<double> c = Occupied(atom, overlap, new(fock, n, n));
                    return new(
                        c,
                        tensor
                            .Coulomb(Product.Of(c, c, ProductForm.TransposeRight))
                            .Scaled(2)
                            .Add(-1, tensor.Exchange(c, c))
                            .Add(1, core)
                            .Data
                    );
                }
            )
            .State;
    }

    /// <summary>Each l is solved for the mean over m, and its electrons are spread over all m.</summary>
    private static Dense<double> Occupied(MolecularBasis atom, Dense<double> overlap, Dense<double> fock)
    {
        int[] electrons = new int[SolidHarmonics.MostDegree + 1];
        foreach (int l in Filling)
            electrons[l] += Math.Min(4 * l + 2, atom.Molecule.Electrons - electrons.Sum());

        var rows = new Dense<double>(atom.Size, atom.Size);
        int count = 0;
        foreach (
            IGrouping<int, int> group in atom
                .Gaussians.GroupBy(shell => shell.L, shell => shell.First)
                .Where(group => electrons[group.Key] > 0)
        )
        {
            (int size, int[] first) = (2 * group.Key + 1, [.. group]);
            Dense<double> Radial(Dense<double> whole) =>
                new(
                    [.. from a in first from b in first select Enumerable.Range(0, size).Average(m => whole[a + m, b + m])],
                    first.Length,
                    first.Length
                );
            Dense<double> x = Orthonormal.Columns(Radial(overlap), 1e-7),
                c = Product.Of(x, HermitianEigen.Of(Product.Of(x, Product.Of(Radial(fock), x), ProductForm.TransposeLeft)).Vectors);
            for (int k = 0; k < c.Columns && electrons[group.Key] > 2 * size * k; k++)
                for (int m = 0; m < size; m++, count++)
                    for (int a = 0; a < first.Length; a++)
                        rows[count, first[a] + m] = c[a, k] * Math.Sqrt(Math.Min(1, electrons[group.Key] / (2.0 * size) - k));
        }
        return rows.RowRange(0, count).Transposed();
    }
}
