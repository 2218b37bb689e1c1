using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// A measurement, prepared for any method: its chi^2, the best causal fit, and the energies that matter. Of a matrix these are
/// those of its trace, which has every peak, and <see cref="Parts"/> adds the elements.
/// </summary>
internal sealed class Problem
{
    /// <summary>Relative to the largest value: fits on a grid trust the data no further, which keeps them well conditioned.</summary>
    private const double LeastNoise = 1e-8;

    private readonly Lazy<(Matrix E, ChiSquared Chi2)[]> parts;
    private readonly Lazy<FrequencyData> frequencies;

    private Problem(Measurement data, Survey survey)
    {
        (Data, Survey, frequencies) = (data, survey, new(() => FrequencyData.Of(this)));
        parts = new(() =>
        {
            (Matrix E, ChiSquared Chi2)[] all =
                data.Size == 1 ? [(Matrix.Identity(1), Chi2)] : [.. HermitianBasis.Of(data.Size).Select(e => (e, Part(e)))];
            int real = data.Size * (data.Size + 1) / 2;
            return all[real..].Any(part => Shows(part.Chi2)) ? all : all[..real];
        });
    }

    public Measurement Data { get; }

    public Survey Survey { get; }

    public int Size => Data.Size;

    public double Beta => Data.Kernel.Kernel.Beta;

    public bool Bosonic => Data.Kernel.Kernel.Bosonic;

    public ChiSquared Chi2 => Survey.Chi2;

    /// <summary>The chi^2 along each Hermitian matrix; of a real symmetric spectrum, without the imaginary ones.</summary>
    public (Matrix E, ChiSquared Chi2)[] Parts => parts.Value;

    public Matrix[] Basis => [.. Parts.Select(part => part.E)];

    /// <summary>
    /// Whether <see cref="Frequencies"/> exists. For bosons it is built on the value at the zero frequency, which data may lack.
    /// </summary>
    public bool CanBeInterpolated => !Bosonic || Data.Kernel.Kernel is not MatsubaraKernel { Frequencies: [> 0, ..] };

    /// <summary>The data for the methods that interpolate.</summary>
    public FrequencyData Frequencies => frequencies.Value;

    /// <summary>The error bar that, on every row, would carry the same total weight.</summary>
    public double Noise => 1 / Math.Sqrt(Chi2.Whitening.Errors.Average(error => 1 / (error * error)));

    public double RelativeNoise => Noise / Data.Largest;

    /// <summary>Whether the noise is below what a fit on a grid can see.</summary>
    public bool IsExact => Chi2.Whitening.Errors.Min() <= 1.001 * LeastNoise * Survey.Largest;

    public static Fin<Problem> Of(Measurement data)
    {
        Measurement trace = data.Along(Matrix.Identity(data.Size) / Math.Sqrt(data.Size));
        return Survey.Of(trace, LeastNoise).Map(survey => new Problem(data, survey));
    }

    /// <summary>The same in another full basis, which has the same trace.</summary>
    public Problem InBasis(Matrix unitary) => new(Data.InBasis(unitary), Survey);

    /// <summary>The chi^2 of Tr(E G). Estimated errors have the shape of those of the trace, and the size that the part shows.</summary>
    public ChiSquared Part(Matrix e)
    {
        Measurement part = Data.Along(e);
        double least = LeastNoise * Survey.Largest;
        Whitening? stated = part.Whitening(least);
        var chi2 = new ChiSquared(Data.Kernel, part.Rows, stated ?? Chi2.Whitening, Survey.Largest);
        double factor = Math.Max(Math.Sqrt(chi2.Scatter / Math.Max(1, Chi2.Scatter)), Math.Max(0.3, least / Chi2.Whitening.Errors.Min()));
        return stated is null && Math.Abs(factor - 1) > 0.15
            ? new(Data.Kernel, part.Rows, Chi2.Whitening.Times(factor), Survey.Largest)
            : chi2;
    }

    /// <summary>Whether a part is more than noise.</summary>
    public bool Shows(ChiSquared part) => part.HasSignal || Math.Abs(part.Mean) > 3 * Noise;

    /// <summary>The best constant and the misfit of a model, given for each part in the coordinates of the kernel.</summary>
    public (Matrix Constant, double Misfit) Compare(Func<int, double[]> coordinates)
    {
        (double Constant, double[] Residuals)[] each = [.. Parts.Select((part, mu) => part.Chi2.Compare(coordinates(mu)))];
        return (
            HermitianBasis.Sum(Basis, each.Select(part => part.Constant)),
            Math.Sqrt(each.Select((part, mu) => Math.Pow(Parts[mu].Chi2.Misfit(part.Residuals), 2)).Average())
        );
    }
}
