namespace Gf.Typed.Gw;

/// <summary>
/// Fourier interpolation of H_ab(k) = sum of exp(ikR) (a, 0|H|b, R). A mesh cannot tell R from its images, so each element goes to those where b is nearest to a.
/// On a coarse mesh that differs from the nearest cell, and decides whether a bond points the right way.
/// </summary>
internal static class NearestImages
{
    /// <summary>The images that are tried on each side, along each axis.</summary>
    private const int Reach = 2;

    public static Gf<KPath> Interpolated(Gf<BrillouinZone> h, ImmutableArray<Cartesian> centres, KPath path)
    {
        (BrillouinZone zone, int n) = (h.Mesh, h.Rows);
        Agreement.OfMeshes(new BrillouinZone(zone.Lattice, 1, 1, 1), new BrillouinZone(path.Lattice, 1, 1, 1));
        IEnumerable<Cell> Box(Func<int, int> start, Func<int, int> count) =>
            from a in Enumerable.Range(start(0), count(0))
            from b in Enumerable.Range(start(1), count(1))
            from c in Enumerable.Range(start(2), count(2))
            select new Cell(a, b, c);
        Cell[] shifts = [.. Box(_ => -Reach, _ => 2 * Reach + 1).Select(t => Cell.Of(axis => t[axis] * zone.Counts[axis]))];
        ILookup<Cartesian, int> atoms = Enumerable.Range(0, n).ToLookup(a => centres[a]);
        Dictionary<Cell, Dense<Complex>> terms = [];
        foreach (Cell cell in Box(_ => 0, axis => zone.Counts[axis]))
        {
            Matrix own = Enumerable
                .Range(0, zone.Size)
                .Aggregate(Matrix.Zero(n, n), (sum, k) => sum + Complex.Conjugate(zone.K(k).Phase(cell)) / zone.Size * h[k]);
            foreach (
                (IGrouping<Cartesian, int> left, IGrouping<Cartesian, int> right) in from left in atoms
                                                                                     from right in atoms
                                                                                     select (left, right)
            )
            {
                double Distance(Cell shift) => (zone.Lattice.Position(cell + shift) + right.Key - left.Key).Length;
                double least = shifts.Min(Distance);
                Cell[] nearest = [.. shifts.Where(shift => Distance(shift) < least + 1e-4)];
                foreach (Cell shift in nearest)
                {
                    // On a shifted mesh an image has a phase, which is the same for every k.
                    Dense<Complex> term = terms.TryGetValue(cell + shift, out Dense<Complex> known)
                        ? known
                        : terms[cell + shift] = new(n, n);
                    foreach ((int a, int b) in from a in left from b in right select (a, b))
                        term[a, b] = own[a, b] * Complex.Conjugate(zone.K(0).Phase(shift)) / nearest.Length;
                }
            }
        }
        return path.Tabulate(i =>
            terms.Aggregate(Matrix.Zero(n, n), (sum, term) => sum + path.K(i).Phase(term.Key) * new Matrix(term.Value)).HermitianPart()
        );
    }
}
