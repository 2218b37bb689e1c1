using System.Numerics;
using LanguageExt;

namespace Gf.Typed.Gw;

/// <summary>A G0 as self-consistency sees it: channels of levels, which are the spins of a molecule, or each spin at each k of a crystal.</summary>
internal interface IGwSystem<T>
    where T : unmanaged, INumberBase<T>
{
    ImmutableArray<ImmutableArray<double>> Channels { get; }

    Range Correlated { get; }

    /// <summary>For messages.</summary>
    string Subject { get; }

    /// <summary>What else steers an iteration, for checkpoints.</summary>
    string Settings { get; }

    /// <summary>The highest occupied and the lowest empty level that count for a channel.</summary>
    (double Top, double Bottom) GapOf(int channel);

    /// <summary>With other levels, and perhaps with the orbitals of each channel times a unitary matrix.</summary>
    IGwSystem<T> With(double[][] levels, Dense<T>[]? turns);

    /// <summary>All the screenings that it needs, each by the treatment for its number.</summary>
    Fin<Screening[]> Screen(Func<int, FrequencyTreatment> treatment);

    /// <summary>A function of the self-energy of every channel.</summary>
    TResult[] Each<TResult>(Screening[] w, Func<int, IChannel<T>, TResult> use);
}

/// <summary>The self-energy of one channel between its orbitals.</summary>
internal interface IChannel<T>
    where T : unmanaged, INumberBase<T>
{
    ImmutableArray<double> Levels { get; }

    /// <summary>h + J - K.</summary>
    Dense<T> Fock { get; }

    /// <summary>A function of each orbital and its diagonal correlation.</summary>
    TResult[] Diagonals<TResult>(Range orbitals, Func<int, PoleSum, TResult> use);

    /// <summary>For the correlated orbitals, the Hermitian part of the matrix whose row p is the correlation at an energy that depends on p.</summary>
    Dense<T> ByRows(Func<int, double> energy, double eta);

    /// <summary>For the same, the regularised static correlation.</summary>
    Dense<T> Flowed(double flow);
}
