namespace Gf.Typed;

/// <summary>How values in real time become a function of frequency. All but Simpson's rule are of second order in the time step.</summary>
public enum LaplaceRule
{
    /// <summary>The exact integral of the straight lines between the values. It alone decays at frequencies beyond the inverse step.</summary>
    Linear,

    /// <summary>The trapezoid rule on the whole integrand.</summary>
    Trapezoid,

    /// <summary>Simpson's rule on the whole integrand, ending in the 3/8 rule if the number of intervals is odd.</summary>
    Simpson,

    /// <summary>The trapezoid sum, continued to infinite time by its Padé approximant. Best for sharp poles.</summary>
    Pade,

    /// <summary>The same by a quadratic approximant. Best for bands with edges.</summary>
    HermitePade,

    /// <summary>The same by linear prediction, summed in closed form. Best for noisy values.</summary>
    LinearPrediction,
}
