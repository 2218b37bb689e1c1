namespace Gf.Typed.IO;

/// <summary>What the steps of reading a geometry have to tell the user.</summary>
internal sealed class XyzNotes
{
    /// <summary>Phrases for <see cref="Geometry.ReadAs"/>.</summary>
    public List<string> Choices { get; } = [];

    /// <summary>Sentences for <see cref="Geometry.Warnings"/>.</summary>
    public List<string> Warnings { get; } = [];
}
