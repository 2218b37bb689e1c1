using Gf.Typed.Gw;
using Gf.Typed.IO;
using Gf.Typed.Molecules;

namespace Gf.Typed.Tests;

/// <summary>Small molecules, and their mean fields.</summary>
internal static class Specimens
{
    public static Molecule Water(int charge = 0) =>
        new([Atom.InAngstrom("O", 0, 0, 0), Atom.InAngstrom("H", 0, -0.7571, 0.5861), Atom.InAngstrom("H", 0, 0.7571, 0.5861)], charge);

    public static Molecule Diatomic(string a, string b, double angstrom, int charge = 0, int? unpaired = null) =>
        new([Atom.InAngstrom(a, 0, 0, 0), Atom.InAngstrom(b, 0, 0, angstrom)], charge, unpaired);

    /// <summary>Water or hydrogen cyanide with every atom displaced, so that no symmetry is left but a plane.</summary>
    public static Molecule Distorted(this Random random, int charge = 0)
    {
        Atom[] atoms =
            random.Next(2) == 0
                ? [.. Water().Atoms]
                : [Atom.InBohr("H", 0, 0.6, -1.9), Atom.InBohr("C", 0, 0, 0), Atom.InBohr("N", 0, 0.3, 2.2)];
        double Near(double x) => x + 0.2 * (random.NextDouble() - 0.5);
        return new(atoms.Select(a => Atom.InBohr(a.Element.Symbol, Near(a.X), Near(a.Y), Near(a.Z))), charge);
    }

    /// <summary>The same molecule turned, perhaps mirrored, shifted, and with its atoms in another order.</summary>
    public static Molecule Moved(this Molecule molecule, Random random)
    {
        Matrix turn = Matrix.Create(3, 3, (_, _) => random.Gaussian().Real).HermitianPart().Eigen().Vectors,
            shift = Matrix.Create(3, 1, (_, _) => 10 * random.Gaussian().Real);
        Atom Place(Atom a)
        {
            Matrix r = turn * Matrix.Of([a.X], [a.Y], [a.Z]) + shift;
            return Atom.InBohr(a.Element.Symbol, r[0, 0].Real, r[1, 0].Real, r[2, 0].Real);
        }
        return new(molecule.Atoms.Select(Place).OrderBy(_ => random.Next()), molecule.Charge, molecule.Unpaired);
    }

    public static MeanField Field(this Molecule molecule, Functional functional, string basis = "def2-svp", bool unrestricted = false) =>
        molecule.Fitted(basis).Bind(new SelfConsistentField { Functional = functional, Unrestricted = unrestricted }.Solve).ThrowIfFail();

    public static Propagator Start(this MeanField field, string basis = "def2-svp") =>
        new(field, field.Basis.Molecule.Fitted(basis, basis == "sto-3g" ? "def2-svp-ri" : $"{basis}-ri").ThrowIfFail());

    public static Functional FunctionalOf(string name) =>
        new[] { Functional.HartreeFock, Functional.Lda, Functional.Pbe, Functional.Pbe0 }.Single(f =>
            f.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        );
}
