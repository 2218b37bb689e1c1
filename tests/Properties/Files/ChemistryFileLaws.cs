using Gf.Typed.IO;
using Gf.Typed.Molecules;

namespace Gf.Typed.Tests.Files;

public sealed class ChemistryFileLaws : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Law]
    public void AGeometryReadsTheSameHoweverItWasSaved(Seed seed)
    {
        Random random = seed.Random();
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        (Element Element, double X, double Y, double Z)[] atoms =
        [
            .. Enumerable
                .Range(0, 1 + random.Next(6))
                .Select(i =>
                    (new Element(1 + random.Next(118)), 4 * i + random.NextDouble(), random.Gaussian().Real, 1e-5 * random.Gaussian().Real)
                ),
        ];
        (string gap, string end, string extra) = (
            Any(" ", "\t", "   ", ", "),
            Any("\n", "\r\n", "\r", " \n"),
            Any("", " 0.31", " 1 2 3", " # site")
        );
        string Name(Element e) => Any(e.Symbol, e.Symbol.ToUpperInvariant(), e.Symbol.ToLowerInvariant(), $"{e.Number}", $"{e.Symbol}12");
        string[] head = Any<string[]>(
            [],
            [$"{atoms.Length}"],
            [$" {atoms.Length}", ""],
            ["", $"{atoms.Length}", "7 rings"],
            [$"{atoms.Length}", "H 0 0 0"],
            [$"{atoms.Length}", "# \"a"]
        );
        string text =
            string.Join(end, head.Concat(atoms.Select(a => Invariant($"{Name(a.Element)}{gap}{a.X}{gap}{a.Y}{gap}{a.Z}{extra}"))))
            + Any("", end, end + end);
        Assert.Equal(
            new(atoms.Select(a => Atom.InAngstrom(a.Element.Symbol, a.X, a.Y, a.Z))),
            XyzFile.Read(folder.With("a.xyz", text)).ThrowIfFail()
        );
    }

    [Law]
    public void TheRepulsionIsTheSameAfterAMotionAndInAnyOrder(Seed seed)
    {
        Random random = seed.Random();
        Atom[] atoms =
        [
            .. Enumerable
                .Range(0, 5)
                .Select(i => Atom.InBohr(new Element(1 + random.Next(36)).Symbol, i, random.Gaussian().Real, random.Gaussian().Real)),
        ];
        ((double sin, double cos), double shift) = (Math.SinCos(7 * random.NextDouble()), random.Gaussian().Real);
        var moved = new Molecule(
            atoms.Reverse().Select(a => Atom.InBohr(a.Element.Symbol, cos * a.X - sin * a.Z + shift, a.Y - shift, sin * a.X + cos * a.Z))
        );
        Near.Equal(1, new Molecule(atoms).NuclearRepulsion / moved.NuclearRepulsion, 1e-13);
    }

    [Theory]
    [InlineData("2\n\nH 0 0 0\nXx 0 0 1", 0, null, "line 4: 'Xx' is no chemical element")]
    [InlineData("3\nwater\nO 0 0 0\nH 0 0 1", 0, null, "3 atoms are announced, but 2")]
    [InlineData("1\n\nH 0 0 0\n1\n\nH 0 0 1", 0, null, "line 4: a second geometry")]
    [InlineData("H 0 0 0\nH 0 0", 0, null, "line 2: an atom is")]
    [InlineData("H 0 0 0\nH 0 0 nan", 0, null, "'nan' is no finite number")]
    [InlineData("H 0 0 1\nO 0 0 0\nH 0 0 1.001", 0, null, "Atoms 0 (H) and 2 (H)")]
    [InlineData("H 0 0 0", 1, null, "leaves 0 electrons")]
    [InlineData("O 0 0 0", 0, 3, "not the multiplicity")]
    [InlineData("0\n", 0, null, "needs an atom")]
    public void AWrongGeometryIsRefusedByName(string text, int charge, int? unpaired, string words) =>
        XyzFile.Read(folder.With("a.xyz", text), charge, unpaired).Fails(Cause.Unreadable, "a.xyz", words);

    [Law(30)]
    public void ABasisReadsTheSameInBothFormats(Seed seed, bool gaussian)
    {
        Random random = seed.Random();
        BasisSet set = BasisSets.Named(BasisSets.Names[random.Next(BasisSets.Names.Length)]).ThrowIfFail();
        Element[] elements = [.. set.Elements.OrderBy(_ => random.Next()).Take(3)];
        bool numbered = random.Next(2) == 0;
        IEnumerable<string> Lines(Element element) =>
            set.ShellsOf(element)
                .ThrowIfFail()
                .SelectMany(shell =>
                    shell
                        .Primitives.Select(p => Invariant($"  {p.Exponent:E16}\t{p.Coefficient:E16}").Replace('E', 'D'))
                        .Select((row, i) => numbered ? $"{i + 1}{row}" : row)
                        .Prepend(
                            gaussian
                                ? $"{"SPDFGHI"[shell.AngularMomentum]}  {shell.Primitives.Length}  1.00"
                                : $"{element}  {"spdfghi"[shell.AngularMomentum]}"
                        )
                );
        string[] lines = gaussian
            ? ["! A comment", "****", .. elements.SelectMany(element => Lines(element).Prepend($"{element}  0").Append("****"))]
            : ["BASIS \"ao basis\" SPHERICAL PRINT", "#BASIS SET: (4s) -> [2s]", .. elements.SelectMany(Lines), "END"];
        BasisSet read = BasisSets.Read(folder.With("b.txt", string.Join("\r\n", lines))).ThrowIfFail();
        Assert.Equal(elements.OrderBy(element => element.Number), read.Elements);
        Assert.All(elements, element => Assert.Equal<Shell>(set.ShellsOf(element).ThrowIfFail(), read.ShellsOf(element).ThrowIfFail()));
    }

    [Theory]
    [InlineData(
        "cartesian\n-Li H 0\nSP 2 2.0\n1 0.5 0.3\n0.25 0.6 0.7\nS 1 1.00\n0.5 1\n****\nA basis for Rb, Sr and Y\n****\nRB 0\nS 1 1.00\n1 1\n****\nRB 0\nRB-ECP 3 28\nf-ul potential\n1\n2 3.8 -12.3"
    )]
    [InlineData("Li 0\nL 2\n1 4 0.5 0.3\n2 1 0.6 0.7\nS 1\n3 0.5 1\n****\nRB 0\nRB-ECP 3 28\nf-ul potential\n1\n2 3.8 -12.3")]
    [InlineData("basis\nLi P\n4 0.3\n1 0.7\nLi S\n4 0.5 0\n1 0.6 0\n0.5 0 1\nRb S\n1 1\nend\nECP\nRb nelec 28\nRb ul\n2 3.8 -12.3\nEND")]
    public void SharedExponentsScalesAndCorePotentialsAreUnderstood(string text)
    {
        BasisSet set = BasisSets.Read(folder.With("b.txt", text)).ThrowIfFail();
        MolecularBasis basis = set.On(new([Atom.InBohr("Li", 0, 0, 0), Atom.InBohr("Li", 0, 0, 5)])).ThrowIfFail();
        Assert.Equal(
            [new(0, (4, 0.5), (1, 0.6)), new(0, (0.5, 1)), new(1, (4, 0.3), (1, 0.7))],
            basis.Shells[3..].Select(one => one.Shell)
        );
        Assert.Equal([(0, 0), (0, 1), (0, 2), (1, 5), (1, 6), (1, 7)], basis.Shells.Select(one => (one.Atom, one.First)));
        set.ShellsOf(new("Rb")).Fails(Cause.UnsuitableData, "core potential for Rb");
    }

    [Theory]
    [InlineData("H 0\nS 1 1.00\n1 1", "do not end with ****")]
    [InlineData("H 0\nS 2 1.00\n1 1\n****", "line 2: 2 primitives are announced, but 1")]
    [InlineData("H 0\nQ 1 1.00\n1 1\n****", "'Q' is no kind of shell")]
    [InlineData("Xx 0\nS 1 1.00\n1 1\n****", "'Xx' is no chemical element")]
    [InlineData("cartesian\nH 0\nD 1 1.00\n1 1\n****", "Cartesian")]
    [InlineData("BASIS\nH S\n1 1", "no END")]
    [InlineData("BASIS\nH S\n1 1\nEND\nBASIS\nH S\n2 1\nEND", "line 5: a second basis")]
    [InlineData("H S\n1 1\n2 1 1", "line 3: a primitive")]
    [InlineData("H S\n-1 1", "exponent must be positive")]
    [InlineData("H S\n1 0", "add up to zero")]
    [InlineData("1 2 3", "a shell is expected")]
    [InlineData("H S\n1.0 1.3 0.4\n2.0 0.23 0.7", "may number the primitives")]
    [InlineData("H S\n1 1.3 0.4\n3 0.23 0.7", "may number the primitives")]
    [InlineData("H S\n0.5 1.3 0.4", "2 contractions cannot be made of 1 primitives")]
    public void AWrongBasisIsRefusedByName(string text, string words) =>
        BasisSets.Read(folder.With("b.txt", text)).Fails(Cause.Unreadable, "b.txt", words);

    [Fact]
    public void WhatIsNotBuiltInSaysSo()
    {
        Assert.Equal("cc-pvtz-ri", BasisSets.Named("cc_pVTZ-RIFIT").ThrowIfFail().Name);
        BasisSets.Named("def2-SV(P)").Fails(Cause.Unreadable, "def2-SV(P)", "def2-tzvp");
        BasisSets
            .Named("cc-pvdz")
            .Bind(set => set.ShellsOf(new("K")))
            .Fails(Cause.UnsuitableData, "no functions for K", "H to Ar, Ca to Kr");
        BasisSets.Named("def2-svp").Bind(set => set.ShellsOf(new("I"))).Fails(Cause.UnsuitableData, "core potential for I");
    }
}
