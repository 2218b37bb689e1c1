namespace Gf.Typed.Continuation;

/// <summary>How the spectral integrals over some windows vary among the solutions of a pool.</summary>
public sealed class SpectralStatistics
{
    /// <summary>A row for each window, and a column for each solution.</summary>
    private readonly Dense<double> deviations;

    internal SpectralStatistics(ImmutableArray<SpectralWindow> windows, Configuration[] solutions)
    {
        ImmutableArray<double[]> integrals = Threads.Map(windows, window => solutions.Select(one => one.Integral(window)).ToArray());
        (Windows, Average) = (windows, [.. integrals.Select(row => row.Average())]);
        deviations = new([.. integrals.SelectMany((row, m) => row.Select(value => value - Average[m]))], windows.Length, solutions.Length);
        Dispersion = [.. windows.Select((_, m) => Vectors.NormSquared<double>(deviations.Row(m)) / solutions.Length)];
    }

    /// <summary>The windows.</summary>
    public ImmutableArray<SpectralWindow> Windows { get; }

    /// <summary>The mean integral for each window.</summary>
    public ImmutableArray<double> Average { get; }

    /// <summary>The mean square deviation from that. Its root is the spread of the solutions, not the error of their mean.</summary>
    public ImmutableArray<double> Dispersion { get; }

    /// <summary>The mean product of the deviations in two windows. Its diagonal is <see cref="Dispersion"/>.</summary>
    public Matrix Correlation()
    {
        Dense<double> products = Product.Of(deviations, deviations.Adjoint());
        return Matrix.Create(Windows.Length, Windows.Length, (m, n) => products[m, n] / deviations.Columns);
    }
}
