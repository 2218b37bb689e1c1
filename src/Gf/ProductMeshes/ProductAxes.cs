namespace Gf.Typed;

/// <summary>Functions of two arguments: building them, cutting them into slices, and applying anything along one axis.</summary>
public static class ProductAxes
{
    extension<TFirst>(TFirst first)
        where TFirst : IMesh
    {
        /// <summary>The product of two meshes, as in <c>zone.By(frequencies)</c>.</summary>
        public Product<TFirst, TSecond> By<TSecond>(TSecond second)
            where TSecond : IMesh => new(first, second);

        /// <summary>The function whose slice at each position of this mesh a formula gives. The slices share a mesh and a shape.</summary>
        public Gf<Product<TFirst, TSecond>> Stack<TSecond>(Func<int, Gf<TSecond>> slice)
            where TSecond : IMesh
        {
            Gf<TSecond> start = slice(0);
            var values = new Complex[checked(first.Size * start.Data.Length)];
            for (int i = 0; i < first.Size; i++)
            {
                Gf<TSecond> next = i == 0 ? start : slice(i);
                Agreement.Of(start, next);
                next.Data.CopyTo(values, i * start.Data.Length);
            }
            return new(first.By(start.Mesh), start.Rows, start.Columns, values, knownFinite: true);
        }
    }

    extension<TFirst, TSecond>(Gf<Product<TFirst, TSecond>> g)
        where TFirst : IMesh
        where TSecond : IMesh
    {
        /// <summary>The function of the second argument at a position of the first.</summary>
        public Gf<TSecond> AtFirst(int position) =>
            new(g.Mesh.Second, g.Rows, g.Columns, g.Stacked().Point(position).ToArray(), knownFinite: true);

        /// <summary>The function of the first argument at a position of the second.</summary>
        public Gf<TFirst> AtSecond(int position) => g.Mesh.First.Tabulate(i => g[g.Mesh.PositionOf(i, position)]);

        /// <summary>The same function with its axes exchanged.</summary>
        public Gf<Product<TSecond, TFirst>> Swapped()
        {
            (int first, int second, int area) = (g.Mesh.First.Size, g.Mesh.Second.Size, g.Area);
            Complex[] values = LargeArray.Uninitialised<Complex>(g.Data.Length);
            Threads.ForRanges(first, 16, 8.0 * second * area, (start, count) =>
            {
                for (int j = 0; j < second; j++)
                    for (int i = start; i < start + count; i++)
                        g.Data.AsSpan((i * second + j) * area, area).CopyTo(values.AsSpan((j * first + i) * area));
            });
            return new(g.Mesh.Second.By(g.Mesh.First), g.Rows, g.Columns, values, knownFinite: true);
        }

        /// <summary>Applies a pure transform to the function of the second argument at every first one, in parallel.</summary>
        public Gf<Product<TFirst, TResult>> AlongSecond<TResult>(Func<Gf<TSecond>, Gf<TResult>> transform)
            where TResult : IMesh
        {
            ImmutableArray<Gf<TResult>> slices = Threads.Map([.. Enumerable.Range(0, g.Mesh.First.Size)], i => transform(g.AtFirst(i)));
            return g.Mesh.First.Stack(i => slices[i]);
        }

        /// <summary>Applies a pure transform to the function of the first argument at every second one, in parallel.</summary>
        public Gf<Product<TResult, TSecond>> AlongFirst<TResult>(Func<Gf<TFirst>, Gf<TResult>> transform)
            where TResult : IMesh => g.Swapped().AlongSecond(transform).Swapped();

        /// <summary>Without a copy, the function of the first argument whose value is all the matrices of a slice, one below the other.</summary>
        internal Gf<TFirst> Stacked() => new(g.Mesh.First, g.Mesh.Second.Size * g.Rows, g.Columns, g.Data, knownFinite: true);

        /// <summary>Along the first axis in one call, for a transform that treats all elements alike.</summary>
        internal Gf<Product<TResult, TSecond>> AtOnce<TResult>(Func<Gf<TFirst>, Gf<TResult>> transform)
            where TResult : IMesh => transform(g.Stacked()).Unstacked(g.Mesh.Second);
    }

    extension<TFirst>(Gf<TFirst> stacked)
        where TFirst : IMesh
    {
        internal Gf<Product<TFirst, TSecond>> Unstacked<TSecond>(TSecond second)
            where TSecond : IMesh =>
            new(stacked.Mesh.By(second), stacked.Rows / second.Size, stacked.Columns, stacked.Data, knownFinite: true);
    }
}
