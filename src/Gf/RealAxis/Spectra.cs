namespace Gf.Typed;

/// <summary>From a retarded function to its spectrum.</summary>
public static class Spectra
{
    extension(Gf<RealFrequency> g)
    {
        /// <summary>A = -(G - G^H) / (2 pi i).</summary>
        public Spectrum ToSpectrum() => new(new Complex(0, 0.5 / Math.PI) * (g - g.Adjoint()));
    }
}
