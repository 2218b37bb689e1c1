namespace Gf.Typed.Lattices;

/// <summary>
/// A lattice of half bandwidth 1. <see cref="ILaneFunction.At"/> is G without the flat band, for z above the real axis and
/// |z| up to 1e8. There every square root is fixed by lying in the upper half-plane, so no formula has a case distinction.
/// </summary>
internal interface IBandShape : ILaneFunction
{
    Landmarks Landmarks { get; }

    /// <summary>The mean of e^m, with the flat band.</summary>
    double Moment(int m);
}

/// <summary>Where a density of states is special.</summary>
/// <param name="Steps">Where it jumps, so that Re G diverges.</param>
/// <param name="Peaks">Where it diverges itself.</param>
/// <param name="Centre">The middle between its edges.</param>
/// <param name="FlatBand">Where it has a delta function of weight 1/3.</param>
internal sealed record Landmarks(double[] Steps, double[] Peaks, double Centre = 0, double? FlatBand = null);
