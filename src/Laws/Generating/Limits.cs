namespace Gf.Typed.Laws;

/// <summary>How far the generators go. The defaults reach the hard corners; narrow them to what a method claims.</summary>
public sealed record Limits
{
    /// <summary>The most orbitals, at least 1.</summary>
    public int Orbitals { get; init; } = 4;

    /// <summary>The most poles or bands beyond one for each orbital.</summary>
    public int ExtraPoles { get; init; } = 2;

    /// <summary>The range of beta. It is even in the logarithm, and each end is drawn one time in eight.</summary>
    public (double Min, double Max) Beta { get; init; } = (0.01, 1000);

    /// <summary>The largest modulus of an energy.</summary>
    public double Energy { get; init; } = 4;

    /// <summary>The least modulus of the energy of a pole. With 0, poles at zero occur; bosons get a thousandth of <see cref="Energy"/> instead.</summary>
    public double Gap { get; init; }

    /// <summary>Whether poles may coincide, or nearly so.</summary>
    public bool Degenerate { get; init; } = true;

    /// <summary>The range of the noise, relative to the function.</summary>
    public (double Min, double Max) Noise { get; init; } = (1e-8, 1e-3);

    internal Limits Checked()
    {
        string? fault =
            Orbitals < 1 || ExtraPoles < 0 ? "Orbitals must be positive, and ExtraPoles not negative"
            : !(Beta.Min > 0 && Beta.Min <= Beta.Max && double.IsFinite(Beta.Max)) ? "Beta must be a positive, rising range"
            : !(Gap >= 0 && Gap < Energy && double.IsFinite(Energy)) ? "Gap must be from 0 to below Energy"
            : !(Noise.Min <= Noise.Max && double.IsFinite(Noise.Max) && (Noise.Min > 0 || Noise == default))
                ? "Noise must be a positive, rising range, or (0, 0)"
            : null;
        return fault is null ? this : throw new ArgumentException($"{fault}: {this}.");
    }
}
