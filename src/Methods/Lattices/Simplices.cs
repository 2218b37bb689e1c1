namespace Gf.Typed.Lattices;

/// <summary>The linear tetrahedron method in one to three dimensions.</summary>
internal static class Simplices
{
    private const int Parts = 16;

    /// <summary>The number of states of each orbital in the bin around each energy. Bins meet halfway, and end with the window.</summary>
    public static Dense<double> StatesInBins(Bands<BrillouinZone> bands, Dense<double> characters, RealFrequency window)
    {
        BrillouinZone zone = bands.Mesh;
        Cell[][] simplices = Cutting(zone);
        double[] edges = [window.Min, .. Enumerable.Range(1, window.Size - 1).Select(i => (window[i - 1] + window[i]) / 2), window.Max];
        var parts = new Dense<double>(Parts, window.Size * bands.Count);
        Ranks.Fill(
            Parts,
            1e3 * zone.Size * bands.Count / Parts,
            part => parts.RowRange(part, 1),
            part =>
            {
                int[] corners = new int[zone.Lattice.Dimension + 1];
                var states = new Dense<double>(parts.Data, part * parts.Columns, window.Size, bands.Count, bands.Count);
                for (int k = part; k < zone.Size; k += Parts)
                {
                    foreach (Cell[] simplex in simplices)
                    {
                        for (int c = 0; c < corners.Length; c++)
                            corners[c] = zone.Torus.PositionOf(zone.Torus.Index(k) + simplex[c]);
                        Add(bands.Energies, characters, corners, edges, states);
                    }
                }
            }
        );
        return new(parts.CombineRows([.. Enumerable.Repeat(1.0 / zone.Size / simplices.Length, Parts)]), window.Size, bands.Count);
    }

    /// <summary>A cell of the mesh as all the paths along its edges between the ends of its shortest diagonal.</summary>
    private static Cell[][] Cutting(BrillouinZone zone)
    {
        int dimension = zone.Lattice.Dimension;
        Cell diagonal = Cell.Box(new(1, -1, -1), new(1, 1, 1))
            .Where(d => Enumerable.Range(0, 3).All(axis => d[axis] != 0 == axis < dimension))
            .MinBy(d => zone.Lattice.WaveVector(KPoint.Of(axis => (double)d[axis] / zone.Counts[axis])).Length);
        IEnumerable<Cell[]> paths =
        [
            [default],
        ];
        for (int step = 0; step < dimension; step++)
            paths =
                from path in paths
                from axis in Enumerable.Range(0, dimension)
                where path[^1][axis] == 0
                select (Cell[])[.. path, path[^1] + Cell.Of(a => a == axis ? diagonal[a] : 0)];
        return [.. paths];
    }

    [System.Runtime.CompilerServices.MethodImpl(Simd.Hot)]
    private static void Add(Dense<double> energies, Dense<double> characters, int[] corners, double[] edges, Dense<double> states)
    {
        int n = energies.Columns;
        Span<double> e = stackalloc double[corners.Length],
            character = n <= 256 ? stackalloc double[n] : new double[n];
        for (int band = 0; band < n; band++)
        {
            character.Clear();
            for (int c = 0; c < corners.Length; c++)
            {
                e[c] = energies[corners[c], band];
                Vectors.AddScaled<double>(1.0 / corners.Length, characters.Row(corners[c] * n + band), character);
            }
            e.Sort();
            int found = Array.BinarySearch(edges, e[0]),
                bin = Math.Max(0, (found < 0 ? ~found : found) - 1);
            for (double below = Share(e, edges[bin]); bin < states.Rows && below < 1; bin++)
            {
                double next = Math.Max(below, Share(e, edges[bin + 1]));
                Vectors.AddScaled<double>(next - below, character, states.Row(bin));
                below = next;
            }
        }
    }

    /// <summary>The share of a simplex in which the energy is below x, from the rising energies at its corners.</summary>
    private static double Share(ReadOnlySpan<double> e, double x)
    {
        if (x <= e[0] || x >= e[^1])
            return x <= e[0] ? 0 : 1;

        // Next to the lowest or the highest corner, the part that is cut off is a small copy of a simplex.
        double corner = 1;
        if (x <= e[1] || x >= e[^2])
        {
            bool low = x <= e[1];
            for (int c = 1; c < e.Length; c++)
                corner *= low ? (x - e[0]) / (e[c] - e[0]) : (e[^1] - x) / (e[^1] - e[c - 1]);
            return low ? corner : 1 - corner;
        }

        // In between it is a wedge, which is three tetrahedra; f_ij is the share of the edge from i to j that lies below x.
        double f02 = (x - e[0]) / (e[2] - e[0]),
            f03 = (x - e[0]) / (e[3] - e[0]),
            f12 = (x - e[1]) / (e[2] - e[1]),
            f13 = (x - e[1]) / (e[3] - e[1]);
        return f02 * f03 + (1 - f02) * f03 * f12 + (1 - f03) * f12 * f13;
    }
}
