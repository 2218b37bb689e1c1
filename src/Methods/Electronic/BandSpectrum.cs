using Gf.Typed.Continuation;

namespace Gf.Typed.Electronic;

/// <summary>A(k, w) = -Im tr G(k, w + i eta) S(k) / pi, with w counted from the chemical potential.</summary>
/// <typeparam name="TPoints">A zone mesh or a path.</typeparam>
public sealed class BandSpectrum<TPoints>
    where TPoints : IMomentumMesh
{
    internal BandSpectrum(Gf<Product<TPoints, RealFrequency>> values, double eta, ImmutableArray<ImmutableArray<Evidence>> evidence) =>
        (Values, Eta, Evidence) = (values, eta, evidence);

    /// <summary>The real scalar A.</summary>
    public Gf<Product<TPoints, RealFrequency>> Values { get; }

    /// <summary>The broadening.</summary>
    public double Eta { get; }

    /// <summary>For each k and orbital, how it was continued and how well.</summary>
    public ImmutableArray<ImmutableArray<Evidence>> Evidence { get; }

    /// <summary>The spectrum at one position of the k-mesh.</summary>
    public Spectrum this[int position] => new(Values.AtFirst(position));

    /// <summary>The mean over all k: on a zone mesh, the density of states.</summary>
    public Spectrum Mean() =>
        new(1.0 / Evidence.Length * Enumerable.Range(0, Evidence.Length).Select(Values.AtFirst).Aggregate((a, b) => a + b));
}
