namespace Gf.Typed.IO;

/// <summary>Shells that start like <c>H S</c>, usually between <c>BASIS</c> and <c>END</c>. Core potentials stand between <c>ECP</c> and <c>END</c>.</summary>
internal static class NwChemBasis
{
    public static void Read(ChemistryLine[] lines, BasisContent content)
    {
        (ChemistryLine? open, bool hadBasis) = (null, false);
        for (int at = 0; at < lines.Length;)
        {
            ChemistryLine line = lines[at++];
            if (line.StartsWith("basis"))
            {
                (open, hadBasis) = hadBasis ? throw line.Problem("a second basis starts here. Keep only one in the file") : (line, true);
                content.Cartesian = line.Has("cartesian") ? line : null;
            }
            else if (line.StartsWith("ecp") || line.StartsWith("so") || line.StartsWith("end"))
                open = line.StartsWith("end") ? null : line;
            else if (open?.StartsWith("basis") == false)
            {
                if (line.Has("nelec"))
                    content.ValenceOnly.Add(BasisContent.ElementOf(line, line.Words[0]));
            }
            else if (line.Words is [var symbol, var letters] && Cells.Number(symbol) is null)
            {
                int end = Array.FindIndex(lines, at, row => char.IsLetter(row.Words[0].FirstOrDefault()));
                content.Add(BasisContent.ElementOf(line, symbol), line, letters, lines[at..(at = end < 0 ? lines.Length : end)]);
            }
            else
                throw line.Problem("a shell is expected here, as in 'H S' for NWChem, or an element, as in 'H 0' for Gaussian94");
        }
        if (open is not null)
            throw open.Problem("this block has no END, so some of it may be missing");
    }
}
