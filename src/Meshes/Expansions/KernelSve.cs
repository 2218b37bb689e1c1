namespace Gf.Typed;

/// <summary>
/// The singular value expansion exp(-x t) / (1 + exp(-x)) = sum_l s_l u_l(t) v_l(x), for t in [0, 1] and |x| up to a
/// cutoff. Functions of even and odd l separate, and each is kept on t &lt; 1/2 and x > 0 as a piecewise polynomial.
/// The kernel is evaluated and eliminated in double-double; the rest then needs only doubles for every s_l, u_l and v_l
/// to have nearly 16 digits of its own.
/// </summary>
internal sealed class KernelSve
{
    private const int Order = 32;

    /// <summary>Holds every function down to <paramref name="epsilon"/> s_0, and two more.</summary>
    public KernelSve(double cutoff, double epsilon)
    {
        // The zeros of v_l crowd towards the cutoff.
        List<double> edges = Panels.Dyadic(4, cutoff);
        edges.Insert(edges.Count - 1, 0.75 * cutoff);
        (Times, Energies) = (new(Panels.Dyadic(4 / cutoff, 0.5), Order), new(edges, Order));
        ExtendedMatrix early = ExtendedMatrix.Decays([.. Times.Nodes.Select(t => (DoubleDouble)t)], Energies.Nodes),
            late = ExtendedMatrix.Decays([.. Times.Nodes.Select(t => (DoubleDouble)1 - t)], Energies.Nodes);
        double[] rows = Array.ConvertAll(Times.Weights, Math.Sqrt),
            columns = [.. Energies.Nodes.Select((x, j) => Math.Sqrt(Energies.Weights[j]) / (1 + Math.Exp(-x)))];
        ImmutableArray<GradedSvd> halves = Threads.Map<int, GradedSvd>(
            [1, -1],
            sign =>
            {
                (Dense<double> left, double[] pivots, Dense<double> right) = early
                    .Combined(sign, late, rows, columns)
                    .Eliminate(Math.Max(1e-14 * epsilon * Math.Min(1, Math.Pow(cutoff / 30, 2)), 1e-30));
                return GradedSvd.Of(left, pivots, right);
            }
        );

        double[] all = [.. halves[0].Values.Zip(halves[1].Values, (even, odd) => new[] { even, odd }).SelectMany(pair => pair)];
        Values = all[..(all.Count(s => s >= epsilon * all[0]) + 2)];
        (U, V) = (Functions(Times, halves[0].Left, halves[1].Left), Functions(Energies, halves[0].Right, halves[1].Right));
        double[] start = Times.At(U, 0);
        foreach (Dense<double> functions in (Dense<double>[])[U, V])
            for (int i = 0; i < functions.Rows; i++)
                for (int l = 0; l < Values.Length; l++)
                    functions[i, l] *= start[l] > 0 == (l % 2 == 0) ? 1 : -1;
    }

    public double[] Values { get; }

    public Panels Times { get; }

    public Panels Energies { get; }

    /// <summary>The coefficients on <see cref="Times"/>, with a column for each l. The signs make u_l(1) positive.</summary>
    public Dense<double> U { get; }

    /// <summary>The coefficients on <see cref="Energies"/>.</summary>
    public Dense<double> V { get; }

    private Dense<double> Functions(Panels panels, Dense<double> even, Dense<double> odd)
    {
        var values = new Dense<double>(panels.Nodes.Length, Values.Length);
        for (int i = 0; i < values.Rows; i++)
            for (int l = 0; l < Values.Length; l++)
                values[i, l] = (l % 2 == 0 ? even : odd)[l / 2, i] / Math.Sqrt(2 * panels.Weights[i]);
        return panels.Coefficients(values);
    }
}
