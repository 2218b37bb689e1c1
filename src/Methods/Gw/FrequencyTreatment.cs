using LanguageExt;

namespace Gf.Typed.Gw;

/// <summary>How the dependence of W on the frequency is found: <see cref="ImaginaryAxis"/> or <see cref="ExactFrequency"/>. Both end in poles.</summary>
public abstract record FrequencyTreatment
{
    private protected FrequencyTreatment() { }

    /// <summary>The most poles of W.</summary>
    internal abstract double Poles(int auxiliary, double transitions);

    /// <summary>The memory of the screening and of a self-energy with it, in blocks of one orbital.</summary>
    internal double Doubles(int auxiliary, double transitions, int orbitals) =>
        Math.Max(Working(auxiliary, transitions, orbitals), Poles(auxiliary, transitions) * (auxiliary + 8.0 * orbitals))
        + 2.0 * auxiliary * orbitals;

    internal abstract Fin<Screening> Screen(Transitions transitions);

    /// <summary>The same with every discrete choice that it made for a screening fixed, so that an iteration sees a smooth map.</summary>
    internal virtual FrequencyTreatment Like(Samples? samples) => this;

    private protected abstract double Working(int auxiliary, double transitions, int orbitals);
}
