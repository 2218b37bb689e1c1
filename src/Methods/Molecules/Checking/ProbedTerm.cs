namespace Gf.Typed.Molecules;

/// <summary>A term of a mean field as a <see cref="FieldProbe"/> sees it.</summary>
/// <param name="Elements">The weighted elements of its potential.</param>
/// <param name="Energy">Its part of the total energy, in hartree; 0 where that is not needed.</param>
internal sealed record ProbedTerm(double[] Elements, double Energy = 0)
{
    public static ProbedTerm operator +(ProbedTerm a, ProbedTerm b) =>
        new([.. a.Elements.Zip(b.Elements, (x, y) => x + y)], a.Energy + b.Energy);

    public static ProbedTerm operator *(double factor, ProbedTerm term) =>
        new([.. term.Elements.Select(x => factor * x)], factor * term.Energy);
}
