using LanguageExt;

namespace Gf.Typed.Molecules;

/// <summary>Room outside the memory, such as a <c>ScratchFolder</c>.</summary>
public interface IScratchSpace
{
    /// <summary>A new array of this many numbers, which lives as long as it is referred to.</summary>
    Fin<IScratchArray> Reserve(long count);
}

/// <summary>Numbers outside the memory. They are written once, and then read from any thread.</summary>
public interface IScratchArray
{
    /// <summary>Stores numbers from a position on.</summary>
    void Write(long position, ReadOnlySpan<double> numbers);

    /// <summary>Fetches numbers from a position on.</summary>
    void Read(long position, Span<double> numbers);
}
