namespace Gf.Typed.Molecules;

/// <summary>The exchange and correlation of a mean field.</summary>
public sealed class Functional
{
    private Functional(string name, double exactExchange, bool usesGradients) =>
        (Name, ExactExchange, UsesGradients) = (name, exactExchange, usesGradients);

    /// <summary>Exact exchange, and no correlation.</summary>
    public static Functional HartreeFock { get; } = new("HF", 1, false);

    /// <summary>Slater's exchange, and the correlation of Vosko, Wilk and Nusair (their fifth form).</summary>
    public static Functional Lda { get; } = new("LDA", 0, false);

    /// <summary>That of Perdew, Burke and Ernzerhof.</summary>
    public static Functional Pbe { get; } = new("PBE", 0, true);

    /// <summary>PBE with a quarter of exact exchange.</summary>
    public static Functional Pbe0 { get; } = new("PBE0", 0.25, true);

    /// <summary>HF, LDA, PBE or PBE0.</summary>
    public string Name { get; }

    /// <summary>The share of exact exchange.</summary>
    public double ExactExchange { get; }

    internal bool UsesGradients { get; }

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
