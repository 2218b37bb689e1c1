using System.Buffers;

namespace Gf.Typed.Numerics;

/// <summary>A real matrix in strips of columns, each of which stays in the cache, on a thread of its own, through many reflections or rotations of the rows.</summary>
internal sealed unsafe class ColumnStrips
{
    private const int Width = 4 * Simd.MostLanes;

    private readonly Dense<double>[] strips;
    private readonly int columns;

    public ColumnStrips(Dense<double> matrix, Loan loan)
    {
        Dense<double> all = loan.Aligned(matrix.Rows * ((matrix.Columns + Width - 1) / Width), Width).Cleared();
        (columns, strips) = (
            matrix.Columns,
            [.. Enumerable.Range(0, (matrix.Columns + Width - 1) / Width).Select(s => all.RowRange(s * matrix.Rows, matrix.Rows))]
        );
        foreach ((int s, Dense<double> strip) in strips.Index())
            matrix.ColumnRange(s * Width, Math.Min(Width, columns - s * Width)).CopyTo(strip);
    }

    /// <summary>Applies 1 - 2 u u^T for the u left of the diagonal in each row of a matrix, from the last.</summary>
    public void Reflect(Dense<double> reflections) =>
        Threads.For(strips.Length, (double)Width * reflections.Rows * reflections.Rows, s =>
            Simd.Run(new Reflections(reflections, strips[s]))
        );

    /// <summary>Applies all rotations of an iteration. While one batch of them is applied, the next is found.</summary>
    public void Follow(TridiagonalQr iteration)
    {
        int rows = strips[0].Rows;
        using Batch first = new(rows),
            second = new(rows);
        (Batch found, Batch ready) = (first, second);
        do
        {
            Threads.For(1 + strips.Length, 4.0 * Width * ready.Count, piece =>
            {
                if (piece == 0)
                    found.Fill(iteration);
                else
                    Simd.Run(new Rotations(ready.Turns, ready.Count, strips[piece - 1]));
            });
            (found, ready) = (ready, found);
        } while (ready.Count > 0);
    }

    /// <summary>The rows as they are now, in a given order.</summary>
    public Dense<double> Rows(int[] order)
    {
        Dense<double> rows = LargeArray.Uninitialised(order.Length, columns);
        Threads.For(order.Length, 8.0 * columns, i =>
        {
            for (int s = 0; s < strips.Length; s++)
                strips[s].Row(order[i])[..Math.Min(Width, columns - s * Width)].CopyTo(rows.Row(i)[(s * Width)..]);
        });
        return rows;
    }

    private sealed class Batch(int rows) : IDisposable
    {
        public (int Row, double C, double S)[] Turns { get; } =
            ArrayPool<(int, double, double)>.Shared.Rent(Math.Min(64, 2 + (1 << 17) / Math.Max(1, rows)) * rows);

        public int Count { get; private set; }

        public void Dispose() => ArrayPool<(int, double, double)>.Shared.Return(Turns);

        public void Fill(TridiagonalQr iteration)
        {
            for (Count = 0; Count + rows <= Turns.Length && iteration.Sweep(new Recorder(this));) { }
        }

        private readonly struct Recorder(Batch batch) : IRotations
        {
            [MethodImpl(Simd.Inline)]
            public void Rotate(int row, double c, double s) => batch.Turns[batch.Count++] = (row, c, s);
        }
    }

    private readonly struct Reflections(Dense<double> reflections, Dense<double> strip) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int n = TLanes.Count;
            fixed (double* data = strip.Data)
            {
                for (int i = reflections.Rows - 1; i > 0; i--)
                {
                    ReadOnlySpan<double> u = reflections.Row(i)[..i];
                    for (double* top = data + strip.Offset; top < data + strip.Offset + Width; top += 4 * n)
                    {
                        TLanes s0 = default,
                            s1 = default,
                            s2 = default,
                            s3 = default;
                        double* x = top;
                        foreach (double element in u)
                        {
                            TLanes f = TLanes.All(element);
                            s0 = TLanes.MultiplyAdd(f, TLanes.Load(x), s0);
                            s1 = TLanes.MultiplyAdd(f, TLanes.Load(x + n), s1);
                            s2 = TLanes.MultiplyAdd(f, TLanes.Load(x + 2 * n), s2);
                            s3 = TLanes.MultiplyAdd(f, TLanes.Load(x + 3 * n), s3);
                            x += Width;
                        }

                        // Backwards, to meet what is still in the nearest cache.
                        for (int r = i - 1; r >= 0; r--)
                        {
                            TLanes f = TLanes.All(-2 * u[r]);
                            x -= Width;
                            TLanes.MultiplyAdd(f, s0, TLanes.Load(x)).Store(x);
                            TLanes.MultiplyAdd(f, s1, TLanes.Load(x + n)).Store(x + n);
                            TLanes.MultiplyAdd(f, s2, TLanes.Load(x + 2 * n)).Store(x + 2 * n);
                            TLanes.MultiplyAdd(f, s3, TLanes.Load(x + 3 * n)).Store(x + 3 * n);
                        }
                    }
                }
            }
        }
    }

    /// <summary>Along a sweep of consecutive rows, the second row of one rotation stays in registers for the next.</summary>
    private readonly struct Rotations((int Row, double C, double S)[] list, int count, Dense<double> strip) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int n = TLanes.Count;
            ReadOnlySpan<(int Row, double C, double S)> turns = list.AsSpan(0, count);
            fixed (double* data = strip.Data)
            {
                for (double* top = data + strip.Offset; top < data + strip.Offset + Width; top += 4 * n)
                {
                    for (int k = 0; k < turns.Length;)
                    {
                        int row = turns[k].Row;
                        double* x = top + (nint)row * Width;
                        TLanes x0 = TLanes.Load(x),
                            x1 = TLanes.Load(x + n),
                            x2 = TLanes.Load(x + 2 * n),
                            x3 = TLanes.Load(x + 3 * n);
                        for (; k < turns.Length && turns[k].Row == row; k++, row++, x += Width)
                        {
                            TLanes c = TLanes.All(turns[k].C),
                                s = TLanes.All(turns[k].S),
                                minus = -s;
                            x0 = Turn(x0, x, c, s, minus);
                            x1 = Turn(x1, x + n, c, s, minus);
                            x2 = Turn(x2, x + 2 * n, c, s, minus);
                            x3 = Turn(x3, x + 3 * n, c, s, minus);
                        }
                        x0.Store(x);
                        x1.Store(x + n);
                        x2.Store(x + 2 * n);
                        x3.Store(x + 3 * n);
                    }
                }
            }
        }

        [MethodImpl(Simd.Inline)]
        private static TLanes Turn<TLanes>(TLanes x, double* place, TLanes c, TLanes s, TLanes minus)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes y = TLanes.Load(place + Width);
            TLanes.MultiplyAdd(c, x, minus * y).Store(place);
            return TLanes.MultiplyAdd(s, x, c * y);
        }
    }
}
