namespace Gf.Typed.Cli;

internal enum Representation
{
    Matsubara,
    ImaginaryTime,
    Legendre,
    Chebyshev,
    Ir,
    Dlr,
}

/// <summary>The flags of <c>gft convert</c>.</summary>
internal sealed record ConversionRequest(
    Representation? To = null,
    int? Points = null,
    double? OmegaMax = null,
    double? Epsilon = null,
    string? Grid = null,
    Axis? Sparse = null,
    double? Tolerance = null,
    double? NewBeta = null,
    bool SelfEnergy = false
)
{
    public bool KeepsTheMesh => this with { Tolerance = null, SelfEnergy = false } == new ConversionRequest();
}

/// <summary>A function after conversion, with the relative error of a fit or a resampling.</summary>
internal sealed record Converted(IGf Function, double? Residual = null, string? Warning = null);
