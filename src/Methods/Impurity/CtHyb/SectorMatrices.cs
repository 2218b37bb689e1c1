namespace Gf.Typed.Impurity;

/// <summary>
/// The operators between the eigenstates of the sectors, as real matrices. In a complex problem a vector has its real parts above its imaginary
/// parts, so one real kernel serves both.
/// </summary>
internal sealed class SectorMatrices
{
    public SectorMatrices(Diagrams diagrams)
    {
        ManyBodySpectrum atom = diagrams.Atom;
        Copies = diagrams.IsComplex ? 2 : 1;
        Excitations = [.. atom.Sectors.Select(sector => sector.Energies.Select(e => e - sector.Energies[0]).ToArray())];
        Largest = atom.Sectors.Max(sector => sector.Size);
        (Monomial, Complex)[][] codes =
        [
            .. Enumerable
                .Range(0, diagrams.Flavours)
                .SelectMany(a => new (Monomial, Complex)[][] { [(new(0, 1UL << a), 1)], [(new(1UL << a, 0), 1)] }),
        ];
        Ladders =
        [
            .. from s in Enumerable.Range(0, atom.Sectors.Length)
            from terms in codes
            select atom.From(s, terms).SelectMany(to => Real(to.Elements)).ToArray(),
        ];
        Operators =
        [
            .. diagrams.Options.Correlations.Select(pair =>
                (Array.ConvertAll(atom.Within(pair.A), Real), Array.ConvertAll(atom.Within(pair.B), Real))
            ),
        ];
    }

    /// <summary>The real rows for each state.</summary>
    public int Copies { get; }

    public int Largest { get; }

    /// <summary>The energies of each sector above its lowest.</summary>
    public double[][] Excitations { get; }

    /// <summary>By sector and code of a vertex.</summary>
    public double[][] Ladders { get; }

    /// <summary>Of each correlation, by sector.</summary>
    public (double[][] A, double[][] B)[] Operators { get; }

    private double[] Real(Dense<Complex> m) =>
        [
            .. from down in Enumerable.Range(0, Copies)
            from i in Enumerable.Range(0, m.Rows)
            from across in Enumerable.Range(0, Copies)
            from j in Enumerable.Range(0, m.Columns)
            select down == across ? m[i, j].Real : (down - across) * m[i, j].Imaginary,
        ];
}
