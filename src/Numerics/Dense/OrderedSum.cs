namespace Gf.Typed.Numerics;

/// <summary>A sum of many matrices on ranks and threads, in an order that does not depend on their number.</summary>
internal static class OrderedSum
{
    /// <summary>The most partial sums that exist at once.</summary>
    public const int Parts = 16;

    /// <summary>Lets every piece add its term to a partial sum, and adds those to <paramref name="total"/>.</summary>
    public static void Add(Dense<double> total, int pieces, double operationsEach, Action<int, Dense<double>> addTerm)
    {
        int parts = Math.Min(Parts, pieces),
            next = 0;
        double operations = operationsEach * pieces / Math.Max(parts, 1);
        Dense<double> Part(int part, Dense<double> sum)
        {
            for (int piece = part; piece < pieces; piece += parts)
                addTerm(piece, sum);
            return sum;
        }
        if (Ranks.Shares(parts, operations))
        {
            foreach (Dense<double> sum in Ranks.Map([.. Enumerable.Range(0, parts)], part => Part(part, new(total.Rows, total.Columns))))
                total.Add(1, sum);
            return;
        }

        var finished = new Pooled?[parts];
        Threads.For(parts, operations, part =>
        {
            var sum = new Pooled(total.Rows, total.Columns);
            Part(part, sum.View.Cleared());
            lock (finished)
            {
                for (finished[part] = sum; next < parts && finished[next] is { } ready; next++)
                {
                    total.Add(1, ready.View);
                    ready.Dispose();
                }
            }
        });
    }
}
