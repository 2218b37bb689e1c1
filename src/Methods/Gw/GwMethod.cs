using Gf.Typed.Molecules;
using LanguageExt;

namespace Gf.Typed.Gw;

/// <summary>A way from G0 to quasiparticles: <see cref="G0W0"/>, <see cref="EvGw"/> or <see cref="QsGw"/>.</summary>
public abstract record GwMethod
{
    private protected GwMethod() { }

    /// <summary>By default the imaginary axis.</summary>
    public FrequencyTreatment Frequency { get; init; } = new ImaginaryAxis();

    /// <summary>Those that are reported. By default the five highest occupied and the five lowest empty ones of each spin.</summary>
    public Range? Orbitals { get; init; }

    /// <summary>How the quasiparticle equation is solved.</summary>
    public QuasiparticleEquation Equation { get; init; } = new();

    /// <summary>The result; or a failure, which is an <see cref="Unconverged{T}"/> of the last result if an iteration did not converge.</summary>
    /// <exception cref="ArgumentException">An orbital that is asked for is frozen, or does not exist.</exception>
    public abstract Fin<GwSolution> Solve(Propagator g0);

    /// <summary>The same for a crystal, at all its k-points.</summary>
    public abstract Fin<CrystalGwSolution> Solve(CrystalPropagator g0);

    /// <summary>The least <see cref="Propagator.MemoryBudget"/> in bytes, known before any integral.</summary>
    /// <exception cref="ArgumentException">The active orbitals do not hold the gap, or not the <see cref="Orbitals"/>.</exception>
    public long MemoryNeeded(MolecularBasis basis, MolecularBasis auxiliary, Range? active = null, bool unrestricted = false)
    {
        Molecule molecule = basis.Molecule;
        int up = (molecule.Electrons + molecule.Unpaired) / 2;
        int[] filled = unrestricted || molecule.Unpaired > 0 ? [up, molecule.Electrons - up] : [up];
        (int first, int end) = Propagator.Bounds(Propagator.AroundGap(active ?? .., basis.Size, filled), basis.Size);
        Propagator.Correlated(Orbitals ?? first..end, first..end, basis.Size);
        return (long)(8 * Frequency.Doubles(auxiliary.Size, filled.Sum(n => (double)(n - first) * (end - n)), end - first)) + 1;
    }

    /// <summary>For each spin.</summary>
    private protected Range[] Reported(Propagator g0) =>
        [.. g0.Field.Spins.Select(spin => g0.Correlated(Orbitals ?? Frontier.Of(spin, g0.First, g0.End)))];
}
